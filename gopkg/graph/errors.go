package graph

import (
	"errors"
	"fmt"
	"strings"

	"graphspine/gopkg/task"
)

// InputError is a fault in what the caller supplied.
type InputError struct {
	Message string // the cause
	Edge    int    // the row at fault, or -1
	Limit   bool   // the input is valid, but too large
	Place   string // such as "line 3", if the fault has a place that is no edge

	// Remedies are clauses that say what would mend it. They name a setting as in
	// "use {similarity=reflect}", and leave its spelling to whoever presents the error.
	Remedies []string
}

// Error returns the place, the cause and the remedies. It does not name the edge.
func (e *InputError) Error() string {
	text := strings.Join(append([]string{e.Message}, e.Remedies...), "; ")
	if e.Place != "" {
		return e.Place + ": " + text
	}
	return text
}

// amended returns a copy of the [InputError] in err, or else makes one of it.
func amended(err error) *InputError {
	if input, ok := errors.AsType[*InputError](err); ok {
		return new(*input)
	}
	return &InputError{Message: err.Error(), Edge: -1}
}

// WithRemedies returns an error as an [InputError] with these remedies.
func WithRemedies(err error, remedies ...string) error {
	input := amended(err)
	input.Remedies = remedies
	return input
}

// At returns an error as an [InputError] within a place, which stands in for any edge.
func At(place string, err error) error {
	input := amended(err)
	if input.Place != "" {
		place += ", " + input.Place
	}
	input.Place, input.Edge = place, -1
	return input
}

// AtLine is [At] for a line of a file.
func AtLine(line int, err error) error { return At(fmt.Sprintf("line %d", line), err) }

// Errorf returns an [InputError] that concerns no single edge.
func Errorf(format string, args ...any) error { return EdgeErrorf(-1, format, args...) }

// EdgeErrorf returns an [InputError] about the edge in the given row. The message need not name
// the edge: that is left to a caller who knows the labels of the nodes.
func EdgeErrorf(edge int, format string, args ...any) error {
	return &InputError{Message: fmt.Sprintf(format, args...), Edge: edge}
}

// LimitErrorf returns an [InputError] about a size beyond a limit.
func LimitErrorf(format string, args ...any) error {
	return &InputError{Message: fmt.Sprintf(format, args...), Edge: -1, Limit: true}
}

// CheckSize refuses a graph of more than [MaxSize] nodes or edges. It takes floats so that a
// caller can multiply sizes without overflow.
func CheckSize(nodes, edges float64) error {
	if nodes > MaxSize || edges > MaxSize {
		return LimitErrorf("%.0f nodes and %.0f edges: the limit is %d of each",
			nodes, edges, MaxSize)
	}
	return nil
}

// Validate refuses an edge list whose columns differ in length, or that has an end which is not
// one of its nodes. It names the first such edge. If the list is Trusted, the ends are not read
// and the check takes constant time. The weights are checked by [Edges.Distances].
func (g *Edges) Validate(t *task.Task) (err error) {
	defer task.Recover(&err)
	if err := g.checkShape(); err != nil || g.Trusted {
		return err
	}
	nodes := uint32(g.Nodes)
	return t.FirstFault(g.Len(), task.Block, func(lo, hi int) error {
		for e := lo; e < hi; e++ {
			if end := max(g.Source[e], g.Target[e]); end >= nodes {
				return EdgeErrorf(e, "there is no node %d in a graph of %d nodes", end, nodes)
			}
		}
		return nil
	})
}

// checkShape is the part of Validate that reads no edge.
func (g *Edges) checkShape() error {
	switch {
	case g == nil:
		return Errorf("the graph is nil")
	case g.Nodes < 0:
		return Errorf("the number of nodes must be at least 0, not %d", g.Nodes)
	case len(g.Target) != g.Len() || len(g.Weight) != g.Len():
		return Errorf("the columns differ in length: %d sources, %d targets and %d weights",
			len(g.Source), len(g.Target), len(g.Weight))
	}
	return CheckSize(float64(g.Nodes), float64(g.Len()))
}

// RequireUndirected refuses a directed graph. The problem, such as "a spanning forest", is the
// subject of the error's message.
func (g *Edges) RequireUndirected(problem string) error {
	if g != nil && g.Directed { // a nil graph is for Validate to refuse
		return WithRemedies(Errorf("%s needs an undirected graph", problem),
			"{pass} {directed=False}",
			"or merge each pair's arcs: distances with {combine=min}, similarities with {combine=max}")
	}
	return nil
}
