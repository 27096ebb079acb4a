package team

import (
	"math/bits"

	"graphspine/gopkg/task"
)

// NodeSet is a set of global numbers or of indices, which numbers its members from 0 in rising
// order. It takes two bits for each node of the whole graph, so it stays in the processor's cache
// where a hash map of the members would not.
type NodeSet struct {
	Words  []uint32 // node i is bit i%32 of word i/32
	before []uint32 // how many members lie in the earlier words, as of the last call of Members
}

// NewNodeSet returns an empty set for the numbers below nodes.
func NewNodeSet(nodes int) *NodeSet {
	words := nodes/nodesPerWord + 1
	return &NodeSet{Words: task.Make[uint32](words), before: task.Make[uint32](words)}
}

// Add makes a node a member.
func (s *NodeSet) Add(node uint32) { s.Words[node/nodesPerWord] |= 1 << (node % nodesPerWord) }

// Bit is 1 if a node is a member, or else 0.
func (s *NodeSet) Bit(node uint32) uint32 {
	return s.Words[node/nodesPerWord] >> (node % nodesPerWord) & 1
}

// Clear removes all members.
func (s *NodeSet) Clear() { clear(s.Words) }

// Members lists the members in rising order, in the memory of buffer if they fit there.
func (s *NodeSet) Members(buffer []uint32) []uint32 {
	count := 0
	for i, word := range s.Words {
		s.before[i] = uint32(count)
		count += bits.OnesCount32(word)
	}
	members := task.Grow(buffer[:0], count)
	count = 0
	for i, word := range s.Words {
		for ; word != 0; word &= word - 1 {
			members[count] = uint32(i*nodesPerWord + bits.TrailingZeros32(word))
			count++
		}
	}
	return members
}

// Position returns how many members are lower than a node, and so a member's place in the list
// that Members gave. The set may not have changed since that call.
func (s *NodeSet) Position(node uint32) uint32 {
	word, lower := node/nodesPerWord, uint32(1)<<(node%nodesPerWord)-1
	return s.before[word] + uint32(bits.OnesCount32(s.Words[word]&lower))
}

// FillFromOwners makes the set hold the nodes that their owners choose, on every worker. It is
// collective. Each worker has the given number of nodes, and isMember tests one by its index.
func (s *NodeSet) FillFromOwners(tm *Team, owned int, isMember func(index uint32) bool) {
	own := task.Make[uint32](owned / nodesPerWord)
	tm.Task.Serial(owned, func(lo, hi int) {
		for index := uint32(lo); index < uint32(hi); index++ {
			var bit uint32
			if isMember(index) {
				bit = 1
			}
			own[index/nodesPerWord] |= bit << (index % nodesPerWord)
		}
	})
	for rank, theirs := range Gather(tm, own...) {
		for i, word := range theirs {
			s.Words[i*tm.Size+rank] = word
		}
	}
}
