package delimited

import (
	"cmp"
	"encoding/csv"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"graphspine/gopkg/generate"
	"graphspine/gopkg/numbering"
	"graphspine/gopkg/task"
)

func described(separator string, roles ...Role) Description {
	return Description{Dialect: Dialect{Separator: separator, Quote: `"`}, Roles: roles, EdgeList: true}
}

// reading is all that a reader gives for a text, with every cell as text.
type reading struct {
	rows     [][]string
	lines    []int
	comments []Comment
	fault    string
}

// readAll feeds a text in blocks of the given size.
func readAll(description Description, text string, size, threads int) (all reading) {
	labels := numbering.NewDictionary()
	reader, err := NewReader(description, labels)
	for last := false; err == nil && !last; {
		block := text[:min(size, len(text))]
		text, last = text[len(block):], len(block) == 0
		var rows *Rows
		rows, err = reader.Feed(task.New(threads), []byte(block), last)
		all.comments = append(all.comments, rows.Comments...)
		for i, cell := 0, 0; i < rows.Count; i++ {
			var row []string
			for column, role := range description.Roles {
				switch role {
				case Source:
					row = append(row, string(labels.Label(int(rows.Ends[0][i]))))
				case Target:
					row = append(row, string(labels.Label(int(rows.Ends[1][i]))))
				case Weight:
					row = append(row, fmt.Sprint(rows.Weights[i]))
				case Text:
					row = append(row, string(rows.Texts[column].Cell(i)))
				}
			}
			for ; description.Roles == nil && len(row) < int(rows.Lengths[i]); cell++ {
				row = append(row, string(rows.Texts[0].Cell(cell)))
			}
			all.rows, all.lines = append(all.rows, row), append(all.lines, rows.Line(i))
		}
	}
	if err != nil {
		all.fault = err.Error()
	}
	return all
}

func TestWhatGoWritesIsReadBackInBlocksOfAnySize(t *testing.T) {
	cells := rapid.SampledFrom([]string{
		"a", "é", "Smith, J.", `say "no"`, `"`, "two\nlines", "\n\"\"\n,\n", " lead", "x;y", "a#",
		strings.Repeat("long ", 9) + "x", "a\tb",
	})
	rapid.Check(t, func(t *rapid.T) {
		// Many copies make several pieces, of which some start inside quotes.
		copies := rapid.SampledFrom([]int{1, 1, 1, 1, 1, 1, 1, 1000}).Draw(t, "copies")
		rows := rapid.SliceOfN(rapid.SliceOfN(cells, 3, 3), 1, 9).Draw(t, "rows")
		want := slices.Repeat(rows, copies)
		var text strings.Builder
		writer := csv.NewWriter(&text)
		writer.Comma = rapid.SampledFrom([]rune(",;\t|§")).Draw(t, "separator")
		if err := writer.WriteAll(want); err != nil {
			t.Fatal(err)
		}
		written := strings.TrimSuffix(text.String(), rapid.SampledFrom([]string{"", "\n"}).Draw(t, "cut"))
		var wantLines []int
		for standard := csvReader(written, writer.Comma); len(wantLines) < len(want); {
			if _, err := standard.Read(); err != nil {
				t.Fatal(err)
			}
			line, _ := standard.FieldPos(0)
			wantLines = append(wantLines, line)
		}
		roles := rapid.SampledFrom([][]Role{{Target, Text, Source}, nil}).Draw(t, "roles")
		size := copies * rapid.IntRange(1, 300).Draw(t, "block")
		threads := rapid.IntRange(1, 3).Draw(t, "threads")
		got := readAll(described(string(writer.Comma), roles...), written, size, threads)
		if !reflect.DeepEqual(got, reading{rows: want, lines: wantLines}) {
			t.Fatalf("got %q on the lines %v, and %q", got.rows[:min(len(got.rows), 9)],
				got.lines[:min(len(got.rows), 9)], got.fault)
		}
	})
}

func csvReader(text string, separator rune) *csv.Reader {
	reader := csv.NewReader(strings.NewReader(text))
	reader.Comma = separator
	return reader
}

func TestUntidyText(t *testing.T) {
	for _, c := range []struct{ separator, text, want string }{
		{",", "a, b ,\u00a01\r\n\r\n,,\n \"c \" ,d,2,,\r# note\n%%x\n", "[[a b 1] [c  d 2]] [1 4]"},
		{" ", "  a \t b   1 \n\"c d\" e 2", "[[a b 1] [c d e 2]] [1 2]"},
		{",", "#a,#b,1\n#end\n%x,,\n%x,1,2,3\n#a,#b", "[[#a #b 1]] [1]"},
		{" ", "#a #b 1\n#the end \n%x 1 2 3", "[[#a #b 1]] [1]"},
		{",", "'@a,''-b,\"1,5e3\"", "line 1: the comma in '1,5e3' may mark decimals or thousands"},
		{",", "'@a,''-b,1 000\n't,'',−∞", "[[@a '-b 1000] ['t '' -Inf]] [1 2]"},
		{"§", "a£§ \"b§\" §1", "[[a£ b§ 1]] [1]"},
		{"\t", "a b\t\t1", "line 1: the target is missing"},
		{",", "#a,#b,", "line 1: the weight is missing"},
		{",", "\r\r\n\"a\r\nb\rc\",b,1\na,b,NA", "line 6: the weight is missing"},
		{",", "a,b,1,x", "line 1: 4 cells where other rows have 3"},
		{",", "\"a\"x,b,1", "line 1: text follows the closing quote"},
		{",", "a,b,1\n\"a,b,1\n", "line 2: a quote is never closed"},
		{",", "a,b,1\n# \"\na,b,x\n\xff", "line 3: 'x' is not a number"},
		{",", "a,b,1\n\"a\n\xff\",b,1", "line 3: the text is not UTF-8"},
	} {
		for size := 1; size <= len(c.text); size++ {
			all := readAll(described(c.separator, Source, Target, Weight), c.text, size, 2)
			if got := cmp.Or(all.fault, fmt.Sprint(all.rows, all.lines)); !strings.HasPrefix(got, c.want) {
				t.Errorf("%q in blocks of %d: got %s, want %s", c.text, size, got, c.want)
			}
		}
	}
}

func TestSniff(t *testing.T) {
	for text, want := range map[string]Dialect{
		"":                                 {Separator: Blanks, Quote: `"`},
		"a b 0,5\nb c 1,5\n":               {Separator: Blanks, Quote: `"`},
		"Ash, A;Elm, E;1\n":                {Separator: ";", Quote: `"`},
		"u,v,years\na,b,2019;2020\n":       {Separator: ",", Quote: `"`},
		"\"a,b\"\t\"c,1\"\n":               {Separator: "\t", Quote: `"`},
		"sep=|\r\na,b|c,d\r\n":             {Separator: "|", Quote: `"`, Skipped: 1},
		"'a, b';'c';1\n":                   {Separator: ";", Quote: "'", QuoteIsGuess: true},
		"Malus 'Gala',b,1\n":               {Separator: ",", Quote: `"`},
		",a,% b\na,0,1\n% b,1,0\n":         {Separator: ",", Quote: `"`, Labels: []string{"% b"}},
		"# x;y;z\n# x;y;z\na,b,1\nb,\"cut": {Separator: ",", Quote: `"`},
	} {
		if got, _, err := Sniff([]byte(text), Given{}); err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("%q: got %+v and %v", text, got, err)
		}
	}
}

func TestNumbersAsPeopleWriteThem(t *testing.T) {
	for _, c := range []struct{ cell, decimal, want string }{
		{" 1,234.5 ", ".", "1234.5"}, {"1.234,5", ",", "1234.5"}, {"1'234'567", "", "1.234567e+06"},
		{"1.234", "", "1.234"}, {"1.234", ",", "1234"}, {"1.5D+02", "", "150"}, {"1e999", "", "+Inf"},
		{"N/A", "", "NaN"}, {"—", ",", "NaN"},
		{"1,5", ".", "'1,5' is not a number with the decimal mark '.'"},
		{"1,5", "", "the comma in '1,5' may mark decimals or thousands"},
		{"a,b", "", "'a,b' is not a number"}, {"0x10", "", "'0x10' is not a number"},
	} {
		value, fault := ParseNumber([]byte(c.cell), c.decimal)
		got := fmt.Sprint(value)
		if fault != nil {
			got = fault.Cause
		}
		if got != c.want {
			t.Errorf("%q with the mark %q: got %s, want %s", c.cell, c.decimal, got, c.want)
		}
	}
}

func TestEachFormFindsEveryStop(t *testing.T) {
	hasVector := vector
	defer func() { vector = hasVector }()
	wanted := stopBytes{',', '\t', '\n', 0}
	symbols := rapid.SampledFrom([]string{",", "\t", "\n", "\x00", "-", "\xac", strings.Repeat("x", 60)})
	for _, vector = range []bool{false, hasVector} {
		rapid.Check(t, func(t *rapid.T) {
			text := strings.Join(rapid.SliceOfN(symbols, 0, 40).Draw(t, "text"), "")
			found := stops(nil).find([]byte(text), wanted)
			for at := range len(text) + 1 {
				if want := at + strings.IndexAny(text[at:]+",", string(wanted[:])); found.next(at) != want {
					t.Fatalf("from %d: got %d, want %d", at, found.next(at), want)
				}
			}
		})
	}
}

func TestNumbersAreTheNearestFloats(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	check := func(text string) {
		want, _ := strconv.ParseFloat(text, 64)
		for comma, cell := range map[bool]string{false: text, true: strings.Replace(text, ".", ",", 1)} {
			if got, ok := parsePlainNumber([]byte(cell), comma); !ok ||
				math.Float64bits(got) != math.Float64bits(want) {
				t.Fatalf("%s: got %v, %v", cell, got, ok)
			}
		}
	}
	for _, text := range strings.Fields("0 -0 -0.0 +1 .5 5. 0e5 1E-400 1e300 007 9007199254740991") {
		check(text)
	}
	for range 50_000 {
		digits := fmt.Sprintf("%020d%d", random.Uint64(), random.IntN(100))[random.IntN(21):]
		point := random.IntN(len(digits) + 1)
		check(digits[:point] + "." + digits[point:])
		check("-0." + digits)
		// These lie halfway between two floats, or just beside that.
		whole := strconv.FormatUint(1<<52+random.Uint64N(1<<52), 10)
		check(whole + []string{".5", ".499", ".501", ".500"}[random.IntN(4)])
	}
	for _, text := range strings.Split(
		"|-|.|e5|1e|1e+|1e1_0|0x1p2|inf|nan|1,5|1 2|1.2.3|--1|1e999|9007199254740992|1234567:", "|") {
		if got, ok := parsePlainNumber([]byte(text), false); ok {
			t.Errorf("%q was taken for %v", text, got)
		}
	}
}

func FuzzBlocksDoNotMatter(f *testing.F) {
	f.Add("a,\"b\r\n\"\"\",1\r\n# x,y\n c , d", "", uint8(3), uint8(0))
	f.Add("t\na  b\t\"c\"\n%%\n", " ", uint8(1), uint8(5))
	f.Add("sep=§\n'a'§'b'§1 234,5\r#t§x\r", "", uint8(2), uint8(2))
	f.Fuzz(func(t *testing.T, text, separator string, size, choices uint8) {
		checkAllWays(t, text, separator, size, choices)
	})
}

func TestAllWaysOfReadingAgree(t *testing.T) {
	symbols := rapid.SampledFrom([]string{
		"a", "1", "2.5", "a,b,1\n", "\"a\",\"b\",2\r\n", "a b 3\n", ",", ",", " ", "\t", "\n", "\r",
		"\"", "'", "#", "% ", "\u00a0", "\xff", "-",
	})
	rapid.Check(t, func(t *rapid.T) {
		text := strings.Join(rapid.SliceOfN(symbols, 0, 30).Draw(t, "text"), "")
		separator := rapid.SampledFrom([]string{"", ",", " ", "\u00a0"}).Draw(t, "separator")
		checkAllWays(t, text, separator, rapid.Uint8().Draw(t, "size"), rapid.Uint8().Draw(t, "choices"))
	})
}

// checkAllWays sniffs a text. Blocks, threads and roles must then change nothing.
func checkAllWays(t rapid.TB, text, separator string, size, choices uint8) {
	given := Given{Separator: separator, Skipped: int(choices & 1), Sheet: choices&2 > 0}
	dialect, _, err := Sniff([]byte(text), given)
	if err != nil {
		return
	}
	var inLists reading
	for _, roles := range [][]Role{nil, {Text, Text, Text}, {Source, Target, Weight, Empty}} {
		description := Description{Dialect: dialect, Roles: roles, EdgeList: len(roles) == 4}
		description.Decimal = []string{"", ".", ","}[choices>>2%3]
		want := readAll(description, text, len(text), 1)
		if got := readAll(description, text, int(size)+1, 2); !reflect.DeepEqual(got, want) {
			t.Fatalf("in blocks: got %+v, want %+v", got, want)
		}
		if roles == nil {
			inLists = want
		}
		for i := 0; len(roles) == 3 && i < len(want.rows); i++ {
			padded := append(slices.Clone(inLists.rows[i]), "", "")[:3]
			if !slices.Equal(want.rows[i], padded) || want.lines[i] != inLists.lines[i] {
				t.Fatalf("in columns: got %+v, and in lists %+v", want, inLists)
			}
		}
	}
}

func ExampleReader() {
	text := []byte("cat;dog;2,5\n\ndog;wolf;1\n")
	dialect, _, _ := Sniff(text, Given{})
	description := Description{Dialect: dialect, Roles: []Role{Source, Target, Weight}, Decimal: ","}
	reader, _ := NewReader(description, numbering.NewDictionary())
	rows, _ := reader.Feed(task.New(0), text, true)
	fmt.Println(rows.Ends, rows.Weights, rows.Line(1))
	// Output: [[0 1] [1 2]] [2.5 1] 3
}

func BenchmarkFeed(b *testing.B) {
	g, err := generate.RMAT(task.New(0), 20, 8, 1)
	if err != nil {
		b.Fatal(err)
	}
	var text []byte
	for e, weight := range g.Weight {
		text = fmt.Appendf(text, "node %d,node %d,%v\n", g.Source[e], g.Target[e], weight)
	}
	b.SetBytes(int64(len(text)))
	for b.Loop() {
		reader, _ := NewReader(described(",", Source, Target, Weight), numbering.NewDictionary())
		for block := range slices.Chunk(text, 1<<22) {
			if _, err := reader.Feed(task.New(0), block, false); err != nil {
				b.Fatal(err)
			}
		}
	}
}
