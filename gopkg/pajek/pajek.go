// Package pajek parses the files of Pajek (Batagelj and Mrvar): networks (.net,
// .mat), partitions (.clu), vectors (.vec), and projects of all three (.paj).
//
// Memory is linear in the text, whatever its headers claim.
package pajek

import (
	"strings"

	"graphspine/gopkg/graph"
	"graphspine/gopkg/task"
)

// Project is everything in one file. Its strings are views of the text.
type Project struct {
	Networks []*Network
	Vectors  []*Vector
	Skipped  []string // sections that describe no network, such as hierarchies
	Warnings []string
}

// Vector is a value for each vertex.
type Vector struct {
	Name      string
	Partition bool
	Values    []float64 `json:"-"`
}

// Parameter is a drawing parameter, shape or time span of a vertex or link.
type Parameter struct {
	Row        uint32
	Key, Value string
	Quoted     bool // the value is text, even if it looks like a number
}

// ExactWeight is the key of a parameter that holds, as it was written, a whole weight that
// float64 rounds. No key in a file has a space.
const ExactWeight = "exact weight"

type parser struct {
	scanner
	t        *task.Task
	project  Project
	network  *Network
	maxNodes int
	read     func()  // reads one line of the current section
	finish   func()  // checks that the current section is whole
	vector   *Vector // announced, and waiting for its *Vertices line
	skipping bool
}

// Parse reads UTF-8 text. If valuesOnly is set, a file that starts with *Vertices
// holds a vector. No header may claim more than maxNodes vertices.
func Parse(t *task.Task, text string, valuesOnly bool, maxNodes int) (*Project, error) {
	p := &parser{scanner: scanner{text: text}, t: t, maxNodes: min(maxNodes, graph.MaxSize)}
	p.read, p.finish = func() {}, func() {} // a title may come first
	if valuesOnly {
		p.vector = &Vector{}
	}
	err := task.Guard(func() error {
		task.Reserve("reading this file", 4*float64(len(text)))
		t.Stage(1, len(text))
		for left := len(text); p.nextLine(); {
			switch p.peek() {
			case 0, '#':
			case '*':
				p.finish()
				p.finish = func() {}
				p.section(p.bare())
			default:
				p.read()
			}
			if p.number%4096 == 0 {
				t.Check()
				t.Advance(left - len(p.text))
				left = len(p.text)
			}
		}
		p.finish()
		if p.network != nil && !p.network.declared || len(p.project.Networks)+len(p.project.Vectors) == 0 {
			p.fail("the file ends without a *Vertices line")
		}
		return nil
	})
	p.project.Warnings = p.warnings
	return &p.project, err
}

func (p *parser) section(keyword string) {
	switch kind := strings.ToLower(keyword); kind {
	case "*network":
		if p.network != nil && !p.network.declared {
			p.fail("the network before this one has no *Vertices line")
		}
		p.vector, p.skipping = nil, false
		p.network = &Network{Name: p.title()}
		p.project.Networks = append(p.project.Networks, p.network)
		p.read = func() { p.fail("expected *Vertices, found %.40q", p.rest) }
	case "*partition", "*vector":
		p.vector, p.skipping = &Vector{Name: p.title(), Partition: kind == "*partition"}, false
		p.read = func() { p.fail("expected *Vertices, found %.40q", p.rest) }
	case "*permutation", "*cluster", "*hierarchy":
		p.project.Skipped = append(p.project.Skipped, strings.TrimSpace(kind[1:]+" "+p.title()))
		p.vector, p.skipping, p.read = nil, true, func() {}
	case "*date", "*author", "*source", "*title", "*comment", "*note": // they change nothing
	case "*description":
		if p.network != nil {
			p.network.Description = p.title()
		}
	case "*vertices":
		p.vertices()
	case "*arcs", "*edges", "*arcslist", "*edgeslist", "*matrix":
		if p.network == nil || !p.network.declared {
			p.fail("%.40s comes before *Vertices", keyword)
		}
		p.links(kind)
	default:
		p.unknownSection(keyword)
	}
}

// unknownSection passes over a note of one line, such as *Date. Lines below it may be
// links under a mistyped keyword, so they are an error.
func (p *parser) unknownSection(keyword string) {
	line := p.number
	p.read = func() {
		p.number = line
		p.fail("unknown section %.40q; expected *Vertices, *Arcs, *Edges, *Arcslist, *Edgeslist or *Matrix", keyword)
	}
	if p.peek() == 0 { // a note would have some text
		p.read()
	}
	p.warn("passed over %.40s, which is no section of a Pajek network", keyword)
}

// title is the rest of the line, without quotes around it.
func (p *parser) title() string {
	title := strings.TrimSpace(p.rest)
	if len(title) >= 2 && title[0] == '"' && title[len(title)-1] == '"' {
		title = title[1 : len(title)-1]
	}
	return unescape(title)
}

func (p *parser) vertices() {
	if p.skipping {
		return
	}
	word := p.bare()
	count, ok := digits(word)
	if count > p.maxNodes || !ok && len(word) > 18 && strings.Trim(word, "0123456789") == "" {
		p.tooMany(word)
	}
	uncounted := word == "" && p.vector == nil
	if !ok && !uncounted {
		p.fail("*Vertices needs the number of vertices, not %.40q", word)
	}
	if p.vector != nil {
		p.values(count)
		return
	}
	if p.network == nil || p.network.declared {
		p.network = &Network{}
		p.project.Networks = append(p.project.Networks, p.network)
	}
	network := p.network
	network.declared, network.uncounted, network.links.Nodes = true, uncounted, count
	if word = p.bare(); word != "" {
		if network.FirstMode, ok = digits(word); !ok || network.FirstMode > count {
			p.fail("the size of the first mode must be a number up to %d, not %.40q", count, word)
		}
	}
	p.read = p.vertexReader()
}

func (p *parser) tooMany(vertices string) {
	task.Abort(graph.LimitErrorf("line %d: %.40s vertices exceed the limit of %d; raise it with max_nodes=",
		p.number, vertices, p.maxNodes))
}

func (p *parser) values(count int) {
	vector := p.vector
	p.vector, p.project.Vectors = nil, append(p.project.Vectors, vector)
	p.read = func() { vector.Values = p.numbers(vector.Values) }
	p.finish = func() {
		if len(vector.Values) < count {
			p.fail("expected a value for each of %d vertices, found %d", count, len(vector.Values))
		}
		if len(vector.Values) > count {
			p.warn("%d values for %d vertices; the last are ignored", len(vector.Values), count)
			vector.Values = vector.Values[:count]
		}
	}
}

// numbers appends the line's numbers to values.
func (p *parser) numbers(values []float64) []float64 {
	for !p.atEnd() {
		if word := p.roundedWhole(); word != "" {
			p.warn("%.40s has more digits than a float holds, and is rounded", word)
		}
		value, ok := p.real()
		if !ok {
			p.fail("%.40q is not a number", p.bare())
		}
		values = task.Append(values, value)
	}
	return values
}
