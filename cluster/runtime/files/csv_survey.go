package files

// A range of bytes does not show whether it starts inside quotes, nor on which line. So each piece
// of CSV is first read on the chance that it starts at a row, and says where it ended.

import (
	"errors"
	"os"

	"graphspine/gopkg/delimited"
	"graphspine/gopkg/task"
)

// Survey is what a piece of CSV holds. Its lines count from 1 at its own start.
type Survey struct {
	Position    int   // of the piece
	Start, End  int64 // the bytes that were read, which end with a row unless there is a Fault
	Rows, Lines int
	TextIDs     bool // whether some id is no integer of the format's type
	Comments    []delimited.Comment
	Fault       *delimited.Fault
}

// Survey reads the lines that start within a piece's range, and goes on until a row ends.
func (r Roots) Survey(t *task.Task, piece Piece, format Format) (survey Survey, err error) {
	err = r.withFile(piece, func(f *os.File) error {
		survey, err = format.surveyCSV(t, f, piece)
		if fault, is := errors.AsType[*delimited.Fault](err); is {
			survey.Fault = fault
		} else if err != nil {
			return format.blame(piece, err)
		}
		return nil
	})
	return survey, err
}

func (format Format) surveyCSV(t *task.Task, f *os.File, piece Piece) (Survey, error) {
	start := lineStart(f, piece.Start, piece.Size)
	survey := Survey{Position: piece.Position, Start: start, End: start, TextIDs: format.TextIDs}
	reader, err := format.newCSVReader(piece)
	for goal := piece.End; err == nil && survey.End < min(goal, piece.Size); {
		from := survey.End
		survey.End = lineStart(f, goal, piece.Size)
		err = survey.read(t, reader, f, piece, from)
		survey.Lines = reader.Lines()
		// Going on by as much as is held back keeps a long row from being split many times.
		goal = survey.End + int64(reader.Unfinished())
	}
	return survey, err
}

// read adds the lines from an offset to the survey's End.
func (s *Survey) read(t *task.Task, reader *csvReader, f *os.File, piece Piece, from int64) error {
	text, err := piece.text(f, from, s.End)
	for isLast := false; err == nil && !isLast; {
		t.Check()
		var rows *delimited.Rows
		if rows, isLast, err = reader.next(t, text, s.End == piece.Size); rows != nil {
			s.add(reader, rows)
		}
	}
	var lastByte [1]byte
	if _, _ = f.ReadAt(lastByte[:], s.End-1); err == nil && lastByte[0] == '\r' && s.End < piece.Size {
		// The reader cannot know that no LF follows, and would hold the row back.
		var rows *delimited.Rows
		if rows, err = reader.Feed(t, []byte("\n"), false); rows != nil {
			s.add(reader, rows)
		}
	}
	return err
}

func (s *Survey) add(reader *csvReader, rows *delimited.Rows) {
	s.Rows += rows.Count
	s.Comments = append(s.Comments, rows.Comments...)
	for i, role := range reader.roles {
		if !s.TextIDs && (role == delimited.Source || role == delimited.Target) {
			_, otherRow := reader.format.integerIDs(&rows.Texts[i])
			s.TextIDs = otherRow >= 0
		}
	}
}
