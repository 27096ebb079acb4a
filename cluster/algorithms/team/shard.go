package team

import (
	"math"
	"sort"

	"graphspine/gopkg/graph"
	"graphspine/gopkg/task"
)

// Shard is one worker's edges: some pieces of the input, in their order.
type Shard struct {
	graph.Edges          // over local node numbers
	Pieces, Starts []int // each piece's position in the input, and its first edge here

	// Small ids are their own local numbers. The others follow those.
	limit uint64
	small int
	large []uint64
	table Table
}

const isLarge = 1 << 31

// NewShard returns an empty shard with room for the expected edges.
func NewShard(expected int, directed bool) *Shard {
	g := graph.New(0, expected, directed)
	g.Source, g.Target, g.Weight = g.Source[:0], g.Target[:0], g.Weight[:0]
	return &Shard{Edges: g, limit: uint64(min(2*expected+1024, graph.MaxSize/2))}
}

// Whole returns a graph as a shard of one piece.
func Whole(g *graph.Edges) *Shard {
	return &Shard{Edges: *g, Pieces: []int{0}, Starts: []int{0}, small: g.Nodes}
}

// Open starts a piece. Positions must rise.
func (s *Shard) Open(piece int) {
	s.Pieces, s.Starts = append(s.Pieces, piece), append(s.Starts, s.Len())
}

// Integer is a type of node ids.
type Integer interface {
	~int8 | ~int16 | ~int32 | ~int64 | ~uint8 | ~uint16 | ~uint32 | ~uint64
}

// AppendEnds numbers ids and appends them to the shard's Source or Target.
func AppendEnds[T Integer](s *Shard, column *[]uint32, ids []T) {
	start := len(*column)
	if err := graph.CheckSize(float64(s.small+len(s.large)+len(ids)), float64(start+len(ids))); err != nil {
		task.Abort(graph.Errorf("one worker's share is too large, so use more workers: %v", err))
	}
	*column = task.Grow(*column, len(ids))
	numbers, small := (*column)[start:], uint64(s.small)
	for i, id := range ids {
		if uint64(id) < s.limit {
			numbers[i], small = uint32(id), max(small, uint64(id)+1)
			continue
		}
		number, added := s.table.Number(uint64(id))
		if numbers[i] = isLarge | number; added {
			s.large = append(s.large, uint64(id))
		}
	}
	s.small = int(small)
}

// Close finishes the local numbering.
func (s *Shard) Close(t *task.Task) {
	s.Nodes, s.table = s.small+len(s.large), Table{}
	for _, column := range [][]uint32{s.Source, s.Target} {
		t.For(len(column)*min(1, len(s.large)), task.Block, func(_, lo, hi int) {
			for e := lo; e < hi; e++ {
				if column[e] >= isLarge {
					column[e] += uint32(s.small) - isLarge
				}
			}
		})
	}
}

// ID is the id that a local node had in the input.
func (s *Shard) ID(node uint32) uint64 {
	if int(node) < s.small {
		return uint64(node)
	}
	return s.large[int(node)-s.small]
}

// Locate returns the index in Pieces of the piece that holds an edge.
func (s *Shard) Locate(e int) int {
	return sort.Search(len(s.Starts), func(i int) bool { return s.Starts[i] > e }) - 1
}

// Row orders an edge among those of all workers as the input did.
func (s *Shard) Row(e int) uint64 {
	i := s.Locate(e)
	return uint64(s.Pieces[i])<<32 | uint64(e-s.Starts[i])
}

// Home returns the worker that owns a node of the global numbering, and the node's
// place there.
func (c *Team) Home(node uint32) (owner int, place uint32) {
	return int(node % uint32(c.Size)), node / uint32(c.Size)
}

// Node is the global number of the node at a place of this worker.
func (c *Team) Node(place uint32) uint32 { return place*uint32(c.Size) + uint32(c.Rank) }

// Number gives the ends of some of the shard's edges global numbers, and renumbers
// g over just those ends. It returns their global numbers, and how many nodes this
// worker owns. A hash of its id decides a node's owner, so no worker sees them all.
func (c *Team) Number(s *Shard, g *graph.Edges) (global []uint32, owned int) {
	global = g.Compact(c.Task)
	count := len(global)
	table := NewTable(count / c.Size)
	Call(c, count, func(i int) (int, uint64) {
		id := s.ID(global[i])
		return int(uint64(uint32(mix(id))) * uint64(c.Size) >> 32), id
	}, func(ids []uint64, nodes []uint32) {
		for i, id := range ids {
			if i%64 == 0 {
				table.Warm(min(64, len(ids)-i), func(k int) uint64 { return ids[i+k] })
			}
			place, _ := table.Number(id)
			nodes[i] = c.Node(place)
		}
		if table.Len()*c.Size > math.MaxUint32 {
			task.Abort(graph.Errorf("a cluster takes about %d nodes at most", uint32(math.MaxUint32)))
		}
	}, func(i int, node uint32) { global[i] = node })
	return global, table.Len()
}
