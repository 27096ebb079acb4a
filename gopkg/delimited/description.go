// Package delimited is the one parser of tables in delimited text, such as CSV. [Sniff] works out
// how a sample is written. A [Reader] then reads by that strictly, a block at a time and on all
// threads, so that the text is never held whole. It knows the line of every row, and of any fault.
//
// A line ends with LF, CR or both. Quotes follow RFC 4180, and a cell loses the blanks outside
// them. Comments, blank lines and empty cells at the end of a row are passed over.
package delimited

import (
	"fmt"
	"slices"
	"unicode/utf8"

	"graphspine/gopkg/graph"
	"graphspine/gopkg/task"
)

// Blanks, as a separator, stands for any run of spaces and tabs.
const Blanks = " "

// Dialect says how a text is cut into rows and cells.
type Dialect struct {
	Separator string `json:"separator"` // one character, other than the quote or a line end
	Quote     string `json:"quote"`     // `"` or `'`, or empty if no cell is in quotes
	// QuoteIsGuess makes a fault of any quote, of either kind, that does not enclose a cell.
	QuoteIsGuess bool `json:"quote_is_guess"`
	Skipped      int  `json:"skip"` // how many lines at the start are not read

	// A line is a comment if it starts with %%, or with # or % and then a blank, unless its first
	// cell is among the Labels. So is any line that starts with a byte of CommentMarks.
	Labels       []string `json:"labels"`
	CommentMarks string   `json:"comment_marks"`

	// Sheet says that the text stands for a spreadsheet. So no row is short, since it has empty
	// cells without end, and a row counts as one line, whatever its cells hold.
	Sheet bool `json:"sheet"`
}

// Role says how the cells of a column are read.
type Role string

// The roles. A table has both a Source and a Target or neither, and at most one Weight.
const (
	Text   Role = "text"   // as they are
	Source Role = "source" // as labels, which must not be empty
	Target Role = "target"
	Weight Role = "weight" // as numbers, which must not be missing
	Unused Role = "unused" // not at all
	Empty  Role = "empty"  // not at all, and any text in them is a fault
)

// Description says all that a [Reader] needs to know of a table.
type Description struct {
	Dialect
	// Roles has one for each column. A short row is filled with empty cells, and a long one is a
	// fault. Without Roles, rows of any width are given as lists of cells.
	Roles []Role `json:"roles"`
	// FullRows makes a fault of a row that was written with too few cells.
	FullRows bool `json:"full_rows"`
	// Decimal is the weights' decimal mark. If it is empty, it is a point, and a number with a
	// comma is a fault of the kind [UnsettledComma].
	Decimal string `json:"decimal"`
	// EdgeList turns on two habits of such files. A row that starts as #tag does is a comment
	// unless it was written with all its cells. And text loses an apostrophe that keeps a
	// spreadsheet from taking it for a formula.
	EdgeList bool `json:"edge_list"`
}

func (d *Description) check() error {
	if !slices.Contains([]string{"", `"`, "'"}, d.Quote) {
		return graph.Errorf("%q cannot be a quote", d.Quote)
	}
	if utf8.RuneCountInString(d.Separator) != 1 || !utf8.ValidString(d.Separator) ||
		isLineEnd(d.Separator[0]) || d.Separator == d.Quote {
		return graph.Errorf("%q cannot be a separator", d.Separator)
	}
	count := map[Role]int{}
	for _, role := range d.Roles {
		if !slices.Contains([]Role{Text, Source, Target, Weight, Unused, Empty}, role) {
			return graph.Errorf("unknown role %q of a column", role)
		}
		count[role]++
	}
	if count[Source] != count[Target] || max(count[Source], count[Weight]) > 1 {
		return graph.Errorf("the roles %q are not those of a table", d.Roles)
	}
	return nil
}

// Fault is the first place where a text does not fit its description.
type Fault struct {
	Line     int       `json:"line"` // from 1
	Cause    string    `json:"cause"`
	Remedies []string  `json:"remedies"` // as in graph.InputError
	Kind     FaultKind `json:"kind"`
	Evidence []byte    `json:"evidence"` // see the kinds
}

// FaultKind marks the faults that a caller may treat in their own way. It is empty for all others.
type FaultKind string

// The kinds of fault.
const (
	TooLong        FaultKind = "limit"    // a row is longer than any table has
	NotUTF8        FaultKind = "encoding" // Evidence is the line
	UnsettledComma FaultKind = "comma"    // Evidence is the number
)

func newFault(cause string, remedies ...string) *Fault {
	return &Fault{Cause: cause, Remedies: remedies}
}

// Error returns the line, the cause and the remedies.
func (f *Fault) Error() string { return f.Unwrap().Error() }

// Unwrap returns the fault as a [graph.InputError].
func (f *Fault) Unwrap() (err error) {
	defer task.Recover(&err)
	return &graph.InputError{
		Message: f.Cause, Remedies: f.Remedies, Edge: -1,
		Place: fmt.Sprintf("line %d", f.Line), Limit: f.Kind == TooLong,
	}
}

// shown returns the start of a cell in quotes, for a message.
func shown(cell []byte) string {
	escaped := fmt.Sprintf("%.40q", cell)
	return "'" + escaped[1:len(escaped)-1] + "'"
}
