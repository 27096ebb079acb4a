package connect

import (
	"math"
	"math/bits"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"graphspine/gopkg/generate"
	"graphspine/gopkg/graph"
	"graphspine/gopkg/plain"
	"graphspine/gopkg/task"
)

// draw returns a graph, something to avoid, and the matrix of the distances that are left. The
// first spared nodes are never avoided. The graph may be directed only if directed is set.
func draw(t *rapid.T, spared int, directed bool) (*graph.Edges, Avoid, [][]float64) {
	g := plain.RandomGraph(t, 8, 24)
	g.Nodes, g.Directed = max(g.Nodes, spared), g.Directed && directed
	weights := rapid.SampledFrom([]float64{0, 1, 1, 2, 3, 7, inf})
	node := rapid.Uint32Range(0, uint32(g.Nodes-1))
	var avoid Avoid
	if x := node.Draw(t, "avoid"); int(x) >= spared {
		avoid = Avoid{[]uint32{x}, [][2]uint32{{node.Draw(t, "u"), node.Draw(t, "v")}}}
	}
	matrix := make([][]float64, g.Nodes)
	for u := range matrix {
		matrix[u] = slices.Repeat([]float64{inf}, g.Nodes)
	}
	for e := range g.Weight {
		g.Weight[e] = weights.Draw(t, "w")
		u, v := g.Source[e], g.Target[e]
		nodeAvoided := slices.Contains(avoid.Nodes, u) || slices.Contains(avoid.Nodes, v)
		pairAvoided := slices.Contains(avoid.Pairs, [2]uint32{u, v}) ||
			!g.Directed && slices.Contains(avoid.Pairs, [2]uint32{v, u})
		if nodeAvoided || pairAvoided {
			continue
		}
		matrix[u][v] = min(matrix[u][v], g.Weight[e])
		if !g.Directed {
			matrix[v][u] = matrix[u][v]
		}
	}
	return g, avoid, matrix
}

// walk checks a path's steps, and returns its nodes.
func walk(t *rapid.T, g *graph.Edges, matrix [][]float64, p Path) []uint32 {
	nodes := []uint32{p.Start}
	for _, step := range p.Steps {
		follows := step.From == nodes[len(nodes)-1] && !slices.Contains(nodes, step.Node)
		lightest := step.Key == matrix[step.From][step.Node] && step.Key == g.Weight[step.Edge]
		sameEnds := g.Source[step.Edge]^g.Target[step.Edge] == step.From^step.Node
		if !follows || !lightest || !sameEnds {
			t.Fatalf("%v is not a simple path", p)
		}
		nodes = append(nodes, step.Node)
	}
	return nodes
}

type failer interface{ Fatal(...any) }

func mustPrepare(t failer, g *graph.Edges) *Graph {
	prepared, err := New(task.New(1), g)
	if err != nil {
		t.Fatal(err)
	}
	return prepared
}

func mustAsk(t failer, g *Graph, question Question) Answer {
	answer, err := g.Ask(task.New(2), question)
	if err != nil {
		t.Fatal(err)
	}
	return answer
}

func TestPathsMatchEnumeration(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g, avoid, matrix := draw(t, 2, true)
		target, k := rapid.Uint32Range(0, 1).Draw(t, "target"), rapid.IntRange(1, 60).Draw(t, "k")
		var all []float64
		var extend func(node, visited uint32, length float64)
		extend = func(node, visited uint32, length float64) {
			if node == target {
				all = append(all, length)
				return
			}
			for next, w := range matrix[node] {
				if w < inf && visited>>next&1 == 0 {
					extend(uint32(next), visited|1<<next, length+w)
				}
			}
		}
		extend(0, 1, 0)
		slices.Sort(all)
		prepared := mustPrepare(t, g)
		for _, kind := range []Kind{Yen, EdgeRemoval, Yen} {
			for _, reduce := range []*Reach{nil, {1, 2, 1}} {
				answer := mustAsk(t, prepared, Question{
					Kind: kind, Nodes: []uint32{0, target}, K: k, Avoid: avoid, Reduce: reduce,
				})
				var lengths []float64
				var seen [][]uint32
				for _, path := range answer.Paths {
					nodes := walk(t, g, matrix, path)
					repeated := slices.ContainsFunc(seen, func(earlier []uint32) bool {
						return slices.Equal(earlier, nodes)
					})
					if nodes[0] != 0 || nodes[len(nodes)-1] != target || repeated {
						t.Fatalf("%s: path %v is wrong or repeated", kind, nodes)
					}
					lengths, seen = append(lengths, path.Length()), append(seen, nodes)
				}
				want := all[:min(k, len(all))]
				falselyExact := answer.Exact && !slices.Equal(lengths, want)
				mustBeExact := kind == Yen && reduce == nil
				if falselyExact || mustBeExact && !answer.Exact || !slices.IsSorted(lengths) ||
					(len(lengths) == 0) != (len(want) == 0) {
					t.Fatalf("%s, reduce %v: lengths %v, want %v", kind, reduce, lengths, want)
				}
			}
		}
	})
}

// optimum tries Prim's algorithm on every set of nodes that holds the first terminals.
func optimum(matrix [][]float64, terminals int) float64 {
	best := inf
	for set := uint(1)<<terminals - 1; set < 1<<len(matrix); set += 1 << terminals {
		total := 0.0
		for tree := uint(1); tree != set && total < inf; {
			least, next := inf, 0
			for u := range matrix {
				for v, w := range matrix[u] {
					if tree>>u&1 == 1 && (set&^tree)>>v&1 == 1 && w < least {
						least, next = w, v
					}
				}
			}
			total, tree = total+least, tree|1<<next
		}
		best = min(best, total)
	}
	return best
}

func TestTreesAreWithinTwiceTheOptimum(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		count := rapid.IntRange(1, 4).Draw(t, "terminals")
		g, avoid, matrix := draw(t, count, false)
		best, prepared := optimum(matrix, count), mustPrepare(t, g)
		for _, kind := range []Kind{Mehlhorn, Pairwise} {
			for _, reduce := range []*Reach{nil, {1, 2, 1}} {
				answer := mustAsk(t, prepared, Question{
					Kind: kind, Nodes: []uint32{0, 1, 2, 3}[:count], Avoid: avoid, Reduce: reduce,
				})
				if (answer.Groups != nil) != math.IsInf(best, 1) {
					t.Fatalf("%s: groups %v, optimum %v", kind, answer.Groups, best)
				}
				tree, degree := &graph.Edges{Nodes: g.Nodes}, make([]int, g.Nodes)
				total := 0.0
				used := uint(1)<<count - 1 // a bit for each node of the tree
				for _, path := range answer.Paths {
					walk(t, g, matrix, path)
					for _, step := range path.Steps {
						tree.Append(step.From, step.Node, step.Key)
						degree[step.From]++
						degree[step.Node]++
						total, used = total+step.Key, used|1<<step.From|1<<step.Node
					}
				}
				if answer.Groups != nil {
					continue
				}
				joined := slices.Max(tree.Components(task.New(1))[:count]) == 0
				acyclic := tree.Len() == bits.OnesCount(used)-1
				if !joined || !acyclic || slices.Contains(degree[count:], 1) {
					t.Fatalf("%s: %v is not a tree with terminals for leaves", kind, tree)
				}
				if reduce == nil && total > 2*best || answer.Exact && total != best {
					t.Fatalf("%s: weight %v, optimum %v", kind, total, best)
				}
			}
		}
	})
}

func TestZeroKMeansOnePath(t *testing.T) {
	g := &graph.Edges{Nodes: 3}
	g.Append(0, 1, 1)
	g.Append(1, 2, 1)
	g.Append(0, 2, 3)
	for _, kind := range []Kind{Yen, EdgeRemoval} {
		answer := mustAsk(t, mustPrepare(t, g), Question{Kind: kind, Nodes: []uint32{0, 2}})
		if len(answer.Paths) != 1 || answer.Paths[0].Length() != 2 || !answer.Exact {
			t.Errorf("%s: got %+v", kind, answer)
		}
	}
}

func BenchmarkAsk(b *testing.B) {
	g, err := generate.WattsStrogatz(task.New(0), 20_000, 8, 0.05, 1)
	if err != nil {
		b.Fatal(err)
	}
	prepared := mustPrepare(b, &g)
	ends := []uint32{0, 10_000}
	terminals := []uint32{0, 1500, 4000, 7000, 9000, 12_000, 15_000, 18_000}
	for _, question := range []Question{
		{Kind: Yen, Nodes: ends, K: 200},
		{Kind: EdgeRemoval, Nodes: ends, K: 10},
		{Kind: Mehlhorn, Nodes: terminals},
		{Kind: Pairwise, Nodes: terminals},
		{Kind: Around, Nodes: terminals, Context: Reach{Depth: 8, Neighbors: 4, Expand: 2}},
	} {
		b.Run(string(question.Kind), func(b *testing.B) {
			for b.Loop() {
				mustAsk(b, prepared, question)
			}
		})
	}
}
