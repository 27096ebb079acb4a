package facade

import (
	"graphspine/gopkg/generate"
	"graphspine/gopkg/graph"
)

type matrix struct {
	Size      int
	ZeroLinks bool
	Noise     real
	Directed  *bool // if not given, the matrix is directed unless it is symmetric
}

type matrixReport struct {
	Folded bool         `json:"folded"` // whether each edge stands for two mirrored cells
	Zeros  int          `json:"zeros"`
	Slips  *graph.Slips `json:"slips"`
}

func (p matrix) edges(j *job) (g graph.Edges, report matrixReport, err error) {
	m := graph.Matrix{Size: p.Size, Cells: j.inputFloats(0, 0), ZeroLinks: p.ZeroLinks, Noise: float64(p.Noise)}
	report.Folded = (p.Directed == nil || !*p.Directed) && m.Symmetric(j.task)
	if p.Directed == nil && !report.Folded {
		report.Slips = m.Slips(j.task)
	}
	if g, report.Zeros, err = m.Edges(j.task, report.Folded); p.Directed != nil {
		g.Directed = *p.Directed
	}
	return g, report, err
}

// AreSlips is graph.AreSlips, for sparse matrices, which Python compares.
func AreSlips(differing, linked int) bool { return graph.AreSlips(differing, linked) }

type generator struct {
	Model        string
	Size, Degree int
	Rewire       real
	Simple       bool
	Seed         uint64
}

func init() {
	register("matrix", func(j *job, p matrix) (any, error) {
		g, report, err := p.edges(j)
		j.emitEdges(&g)
		return report, err
	})

	registerOnGraph("merge", func(j *job, g *graph.Edges, p struct{ Combine string }) (any, error) {
		rows, weights, err := g.Merge(j.task, p.Combine)
		j.emit(integers("row", rows), floats("weight", weights))
		return nil, err
	})

	registerOnGraph("unequal_reverse", func(j *job, g *graph.Edges, p struct{ Sample int }) (any, error) {
		if a, b, found := g.UnequalReverse(j.task, p.Sample); found {
			return []int{a, b}, nil
		}
		return nil, nil
	})

	registerOnGraph("components", func(j *job, g *graph.Edges, _ struct{}) (any, error) {
		j.emit(integers("component", g.Components(j.task)))
		return nil, nil
	})

	register("generate", func(j *job, p generator) (_ any, err error) {
		var g graph.Edges
		switch p.Model {
		case "rmat":
			g, err = generate.RMAT(j.task, p.Size, p.Degree, p.Seed)
		case "ssca2":
			g, err = generate.SSCA2(j.task, p.Size, p.Degree, p.Seed)
		case "uniform":
			g, err = generate.Uniform(j.task, p.Size, p.Degree, p.Seed)
		default:
			g, err = generate.WattsStrogatz(j.task, p.Size, p.Degree, float64(p.Rewire), p.Seed)
		}
		if p.Simple {
			g = generate.Simple(j.task, &g)
		}
		j.emitEdges(&g)
		return g.Nodes, err
	})
}
