package facade

// The operations in this file read tables in delimited text.

import (
	"errors"
	"strconv"

	"github.com/apache/arrow/go/v17/arrow"

	"graphspine/gopkg/delimited"
	"graphspine/gopkg/numbering"
	"graphspine/gopkg/task"
)

// sniffReport is what delimited.Sniff returns.
type sniffReport struct {
	Dialect delimited.Dialect `json:"dialect"`
	Heading []string          `json:"heading"`
}

// sniffTable works out how a table is written. It takes one uint8 column with the start of the
// text, and emits nothing.
func sniffTable(j *job, p delimited.Given) (report sniffReport, err error) {
	report.Dialect, report.Heading, err = delimited.Sniff(j.inputBytes(), p)
	return report, err
}

// textBlockParams places a block of text within a table.
type textBlockParams struct {
	delimited.Description
	Handle int64 // the reader is stored under it between the blocks of one table
	Last   bool  // whether the table ends with this block
}

// blockReport is what a block holds beside its rows. Any fault comes after those.
type blockReport struct {
	Rows     int                      `json:"rows"`
	Large    []delimited.LargeInteger `json:"large"`
	Comments []delimited.Comment      `json:"comments"`
	Fault    *delimited.Fault         `json:"fault"`
}

// readTable reads the next block of a table. It takes one uint8 column of UTF-8 text. It emits:
//
//  1. (row, line), the jumps of delimited.Rows.
//  2. With roles, the complete rows, in columns named by their positions: int32 for an end, float64
//     for the weights, and otherwise text. Without roles, (length, width).
//  3. Without roles, (cell). With roles and after the last block, (label), with a row for each
//     number that an end can have.
func readTable(j *job, p textBlockParams) (blockReport, error) {
	if _, started := handles.Load(p.Handle); !started {
		reader, err := delimited.NewReader(p.Description, numbering.NewDictionary())
		if err != nil {
			return blockReport{}, err
		}
		handles.Store(p.Handle, reader)
	}
	reader := valueOf[*delimited.Reader](p.Handle)
	rows, err := reader.Feed(j.task, j.inputBytes(), p.Last)
	fault, isFault := errors.AsType[*delimited.Fault](err)
	if err != nil && !isFault {
		return blockReport{}, err
	}
	j.emit(int64Column("row", rows.JumpRows), int64Column("line", rows.JumpLines))
	if len(p.Roles) == 0 {
		j.emit(int32Column("length", rows.Lengths), int32Column("width", rows.Widths))
		j.emit(packedStringColumn("cell", rows.Texts[0].Offsets, rows.Texts[0].Text))
	} else {
		j.emit(columnsByRole(rows, p.Roles)...)
		if labels := reader.Labels(); p.Last {
			j.emit(packedStringColumn("label", labels.Offsets, labels.Text))
		}
	}
	return blockReport{rows.Count, rows.Large, rows.Comments, fault}, nil
}

func columnsByRole(rows *delimited.Rows, roles []delimited.Role) (columns []column) {
	for i, role := range roles {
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
	return columns
}

// numbersParams gives the decimal mark, as in delimited.Description.
type numbersParams struct {
	Decimal string
}

// parseNumbers reads cells as numbers. It takes one column of text without nulls. It emits (value),
// with NaN for a missing one, or else reports the first fault, whose Line is the cell's position.
func parseNumbers(j *job, p numbersParams) (*delimited.Fault, error) {
	cells, count := labelColumn(j.inputs[0].Column(0)), int(j.inputs[0].NumRows())
	values := arrow.GetData[float64](j.allocate(8 * count).Bytes())[:count]
	faults := make([]*delimited.Fault, count/task.Block+1)
	j.task.For(count, task.Block, func(_, lo, hi int) {
		var cell [1][]byte
		for row := lo; row < hi; row++ {
			cells(row, cell[:])
			var fault *delimited.Fault
			if values[row], fault = delimited.ParseNumber(cell[0], p.Decimal); fault != nil {
				fault.Line, faults[lo/task.Block] = row, fault
				return
			}
		}
	})
	for _, fault := range faults {
		if fault != nil {
			return fault, nil
		}
	}
	j.emit(float64Column("value", values))
	return nil, nil
}
