package pajek

import (
	"strings"

	"graphspine/gopkg/graph"
	"graphspine/gopkg/task"
)

// note reads a line such as *Date, after which the current section goes on. It reports whether the
// keyword is that of such a line.
func (p *parser) note(keyword string) bool {
	switch strings.ToLower(keyword) {
	case "*date", "*author", "*source", "*title", "*comment", "*note":
	case "*description":
		if p.network != nil {
			p.network.Description = p.title()
		}
	default:
		return false
	}
	return true
}

// section starts the section that the keyword opens, and reads the rest of its header.
func (p *parser) section(keyword string) {
	switch kind := strings.ToLower(keyword); kind {
	case "*network":
		if p.network != nil && !p.network.declared {
			p.fail("the network before this one has no *Vertices line")
		}
		p.vector, p.skipping = nil, false
		p.network = &Network{Name: p.title()}
		p.project.Networks = append(p.project.Networks, p.network)
		p.readLine = func() { p.fail("expected *Vertices, found %.40q", p.rest) }
	case "*partition", "*vector":
		p.vector, p.skipping = &Vector{Name: p.title(), Partition: kind == "*partition"}, false
		p.readLine = func() { p.fail("expected *Vertices, found %.40q", p.rest) }
	case "*permutation", "*cluster", "*hierarchy":
		name := strings.TrimSpace(kind[1:] + " " + p.title())
		p.project.Skipped = append(p.project.Skipped, name)
		p.vector, p.skipping, p.readLine = nil, true, func() {}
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

// unknownSection passes over a line that may be a note of another kind. Lines below it may be
// links under a mistyped keyword, so they are an error.
func (p *parser) unknownSection(keyword string) {
	line := p.line
	p.readLine = func() {
		p.line = line
		p.fail("unknown section %.40q; expected *Vertices, *Arcs, *Edges, *Arcslist, "+
			"*Edgeslist or *Matrix", keyword)
	}
	if p.peek() == 0 { // a note would have some text
		p.readLine()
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

// vertices reads the rest of a *Vertices line: their number, and for a two-mode network how many
// are in the first mode. The line starts the values of a vector if one waits, or else a network.
func (p *parser) vertices() {
	if p.skipping {
		return
	}
	word := p.bareWord()
	count, ok := parseDigits(word)
	tooManyDigits := len(word) > 18 && strings.Trim(word, "0123456789") == ""
	if count > p.maxNodes || tooManyDigits {
		p.failTooMany(word)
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
	word = p.bareWord()
	if word != "" {
		network.FirstMode, ok = parseDigits(word)
		if !ok || network.FirstMode > count {
			p.fail("the size of the first mode must be a number up to %d, not %.40q", count, word)
		}
	}
	p.readLine = p.vertexReader()
}

// failTooMany unwinds to Parse with an error about a number of vertices that is above the limit.
func (p *parser) failTooMany(vertices string) {
	tooMany := graph.LimitErrorf("%.40s vertices exceed the limit of %d", vertices, p.maxNodes)
	task.Abort(graph.WithRemedies(graph.AtLine(p.line, tooMany), "raise it with {max_nodes}"))
}

// values starts to read the waiting vector, which should have count values.
func (p *parser) values(count int) {
	vector := p.vector
	p.vector = nil
	p.project.Vectors = append(p.project.Vectors, vector)
	p.readLine = func() { vector.Values = p.numbers(vector.Values) }
	p.endSection = func() {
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
		if word := p.peekInexactInteger(); word != "" {
			p.warn("%.40s has more digits than a float holds, and is rounded", word)
		}
		value, ok := p.float()
		if !ok {
			p.fail("%.40q is not a number", p.bareWord())
		}
		values = task.Append(values, value)
	}
	return values
}
