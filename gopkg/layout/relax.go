package layout

import (
	"math"

	"graphspine/gopkg/graph"
	"graphspine/gopkg/task"
)

// Lengths are in units of the mean gap between the placed nodes. A force of 1 is about the push
// between two nodes of mean mass at that distance.
const (
	branchStiffness = 4.5
	restLength      = 0.2 // a branch of this length does not pull
	slackLength     = 6.0 // beyond this length, a branch hardly pulls any harder
	hubDegree       = 32  // a node with this many branches holds each half as tightly

	linkStiffness = 0.3
	linkReach     = 4.0 // beyond this length a link pulls ever less, or all would be drawn to a disc

	pageStiffness = 2.0
	pageMargin    = 1.0 // how far inside its border the page starts to push

	momentum    = 0.6 // the share of a step that is added to the next
	longestStep = 0.5
)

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
		if s.isBranch[far] && isBeside(at, end, apex, meshClearance) {
			contactOf(at, end, apex, meshClearance).pushNode(l, meshClearanceForce)
		}
		if !s.isBranch[side] {
			continue
		}
		s.pullBranch(l, node, s.start[far])
		for _, other := range [...]Point{apex, s.points[s.apex(s.twin[side])]} {
			if isBeside(other, at, end, meshClearance) {
				c := contactOf(other, at, end, meshClearance)
				c.pushEnd(l, meshClearanceForce, 1-c.along)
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
	fewness := min(1, float64(len(s.placed))/float64(links.Len()))
	for e := range stiffness {
		shared := (total[links.Source[e]] + total[links.Target[e]]) / 4
		stiffness[e] *= linkStiffness * fewness / max(1, shared)
	}
	return stiffness
}

func (s *sketch) pullLinks(links *graph.Edges, stiffnesses []float64) {
	for e, stiffness := range stiffnesses {
		u, v := links.Source[e], links.Target[e]
		along := s.points[v] - s.points[u]
		stiffness /= 1 + squaredLength(along)/(linkReach*linkReach)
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
