package ghs

import (
	"math"

	"graphspine/gopkg/graph"
)

type kind uint8

const (
	connect kind = iota
	accept
	reject
	changeRoot
	initiate // these two carry a fragment
	test
	report // and this a whole key
)

// message goes to the node at a place of its owner, from a node's global number.
type message struct {
	key
	place, from uint32
	kind        kind
	level       uint8
	finding     bool
}

// words is the length of a message on the wire: three, and two for each field of the
// key that its kind uses.
func (k kind) words(compact bool) int {
	switch {
	case !compact || k == report:
		return 7
	case k >= initiate:
		return 5
	}
	return 3
}

func (m message) appendTo(out []uint32, compact bool) []uint32 {
	weight := math.Float64bits(m.weight)
	words := [...]uint32{
		uint32(m.kind) | uint32(m.level)<<8 | uint32(graph.Bit(m.finding))<<16, m.place, m.from,
		uint32(m.row), uint32(m.row >> 32), uint32(weight), uint32(weight >> 32),
	}
	return append(out, words[:m.kind.words(compact)]...)
}

func decode(in []uint32, compact bool) (m message, rest []uint32) {
	var words [7]uint32
	rest = in[copy(words[:], in[:kind(in[0]).words(compact)]):]
	return message{
		key:   key{math.Float64frombits(uint64(words[6])<<32 | uint64(words[5])), uint64(words[4])<<32 | uint64(words[3])},
		place: words[1], from: words[2], kind: kind(words[0]), level: uint8(words[0] >> 8), finding: words[0]>>16 != 0,
	}, rest
}
