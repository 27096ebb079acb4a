package layout

import (
	"math"
	"slices"
)

const (
	fanForce  = 1.0
	fanDegree = 8 // a node with this many branches pushes them apart half as hard
	// A node with this many leaves scatters them over a disc. Beyond the upper limit they would
	// not get to their places in time, and are too small to be seen anyway.
	leastScattered, mostScattered = 30, 3000
	leafArea                      = 0.9 // of that disc, for each leaf
	scatterStiffness              = 6.0
)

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
		strength := fanForce
		if !s.scatterLeaves(node, ends) {
			strength /= 1 + float64(len(ends))/fanDegree
		}
		at, before := s.points[node], ends[len(ends)-1]
		for _, after := range ends {
			first, second := s.points[before]-at, s.points[after]-at
			angle := angleBetween(first, second)
			if angle < 0 {
				angle += 2 * math.Pi
			}
			s.turnBranch(node, before, first, -angle, strength)
			s.turnBranch(node, after, second, angle, strength)
			before = after
		}
	}
}

// turnBranch adds the push that turns a branch about a node, away from the next branch, which is
// at the given angle behind it.
func (s *sketch) turnBranch(node, end int32, along Point, angle, strength float64) {
	// A very short branch would be so stiff that its ends could never part.
	distance := max(length(along), restLength)
	normal := unit(along) * 1i
	nearness := 1 / (math.Abs(angle)*distance + 1e-6)
	force, stiffness := math.Copysign(strength*nearness, angle), strength*nearness*nearness
	s.loads[end].addBarrier(normal, force, 2*stiffness)
	s.loads[node].force -= scaled(normal, force)
	s.loads[node].addSpring(0, strength/(distance*distance))
}

// scatterLeaves pulls the leaves among a hub's neighbours, which are given in order around it, to
// distances like those of the seeds of a sunflower. Left to themselves they would form rows, which
// look like paths. It reports whether the hub has enough leaves for that.
func (s *sketch) scatterLeaves(hub int32, neighbours []int32) bool {
	if s.roomy || len(neighbours) < leastScattered || len(neighbours) > mostScattered {
		return false
	}
	leaves, weight := 0, 0.0
	for _, node := range neighbours {
		if s.degree[node] == 1 {
			leaves++
			weight += s.weight(node)
		}
	}
	if leaves < leastScattered {
		return false
	}
	share := 0.0 // of the disc that lies nearer to the hub
	// The count must start at the same leaf in every pass.
	first := slices.Index(neighbours, slices.Min(neighbours))
	for i := range neighbours {
		if node := neighbours[(first+i)%len(neighbours)]; s.degree[node] == 1 {
			_, share = math.Modf(share + math.Phi)
			along := s.points[node] - s.points[hub]
			wanted := math.Sqrt((0.1 + share) * weight * leafArea / math.Pi)
			pull := scatterStiffness * (wanted - length(along))
			s.loads[node].addBarrier(unit(along), pull, scatterStiffness)
		}
	}
	return true
}
