package coordinator

import (
	"github.com/RoaringBitmap/roaring"

	"graphspine/cluster/algorithms/solve"
	"graphspine/cluster/runtime/files"
	"graphspine/gopkg/detour"
	"graphspine/gopkg/graph"
	"graphspine/gopkg/pathfinder"
	"graphspine/gopkg/task"
)

// A graph in memory is cut into this many pieces for each worker, or into more if they would
// have over maxPieceRows rows.
const (
	piecesPerWorker = 4
	maxPieceRows    = 1 << 18
)

// PrunedGraph is the result of PruneGraph.
type PrunedGraph struct {
	Kept     *roaring.Bitmap // the rows that the problem keeps
	Branches *roaring.Bitmap // those in the minimum spanning forest; empty unless GraphRay ran
	Replies  []Reply
}

// PruneGraph solves a problem for a graph that the caller holds in memory, by sending each
// worker a share of its edges. The graph, and not the problem, says whether it is directed.
func (c *Cluster) PruneGraph(
	t *task.Task, g *graph.Edges, problem solve.Problem,
) (result PrunedGraph, err error) {
	if g == nil {
		return PrunedGraph{}, graph.Errorf("there is no graph to prune")
	}
	err = c.guard(t, func() (err error) {
		result, err = c.pruneGraph(t, g, problem)
		return err
	})
	return result, err
}

func (c *Cluster) pruneGraph(
	t *task.Task, g *graph.Edges, problem solve.Problem,
) (PrunedGraph, error) {
	// Checking the graph here gives the same errors as one machine. It also finds whether
	// q ≥ n−1, which no worker could tell from its own share.
	problem.Directed = g.Directed
	checked, err := pathfinder.NewProblem(t, g, problem.Options())
	if err != nil {
		return PrunedGraph{}, err
	}
	if checked.MaxLinks == detour.Unlimited {
		problem.Q = 0
	}

	pieces := piecesPerWorker * len(c.Addresses)
	pieceRows := min(maxPieceRows, (g.Len()+pieces-1)/pieces)
	pruned, replies, err := c.Prune(t, cutIntoPieces(g, pieceRows), problem)
	if err != nil {
		return PrunedGraph{}, err
	}

	result := PrunedGraph{Kept: roaring.New(), Branches: roaring.New(), Replies: replies}
	for i, piece := range pruned.Pieces {
		firstRow := uint32(i * pieceRows)
		result.Kept.Or(roaring.AddOffset(files.DecodeRows(piece.Kept), firstRow))
		result.Branches.Or(roaring.AddOffset(files.DecodeRows(piece.Branch), firstRow))
	}
	return result, nil
}

// cutIntoPieces returns a table whose pieces are views of successive rows of a graph.
func cutIntoPieces(g *graph.Edges, pieceRows int) (table EdgeTable) {
	for lo := 0; lo < g.Len(); lo += pieceRows {
		hi := min(lo+pieceRows, g.Len())
		edges := graph.Edges{
			Source: g.Source[lo:hi],
			Target: g.Target[lo:hi],
			Weight: g.Weight[lo:hi],
		}
		table.Pieces = append(table.Pieces, Piece{Piece: files.Piece{Rows: hi - lo}, edges: edges})
	}
	return table
}
