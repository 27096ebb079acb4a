package team

import (
	"sort"

	"graphspine/gopkg/graph"
	"graphspine/gopkg/task"
)

// Shard is one worker's share of the edges: some pieces of the input, in input order.
//
// To build one, call NewShard. For each piece call StartPiece, add its sources and targets
// with AppendEnds, and append its weights to Weight. Then call Finish.
type Shard struct {
	graph.Edges       // between local node numbers
	Pieces      []int // the position of each piece in the whole input
	Starts      []int // the row in this shard of each piece's first edge

	// An id below smallLimit is its own local number, which spares most inputs all hashing.
	// The large ids get the numbers from smallCount on, in the order of their first edges.
	smallLimit   uint64
	smallCount   int       // one more than the greatest small id
	largeIDs     []uint64  // by local number, less smallCount
	largeNumbers Numbering // the reverse of largeIDs, kept only until Finish
}

// largeFlag marks the ends with large ids while a shard is being built. Their local numbers
// depend on smallCount, which is not known until Finish.
const largeFlag = 1 << 31

// NewShard returns an empty shard with room for the expected number of edges.
func NewShard(expected int, directed bool) *Shard {
	g := graph.New(0, expected, directed)
	g.Source, g.Target, g.Weight = g.Source[:0], g.Target[:0], g.Weight[:0]
	return &Shard{Edges: g, smallLimit: idLimit(expected)}
}

// idLimit bounds the ids that can serve as the node numbers of so many edges. It keeps arrays by
// node in proportion to the edges.
func idLimit(edges int) uint64 { return uint64(min(2*edges+1024, graph.MaxSize/2)) }

// AsShard returns a whole graph as a finished shard of one piece, for a team of one. The
// shard shares the graph's columns.
func AsShard(g *graph.Edges) *Shard {
	return &Shard{Edges: *g, Pieces: []int{0}, Starts: []int{0}, smallCount: g.Nodes}
}

// StartPiece says that the edges to be appended next are the piece at the given position
// in the whole input. Positions must rise from one call to the next.
func (s *Shard) StartPiece(position int) {
	s.Pieces = append(s.Pieces, position)
	s.Starts = append(s.Starts, s.Len())
}

// Integer is any type that node ids may have.
type Integer interface {
	~int8 | ~int16 | ~int32 | ~int64 | ~uint8 | ~uint16 | ~uint32 | ~uint64
}

// AppendEnds gives node ids their local numbers, and appends those to a column, which must
// be the shard's Source or Target. It aborts the task if the shard would grow too large.
func AppendEnds[T Integer](s *Shard, column *[]uint32, ids []T) {
	start := len(*column)
	requireShareFits(s.smallCount+len(s.largeIDs)+len(ids), start+len(ids))
	*column = task.Grow(*column, len(ids))
	numbers := (*column)[start:]
	smallCount := uint64(s.smallCount)
	for i, id := range ids {
		if uint64(id) < s.smallLimit {
			numbers[i] = uint32(id)
			smallCount = max(smallCount, uint64(id)+1)
			continue
		}
		number, added := s.largeNumbers.Number(uint64(id))
		numbers[i] = largeFlag | number
		if added {
			s.largeIDs = append(s.largeIDs, uint64(id))
		}
	}
	s.smallCount = int(smallCount)
}

// requireShareFits aborts the task if one worker cannot number so many nodes and edges.
func requireShareFits(nodes, edges int) {
	if err := graph.CheckSize(float64(nodes), float64(edges)); err != nil {
		task.Abort(graph.Errorf("one worker's share is too large, so use more workers: %v", err))
	}
}

// Finish settles the local numbers, after which the shard can be used but not extended.
func (s *Shard) Finish(t *task.Task) {
	s.Nodes = s.smallCount + len(s.largeIDs)
	s.largeNumbers = Numbering{}
	if len(s.largeIDs) == 0 {
		return
	}
	for _, column := range [][]uint32{s.Source, s.Target} {
		t.For(len(column), task.Block, func(_, lo, hi int) {
			for e := lo; e < hi; e++ {
				if column[e] >= largeFlag {
					column[e] += uint32(s.smallCount) - largeFlag
				}
			}
		})
	}
}

// ID returns the id that the node with a local number had in the input.
func (s *Shard) ID(node uint32) uint64 {
	if int(node) < s.smallCount {
		return uint64(node)
	}
	return s.largeIDs[int(node)-s.smallCount]
}

// PieceOf returns which of the shard's pieces holds a row, as an index of Pieces and Starts.
func (s *Shard) PieceOf(row int) int {
	return sort.Search(len(s.Starts), func(i int) bool { return s.Starts[i] > row }) - 1
}

// InputRow turns a row of the shard into a number that is unique among the edges of all
// workers, and that orders them as the input did. Its high half is the position of the
// edge's piece, and its low half is the edge's row within that piece.
func (s *Shard) InputRow(row int) uint64 {
	i := s.PieceOf(row)
	return uint64(s.Pieces[i])<<32 | uint64(row-s.Starts[i])
}
