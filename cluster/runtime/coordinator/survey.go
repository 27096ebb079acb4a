package coordinator

// This file makes a listing of CSV files into a table that can be read.

import (
	"slices"

	"graphspine/cluster/runtime/files"
	"graphspine/cluster/runtime/wire"
	"graphspine/gopkg/delimited"
	"graphspine/gopkg/task"
)

// Sample is the start of a file, from which the caller works out its [files.Description].
type Sample struct {
	Content []byte
	IsWhole bool
}

// Sample returns a sample of the file of each of a table's pieces.
func (c *Cluster) Sample(t *task.Task, table EdgeTable) (samples []Sample, err error) {
	err = c.guard(t, func() error {
		replies, err := c.run(t, wire.Order{Action: wire.Sample, Format: table.Format}, table.Pieces)
		samples = make([]Sample, len(table.Pieces))
		for _, reply := range replies {
			for position, data := range reply.data {
				samples[position] = Sample{Content: data[0], IsWhole: len(data) > 1}
			}
		}
		return err
	})
	return samples, err
}

// Findings is what a piece holds beside its rows. Its lines are those of its file.
type Findings struct {
	Comments []delimited.Comment `json:"comments"`
	Fault    *delimited.Fault    `json:"fault"`
}

// Survey reads a table of CSV whose pieces have their descriptions. It returns the table with each
// piece's exact bytes, lines and rows, and the findings in each piece. Those end with any fault, and
// the table is then of no use.
func (c *Cluster) Survey(t *task.Task, table EdgeTable) (_ EdgeTable, found []Findings, err error) {
	table.Pieces = slices.Clone(table.Pieces)
	pieces := table.Pieces
	surveys := make([]files.Survey, len(pieces))
	var due []int // the positions of the pieces that are to be surveyed
	for position := range pieces {
		due = append(due, position)
	}
	err = c.guard(t, func() error {
		for len(due) > 0 {
			if err := c.surveyPieces(t, table, due, surveys); err != nil {
				return err
			}
			due = moveStarts(pieces, surveys)
		}
		return nil
	})
	if err != nil {
		return table, nil, err
	}

	linesBefore := 0
	for i, survey := range surveys {
		piece := &pieces[i]
		if piece.Part == 0 {
			linesBefore = 0
		}
		piece.Start, piece.End = survey.Start, survey.End
		piece.Rows, piece.LinesBefore = survey.Rows, linesBefore
		table.Format.TextIDs = table.Format.TextIDs || survey.TextIDs
		for c := range survey.Comments {
			survey.Comments[c].Line += linesBefore
		}
		found = append(found, Findings{survey.Comments, survey.Fault})
		if survey.Fault != nil {
			survey.Fault.Line += linesBefore
			break
		}
		linesBefore += survey.Lines
	}
	return table, found, nil
}

// surveyPieces has the pieces at some positions read, and stores what they hold.
func (c *Cluster) surveyPieces(
	t *task.Task, table EdgeTable, positions []int, surveys []files.Survey,
) error {
	var pieces []Piece
	for _, position := range positions {
		pieces = append(pieces, table.Pieces[position])
	}
	replies, err := c.run(t, wire.Order{Action: wire.Survey, Format: table.Format}, pieces)
	for _, reply := range replies {
		for _, survey := range reply.Surveys {
			surveys[positions[survey.Position]] = survey
		}
	}
	return err
}

// moveStarts finds the pieces that did not start where the one before ended, since a quoted cell
// holds a line end there. It moves their starts, and returns their positions. It passes over all that
// follows a fault, which is certain once every piece before it has started right.
func moveStarts(pieces []Piece, surveys []files.Survey) (moved []int) {
	for i := 1; i < len(pieces); i++ {
		before := surveys[i-1]
		if before.Fault != nil && len(moved) == 0 {
			break
		}
		// A piece that is to be read again may then end elsewhere, so the next one waits for that.
		isSettled := before.Fault == nil && (len(moved) == 0 || moved[len(moved)-1] != i-1)
		if pieces[i].Part > 0 && isSettled && surveys[i].Start != before.End {
			pieces[i].Start = before.End
			moved = append(moved, i)
		}
	}
	return moved
}
