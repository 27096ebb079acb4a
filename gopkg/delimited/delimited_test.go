package delimited

import (
	"encoding/csv"
	"errors"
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
	"graphspine/gopkg/task"
)

// readAll feeds a text in blocks of the given size, and returns its rows with every cell as text.
func readAll(layout Layout, text string, size, threads int) (table [][]string, err error) {
	reader, err := NewReader(layout)
	for last := false; err == nil && !last; {
		block := text[:min(size, len(text))]
		text, last = text[len(block):], len(block) == 0
		var rows *Rows
		if rows, err = reader.Feed(task.New(threads), []byte(block), last); err != nil {
			break
		}
		labels := Strings{reader.Labels.Offsets, reader.Labels.Text}
		cell := func(s Strings, i int) string { return string(s.Text[s.Offsets[i]:s.Offsets[i+1]]) }
		for i := range rows.Count {
			var row []string
			for column, role := range layout.Roles {
				switch role {
				case Source:
					row = append(row, cell(labels, int(rows.Ends[0][i])))
				case Target:
					row = append(row, cell(labels, int(rows.Ends[1][i])))
				case Weight:
					row = append(row, fmt.Sprint(rows.Weights[i]))
				case Text:
					row = append(row, cell(rows.Texts[column], i))
				}
			}
			table = append(table, row)
		}
	}
	return table, err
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
		writer.Comma = rapid.SampledFrom([]rune(",;\t|")).Draw(t, "separator")
		if err := writer.WriteAll(want); err != nil {
			t.Fatal(err)
		}
		layout := Layout{Separator: byte(writer.Comma), Roles: []Role{Target, Text, Source}}
		written := strings.TrimSuffix(text.String(), rapid.SampledFrom([]string{"", "\n"}).Draw(t, "cut"))
		size := copies * rapid.IntRange(1, 300).Draw(t, "block")
		got, err := readAll(layout, written, size, rapid.IntRange(1, 3).Draw(t, "threads"))
		if err != nil || !reflect.DeepEqual(got, want) {
			t.Fatalf("got %q, %v", got[:min(len(got), 9)], err)
		}
	})
}

func TestUntidyText(t *testing.T) {
	for _, c := range []struct {
		separator byte
		text      string
		want      any
	}{
		{',', "a, b ,\u00a01\r\n\r\n,,\n \"c \" ,d,2,,\r# note\n%%x\n", "[[a b 1] [c  d 2]]"},
		{' ', "  a \t b   1 \n\"c d\" e 2", "[[a b 1] [c d e 2]]"},
		{'\t', "a b\t\t1", "[[a b  1]]"},
		{',', "#a,#b,1\n#end\n%x,,", "[[#a #b 1]]"},
		{' ', "#a #b 1\n#the end \n%x 1 2 3", "[[#a #b 1]]"},
		{',', "#a,#b,1\n%x,1,2,3", ErrIrregular},
		{',', "#a,#b", ErrIrregular},
		{',', "#a,#b,", ErrUnusualWeight},
		{',', "a,b,1,x", ErrIrregular},
		{',', "\"a\"x,b,1", ErrIrregular},
		{',', "a,b,1\n\"a,b,1\n", ErrIrregular},
		{',', "a,b", ErrUnusualWeight},
		{',', "a,b,NA", ErrUnusualWeight},
	} {
		layout := Layout{Separator: c.separator, Roles: []Role{Source, Target, Weight}, Ragged: true}
		for size := 1; size <= len(c.text); size++ {
			got, err := readAll(layout, c.text, size, 2)
			if wantErr, _ := c.want.(error); !errors.Is(err, wantErr) ||
				wantErr == nil && fmt.Sprint(got) != c.want {
				t.Errorf("%q in blocks of %d: got %q and %v, want %v", c.text, size, got, err, c.want)
			}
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
			if got, ok := parseNumber([]byte(cell), comma); !ok ||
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
		if got, ok := parseNumber([]byte(text), false); ok {
			t.Errorf("%q was taken for %v", text, got)
		}
	}
}

func FuzzBlocksDoNotMatter(f *testing.F) {
	f.Add("a,\"b\r\n\"\"\",1\r\n# x\n c , d", byte(','), uint8(3))
	f.Add("a  b\t\"c\"\n%%\n", byte(' '), uint8(1))
	f.Fuzz(func(t *testing.T, text string, separator byte, size uint8) {
		layout := Layout{Separator: separator, Roles: []Role{Source, Target, Text}, Ragged: true}
		want, wantErr := readAll(layout, text, len(text), 1)
		got, err := readAll(layout, text, int(size)+1, 2)
		if (err == nil) != (wantErr == nil) || err == nil && !reflect.DeepEqual(got, want) {
			t.Errorf("got %q and %v, want %q and %v", got, err, want, wantErr)
		}
	})
}

func ExampleReader() {
	reader, _ := NewReader(Layout{Separator: ',', Roles: []Role{Source, Target, Weight}})
	rows, _ := reader.Feed(task.New(0), []byte("cat,dog,2.5\ndog,wolf,1\n"), true)
	fmt.Println(rows.Ends, rows.Weights, reader.Labels.Len())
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
		reader, _ := NewReader(Layout{Separator: ',', Roles: []Role{Source, Target, Weight}})
		for block := range slices.Chunk(text, 1<<22) {
			if _, err := reader.Feed(task.New(0), block, false); err != nil {
				b.Fatal(err)
			}
		}
	}
}
