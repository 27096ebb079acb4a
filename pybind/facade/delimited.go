package facade

import (
	"errors"
	"strconv"

	"graphspine/gopkg/delimited"
)

// textBlockParams places a block of text within the body of a table.
type textBlockParams struct {
	delimited.Layout
	Handle int64 // the reader is stored under it between the blocks of one table
	Last   bool  // whether the table ends with this block
}

// misfitReport says what does not fit a table's layout: a "row", a "weight", or "" for nothing.
type misfitReport string

// readTable reads the next block of a table. It takes one uint8 column of UTF-8 text. Unless it
// reports a misfit, it emits the rows that are complete, in columns named by their positions: int32
// for an end, float64 for the weights, and otherwise text. After the last block it also emits
// (label), with a row for each number that an end can have.
func readTable(j *job, p textBlockParams) (misfitReport, error) {
	if _, started := handles.Load(p.Handle); !started {
		reader, err := delimited.NewReader(p.Layout)
		if err != nil {
			return "", err
		}
		handles.Store(p.Handle, reader)
	}
	reader := valueOf[*delimited.Reader](p.Handle)
	rows, err := reader.Feed(j.task, j.inputBytes(), p.Last)
	switch {
	case errors.Is(err, delimited.ErrIrregular):
		return "row", nil
	case errors.Is(err, delimited.ErrUnusualWeight):
		return "weight", nil
	case err != nil:
		return "", err
	}
	var columns []column
	for i, role := range p.Roles {
		name := strconv.Itoa(i)
		switch role {
		case delimited.Source:
			columns = append(columns, int32Column(name, rows.Ends[0]))
		case delimited.Target:
			columns = append(columns, int32Column(name, rows.Ends[1]))
		case delimited.Weight:
			columns = append(columns, float64Column(name, rows.Weights))
		case delimited.Text:
			text := rows.Texts[i]
			columns = append(columns, packedStringColumn(name, text.Offsets, text.Text))
		}
	}
	j.emit(columns...)
	if p.Last {
		j.emit(packedStringColumn("label", reader.Labels.Offsets, reader.Labels.Text))
	}
	return "", nil
}
