package delimited

import (
	"slices"

	"graphspine/gopkg/numbering"
)

// parser turns one piece of text into rows. It only reads the dictionary, so many can run at once.
type parser struct {
	layout     *Layout
	dictionary *numbering.Dictionary
	splitter   splitter
	// The positions of the columns by role. Those that the layout lacks are -1.
	ends   [2]int
	weight int
	texts  []int

	// The results of parse.
	rows    Rows
	pending numbering.Pending // the ends in rows that have no number yet
	used    int               // the bytes before any row whose quote the piece does not close
	err     error

	labels  [2][numbering.Batch][]byte // of the last rows, which are yet to be looked up
	batched int                        // how many those are
}

func newParser(layout *Layout, dictionary *numbering.Dictionary) *parser {
	p := &parser{
		layout:     layout,
		dictionary: dictionary,
		splitter:   newSplitter(layout.Separator),
		ends:       [2]int{slices.Index(layout.Roles, Source), slices.Index(layout.Roles, Target)},
		weight:     slices.Index(layout.Roles, Weight),
	}
	for column, role := range layout.Roles {
		if role == Text {
			p.texts = append(p.texts, column)
		}
	}
	return p
}

// parse reads a piece of whole lines.
func (p *parser) parse(text []byte) {
	p.rows.clear(len(p.layout.Roles))
	p.pending.Clear()
	p.used, p.err, p.batched = 0, nil, 0
	p.splitter.start(text)
	if p.ends[0] >= 0 {
		// The pending list points into these columns, so they must not move as they grow.
		mostRows := p.splitter.stops.count()
		for end := range p.rows.Ends {
			p.rows.Ends[end] = slices.Grow(p.rows.Ends[end], mostRows)
		}
	}
	for p.used < len(text) {
		cells, next, outcome := p.splitter.split(text, p.used)
		if outcome == unclosedQuote {
			break
		}
		if outcome == faultyQuote {
			p.err = ErrIrregular
			return
		}
		if p.err = p.addRow(cells); p.err != nil {
			return
		}
		p.used = next
	}
	p.lookUp()
}

// addRow stores the cells of a line, unless it is blank or a comment.
func (p *parser) addRow(cells [][]byte) error {
	width := len(p.layout.Roles)
	if len(cells) == 0 {
		return nil
	}
	marked := len(cells[0]) > 0 && isCommentMark(cells[0][0])
	if marked || len(cells) != width {
		switch {
		case !p.layout.Ragged:
			return ErrIrregular
		case len(cells) == width:
		case marked && (len(cells) == 1 || p.layout.Separator == Blanks):
			return nil
		case len(cells) > width, marked && p.splitter.written < width:
			return ErrIrregular
		}
		for len(cells) < width {
			cells = append(cells, nil)
		}
	}
	p.rows.Count++
	if p.weight >= 0 {
		weight, ok := parseNumber(cells[p.weight], p.layout.DecimalComma)
		if !ok {
			return ErrUnusualWeight
		}
		p.rows.Weights = append(p.rows.Weights, weight)
	}
	for _, i := range p.texts {
		column := &p.rows.Texts[i]
		column.Text = append(column.Text, cells[i]...)
		column.Offsets = append(column.Offsets, int64(len(column.Text)))
	}
	if p.ends[0] >= 0 {
		p.labels[0][p.batched], p.labels[1][p.batched] = cells[p.ends[0]], cells[p.ends[1]]
		if p.batched++; p.batched == numbering.Batch {
			p.lookUp()
		}
	}
	return nil
}

// lookUp appends the numbers of the batched labels to the rows.
func (p *parser) lookUp() {
	var labels [2][][]byte
	var numbers [2][]uint32
	for end, before := range p.rows.Ends {
		p.rows.Ends[end] = before[:len(before)+p.batched]
		labels[end], numbers[end] = p.labels[end][:p.batched], p.rows.Ends[end][len(before):]
	}
	p.dictionary.LookUp(labels, numbers, &p.pending)
	p.batched = 0
}
