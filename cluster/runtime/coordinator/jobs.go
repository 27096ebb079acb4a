package coordinator

import (
	"cmp"
	"math"
	"slices"

	"github.com/RoaringBitmap/roaring"

	"graphspine/cluster/algorithms/solve"
	"graphspine/cluster/runtime/files"
	"graphspine/cluster/runtime/wire"
	"graphspine/gopkg/detour"
	"graphspine/gopkg/graph"
	"graphspine/gopkg/pathfinder"
	"graphspine/gopkg/task"
)

// Table is an edge table in files on the workers. Pruning it only adds a set of kept
// rows to each piece, so a table outlives any worker whose files others can read.
type Table struct {
	Format files.Format
	Pieces []Piece
}

// Hello checks that the workers answer.
func (c *Cluster) Hello(t *task.Task) ([]Reply, error) {
	return c.run(t, wire.Order{Action: wire.Hello}, nil)
}

// List finds the files that match a pattern on any worker, in order of their names.
// Files of the same name and content are one file.
func (c *Cluster) List(t *task.Task, pattern string, format files.Format) (Table, error) {
	replies, err := c.run(t, wire.Order{Action: wire.List, Pattern: pattern, Format: format}, nil)
	if err != nil {
		return Table{}, err
	}
	if c.Retries > 0 {
		return Table{}, &Error{c.losses(c.lost()) + " while listing, so files that only it had could be missing; list again to go on without it"}
	}
	var all []Piece
	for _, reply := range replies {
		for _, piece := range reply.Pieces {
			all = append(all, Piece{Piece: piece, Holders: []string{reply.Address}})
		}
	}
	order := func(a, b Piece) int {
		return cmp.Or(cmp.Compare(a.Path, b.Path), cmp.Compare(a.Size, b.Size), cmp.Compare(a.Checksum, b.Checksum), cmp.Compare(a.Part, b.Part))
	}
	slices.SortStableFunc(all, order)
	table := Table{Format: format}
	for _, piece := range all {
		if last := len(table.Pieces) - 1; last >= 0 && order(table.Pieces[last], piece) == 0 {
			table.Pieces[last].Holders = append(table.Pieces[last].Holders, piece.Holders...)
		} else {
			table.Pieces = append(table.Pieces, piece)
		}
	}
	if len(table.Pieces) == 0 {
		return table, graph.Errorf("no worker has a file with rows that matches %s", pattern)
	}
	return table, nil
}

func (c *Cluster) lost() []string {
	return slices.DeleteFunc(slices.Clone(c.Addresses), func(address string) bool { return c.Lost[address] == "" })
}

// Prune returns the table with only the edges that solve the problem.
func (c *Cluster) Prune(t *task.Task, table Table, p solve.Problem) (Table, []Reply, error) {
	if _, err := p.Algorithms(); err != nil {
		return table, nil, err
	}
	replies, err := c.run(t, wire.Order{Action: wire.Prune, Format: table.Format, Problem: p}, table.Pieces)
	table.Pieces = slices.Clone(table.Pieces)
	for _, reply := range replies {
		for position, sets := range reply.data {
			table.Pieces[position].Kept, table.Pieces[position].Branch = sets[0], sets[1]
		}
	}
	return table, replies, err
}

// PruneGraph is Prune for a graph that the caller holds. It returns the rows that are
// kept, and the branches if the algorithm finds them.
func (c *Cluster) PruneGraph(t *task.Task, g *graph.Edges, p solve.Problem) (kept, branch *roaring.Bitmap, _ []Reply, _ error) {
	// Checking here gives the same errors as one machine, and finds whether q ≥ n−1.
	p.Directed = g.Directed
	checked, err := pathfinder.NewProblem(t, g, p.Options())
	if err != nil {
		return nil, nil, nil, err
	}
	if checked.MaxLinks == detour.Unlimited {
		p.Q = 0
	}
	var table Table
	size := min(1<<18, int(math.Ceil(float64(g.Len())/float64(4*len(c.Addresses)))))
	for lo := 0; lo < g.Len(); lo += size {
		hi := min(lo+size, g.Len())
		edges := graph.Edges{Source: g.Source[lo:hi], Target: g.Target[lo:hi], Weight: g.Weight[lo:hi]}
		table.Pieces = append(table.Pieces, Piece{Piece: files.Piece{Rows: hi - lo}, edges: edges})
	}
	table, replies, err := c.Prune(t, table, p)
	kept, branch = roaring.New(), roaring.New()
	for i, piece := range table.Pieces {
		kept.Or(roaring.AddOffset(files.Decode(piece.Kept), uint32(i*size)))
		branch.Or(roaring.AddOffset(files.Decode(piece.Branch), uint32(i*size)))
	}
	return kept, branch, replies, err
}

// Count returns the number of rows. Only CSV files that were never pruned are read for it.
func (c *Cluster) Count(t *task.Task, table Table) (rows int, err error) {
	var unknown []Piece
	for _, piece := range table.Pieces {
		switch {
		case piece.Kept != nil:
			rows += int(files.Decode(piece.Kept).GetCardinality())
		case table.Format.CSV:
			unknown = append(unknown, piece)
		default:
			rows += piece.Rows
		}
	}
	if unknown == nil {
		return rows, nil
	}
	replies, err := c.run(t, wire.Order{Action: wire.Count, Format: table.Format}, unknown)
	for _, reply := range replies {
		rows += reply.Rows
	}
	return rows, err
}

// Collect returns the rows, as an Arrow stream for each piece that has any.
func (c *Cluster) Collect(t *task.Task, table Table, roles bool) (streams [][]byte, err error) {
	replies, err := c.run(t, wire.Order{Action: wire.Collect, Format: table.Format, Roles: roles}, table.Pieces)
	for position := range table.Pieces {
		for _, reply := range replies {
			streams = append(streams, reply.data[position]...)
		}
	}
	return streams, err
}

// Write has the workers write the rows to a folder of Parquet files.
func (c *Cluster) Write(t *task.Task, table Table, folder string, roles bool) error {
	_, err := c.run(t, wire.Order{Action: wire.Write, Format: table.Format, Pattern: folder, Roles: roles}, table.Pieces)
	return err
}
