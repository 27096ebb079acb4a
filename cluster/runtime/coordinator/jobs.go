package coordinator

import (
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
	Pattern string // what was listed
	Format  files.Format
	Pieces  []Piece // in input order
}

// Hello checks which workers answer, and returns their replies. It adds the others to Lost.
// It refuses two addresses that lead to one worker, which would wait for itself in a job.
func (c *Cluster) Hello(t *task.Task) (replies []Reply, err error) {
	err = c.guard(t, func() (err error) {
		replies, err = c.run(t, wire.Order{Action: wire.Hello}, nil)
		addressOf := map[string]string{}
		for _, reply := range replies {
			if other, seen := addressOf[reply.Instance]; seen {
				return graph.Errorf("%s and %s are the same worker; list it once",
					other, reply.Address)
			}
			addressOf[reply.Instance] = reply.Address
		}
		return err
	})
	return replies, err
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
		pruned = table
		pruned.Pieces = slices.Clone(table.Pieces)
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

// Count returns the number of a table's rows.
func (table EdgeTable) Count() (rows int, err error) {
	defer task.Recover(&err)
	for _, piece := range table.Pieces {
		if piece.Kept == nil {
			rows += piece.Rows
		} else {
			rows += int(files.DecodeRows(piece.Kept).GetCardinality())
		}
	}
	return rows, nil
}

// Collect returns a table's rows in input order, as a Parquet file for each piece. With roles
// set, a pruned table gains the column "role": "branch" or "pathfinder".
func (c *Cluster) Collect(t *task.Task, table EdgeTable, roles bool) (encoded [][]byte, err error) {
	err = c.guard(t, func() error {
		order := wire.Order{Action: wire.Collect, Format: table.Format, Roles: roles}
		replies, err := c.run(t, order, table.Pieces)
		for position := range table.Pieces {
			for _, reply := range replies {
				encoded = append(encoded, reply.data[position]...)
			}
		}
		return err
	})
	return encoded, err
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
