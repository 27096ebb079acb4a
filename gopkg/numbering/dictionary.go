// Package numbering gives node numbers to the labels at the ends of edges, from 0 in the order in
// which they first appear: row by row, and in each row the source first.
//
// A label is any string of bytes, so a 64-bit id is a label of eight. The work is one look-up in a
// hash table for each end, and is bound by cache misses. So a short label is held in its slot of
// the table, and each step is taken for a whole batch before the next, so that the misses overlap.
//
// All threads look up at once. Only the labels that they did not find are then added, by one thread
// and in order. That needs no locks, and makes the numbers the same on any number of threads.
package numbering

import (
	"bytes"
	"encoding/binary"
	"hash/maphash"
	"math/bits"
	"math/rand/v2"
	"unsafe"

	"graphspine/gopkg/graph"
	"graphspine/gopkg/internal/prefetch"
	"graphspine/gopkg/task"
)

// Batch is the most rows that [Dictionary.LookUp] takes at once.
const Batch = 64

// Dictionary holds distinct labels. Label i is Text[Offsets[i]:Offsets[i+1]].
type Dictionary struct {
	Offsets []int64
	Text    []byte

	slots []slot // a hash table with linear probing, of which at most two thirds are in use

	// The hashes are seeded at random, so that no file can be made to collide.
	seeds    [3]uint64
	hashLong func(label []byte) uint64
}

// slot is a place in the table. Its word and tag stand for a label.
//
// They hold all the bytes of a short label, and its length in the top byte of the tag. For a long
// label, the tag is isLong with a part of its hash, and the word is its place in the text.
type slot struct {
	word    uint64
	tag     uint32
	ordinal uint32 // the label's number plus 1, or 0 if the slot is empty
}

const (
	longestShort = 11      // the most bytes of a label that a slot holds
	isLong       = 1 << 31 // in a tag

	// The word of a long label is its offset in the text, and then so many bits of its length.
	lengthBits  = 16
	manyBytes   = 1<<lengthBits - 1 // stands for any length from this on
	initialSize = 128
)

// key is a label that is being looked for.
type key struct {
	word uint64 // as in a slot, but for a long label only the bits of its length
	tag  uint32
	hash uint32 // its low bits choose the first slot to try
}

// NewDictionary returns an empty dictionary.
func NewDictionary() *Dictionary {
	seed := maphash.MakeSeed()
	return &Dictionary{
		Offsets:  []int64{0},
		slots:    make([]slot, initialSize),
		seeds:    [3]uint64{rand.Uint64(), rand.Uint64(), rand.Uint64() | 1},
		hashLong: func(label []byte) uint64 { return maphash.Bytes(seed, label) },
	}
}

// Len is the number of labels.
func (d *Dictionary) Len() int { return len(d.Offsets) - 1 }

// Label returns the label that has a number.
func (d *Dictionary) Label(number int) []byte {
	return d.Text[d.Offsets[number]:d.Offsets[number+1]]
}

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
	var keys [2][Batch]key
	var long, missing [2]uint64 // each has a bit for each row
	for end := range labels {
		long[end] = d.prepare(labels[end], &keys[end])
	}
	for end := range labels {
		missing[end] = d.find(&keys[end], numbers[end])
	}
	for end := range labels {
		for rows := long[end] &^ missing[end]; rows != 0; rows &= rows - 1 {
			row := bits.TrailingZeros64(rows)
			if !d.isAt(labels[end][row], keys[end][row].word, numbers[end][row]) {
				missing[end] |= 1 << row // the label may still be there, and Add will see
			}
		}
	}
	for rows := missing[0] | missing[1]; rows != 0; rows &= rows - 1 {
		row := bits.TrailingZeros64(rows)
		for end := range labels {
			if missing[end]>>row&1 != 0 {
				pending.labels = append(pending.labels, labels[end][row])
				pending.places = append(pending.places, &numbers[end][row])
			}
		}
	}
}

// prepare computes the keys of a batch, and starts to fetch their slots. It returns a bit for each
// label that is long.
func (d *Dictionary) prepare(labels [][]byte, keys *[Batch]key) (long uint64) {
	for i, label := range labels {
		// Loads that overlap cover a short label of any length without reading past its end.
		var word, hash uint64
		n := len(label)
		tag := uint32(n) << 24
		switch {
		case n > longestShort:
			hash = d.hashLong(label)
			word, tag = uint64(min(n, manyBytes)), uint32(hash)|isLong
			long |= 1 << (i % Batch)
		case n >= 8:
			word = binary.LittleEndian.Uint64(label)
			tag |= binary.LittleEndian.Uint32(label[n-4:]) >> 8
		case n >= 4:
			word = uint64(binary.LittleEndian.Uint32(label))<<32 |
				uint64(binary.LittleEndian.Uint32(label[n-4:]))
		case n >= 1:
			word = uint64(label[0])<<16 | uint64(label[n>>1])<<8 | uint64(label[n-1])
		}
		if n <= longestShort {
			high, low := bits.Mul64(word^d.seeds[0], uint64(tag)^d.seeds[1])
			hash = (high ^ low) * d.seeds[2]
		}
		k := &keys[i%Batch]
		k.word, k.tag, k.hash = word, tag, uint32(hash>>32)
		prefetch.Address(unsafe.Pointer(&d.slots[k.hash&uint32(len(d.slots)-1)]))
	}
	return long
}

// find sets the number of each key, and returns a bit for each that has none. For a long label it
// takes the first slot that may be the right one, copies that slot's word to the key, and starts to
// fetch the text to compare with.
func (d *Dictionary) find(keys *[Batch]key, numbers []uint32) (missing uint64) {
	slots, mask := d.slots, uint32(len(d.slots)-1)
	for i := range numbers {
		k := &keys[i%Batch]
		s := &slots[k.hash&mask]
		for at := k.hash + 1; !s.mayHold(k) && s.ordinal != 0; at++ {
			s = &slots[at&mask]
		}
		numbers[i] = s.ordinal - 1
		missing |= graph.Bit(s.ordinal == 0) << (i % Batch)
		if s.tag >= isLong {
			k.word = s.word
			offset := s.word >> lengthBits
			prefetch.Address(unsafe.Pointer(&d.Text[offset]))
			prefetch.Address(unsafe.Pointer(&d.Text[offset+s.word&manyBytes-1]))
		}
	}
	return missing
}

// mayHold reports whether a slot holds a short label, or one that is very like a long label.
func (s *slot) mayHold(k *key) bool {
	difference := s.word ^ k.word
	if k.tag >= isLong {
		difference &= manyBytes
	}
	return difference|uint64(s.tag^k.tag) == 0
}

// isAt reports whether a long label is that of the slot with the given word and number.
func (d *Dictionary) isAt(label []byte, word uint64, number uint32) bool {
	if len(label) >= manyBytes {
		return bytes.Equal(label, d.Label(int(number)))
	}
	return bytes.Equal(label, d.Text[word>>lengthBits:][:word&manyBytes])
}

// Add numbers the pending labels in their order, writes each number to its place, and empties the
// list.
func (d *Dictionary) Add(t *task.Task, pending *Pending) {
	var keys [Batch]key
	for lo := 0; lo < len(pending.labels); lo += Batch {
		labels := pending.labels[lo:min(lo+Batch, len(pending.labels))]
		if err := graph.CheckSize(float64(d.Len()+len(labels)), 0); err != nil {
			task.Abort(err)
		}
		for 3*(d.Len()+len(labels)) > 2*len(d.slots) {
			d.grow(t)
		}
		d.prepare(labels, &keys)
		for i, label := range labels {
			s := d.slotFor(label, &keys[i])
			if s.ordinal == 0 {
				d.Text = task.Grow(d.Text, len(label))
				copy(d.Text[len(d.Text)-len(label):], label)
				d.Offsets = task.Append(d.Offsets, int64(len(d.Text)))
				d.fill(s, &keys[i], d.Len()-1)
			}
			*pending.places[lo+i] = s.ordinal - 1
		}
	}
	pending.Clear()
}

// slotFor returns the slot that holds a label, or else the empty one where it belongs.
func (d *Dictionary) slotFor(label []byte, k *key) *slot {
	for at := k.hash; ; at++ {
		s := &d.slots[at&uint32(len(d.slots)-1)]
		if s.ordinal == 0 || s.mayHold(k) && (k.tag < isLong || d.isAt(label, s.word, s.ordinal-1)) {
			return s
		}
	}
}

// fill puts the label that has a key and a number in an empty slot.
func (d *Dictionary) fill(s *slot, k *key, number int) {
	*s = slot{k.word, k.tag, uint32(number + 1)}
	if k.tag >= isLong {
		s.word |= uint64(d.Offsets[number]) << lengthBits
	}
}

// grow enlarges the table. The labels go in by number, so that the frequent ones, which appear
// early, get the first slots that they try.
func (d *Dictionary) grow(t *task.Task) {
	const quadrupleBelow = 1 << 20 // slots; after that, memory matters more than moving the labels
	size := 2 * len(d.slots)
	if size <= quadrupleBelow {
		size *= 2
	}
	d.slots = task.Make[slot](size)
	var keys [Batch]key
	var labels [Batch][]byte
	t.Serial(d.Len(), func(lo, hi int) {
		for ; lo < hi; lo += Batch {
			count := min(Batch, hi-lo)
			for i := range count {
				labels[i] = d.Label(lo + i)
			}
			d.prepare(labels[:count], &keys)
			for i, label := range labels[:count] {
				d.fill(d.slotFor(label, &keys[i]), &keys[i], lo+i)
			}
		}
	})
}
