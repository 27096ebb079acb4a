package markup

import (
	"html"
	"regexp"
	"strings"

	"graphspine/gopkg/task"
)

// ParseGML reads UTF-8 text in the Graph Modelling Language (Himsolt 1997): keys, each
// followed by a word, a quoted string, or a bracketed list of further keys. A # starts a
// comment. Words are kept as they were written, so no number is ever rounded here.
func ParseGML(t *task.Task, text string) (_ *Tree, err error) {
	defer task.Recover(&err)
	p := gmlParser{builder: newBuilder(), rest: text, line: 1}
	t.Stage(1, len(text))
	unreported := len(text) // the bytes that the progress bar does not show yet
	for items := 1; p.skipBlanks(); items++ {
		p.item()
		if items%task.Block == 0 {
			t.Check()
			t.Advance(unreported - len(p.rest))
			unreported = len(p.rest)
		}
	}
	if len(p.open) > 0 {
		top := p.open[len(p.open)-1]
		fail(p.line, "the file ends before the ] of the %.40s on line %d; "+
			"it may have been cut short", p.Names[top.name], top.line)
	}
	return &p.Tree, nil
}

type gmlParser struct {
	builder
	rest string // the text that has not been read
	line int    // the line on which it starts

	// Gephi writes a node's id without quotes, whatever it holds, and each key on its own line.
	isGephis bool
}

// item reads a key with its value, or the end of a list.
func (p *gmlParser) item() {
	if p.rest[0] == ']' {
		if len(p.open) == 0 {
			fail(p.line, "this ] closes nothing")
		}
		p.open, p.rest = p.open[:len(p.open)-1], p.rest[1:]
		return
	}
	line, ahead := p.line, p.rest
	key := p.word()
	if key == "" || !startsKey(key[0]) {
		found, _, _ := strings.Cut(ahead, "\n")
		fail(line, "expected a key such as id or label, found %.30q; quote values that hold spaces",
			found)
	}
	if !p.skipBlanks() || p.rest[0] == ']' {
		fail(line, "the key %.40q has no value", key)
	}
	name := p.nameIndex(key)
	switch c := p.rest[0]; {
	case p.isGephis && (key == "id" || key == "source" || key == "target") && p.isBareLine():
		p.Text = appendText(p.Text, p.restOfLine())
		p.add(name, line, false)
	case c == '[':
		p.rest = p.rest[1:]
		p.open = task.Append(p.open, p.add(name, line, false))
	case c == '"':
		text := p.quoted()
		if key == "Creator" && text == "Gephi" {
			p.isGephis = strings.HasPrefix(p.rest, "\n") || strings.HasPrefix(p.rest, "\r")
		}
		p.Text = appendText(p.Text, text)
		p.add(name, line, true)
	default:
		p.Text = appendText(p.Text, p.word())
		p.add(name, line, false)
	}
}

// isBareLine reports whether the rest of the line is without quotes around it.
func (p *gmlParser) isBareLine() bool {
	ahead := gmlParser{rest: p.rest}
	text := ahead.restOfLine()
	return len(text) < 2 || text[0] != '"' || text[len(text)-1] != '"'
}

// restOfLine takes the text up to the next line end, without the blanks before that.
func (p *gmlParser) restOfLine() string {
	end := strings.IndexAny(p.rest, "\r\n")
	if end < 0 {
		end = len(p.rest)
	}
	text := strings.TrimRight(p.rest[:end], " \t")
	p.rest = p.rest[end:]
	return text
}

func startsKey(c byte) bool {
	return c == '_' || c >= 'a' && c <= 'z' || c >= 'A' && c <= 'Z' || c >= 0x80
}

// skipBlanks passes over white space and comments, and reports whether text remains.
func (p *gmlParser) skipBlanks() bool {
	for comment := false; p.rest != ""; p.rest = p.rest[1:] {
		switch c := p.rest[0]; {
		case c == '\n' || c == '\r' && !strings.HasPrefix(p.rest, "\r\n"):
			p.line, comment = p.line+1, false
		case c == '#':
			comment = true
		case c > ' ' && !comment:
			return true
		}
	}
	return false
}

// word takes the text up to the next white space, bracket or quote.
func (p *gmlParser) word() (word string) {
	end := 0
	for end < len(p.rest) && continuesWord(p.rest[end]) {
		end++
	}
	word, p.rest = p.rest[:end], p.rest[end:]
	return word
}

func continuesWord(c byte) bool { return c > ' ' && c != '[' && c != ']' && c != '"' }

// reference matches a character reference. It needs the semicolon, so that the "&copy=1" of a URL
// stays as it is.
var reference = regexp.MustCompile(`&#?[0-9A-Za-z]{1,10};`)

// quoted takes a string in quotes, which may span lines, and decodes its character references.
func (p *gmlParser) quoted() string {
	text, rest, closed := strings.Cut(p.rest[1:], `"`)
	if !closed {
		fail(p.line, "a quote is never closed")
	}
	p.rest, p.line = rest, p.line+strings.Count(text, "\n")
	if !strings.Contains(text, "&") {
		return text
	}
	return reference.ReplaceAllStringFunc(text, html.UnescapeString)
}
