package team

import (
	"runtime"

	"graphspine/gopkg/task"
)

// Numbering gives 64-bit keys the numbers 0, 1, 2 and so on, in the order in which it first
// sees them. It is a hash map with linear probing. Its zero value is empty and ready to use.
type Numbering struct {
	slots []slot
	count uint32
}

// slot is one entry of the hash map. The key is split so that a slot packs into 12 bytes.
type slot struct {
	keyHigh, keyLow uint32
	numberPlusOne   uint32 // 0 marks an empty slot
}

// PrefetchKeys is a good number of keys to pass to Numbering.Prefetch at a time.
const PrefetchKeys = 64

// hash mixes a key, so that each bit of the result depends on all bits of the key.
func hash(key uint64) uint64 {
	key = (key ^ key>>32) * 0xd6e8feb86659fd93
	key = (key ^ key>>32) * 0xd6e8feb86659fd93
	return key ^ key>>32
}

// NewNumbering returns an empty Numbering that takes the expected number of keys without
// growing.
func NewNumbering(expected int) *Numbering {
	return &Numbering{slots: task.Make[slot](3*expected/2 + 16)}
}

// Len returns how many keys have a number.
func (n *Numbering) Len() int { return int(n.count) }

// Number returns a key's number, and whether this call added the key.
func (n *Numbering) Number(key uint64) (number uint32, added bool) {
	if 4*int(n.count) >= 3*len(n.slots) { // Probing gets slow beyond three quarters full.
		old := n.slots
		n.slots = task.Make[slot](2*len(old) + 16)
		for _, s := range old {
			if s.numberPlusOne != 0 {
				*n.find(uint64(s.keyHigh)<<32 | uint64(s.keyLow)) = s
			}
		}
	}
	s := n.find(key)
	added = s.numberPlusOne == 0
	if added {
		n.count++
		*s = slot{keyHigh: uint32(key >> 32), keyLow: uint32(key), numberPlusOne: n.count}
	}
	return s.numberPlusOne - 1, added
}

// Prefetch brings the slots of count keys into the processor's cache, ahead of the calls
// of Number that will need them. The cache misses overlap here, whereas in Number each
// would wait for the one before. It may not be called on a zero Numbering.
func (n *Numbering) Prefetch(count int, key func(i int) uint64) {
	var sum uint32
	for i := range count {
		sum += n.slots[n.firstSlot(key(i))].numberPlusOne
	}
	runtime.KeepAlive(sum) // Otherwise the compiler would drop the reads.
}

// firstSlot is where probing for a key starts. It scales the high half of the hash to the
// number of slots. The low half chooses a node's owner, so it varies little on one worker.
func (n *Numbering) firstSlot(key uint64) int {
	return int((hash(key) >> 32) * uint64(len(n.slots)) >> 32)
}

// find returns the slot that holds a key, or else the empty one where the key belongs.
func (n *Numbering) find(key uint64) *slot {
	for i := n.firstSlot(key); ; i++ {
		if i == len(n.slots) {
			i = 0
		}
		s := &n.slots[i]
		if s.numberPlusOne == 0 || (s.keyLow == uint32(key) && s.keyHigh == uint32(key>>32)) {
			return s
		}
	}
}
