package layout

import (
	"math"
	"slices"
)

const (
	birthDistance = 0.6 // how far from its host a node is placed, if there is room
	linkSay       = 1.5 // how much a node's links count, against room, in where it is placed
)

// grow undoes the removals of a level, and widens the picture to a unit of area for each node.
func (s *sketch) grow(l *level) {
	stretch := math.Sqrt(float64(len(s.placed)+len(l.removals)) / float64(len(s.placed)))
	for _, node := range s.placed {
		s.points[node] = scaled(s.points[node], stretch)
	}
	frame := s.points[len(s.mass):]
	for i := range frame {
		frame[i] = scaled(frame[i], stretch)
	}

	// Until it is placed, a node counts as being where its host is.
	for _, r := range l.removals {
		s.points[r.node] = s.points[r.host]
		s.placed = append(s.placed, r.node)
	}
	slices.Sort(s.placed)
	for _, node := range s.placed {
		s.pull[node], s.velocity[node] = 0, 0
	}
	for e, weight := range l.links.Weight {
		u, v := l.links.Source[e], l.links.Target[e]
		pull := scaled(unit(s.points[v]-s.points[u]), weight)
		s.pull[u] += pull
		s.pull[v] -= pull
	}

	for _, r := range slices.Backward(l.removals) {
		s.mass[r.host] -= s.mass[r.node]
		switch {
		case r.hostIsChild:
			s.divideBranch(r.node, r.parent, r.host, s.pointAbove(r))
			s.degree[r.node] = 2
			continue
		case r.host == r.parent:
			s.sprout(r)
		default:
			s.placeBesideSibling(r)
		}
		s.degree[r.node] = 1
		s.degree[r.parent]++
	}
}

// pointAbove returns a point on the branch from a host to its parent.
func (s *sketch) pointAbove(r removal) Point {
	along := s.points[r.parent] - s.points[r.host]
	return s.points[r.host] + scaled(along, min(0.45, 2*birthDistance/length(along)))
}

// placeBesideSibling places a leaf to the left or the right of its sibling's branch.
func (s *sketch) placeBesideSibling(r removal) {
	inward := s.sideBetween(r.host, r.parent)
	at := s.points[r.host]
	toParent := s.points[r.parent] - at
	wish := unit(s.pull[r.node] - s.pull[r.host])
	// merit is greater for the side that has more room, and towards which the links pull.
	merit := func(side int32, normal Point) float64 {
		room := dot(s.points[s.apex(side)]-at, normal)
		return 0.2*min(room, 2) + linkSay*dot(wish, normal) + 0.1*s.random.Float64()
	}
	side, left := inward, unit(toParent)*1i
	if merit(s.twin[inward], -left) > merit(inward, left) {
		side = s.twin[inward]
	}
	toApex := s.points[s.apex(side)] - at
	at += scaled(toApex, min(0.45, birthDistance/length(toApex)))
	at += scaled(toParent, min(0.15, 0.15/length(toParent)))
	s.addLeaf(r.node, r.parent, side, at)
}

// sprout places a leaf in the middle of one of the gaps between its parent's branches. It prefers
// a wide gap that opens onto free space, and one towards which its links pull.
func (s *sketch) sprout(r removal) {
	at := s.points[r.parent]
	sides := s.around(s.sides[:0], r.parent)
	ray := func(side int32) Point { return s.points[s.end(side)] - at }
	angle := func(side int32) float64 { return angleBetween(ray(side), ray(s.turn(side))) }
	wish := unit(s.pull[r.node])

	best, bestMerit := sides[0], math.Inf(-1)
	for _, first := range sides {
		if !s.isBranch[first] {
			continue
		}
		width, room := 0.0, 0.0
		for side := first; width == 0 || !s.isBranch[side]; side = s.turn(side) {
			width += max(angle(side), tiny)
			room += angle(side) * min(length(ray(s.turn(side))), 3)
		}
		middle := unit(ray(first)) * direction(width/2)
		merit := math.Log(room+tiny) + linkSay*dot(wish, middle) + 0.2*s.random.Float64()
		if merit > bestMerit {
			best, bestMerit = first, merit
			for passed := angle(best); passed < width/2; passed += angle(best) {
				best = s.turn(best)
			}
		}
	}

	first, second := ray(best), ray(s.turn(best))
	at += scaled(first, min(0.35, birthDistance/length(first)))
	at += scaled(second, min(0.35, birthDistance/length(second)))
	s.addLeaf(r.node, r.parent, best, at)
	s.sides = sides
}
