package layout

import (
	"math"

	"graphspine/gopkg/graph"
)

const (
	// At every level, a branch pushes off the nearest node on each side, within this distance.
	meshClearance, meshClearanceForce = 0.6, 0.08
	// At the end, the edges of a roomy sketch push off every node within this distance.
	finalClearance                           = 0.45
	branchClearanceForce, linkClearanceForce = 2.0, 0.25
	// linksClearedPerNode is how many links there may be for each node, for nodes to be kept
	// clear of them.
	linksClearedPerNode = 3
	ringGap             = 0.45 // the least gap between a hub's neighbours, around the hub
)

// ringRadius is how far a node's neighbours stay from it, so that none lies on another's branch.
func ringRadius(degree int32) float64 { return ringGap * float64(degree) / (2 * math.Pi) }

// contact describes a node that is too near to an edge.
type contact struct {
	normal           Point   // the direction from the edge to the node
	along            float64 // where the edge is nearest, from 0 at its start to 1 at its end
	force, stiffness float64
}

// isBeside reports whether a node lies beside the edge from start to end, within a distance.
func isBeside(node, start, end Point, within float64) bool {
	edge, offset := end-start, node-start
	area := cross(edge, offset)
	return area*area < within*within*dot(edge, edge) && dot(offset, edge) > 0 &&
		dot(node-end, edge) < 0
}

// contactOf describes a node that is beside an edge. The force fades to nothing at the distance
// given, and has no limit as the node nears the edge.
func contactOf(node, start, end Point, within float64) contact {
	edge, offset := end-start, node-start
	area, inverse := cross(edge, offset), 1/length(edge)
	nearness := 1 / (math.Abs(area)*inverse + 1e-6)
	return contact{
		normal:    scaled(edge*1i, math.Copysign(inverse, area)),
		along:     dot(edge, offset) * inverse * inverse,
		force:     nearness - 1/within,
		stiffness: nearness * nearness,
	}
}

// pushNode adds the push to the load of the node.
func (c contact) pushNode(l *load, strength float64) {
	l.addBarrier(c.normal, strength*c.force, strength*c.stiffness)
}

// pushEnd adds a share of the opposite push to the load of an end of the edge.
func (c contact) pushEnd(l *load, strength, share float64) {
	l.addBarrier(-c.normal, strength*share*c.force, strength*share*share*c.stiffness)
}

// obstacle is an edge that every other node should keep clear of.
type obstacle struct {
	u, v     int32
	strength float64
}

// obstacles returns the branches of a finished sketch, and its links unless they are so many that
// there is no clear place among them.
func obstacles(parent []int32, links *graph.Edges) (all []obstacle) {
	for node := int32(1); int(node) < len(parent); node++ {
		all = append(all, obstacle{node, parent[node], branchClearanceForce})
	}
	if links.Len() <= linksClearedPerNode*len(parent) {
		for e := range links.Len() {
			u, v := int32(links.Source[e]), int32(links.Target[e])
			all = append(all, obstacle{u, v, linkClearanceForce})
		}
	}
	return all
}

// clear pushes nodes and obstacles apart. The mesh knows nothing of links, and knows only one node
// on each side of a branch, so this tries every node with every obstacle.
func (s *sketch) clear(all []obstacle) {
	for _, o := range all {
		start, end := s.points[o.u], s.points[o.v]
		for node, at := range s.points[:len(s.placed)] {
			if !isBeside(at, start, end, finalClearance) || node == int(o.u) || node == int(o.v) {
				continue
			}
			c := contactOf(at, start, end, finalClearance)
			c.pushNode(&s.loads[node], o.strength)
			c.pushEnd(&s.loads[o.u], o.strength, 1-c.along)
			c.pushEnd(&s.loads[o.v], o.strength, c.along)
		}
	}
}
