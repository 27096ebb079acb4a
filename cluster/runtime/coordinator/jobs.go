package coordinator

import (
	"cmp"
	"slices"

	"graphspine/cluster/algorithms/solve"
	"graphspine/cluster/runtime/files"
	"graphspine/cluster/runtime/wire"
	"graphspine/gopkg/graph"
	"graphspine/gopkg/task"
)

// EdgeTable refers to edges in files on the workers. Pruning it only adds a set of kept rows
// to each piece, so a table outlives any worker whose files others can read.
type EdgeTable struct {
	Format files.Format
	Pieces []Piece // in input order
}

// Hello checks which workers answer, and returns their replies. It adds the others to Lost.
func (c *Cluster) Hello(t *task.Task) (replies []Reply, err error) {
	err = c.guard(t, func() (err error) {
		replies, err = c.run(t, wire.Order{Action: wire.Hello}, nil)
		return err
	})
	return replies, err
}

// List returns the table of the files that match a pattern on any worker, in order of their
// names. Files of the same name and content on several workers count as one. Unlike other
// jobs, it fails if a worker is lost, for that worker's files would be silently missing.
func (c *Cluster) List(t *task.Task, pattern string, format files.Format) (EdgeTable, error) {
	table := EdgeTable{Format: format}
	err := c.guard(t, func() error {
		order := wire.Order{Action: wire.List, Pattern: pattern, Format: format}
		replies, err := c.run(t, order, nil)
		if err != nil {
			return err
		}
		if c.Retries > 0 {
			isAlive := func(address string) bool { return !c.isLost(address) }
			lost := slices.DeleteFunc(slices.Clone(c.Addresses), isAlive)
			return &Error{Message: c.describeLosses(lost) + " while listing, so files that only " +
				"it had could be missing; list again to go on without it"}
		}
		table.Pieces = mergeListings(replies)
		if len(table.Pieces) == 0 {
			return graph.Errorf("no worker has a file with rows that matches %s", pattern)
		}
		return nil
	})
	return table, err
}

// mergeListings sorts the pieces that the workers listed, and makes one piece with several
// holders of those that are the same.
func mergeListings(replies []Reply) (merged []Piece) {
	var listed []Piece
	for _, reply := range replies {
		for _, piece := range reply.Pieces {
			listed = append(listed, Piece{Piece: piece, Holders: []string{reply.Address}})
		}
	}
	compare := func(a, b Piece) int {
		return cmp.Or(
			cmp.Compare(a.Path, b.Path),
			cmp.Compare(a.Size, b.Size),
			cmp.Compare(a.Checksum, b.Checksum),
			cmp.Compare(a.Part, b.Part),
		)
	}
	slices.SortStableFunc(listed, compare)
	for _, piece := range listed {
		last := len(merged) - 1
		if last >= 0 && compare(merged[last], piece) == 0 {
			merged[last].Holders = append(merged[last].Holders, piece.Holders...)
		} else {
			merged = append(merged, piece)
		}
	}
	return merged
}

// Prune returns a table of just the edges that the problem keeps, and the workers' replies.
// It leaves the given table as it is.
func (c *Cluster) Prune(
	t *task.Task, table EdgeTable, problem solve.Problem,
) (pruned EdgeTable, replies []Reply, err error) {
	err = c.guard(t, func() (err error) {
		if _, err := problem.Algorithms(); err != nil { // This spares the workers a bad order.
			return err
		}
		order := wire.Order{Action: wire.Prune, Format: table.Format, Problem: problem}
		if replies, err = c.run(t, order, table.Pieces); err != nil {
			return err
		}
		pruned = EdgeTable{Format: table.Format, Pieces: slices.Clone(table.Pieces)}
		for _, reply := range replies {
			for position, sets := range reply.data {
				piece := &pruned.Pieces[position]
				piece.Kept, piece.Branch = sets[0], sets[1]
			}
		}
		return nil
	})
	return pruned, replies, err
}

// Count returns the number of a table's rows. It calls the workers only for CSV files that
// were never pruned, since the table knows the number for all others.
func (c *Cluster) Count(t *task.Task, table EdgeTable) (rows int, err error) {
	err = c.guard(t, func() error {
		var uncounted []Piece
		for _, piece := range table.Pieces {
			switch {
			case piece.Kept != nil:
				rows += int(files.DecodeRows(piece.Kept).GetCardinality())
			case table.Format.CSV:
				uncounted = append(uncounted, piece)
			default:
				rows += piece.Rows
			}
		}
		if len(uncounted) == 0 {
			return nil
		}
		replies, err := c.run(t, wire.Order{Action: wire.Count, Format: table.Format}, uncounted)
		for _, reply := range replies {
			rows += reply.Rows
		}
		return err
	})
	return rows, err
}

// Collect returns a table's rows in input order, as an Arrow IPC stream for each piece that
// has any. With roles set, a pruned table gains the column "role"; see files.Columns.
func (c *Cluster) Collect(t *task.Task, table EdgeTable, roles bool) (streams [][]byte, err error) {
	err = c.guard(t, func() error {
		order := wire.Order{Action: wire.Collect, Format: table.Format, Roles: roles}
		replies, err := c.run(t, order, table.Pieces)
		for position := range table.Pieces {
			for _, reply := range replies {
				streams = append(streams, reply.data[position]...)
			}
		}
		return err
	})
	return streams, err
}

// Write has the workers write a table's rows to a new folder of Parquet files, which appears
// only once it is whole. With roles set, a pruned table gains the column "role".
func (c *Cluster) Write(t *task.Task, table EdgeTable, folder string, roles bool) error {
	return c.guard(t, func() error {
		order := wire.Order{Action: wire.Write, Format: table.Format, Pattern: folder, Roles: roles}
		_, err := c.run(t, order, table.Pieces)
		return err
	})
}
