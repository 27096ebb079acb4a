// Package numbering gives node numbers to the labels at the ends of edges, from 0 in the order in
// which they first appear: row by row, and in each row the source first.
//
// A label is any string of bytes, so a 64-bit id is a label of eight. The work is one look-up in a
// hash table for each end, and is bound by cache misses. So a short label is held in its slot of
// the table, the slots of a whole batch are fetched before any is compared, and all threads look
// up at once. Only the labels that they did not find are then added, by one thread and in order.
// That needs no locks, and makes the numbers the same on any number of threads.
package numbering

import (
	"bytes"
	"encoding/binary"
	"hash/maphash"
	"math"
	"math/bits"
	"math/rand/v2"
	"runtime"

	"graphspine/gopkg/graph"
	"graphspine/gopkg/task"
)

// Batch is the most rows that [Dictionary.LookUp] takes at once.
const Batch = 128

const (
	// longestInline is the most bytes of a label that its key can hold.
	longestInline = 24
	// absent stands for the number of a label that is not in the dictionary.
	absent = math.MaxUint32
)

// Dictionary holds distinct labels. Label i is Text[Offsets[i]:Offsets[i+1]].
type Dictionary struct {
	Offsets []int64
	Text    []byte

	slots []slot // open addressing with linear probing; at most half are in use
	shift uint   // turns a hash into the index of a slot

	// The hashes are seeded at random, so that no file can be made to collide.
	seeds    [4]uint64
	hashLong func(label []byte) uint64
}

// slot is half a cache line. The words and the length are a label's key.
//
// The words of a short label hold all its bytes, so equal keys mean equal labels. Those of a long
// one are its hash, and how many other labels had that hash before it.
type slot struct {
	a, b, c uint64
	length  uint32
	ordinal uint32 // the label's number plus 1, or 0 if the slot is empty
}

// NewDictionary returns an empty dictionary.
func NewDictionary() *Dictionary {
	const initialBits = 6
	seed := maphash.MakeSeed()
	return &Dictionary{
		Offsets:  []int64{0},
		slots:    make([]slot, 1<<initialBits),
		shift:    64 - initialBits,
		seeds:    [4]uint64{rand.Uint64(), rand.Uint64(), rand.Uint64(), rand.Uint64()},
		hashLong: func(label []byte) uint64 { return maphash.Bytes(seed, label) },
	}
}

// Len is the number of labels.
func (d *Dictionary) Len() int { return len(d.Offsets) - 1 }

// Pending lists the ends whose labels a look-up did not find. Its zero value is empty.
type Pending struct {
	labels [][]byte
	places []*uint32 // where the number of each belongs
}

// Clear empties the list.
func (p *Pending) Clear() { p.labels, p.places = p.labels[:0], p.places[:0] }

// LookUp finds the numbers of the sources' and the targets' labels in up to [Batch] rows. Those
// that are new go to pending, and their labels and places must last until [Dictionary.Add]. Many
// goroutines may look up at once, but none while another adds.
func (d *Dictionary) LookUp(labels [2][][]byte, numbers [2][]uint32, pending *Pending) {
	sourcesFound := d.find(labels[0], numbers[0])
	targetsFound := d.find(labels[1], numbers[1])
	if sourcesFound && targetsFound {
		return
	}
	for row := range labels[0] {
		for end := range 2 {
			if numbers[end][row] == absent {
				pending.labels = append(pending.labels, labels[end][row])
				pending.places = append(pending.places, &numbers[end][row])
			}
		}
	}
}

// find sets the number of each label, or absent. It reports whether it found them all.
func (d *Dictionary) find(labels [][]byte, numbers []uint32) bool {
	var keys [Batch]slot
	var hashes [Batch]uint64
	anyLong := d.prepare(labels, &keys, &hashes)
	foundAll := true
	for i := range labels {
		ordinal := d.probe(&keys[i], hashes[i]).ordinal
		numbers[i] = ordinal - 1 // 0 wraps round to absent
		foundAll = foundAll && ordinal != 0
	}
	if anyLong {
		foundAll = d.confirm(labels, numbers) && foundAll
	}
	return foundAll
}

// confirm compares each long label with the text of the number found for it, and sets that number
// to absent if they differ. It reports whether none did.
func (d *Dictionary) confirm(labels [][]byte, numbers []uint32) bool {
	// The offsets and then the texts are fetched in loops of their own, so that misses overlap.
	var starts [Batch]int64
	for i, label := range labels {
		if len(label) > longestInline && numbers[i] != absent {
			starts[i] = d.Offsets[numbers[i]]
		}
	}
	var sum byte
	for i, label := range labels {
		if len(label) > longestInline && numbers[i] != absent {
			sum += d.Text[starts[i]] + d.Text[starts[i]+int64(len(label))-1]
		}
	}
	runtime.KeepAlive(sum)
	allAgree := true
	for i, label := range labels {
		if len(label) > longestInline && numbers[i] != absent && !d.holds(numbers[i], label) {
			numbers[i], allAgree = absent, false
		}
	}
	return allAgree
}

// holds reports whether a number stands for a label.
func (d *Dictionary) holds(number uint32, label []byte) bool {
	return bytes.Equal(d.Text[d.Offsets[number]:d.Offsets[number+1]], label)
}

// Add numbers the pending labels in their order, writes each number to its place, and empties the
// list.
func (d *Dictionary) Add(t *task.Task, pending *Pending) {
	var keys [Batch]slot
	var hashes [Batch]uint64
	for lo := 0; lo < len(pending.labels); lo += Batch {
		labels := pending.labels[lo:min(lo+Batch, len(pending.labels))]
		for 2*(d.Len()+len(labels)) > len(d.slots) {
			d.grow(t)
		}
		d.prepare(labels, &keys, &hashes)
		for i, label := range labels {
			*pending.places[lo+i] = d.add(label, &keys[i], hashes[i])
		}
	}
	pending.Clear()
}

// add returns the number of a label, which is the next one if the label is new.
func (d *Dictionary) add(label []byte, key *slot, hash uint64) uint32 {
	found := d.probe(key, hash)
	for found.ordinal != 0 && len(label) > longestInline && !d.holds(found.ordinal-1, label) {
		key.b++ // another label has the same hash
		found = d.probe(key, d.hash(key))
	}
	if found.ordinal == 0 {
		if d.Len() == graph.MaxSize {
			task.Abort(graph.CheckSize(graph.MaxSize+1, 0))
		}
		start := len(d.Text)
		d.Text = task.Grow(d.Text, len(label))
		copy(d.Text[start:], label)
		d.Offsets = task.Append(d.Offsets, int64(len(d.Text)))
		*found = *key
		found.ordinal = uint32(d.Len())
	}
	return found.ordinal - 1
}

// grow doubles the table. The slots keep their order, so it is written nearly in sequence.
func (d *Dictionary) grow(t *task.Task) {
	old := d.slots
	d.slots = task.Make[slot](2 * len(old))
	d.shift--
	t.Serial(len(old), func(lo, hi int) {
		for i := lo; i < hi; i++ {
			if key := &old[i]; key.ordinal != 0 {
				*d.probe(key, d.hash(key)) = *key
			}
		}
	})
}

// prepare computes the keys and hashes of a batch, and fetches their slots into the cache. It
// reports whether any label is long.
func (d *Dictionary) prepare(labels [][]byte, keys *[Batch]slot, hashes *[Batch]uint64) bool {
	anyLong := false
	for i, label := range labels {
		// Loads that overlap cover a label of any length without reading past its end.
		key, n := &keys[i], len(label)
		switch {
		case n > longestInline:
			key.a, key.b, key.c = d.hashLong(label), 0, 0
			anyLong = true
		case n >= 8:
			key.a, key.b, key.c = word(label), word(label[(n-8)/2:]), word(label[n-8:])
		case n >= 4:
			key.a, key.b, key.c = halfWord(label), halfWord(label[n-4:]), 0
		case n >= 1:
			key.a, key.b, key.c = uint64(label[0]), uint64(label[n/2]), uint64(label[n-1])
		default:
			key.a, key.b, key.c = 0, 0, 0
		}
		key.length = uint32(min(n, math.MaxUint32))
		hashes[i] = d.hash(key)
	}
	// In a loop of their own, the misses overlap. The sum keeps the compiler from removing them.
	var sum uint32
	slots, shift := d.slots, d.shift&63
	for _, hash := range hashes[:len(labels)] {
		sum += slots[hash>>shift].ordinal
	}
	runtime.KeepAlive(sum)
	return anyLong
}

// hash mixes a key by two wide multiplications.
func (d *Dictionary) hash(key *slot) uint64 {
	high, low := bits.Mul64(key.a^d.seeds[0], key.b^d.seeds[1])
	high, low = bits.Mul64(high^low^uint64(key.length)^d.seeds[2], key.c^d.seeds[3])
	return high ^ low
}

// probe returns the slot that holds a key, or else the empty one where it belongs.
func (d *Dictionary) probe(key *slot, hash uint64) *slot {
	for i := hash >> (d.shift & 63); ; i++ {
		s := &d.slots[i&uint64(len(d.slots)-1)]
		if (s.a^key.a)|(s.b^key.b)|(s.c^key.c)|uint64(s.length^key.length) == 0 || s.ordinal == 0 {
			return s
		}
	}
}

// word and halfWord return the first eight and the first four bytes.
func word(b []byte) uint64     { return binary.LittleEndian.Uint64(b) }
func halfWord(b []byte) uint64 { return uint64(binary.LittleEndian.Uint32(b)) }
