package delimited

// This file infers the separator, by trying each on the first lines.

import (
	"math"
	"slices"
	"strings"
)

// marks are the separators that are tried beside blanks. The earlier wins a tie.
var marks = []string{"\t", ";", ",", "|"}

// trial is a sample as one separator splits it.
type trial struct {
	separator string
	rows      [][]string
	split     int // how many rows have several cells
	numeric   int // how many of those end in a number
}

func newTrial(sample []byte, separator, quote string) trial {
	t := trial{separator: separator}
	t.rows = splitLeniently(sample, Dialect{Separator: separator, Quote: quote})
	for _, row := range t.rows {
		if len(row) > 1 {
			t.split++
			if isNumber(row[len(row)-1]) {
				t.numeric++
			}
		}
	}
	return t
}

// inferSeparator returns the separator under which most rows split, and most end in a number.
// Labels often hold spaces, so any other separator that splits half of the rows beats blanks.
func inferSeparator(sample []byte, quote string) string {
	sample = withoutQuotedText(sample, quote)
	// A sample of one mark and nothing else holds rows of empty cells.
	for _, mark := range marks {
		if text := string(sample); strings.Contains(text, mark) && strings.Trim(text, mark+"\r\n") == "" {
			return mark
		}
	}

	blanks := newTrial(sample, Blanks, quote)
	total := len(blanks.rows)
	var trials []trial
	for _, mark := range marks {
		trials = append(trials, newTrial(sample, mark, quote))
		total = max(total, len(trials[len(trials)-1].rows))
	}

	likely := slices.DeleteFunc(slices.Clone(trials), func(t trial) bool {
		return t.split == 0 || 2*t.split < total
	})
	if len(likely) == 0 {
		most := slices.MaxFunc(trials, func(a, b trial) int { return a.split - b.split })
		if blanks.split > 0 || most.split == 0 {
			return Blanks
		}
		return most.separator
	}
	// The score is from 0 to 4. It is coarse, so that near ties go by the order of the marks.
	score := func(t trial) int {
		return int(math.RoundToEven(float64(2*(t.split+t.numeric)) / float64(total)))
	}
	best := slices.MaxFunc(likely, func(a, b trial) int { return score(a) - score(b) })
	for _, other := range trials {
		if other.separator != best.separator && onlyDividesLists(best.separator, other.rows) {
			return other.separator
		}
	}
	if blanksFitBetter(best, blanks.rows) {
		return Blanks
	}
	return best.separator
}

// withoutQuotedText puts a stand-in for each quoted cell, since a separator inside quotes is no sign
// of anything. Such a cell lies between any two separators.
func withoutQuotedText(sample []byte, quote string) (plain []byte) {
	isBound := func(at int) bool {
		return at < 0 || at == len(sample) || strings.IndexByte(" \t\r\n,;|", sample[at]) >= 0
	}
	for at := 0; at < len(sample); at++ {
		if quote != "" && sample[at] == quote[0] && isBound(at-1) {
			if end := afterQuotes(sample, at); end != unfinished && isBound(end) {
				standIn := byte('x')
				if isNumber(string(sample[at+1 : end-1])) {
					standIn = '0'
				}
				plain, at = append(plain, quote[0], standIn, quote[0]), end-1
				continue
			}
		}
		plain = append(plain, sample[at])
	}
	return plain
}

// onlyDividesLists reports whether a mark stands only within later cells of rows that were split at
// another, as the semicolon does in a,b,2019;2020. It takes a header to tell: a row of words without
// the mark, which is as wide as the rows below it.
func onlyDividesLists(mark string, rows [][]string) bool {
	hasMark := func(cells []string) bool {
		return slices.ContainsFunc(cells, func(cell string) bool { return strings.Contains(cell, mark) })
	}
	firstMarked := slices.IndexFunc(rows, hasMark)
	if firstMarked <= 0 {
		return false
	}
	body := rows[firstMarked:]
	width := slices.Max(widths(body))
	isHeader := func(row []string) bool {
		return len(row) == width && !slices.ContainsFunc(row, isNumber)
	}
	isEdgeThenLists := func(row []string) bool {
		return len(row) > 1 && !hasMark(row[:min(2, width-1)])
	}
	return slices.ContainsFunc(rows[:firstMarked], isHeader) && all(body, isEdgeThenLists)
}

// blanksFitBetter reports whether rows that split at a mark, as "1 2<tab>0.5" and "a b 0,5" do, are
// better split at blanks.
func blanksFitBetter(byMark trial, byBlanks [][]string) bool {
	if len(byBlanks) > 1 {
		byBlanks = byBlanks[1:] // The first may be a header.
	}
	mark := byMark.separator
	if len(byBlanks) == 0 ||
		!all(byBlanks, func(row []string) bool { return isLabelsThenNumbers(row, mark) }) {
		return false
	}
	blankWidths := widths(byBlanks)
	if mark == "," { // Then it is a decimal mark, provided that there are weights.
		return slices.Max(blankWidths) > 2
	}
	header := byMark.rows[0]
	isFull := func(row []string) bool { return len(row) == len(header) && !slices.Contains(row, "") }
	if isMatrix := header[0] == "" && all(byMark.rows[1:], isFull); isMatrix || mark != "\t" {
		return false
	}
	var filledCells []int
	hasGaps := false
	for _, row := range byMark.rows {
		isEmpty := func(cell string) bool { return cell == "" }
		filledCells = append(filledCells, len(slices.DeleteFunc(slices.Clone(row), isEmpty)))
		hasGaps = hasGaps || slices.Contains(row[1:], "")
	}
	isThree := func(count int) bool { return count == 3 }
	isAlignedWithTabs := hasGaps && all(blankWidths, isThree) && all(filledCells, isThree)
	mixesTabsAndSpaces := slices.Min(filledCells) < 3 && slices.Min(blankWidths) == 3
	return isAlignedWithTabs || mixesTabsAndSpaces
}

// isLabelsThenNumbers reports whether a row is all numbers, or is two labels without the mark and
// then numbers.
func isLabelsThenNumbers(row []string, mark string) bool {
	for position, cell := range row {
		isValue := isNumber(cell) && strings.Trim(cell, ",") == cell
		isLabel := len(row) > 2 && position < 2 && !strings.Contains(cell, mark)
		if !isValue && !isLabel {
			return false
		}
	}
	return len(row) > 1
}

func widths(rows [][]string) (counts []int) {
	for _, row := range rows {
		counts = append(counts, len(row))
	}
	return counts
}

func all[T any](items []T, holds func(T) bool) bool {
	return !slices.ContainsFunc(items, func(item T) bool { return !holds(item) })
}
