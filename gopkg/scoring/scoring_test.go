package scoring_test

import (
	"fmt"
	"strings"
	"testing"

	"graphspine/gopkg/graph"
	"graphspine/gopkg/scoring"
	"graphspine/gopkg/task"
)

func init() {
	scoring.Register("scaled", scaled)
	scoring.Register("short", func(*task.Task, *graph.Edges, struct{}) ([]float64, error) {
		return nil, nil
	})
}

func scaled(t *task.Task, g *graph.Edges, p struct{ Factor scoring.Float }) ([]float64, error) {
	return g.Reweighted(t, func(w float64) float64 { return w * float64(p.Factor) }).Weight, nil
}

func oneEdge(target uint32) *graph.Edges {
	g := &graph.Edges{Nodes: 2}
	g.Append(0, target, 3)
	return g
}

func ExampleScores() {
	fmt.Println(scoring.Scores(task.New(1), oneEdge(1), "scaled", []byte(`{"factor": "2"}`)))
	// Output: [6] <nil>
}

func TestFaultsAreErrors(t *testing.T) {
	for _, c := range []struct {
		name, parameters, want string
		target                 uint32
	}{
		{"absent", `{}`, `no package has registered a method "absent"`, 1},
		{"scaled", `{"factor": "x"}`, "parameters of scaled", 1},
		{"scaled", `{}`, "there is no node 5", 5},
		{"short", `{}`, "0 scores for 1 edges", 1},
	} {
		_, err := scoring.Scores(task.New(1), oneEdge(c.target), c.name, []byte(c.parameters))
		if err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: got %v, want %q", c.name, err, c.want)
		}
	}
}
