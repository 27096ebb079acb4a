package team

import (
	"runtime"

	"graphspine/gopkg/task"
)

// Table numbers 64-bit keys in order of arrival. Its zero value is empty.
type Table struct {
	slots []slot
	count uint32
}

type slot struct {
	high, low uint32 // the key, split so that a slot packs into 12 bytes
	number    uint32 // plus one; 0 marks an empty slot
}

func mix(key uint64) uint64 {
	key = (key ^ key>>32) * 0xd6e8feb86659fd93
	key = (key ^ key>>32) * 0xd6e8feb86659fd93
	return key ^ key>>32
}

// NewTable returns a table that holds the expected number of keys without growing.
func NewTable(expected int) *Table { return &Table{slots: task.Make[slot](3*expected/2 + 16)} }

// Len is the number of keys.
func (t *Table) Len() int { return int(t.count) }

func (t *Table) home(key uint64) int { return int(mix(key) >> 32 * uint64(len(t.slots)) >> 32) }

// Warm brings the keys' slots into cache. Their misses overlap here, as they would not in Number.
func (t *Table) Warm(count int, key func(i int) uint64) {
	var ahead uint32
	for i := range count {
		ahead += t.slots[t.home(key(i))].number
	}
	runtime.KeepAlive(ahead)
}

func (t *Table) find(key uint64) *slot {
	for i := t.home(key); ; i++ {
		if i == len(t.slots) {
			i = 0
		}
		if s := &t.slots[i]; s.number == 0 || s.low == uint32(key) && s.high == uint32(key>>32) {
			return s
		}
	}
}

// Number returns a key's number, and whether the key is new.
func (t *Table) Number(key uint64) (number uint32, added bool) {
	if 4*int(t.count) >= 3*len(t.slots) {
		old := t.slots
		t.slots = task.Make[slot](2*len(old) + 16)
		for _, s := range old {
			if s.number != 0 {
				*t.find(uint64(s.high)<<32 | uint64(s.low)) = s
			}
		}
	}
	s := t.find(key)
	if added = s.number == 0; added {
		t.count++
		*s = slot{uint32(key >> 32), uint32(key), t.count}
	}
	return s.number - 1, added
}
