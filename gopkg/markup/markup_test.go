package markup

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"graphspine/gopkg/graph"
	"graphspine/gopkg/task"
)

// describe lists rows as "line parent name=text".
func describe(tree *Tree) (rows []string) {
	for i, name := range tree.Name {
		text := tree.Text[tree.Offsets[i]:tree.Offsets[i+1]]
		parent := int32(tree.Parent[i])
		row := fmt.Sprintf("%d %d %s=%s", tree.Line[i], parent, tree.Names[name], text)
		rows = append(rows, row)
	}
	return rows
}

func parseXML(text string, blockBytes, pieceBytes int) (rows []string, err error) {
	parser := NewXML()
	parser.pieceBytes = pieceBytes
	for last := false; !last; {
		block := text[:min(blockBytes, len(text))]
		text, last = text[len(block):], len(block) == len(text)
		tree, err := parser.Feed(task.New(2), block, last)
		if err != nil {
			return nil, err
		}
		rows = append(rows, describe(tree)...)
	}
	return rows, nil
}

const document = `<?xml version="1.0" encoding="latin1"?>
<!DOCTYPE a [ <!ELEMENT a ANY> ]>
<a xmlns:y="urn:y" k='1 &amp; "2"'>
  <!-- <b>not</b> <c/> -->
  <y:b>x<![CDATA[<d> <e>]]>&#233;<f/>tail</y:b>
  <g> </g>
</a>
`

func TestXMLGivesTheSameRowsHoweverItIsCut(t *testing.T) {
	want := []string{"3 -1 a=", `3 0 @k=1 & "2"`, "5 0 b=x<d> <e>é", "5 2 f=", "6 0 g= "}
	for block := 1; block <= len(document); block++ {
		for _, piece := range []int{1, 9, 1000} {
			got, err := parseXML(document, block, piece)
			if err != nil || !slices.Equal(got, want) {
				t.Fatalf("blocks of %d, pieces of %d: got %q, %v", block, piece, got, err)
			}
		}
	}
}

func TestGML(t *testing.T) {
	const text = "By me # note\r\ngraph[\n w 1e-05 label \"a\n&#233;&copy=\" x [ ] ]"
	tree, err := ParseGML(task.New(1), text)
	if err != nil {
		t.Fatal(err)
	}
	want := []string{"1 -1 By=me", "2 -1 graph=", "3 1 w=1e-05", "3 1 label=a\né&copy=", "4 1 x="}
	if got := describe(tree); !slices.Equal(got, want) {
		t.Fatalf("got %q", got)
	}
}

func TestErrorsNameTheirLine(t *testing.T) {
	for text, want := range map[string]string{
		"<a>\n<b>\n</a>": "line 3: </a> comes before the end of <b>, which line 2 opens",
		"<a>\n<b>\n":     "line 3: the file ends before the end of <b>",
		"<a>\n<b k='":    "line 2: the file ends inside a tag",
		"<a/>\n<b/>":     "line 2: <b> follows the end",
		"<!DOCTYPE a [<!ENTITY e 'x'>]>\n<a>&e;</a>": "line 2: invalid character entity &e;",
		"g [\n a 1":       "line 2: the file ends before the ] of the g on line 1",
		"g [\n a ]":       `line 2: the key "a" has no value`,
		"g [\n a 1 2 ]":   "line 2: expected a key",
		"g [\n a \"x ]\n": "line 2: a quote is never closed",
	} {
		_, err := ParseGML(task.New(1), text)
		if text[0] == '<' {
			_, err = parseXML(text, 3, 1)
		}
		if err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%q: got %v", text, err)
		}
	}
}

func requireLine(t *testing.T, err error) {
	t.Helper()
	_, badInput := errors.AsType[*graph.InputError](err)
	if !badInput || !strings.HasPrefix(err.Error(), "line ") {
		t.Fatalf("unexpected error: %v", err)
	}
}

// FuzzXML requires the same rows, or an error with a line, however the text is cut, and whether or
// not its plain tokens are taken the quick way.
func FuzzXML(f *testing.F) {
	for _, inner := range []string{
		"é\r\n x<y:b v:k=\"1\" xmlns=\"u\" />\n<c k=\"\"></c>\n", "<b xmlns:y=\"u\"/>", "<b k=\"&lt;\"/>",
		"<b\nk='1'/>", "\n<b k=\"1\"j=\"2\"/>", "]]>", "\r", "\n<1/>", "<b k=\"<\"/>", "\x01", "<b:/>",
	} {
		f.Add("<a>"+inner+"</a>", uint8(9), uint8(4))
	}
	f.Add(document, uint8(7), uint8(3))
	f.Add(`<graphml><graph><edge source="a" target="b"><data key="w">1</data></edge>`+
		`</graph></graphml>`, uint8(1), uint8(1))
	f.Fuzz(func(t *testing.T, text string, block, piece uint8) {
		whole, wholeErr := parseXML(text, len(text), len(text)+1)
		takesPlainTokens = false
		standard, standardErr := parseXML(text, len(text), len(text)+1)
		takesPlainTokens = true
		if !slices.Equal(whole, standard) || fmt.Sprint(wholeErr) != fmt.Sprint(standardErr) {
			t.Fatalf("got %q and %v\nthe standard way: %q and %v", whole, wholeErr, standard, standardErr)
		}
		parts, partsErr := parseXML(text, int(block)+1, int(piece)+1)
		if wholeErr != nil || partsErr != nil {
			requireLine(t, wholeErr)
			requireLine(t, partsErr)
		} else if !slices.Equal(whole, parts) {
			t.Fatalf("whole: %q\nin parts: %q", whole, parts)
		}
	})
}

// FuzzGML requires a tree whose rows follow their parents, or an error with a line.
func FuzzGML(f *testing.F) {
	f.Add("Creator \"x\"\ngraph [ directed 1 # note\n" +
		" node [ id 1 label \"&amp;\" graphics [ x -1.5e3 ] ] ]")
	f.Fuzz(func(t *testing.T, text string) {
		tree, err := ParseGML(task.New(1), text)
		if err != nil {
			requireLine(t, err)
			return
		}
		for row, parent := range tree.Parent {
			if parent == NoParent {
				continue
			}
			if int(parent) >= row || tree.Offsets[parent] != tree.Offsets[parent+1] {
				t.Fatalf("row %d has the parent %d, which is no earlier list", row, parent)
			}
		}
	})
}

// randomEdges writes 20,000 edges in a format that takes a source, a target and a weight.
func randomEdges(format string) string {
	random := rand.New(rand.NewPCG(1, 2))
	var text []byte
	for range 20_000 {
		text = fmt.Appendf(text, format, random.IntN(2000), random.IntN(2000), random.Float64())
	}
	return string(text)
}

func BenchmarkXML(b *testing.B) {
	const edge = `<edge source="%d" target="%d"><data key="w">%.6f</data></edge>` + "\n"
	text := "<graphml><graph>\n" + randomEdges(edge) + "</graph></graphml>"
	b.SetBytes(int64(len(text)))
	for b.Loop() {
		if _, err := NewXML().Feed(task.New(0), text, true); err != nil {
			b.Fatal(err)
		}
	}
}

func BenchmarkGML(b *testing.B) {
	text := "graph [\n" + randomEdges("edge [ source %d target %d weight %.6f ]\n") + "]"
	b.SetBytes(int64(len(text)))
	for b.Loop() {
		if _, err := ParseGML(task.New(0), text); err != nil {
			b.Fatal(err)
		}
	}
}
