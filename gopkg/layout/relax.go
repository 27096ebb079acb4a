package layout

import (
	"math"

	"graphspine/gopkg/graph"
	"graphspine/gopkg/task"
)

// Lengths are in units of the mean gap between the placed nodes.
var (
	branchStiffness = 4.5
	linkStiffness   = 0.3
	slackLength     = 6.0  // beyond this length, an edge hardly pulls any harder
	hubDegree       = 32.0 // a node with this many branches holds each half as tightly
	clearance       = 0.6  // a node that is nearer than this to a branch is pushed off
	clearanceForce  = 0.08
	pageStiffness   = 2.0
	pageMargin      = 1.0
	fanForce        = 1.0
	fanDegree = 8.0
	momentum        = 0.6
	longestStep     = 0.5
	restLength      = 0.2
)

// load is the force on a node, and the matrix of how quickly it falls as the node gives way.
type load struct {
	force      Point
	xx, xy, yy float64
}

// addSpring adds a force that falls at the same rate in every direction.
func (l *load) addSpring(force Point, stiffness float64) {
	l.force += force
	l.xx += stiffness
	l.yy += stiffness
}

// addBarrier adds a force along a unit vector, which does not hinder moves across it.
func (l *load) addBarrier(normal Point, force, stiffness float64) {
	l.force += scaled(normal, force)
	l.xx += stiffness * real(normal) * real(normal)
	l.xy += stiffness * real(normal) * imag(normal)
	l.yy += stiffness * imag(normal) * imag(normal)
}

// step returns the move that would cancel the force: a step of Newton's method.
func (l *load) step() Point {
	x, y := real(l.force), imag(l.force)
	determinant := l.xx*l.yy - l.xy*l.xy
	if !(determinant > 0) { // rounding, beside an enormous stiffness
		return scaled(l.force, 1/(l.xx+l.yy))
	}
	return complex((l.yy*x-l.xy*y)/determinant, (l.xx*y-l.xy*x)/determinant)
}

// relax lets the forces move the placed nodes. Nodes push each other apart, the page holds them
// in, edges pull, and branches keep other nodes off. The obstacles keep all nodes well off.
func (s *sketch) relax(t *task.Task, links *graph.Edges, passes int, toClear []obstacle) {
	stiffness := s.linkStiffnesses(links)
	for pass := range passes {
		s.crowd.sort(s)
		t.For(len(s.placed), 1024, func(_, lo, hi int) {
			for _, m := range s.crowd.members[lo:hi] {
				s.loads[m.node] = s.crowd.push(m)
				s.holdOnPage(&s.loads[m.node], m.body)
			}
		})
		s.pullLinks(links, stiffness)
		s.fanOut()
		s.clear(toClear)
		// The last passes take ever shorter steps, so that the nodes come to rest.
		calm := min(1, 0.2+3*float64(passes-1-pass)/float64(passes))
		t.Serial(len(s.placed), func(lo, hi int) {
			for _, node := range s.placed[lo:hi] {
				s.settle(node, calm)
			}
		})
		s.improveAll(s.placed)
	}
}

// settle adds the forces of the branches to a node's load, and moves the node.
func (s *sketch) settle(node int32, calm float64) {
	l := &s.loads[node]
	at := s.points[node]
	s.sides = s.around(s.sides[:0], node)
	for _, side := range s.sides {
		far := nextSide(side)
		end, apex := s.points[s.start[far]], s.points[s.apex(side)]
		if s.isBranch[far] && isBeside(at, end, apex, clearance) {
			contactOf(at, end, apex, clearance).pushNode(l, clearanceForce)
		}
		if !s.isBranch[side] {
			continue
		}
		s.pullBranch(l, node, s.start[far])
		for _, other := range [...]Point{apex, s.points[s.apex(s.twin[side])]} {
			if isBeside(other, at, end, clearance) {
				c := contactOf(other, at, end, clearance)
				c.pushEnd(l, clearanceForce, 1-c.along)
			}
		}
	}
	step := scaled(l.step()+scaled(s.velocity[node], momentum), calm)
	step = scaled(step, min(1, longestStep/length(step)))
	s.velocity[node] = s.move(node, s.sides, step)
}

// pullBranch adds the pull of the branch from a node to another. A hub holds its branches loosely,
// or its leaves would be pressed into a clump.
func (s *sketch) pullBranch(l *load, node, other int32) {
	along := s.points[other] - s.points[node]
	distance := length(along)
	stiffness := branchStiffness / (1 + float64(s.degree[node]+s.degree[other])/hubDegree)
	stiffness /= 1 + distance/slackLength
	l.addSpring(scaled(along, stiffness*(1-restLength/distance)), stiffness)
	if s.roomy {
		if lack := ringRadius(s.degree[node]) + ringRadius(s.degree[other]) - distance; lack > 0 {
			l.addBarrier(scaled(along, -1/distance), branchStiffness*lack, branchStiffness)
		}
	}
}

// fanOut pushes apart every two branches that follow each other around a node. Without it, the
// branches of a hub would lie in bundles.
func (s *sketch) fanOut() {
	for _, node := range s.placed {
		if s.degree[node] < 2 {
			continue
		}
		s.sides = s.around(s.sides[:0], node)
		ends := s.sides[:0]
		for _, side := range s.sides {
			if s.isBranch[side] {
				ends = append(ends, s.end(side))
			}
		}
		at, before := s.points[node], ends[len(ends)-1]
		for _, after := range ends {
			first, second := s.points[before]-at, s.points[after]-at
			angle := angleBetween(first, second)
			if angle < 0 {
				angle += 2 * math.Pi
			}
			s.turnBranch(node, before, first, -angle)
			s.turnBranch(node, after, second, angle)
			before = after
		}
	}
}

// turnBranch adds the push that turns a branch about a node, away from the next branch, which is
// at the given angle behind it.
func (s *sketch) turnBranch(node, end int32, along Point, angle float64) {
	distance := length(along)
	normal := scaled(along*1i, 1/distance)
	nearness := 1 / (math.Abs(angle)*distance + 1e-6)
	strength := fanForce / (1 + float64(s.degree[node])/fanDegree)
	force, stiffness := math.Copysign(strength*nearness, angle), strength*nearness*nearness
	s.loads[end].addBarrier(normal, force, 2*stiffness)
	s.loads[node].force -= scaled(normal, force)
	s.loads[node].addSpring(0, strength/(distance*distance))
}

// linkStiffnesses returns how hard each link pulls. A node's links share their pull, so that the
// branches still shape the picture where links are many.
func (s *sketch) linkStiffnesses(links *graph.Edges) []float64 {
	if links.Len() == 0 {
		return nil
	}
	// A link of a small tree counts in full if it stands for as many as would cross the border
	// between two of its nodes in a lattice.
	full := math.Sqrt(float64(len(s.mass)) / float64(len(s.placed)))
	stiffness := task.Make[float64](links.Len())
	total := task.Make[float64](links.Nodes)
	for e, weight := range links.Weight {
		stiffness[e] = min(1, math.Sqrt(weight/full))
		total[links.Source[e]] += stiffness[e]
		total[links.Target[e]] += stiffness[e]
	}
	for e := range stiffness {
		shared := (total[links.Source[e]] + total[links.Target[e]]) / 4
		stiffness[e] *= linkStiffness / max(1, shared)
	}
	return stiffness
}

func (s *sketch) pullLinks(links *graph.Edges, stiffnesses []float64) {
	for e, stiffness := range stiffnesses {
		u, v := links.Source[e], links.Target[e]
		along := s.points[v] - s.points[u]
		stiffness /= 1 + length(along)/slackLength
		s.loads[u].addSpring(scaled(along, stiffness), stiffness)
		s.loads[v].addSpring(scaled(along, -stiffness), stiffness)
	}
}

// holdOnPage pushes a body back from the margin of the page, which has rounded corners.
func (s *sketch) holdOnPage(l *load, b body) {
	radius := 0.6 * imag(s.page)
	x, y := real(s.page)-radius, imag(s.page)-radius
	outward := b.at - complex(max(-x, min(real(b.at), x)), max(-y, min(imag(b.at), y)))
	if outward == 0 {
		return
	}
	distance := length(outward)
	if depth := distance - max(0, radius-pageMargin); depth > 0 {
		stiffness := pageStiffness * b.mass
		l.addBarrier(scaled(outward, -1/distance), stiffness*depth, stiffness)
	}
}
