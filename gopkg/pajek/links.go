package pajek

import (
	"math"
	"strings"

	"graphspine/gopkg/graph"
	"graphspine/gopkg/task"
)

// links starts a section of links. Its header may name a relation, as in: *Arcs :2 "likes"
func (p *parser) links(kind string) {
	n := p.network
	section := linkRun{Relation: NoRelation, Directed: strings.HasPrefix(kind, "*arcs")}
	if p.peek() == ':' {
		p.rest = p.rest[1:]
		section.Relation = p.relation(p.bareWord())
		if name := p.word(); name != "" {
			n.Relations[section.Relation] = name
		}
	}
	if section.Directed {
		n.sawArcs = true
	} else {
		n.sawEdges = true
	}
	// start reads a line's first vertex, and the relation that may stand before it, as in "2: 1 3".
	start := func() (linkRun, uint32) {
		line, word := section, p.bareWord()
		if id, ok := parseDigits(word); ok && id >= 1 && id <= n.links.Nodes {
			return line, uint32(id - 1) // the usual line, which has no relation
		}
		if prefix, rest, found := strings.Cut(word, ":"); found {
			line.Relation, word = p.relation(prefix), rest
			if word == "" {
				word = p.bareWord()
			}
		}
		if strings.HasSuffix(kind, "list") {
			word = strings.TrimPrefix(word, "-")
		}
		return line, p.vertex(word)
	}
	switch kind {
	case "*matrix":
		p.matrix(section)
	case "*arcslist", "*edgeslist":
		p.readLine = func() {
			line, source := start()
			for !p.atEnd() {
				n.add(line, source, p.vertex(strings.TrimPrefix(p.bareWord(), "-")), 1)
			}
		}
	default:
		if n.links.Len() == 0 {
			// Most files have one such section, with a link on each line. Allocate for all of them
			// at once; a link takes at least four bytes of text.
			lines, _, _ := strings.Cut(p.text, "*")
			room := graph.New(0, min(strings.Count(lines, "\n")+1, len(lines)/4), false)
			n.links.Source, n.links.Target = room.Source[:0], room.Target[:0]
			n.links.Weight = room.Weight[:0]
		}
		p.readLine = func() { p.link(start()) }
		p.endSection = p.checkOddWord
	}
}

// relation parses the number of a relation, and records that the network has that relation.
func (p *parser) relation(word string) int {
	number, ok := parseDigits(word)
	if !ok || number > graph.MaxSize {
		p.fail("expected the number of a relation, found %.40q", word)
	}
	if p.network.Relations == nil {
		p.network.Relations = map[int]string{}
	}
	if _, known := p.network.Relations[number]; !known {
		p.network.Relations[number] = ""
	}
	return number
}

// link reads the rest of a line such as: 1 2 0.5 c Blue
func (p *parser) link(line linkRun, source uint32) {
	n := p.network
	target, weight := p.vertex(p.bareWord()), 1.0
	row := uint32(n.links.Len())
	if word := p.peekInexactInteger(); word != "" {
		n.parameters = task.Append(n.parameters, Parameter{row, ExactWeight, word, true})
	}
	value, weighted := p.float()
	if weighted {
		if math.IsNaN(value) {
			p.fail("the weight is NaN; remove the line or give it a weight")
		}
		weight, n.Weighted = value, true
	}
	if !p.atEnd() {
		words := strings.Fields(p.rest)
		loneWord := len(words) == 1 && p.peek() != '['
		if loneWord && !weighted && n.oddWordLine == 0 {
			n.oddWord, n.oddWordLine = words[0], p.line
		}
		n.parameters = p.parameters(n.parameters, row, false)
		p.requireEnd()
	}
	n.add(line, source, target, weight)
}

// checkOddWord refuses a word that stands where a weight should be, such as NA, unless other links
// show that the network has no weights. Then the word is the link's label.
func (p *parser) checkOddWord() {
	if n := p.network; n.oddWordLine > 0 && (n.Weighted || n.links.Len() == 1) {
		p.line = n.oddWordLine
		p.fail("%.40q is neither a number nor a parameter with a value", n.oddWord)
	}
}
