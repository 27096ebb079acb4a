// Package pajek parses the files of Pajek (Batagelj and Mrvar): networks (.net, .mat), partitions
// (.clu), vectors (.vec), and projects of all three (.paj).
//
// It reads the text in one pass, in memory linear in the text whatever its headers claim. Faults
// that Pajek itself forgives become warnings, and every other fault is an error that names its
// line. It uses Pajek's words: a vertex is a node, and a link is an arc or an undirected edge.
package pajek

import (
	"graphspine/gopkg/graph"
	"graphspine/gopkg/task"
)

// Warning is a fault that was forgiven.
type Warning struct {
	Line  int
	Cause string
}

// Project is everything in one file. Its strings are views of the text.
type Project struct {
	Networks []*Network
	Vectors  []*Vector
	Skipped  []string  // sections that describe no network, such as hierarchies
	Warnings []Warning // the first few
}

// Vector is a value for each vertex.
type Vector struct {
	Name      string
	Partition bool      // whether the values are the classes of a partition
	Values    []float64 `json:"-"`
}

// Parameter is a drawing parameter, shape or time span of a vertex or link.
type Parameter struct {
	Row        uint32 // the row of the link, or the number of the vertex minus 1
	Key, Value string
	Quoted     bool // the value is text, even if it looks like a number
}

// ExactWeight is the key of a parameter that holds a link's weight as it was written, where that is
// an integer that a float64 would round. A file cannot use this key.
const ExactWeight = "exact weight"

// parser reads a file line by line. A line that starts with * opens a section, which decides how
// the lines below it are read.
type parser struct {
	scanner
	t          *task.Task
	project    Project
	network    *Network // the one that is being read
	maxNodes   int
	readLine   func()  // reads one line of the current section
	endSection func()  // checks that the current section is complete
	vector     *Vector // a vector that was announced, and waits for its *Vertices line
	skipping   bool    // whether the current section is one that is passed over
}

// Parse reads UTF-8 text. If valuesOnly is set, a file that starts with *Vertices holds a vector
// and not a network. No header may claim more than maxNodes vertices.
func Parse(t *task.Task, text string, valuesOnly bool, maxNodes int) (_ *Project, err error) {
	defer task.Recover(&err)
	p := &parser{scanner: scanner{text: text}, t: t, maxNodes: min(maxNodes, graph.MaxSize)}
	p.readLine, p.endSection = func() {}, func() {} // a title may come before the first section
	if valuesOnly {
		p.vector = &Vector{}
	}
	task.Reserve("reading this file", 4*float64(len(text)))
	t.Stage(1, len(text))
	unreported := len(text) // the bytes that the progress bar does not show yet
	for p.nextLine() {
		switch p.peek() {
		case 0, '#': // an empty line, or a comment
		case '*':
			if keyword := p.bareWord(); !p.note(keyword) {
				p.endSection()
				p.endSection = func() {}
				p.section(keyword)
			}
		default:
			p.readLine()
		}
		if p.line%4096 == 0 {
			t.Check()
			t.Advance(unreported - len(p.text))
			unreported = len(p.text)
		}
	}
	p.endSection()
	empty := len(p.project.Networks)+len(p.project.Vectors) == 0
	if empty || p.network != nil && !p.network.declared {
		p.fail("the file ends without a *Vertices line")
	}
	p.project.Warnings = p.warnings
	return &p.project, nil
}
