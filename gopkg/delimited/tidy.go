package delimited

// Nearly all rows of a large table are tidy: they have all their cells, none empty or padded, and
// plain numbers for weights. This file takes a run of those a column at a time, in tight loops.
// It leaves every other row, and so every fault, to [piece.addRow].

import (
	"bytes"

	"graphspine/gopkg/numbering"
)

// span is where a cell lies in the text.
type span struct{ start, end uint32 }

// addTidyRows adds rows from p.used on, for as long as they are tidy.
func (p *piece) addTidyRows(text []byte) {
	for p.spans != nil {
		count := p.findTidyRows(text, numbering.Batch-p.batched)
		if p.weight >= 0 && count > 0 {
			count = p.addPlainWeights(text, p.spans[p.weight][:count])
		}
		if count == 0 {
			return
		}
		for _, column := range p.texts {
			for _, cell := range p.spans[column][:count] {
				p.rows.Texts[column].add(text[cell.start:cell.end])
			}
		}
		if p.dictionary != nil {
			for end, column := range p.ends {
				labels := p.labels[end][p.batched:][:count]
				for i, cell := range p.spans[column][:count] {
					labels[i] = text[cell.start:cell.end]
				}
			}
			if p.batched += count; p.batched == numbering.Batch {
				p.lookUp()
			}
		}
		p.countRows(count)
		p.used, p.lines = int(p.rowEnds[count-1]), p.lines+count
	}
}

// findTidyRows sets the spans and the rowEnds of up to so many rows, and returns how many they are.
func (p *piece) findTidyRows(text []byte, most int) int {
	s, spans := &p.splitter, p.spans
	at, stops, separator := p.used, s.stops, s.Separator[0]
	for row := range most {
		if at >= len(text) || s.mayStartComment[text[at]] {
			return row
		}
		after := separator // the byte that has ended the last cell
		for column := range spans {
			end := stops.next(at)
			if after != separator || end == at || end >= len(text) {
				return row
			}
			cell := span{uint32(at), uint32(end)}
			if first := text[at]; s.isUntidy[first] || s.isUntidy[text[end-1]] || first == '\'' {
				if !s.isSimplyQuoted(text[at:end]) {
					return row
				}
				cell = span{cell.start + 1, cell.end - 1}
			}
			spans[column][row%numbering.Batch], after, at = cell, text[end], end+1
		}
		if after == '\r' && at < len(text) && text[at] == '\n' {
			at++
		} else if !isLineEnd(after) {
			return row
		}
		p.rowEnds[row%numbering.Batch] = uint32(at)
	}
	return most
}

// isSimplyQuoted reports whether a cell is some text in quotes, which needs only those taken off.
func (s *splitter) isSimplyQuoted(cell []byte) bool {
	return len(cell) > 2 && s.isQuote(cell[0]) && cell[1] != '\'' &&
		bytes.IndexByte(cell[1:], cell[0]) == len(cell)-2
}

// addPlainWeights adds weights up to the first that is no plain number, and returns how many.
func (p *piece) addPlainWeights(text []byte, cells []span) int {
	decimalComma := p.Decimal == ","
	var weights [numbering.Batch]float64
	count := 0
	for ; count < len(cells); count++ {
		var ok bool
		cell := text[cells[count].start:cells[count].end]
		if weights[count%numbering.Batch], ok = parsePlainNumber(cell, decimalComma); !ok {
			break
		}
	}
	p.rows.Weights = append(p.rows.Weights, weights[:count]...)
	return count
}
