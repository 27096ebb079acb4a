// Package markup parses the two nested notations that networks are stored in, XML (for GraphML and
// GEXF) and GML, into one flat form, the [Tree]. It knows nothing of graphs: what the names mean is
// left to the caller. An error in the text names its line.
package markup

import (
	"math"
	"strings"

	"graphspine/gopkg/graph"
	"graphspine/gopkg/task"
)

// NoParent is the parent of a row at the top of a document. As an int32 it is -1.
const NoParent = math.MaxUint32

// Tree is a document, or a stretch of one, as columns. It has a row for each XML element
// and attribute, or for each GML key, in the order of the text, so a row comes after its
// parent. Rows are counted from the start of the document.
type Tree struct {
	Names []string // of the whole document so far; an XML attribute's starts with @

	Name    []uint32 // each row's name, as an index into Names
	Parent  []uint32 // the row that each row lies within, or NoParent
	Line    []uint32 // the line on which each row starts, from 1
	Quoted  []uint8  // 1 for a GML string, which is text even if it looks like a number
	Offsets []int64  // row i's text is Text[Offsets[i]:Offsets[i+1]]
	Text    []byte
}

// builder adds rows to a Tree, and knows which of them are open.
type builder struct {
	Tree
	indices map[string]uint32 // of the names in Names
	rows    int               // how many the whole document has so far
	open    []openRow         // the rows whose end has not been read, from the outermost
}

type openRow struct {
	row, name uint32
	line      int
}

func newBuilder() builder {
	return builder{Tree: Tree{Offsets: []int64{0}}, indices: map[string]uint32{}}
}

// nameIndex returns the index of a name in Names, adding it if it is new.
func (b *builder) nameIndex(name string) uint32 {
	index, known := b.indices[name]
	if !known {
		index = uint32(len(b.Names))
		b.Names = task.Append(b.Names, strings.Clone(name))
		b.indices[b.Names[index]] = index
	}
	return index
}

// add appends a row below the innermost open one. Its text is what was added to Text since
// the last row.
func (b *builder) add(name uint32, line int, quoted bool) openRow {
	if b.rows == graph.MaxSize {
		task.Abort(graph.AtLine(line, graph.LimitErrorf("the file has more than %d items", graph.MaxSize)))
	}
	parent := uint32(NoParent)
	if len(b.open) > 0 {
		parent = b.open[len(b.open)-1].row
	}
	b.Name = task.Append(b.Name, name)
	b.Parent = task.Append(b.Parent, parent)
	b.Line = task.Append(b.Line, uint32(line))
	b.Quoted = task.Append(b.Quoted, uint8(graph.Bit(quoted)))
	b.Offsets = task.Append(b.Offsets, int64(len(b.Text)))
	b.rows++
	return openRow{uint32(b.rows - 1), name, line}
}

// clear drops the rows that have been handed out, and keeps their storage.
func (b *builder) clear() {
	b.Name, b.Parent, b.Line, b.Quoted = b.Name[:0], b.Parent[:0], b.Line[:0], b.Quoted[:0]
	b.Offsets, b.Text = b.Offsets[:1], b.Text[:0]
}

// appendText appends text to a buffer, and aborts with a memory error if it would not fit.
func appendText[Text string | []byte](buffer []byte, text Text) []byte {
	if len(buffer)+len(text) > cap(buffer) {
		buffer = task.Grow(buffer, len(text))[:len(buffer)]
	}
	return append(buffer, text...)
}

// fail unwinds to the parser's entry point with an error about a line.
func fail(line int, format string, args ...any) {
	task.Abort(graph.AtLine(line, graph.Errorf(format, args...)))
}
