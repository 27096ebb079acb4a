package delimited

// Strings is a column of text, whose cell i is Text[Offsets[i]:Offsets[i+1]].
type Strings struct {
	Offsets []int64
	Text    []byte
}

// Cell returns cell i.
func (s *Strings) Cell(i int) []byte { return s.Text[s.Offsets[i]:s.Offsets[i+1]] }

func (s *Strings) add(cell []byte) {
	s.Text = append(s.Text, cell...)
	s.Offsets = append(s.Offsets, int64(len(s.Text)))
}

// Rows are the rows of one block.
type Rows struct {
	Count int
	// Texts has an entry for each column, with cells for those of the role Text, and for the ends
	// if they are not numbered. Without roles, its one entry has all cells, row after row.
	Texts   []Strings
	Ends    [2][]uint32 // the numbers of the sources and the targets, if the reader has Labels
	Weights []float64
	// Large lists the weights that are integers which a float may not hold exactly.
	Large []LargeInteger

	// Without roles, these say for each row how many cells it has in Texts, and how many it was
	// written with, which includes the empty ones at its end.
	Lengths, Widths []uint32

	// Row JumpRows[i] starts on line JumpLines[i], and the rows up to the next jump on the lines
	// after it. Most files have one jump, at their first row.
	JumpRows, JumpLines []int64

	// Comments lists those of several cells, since they may be rows after all.
	Comments []Comment
}

// LargeInteger is a weight as it was written.
type LargeInteger struct {
	Row  int    `json:"row"`
	Text string `json:"text"`
}

// Comment is a line that was passed over.
type Comment struct {
	Line  int      `json:"line"`
	Cells []string `json:"cells"`
	Width int      `json:"width"`
	// IsTag says that it starts as #tag does, and is a comment only for not fitting the columns.
	IsTag bool `json:"is_tag"`
}

// mostComments is how many comments of each kind a piece of text, and a whole table, lists.
const mostComments = 1000

// commentCount counts the comments that were listed: the usual ones, and those like a tag.
type commentCount struct{ usual, tags int }

// admit reports whether there is room for another comment, and counts it.
func (c *commentCount) admit(isTag bool) bool {
	count := &c.usual
	if isTag {
		count = &c.tags
	}
	*count++
	return *count <= mostComments
}

// Line returns the line on which a row starts.
func (rows *Rows) Line(row int) int {
	jump := len(rows.JumpRows) - 1
	for int(rows.JumpRows[jump]) > row {
		jump--
	}
	return int(rows.JumpLines[jump]-rows.JumpRows[jump]) + row
}

// jump notes the line of a row that is later than all so far, unless it follows from theirs.
func (rows *Rows) jump(row, line int) {
	if len(rows.JumpRows) == 0 || rows.Line(row) != line {
		rows.JumpRows = append(rows.JumpRows, int64(row))
		rows.JumpLines = append(rows.JumpLines, int64(line))
	}
}

// clear removes all rows, and keeps the memory.
func (rows *Rows) clear(columns int) {
	if rows.Texts == nil {
		rows.Texts = make([]Strings, max(columns, 1))
	}
	for i, column := range rows.Texts {
		rows.Texts[i] = Strings{append(column.Offsets[:0], 0), column.Text[:0]}
	}
	*rows = Rows{
		Texts: rows.Texts, Ends: [2][]uint32{rows.Ends[0][:0], rows.Ends[1][:0]},
		Weights: rows.Weights[:0], Lengths: rows.Lengths[:0], Widths: rows.Widths[:0],
		JumpRows: rows.JumpRows[:0], JumpLines: rows.JumpLines[:0],
	}
}

// append adds other rows at the end, but not their comments. Their lines count from 0 at firstLine.
func (rows *Rows) append(other *Rows, firstLine int) {
	for i, row := range other.JumpRows {
		rows.jump(rows.Count+int(row), firstLine+int(other.JumpLines[i]))
	}
	for _, large := range other.Large {
		rows.Large = append(rows.Large, LargeInteger{rows.Count + large.Row, large.Text})
	}
	rows.Count += other.Count
	rows.Weights = append(rows.Weights, other.Weights...)
	rows.Lengths = append(rows.Lengths, other.Lengths...)
	rows.Widths = append(rows.Widths, other.Widths...)
	for end := range rows.Ends {
		rows.Ends[end] = append(rows.Ends[end], other.Ends[end]...)
	}
	for i, more := range other.Texts {
		column := &rows.Texts[i]
		for _, offset := range more.Offsets[1:] {
			column.Offsets = append(column.Offsets, int64(len(column.Text))+offset)
		}
		column.Text = append(column.Text, more.Text...)
	}
}
