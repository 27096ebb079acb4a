package delimited

// This file works out the dialect of a text from its start.

import (
	"bytes"
	"cmp"
	"slices"

	"graphspine/gopkg/task"
)

// Given is what is known of a text beforehand. [Sniff] works out the rest.
type Given struct {
	Separator string  `json:"separator"` // empty if it is not known
	Quote     *string `json:"quote"`
	Skipped   int     `json:"skip"`
	Sheet     bool    `json:"sheet"`
}

const (
	// sampleRows rows are looked at, or fewer once they have sampleBytes.
	sampleRows, sampleBytes = 200, 1 << 20
	// labelRows is how many rows are searched for labels that start as comments do.
	labelRows = 20
	// quoteBytes is how far into a text single quotes must first occur in order to count.
	quoteBytes = 4096
)

// Excel may state the separator in a line of its own, and pads that line if it saves the file.
var statedSeparator = lazily(`^"?sep=([^\r\n])"?[,;\t]*[\r\n]`)

// Sniff returns the dialect of a text that starts with the given bytes, which may end anywhere. It
// also returns the lines above the first row that start with # or %.
func Sniff(start []byte, given Given) (dialect Dialect, heading []string, err error) {
	defer task.Recover(&err)
	dialect = Dialect{Separator: given.Separator, Quote: `"`, Skipped: given.Skipped, Sheet: given.Sheet}
	for line := 0; line < given.Skipped && len(start) > 0; line++ {
		start = start[nextLine(start, 0):]
	}
	if stated := statedSeparator().FindSubmatch(start[:nextLine(start, 0)]); stated != nil {
		dialect.Separator = cmp.Or(given.Separator, string(stated[1]))
		dialect.Skipped++
		start = start[nextLine(start, 0):]
	}
	sample, heading := firstLines(start)

	if given.Quote != nil {
		dialect.Quote = *given.Quote
	} else if single, fits := withSingleQuotes(dialect, sample); fits {
		dialect = single
	}
	if dialect.Separator == "" {
		dialect.Separator = inferSeparator(sample, dialect.Quote)
	}
	if err := (&Description{Dialect: dialect}).check(); err != nil {
		return Dialect{}, nil, err
	}
	if dialect.Separator != Blanks {
		dialect.Labels = labelsLikeComments(splitLeniently(sample, dialect))
	}
	return dialect, heading, nil
}

// firstLines returns the first lines that are neither blank nor comments, and those above all rows
// that start with # or %.
func firstLines(text []byte) (sample []byte, heading []string) {
	isHeading := true
	for at, rows := 0, 0; at < len(text) && rows < sampleRows; {
		if len(sample) > sampleBytes && rows > 2 {
			break
		}
		line := text[at:nextLine(text, at)]
		at += len(line)
		trimmed := bytes.TrimSpace(line)
		if len(trimmed) == 0 {
			continue
		}
		isHeading = isHeading && isCommentMark(trimmed[0]) && len(heading) < mostComments
		if isHeading {
			heading = append(heading, string(bytes.TrimRight(line, "\r\n")))
		}
		if !startsAsComment(trimmed) {
			sample, rows = append(sample, line...), rows+1
		}
	}
	return sample, heading
}

// withSingleQuotes returns the dialect with such quotes, and whether the sample has them around
// whole cells alone. They may also stand around words, as in `Malus 'Gala'`.
func withSingleQuotes(dialect Dialect, sample []byte) (_ Dialect, fits bool) {
	if !bytes.Contains(sample[:min(len(sample), quoteBytes)], []byte("'")) ||
		bytes.Contains(sample, []byte(`"`)) || dialect.Separator == "'" {
		return dialect, false
	}
	dialect.Quote, dialect.QuoteIsGuess = "'", true
	dialect.Separator = cmp.Or(dialect.Separator, inferSeparator(sample, "'"))
	_, fits = splitAll(sample, dialect)
	return dialect, fits
}

// splitAll returns the rows of a text up to any that cannot be split, and whether that is all.
func splitAll(text []byte, dialect Dialect) (rows [][]string, isAll bool) {
	s := newSplitter(&dialect)
	s.start(text)
	for at := 0; at < len(text); {
		cells, next, _ := s.split(text, at)
		if at = next; next == unfinished {
			return rows, false
		}
		var row []string
		for _, cell := range cells {
			row = append(row, string(cell))
		}
		if len(row) > 0 {
			rows = append(rows, row)
		}
	}
	return rows, true
}

func splitLeniently(text []byte, dialect Dialect) [][]string {
	rows, _ := splitAll(text, dialect)
	return rows
}

// labelsLikeComments returns the cells that start as comments do, though they stand later in their
// rows. A matrix's header has such a cell for each such label, as for "% renting".
func labelsLikeComments(rows [][]string) (labels []string) {
	for _, row := range rows[:min(len(rows), labelRows)] {
		for _, cell := range row[1:] {
			if startsAsComment([]byte(cell)) && !slices.Contains(labels, cell) {
				labels = append(labels, cell)
			}
		}
	}
	return labels
}
