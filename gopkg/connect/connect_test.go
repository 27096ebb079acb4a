package connect

import (
	"math"
	"math/bits"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"graphspine/gopkg/graph"
	"graphspine/gopkg/plain"
	"graphspine/gopkg/task"
)

// draw returns a graph, something to avoid, and the matrix of what is left.
func draw(t *rapid.T, spared int, directed bool) (*graph.Edges, Avoid, [][]float64) {
	g := plain.Graph(t, 8, 24)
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
		if slices.Contains(avoid.Nodes, u) || slices.Contains(avoid.Nodes, v) || slices.Contains(avoid.Pairs, [2]uint32{u, v}) ||
			!g.Directed && slices.Contains(avoid.Pairs, [2]uint32{v, u}) {
			continue
		}
		if matrix[u][v] = min(matrix[u][v], g.Weight[e]); !g.Directed {
			matrix[v][u] = matrix[u][v]
		}
	}
	return g, avoid, matrix
}

// walk checks a path's steps, and returns its nodes.
func walk(t *rapid.T, g *graph.Edges, matrix [][]float64, p Path) []uint32 {
	nodes := []uint32{p.Start}
	for _, step := range p.Steps {
		if step.From != nodes[len(nodes)-1] || slices.Contains(nodes, step.Node) || step.Key != matrix[step.From][step.Node] ||
			g.Weight[step.Edge] != step.Key || g.Source[step.Edge]^g.Target[step.Edge] != step.From^step.Node {
			t.Fatalf("%v is not a simple path", p)
		}
		nodes = append(nodes, step.Node)
	}
	return nodes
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
		prepared := New(task.New(1), g)
		for _, kind := range []Kind{Yen, EdgeRemoval, Yen} {
			for _, reduce := range []*Reach{nil, {1, 2, 1}} {
				answer, _ := prepared.Ask(task.New(2), Question{Kind: kind, Nodes: []uint32{0, target}, K: k, Avoid: avoid, Reduce: reduce})
				var lengths []float64
				var seen [][]uint32
				for _, path := range answer.Paths {
					nodes := walk(t, g, matrix, path)
					if nodes[0] != 0 || nodes[len(nodes)-1] != target || slices.ContainsFunc(seen, func(s []uint32) bool { return slices.Equal(s, nodes) }) {
						t.Fatalf("%s: path %v is wrong or repeated", kind, nodes)
					}
					lengths, seen = append(lengths, path.Length()), append(seen, nodes)
				}
				if want := all[:min(k, len(all))]; answer.Exact && !slices.Equal(lengths, want) || !slices.IsSorted(lengths) ||
					(len(lengths) == 0) != (len(want) == 0) || kind == Yen && reduce == nil && !answer.Exact {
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
		best, prepared := optimum(matrix, count), New(task.New(1), g)
		for _, kind := range []Kind{Mehlhorn, Pairwise} {
			for _, reduce := range []*Reach{nil, {1, 2, 1}} {
				answer, _ := prepared.Ask(task.New(2), Question{Kind: kind, Nodes: []uint32{0, 1, 2, 3}[:count], Avoid: avoid, Reduce: reduce})
				if (answer.Groups != nil) != math.IsInf(best, 1) {
					t.Fatalf("%s: groups %v, optimum %v", kind, answer.Groups, best)
				}
				tree, degree, total, used := &graph.Edges{Nodes: g.Nodes}, make([]int, g.Nodes), 0.0, uint(1)<<count-1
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
				if slices.Max(tree.Components(task.New(1))[:count]) > 0 || tree.Len() != bits.OnesCount(used)-1 || slices.Contains(degree[count:], 1) {
					t.Fatalf("%s: %v is not a tree with terminals for leaves", kind, tree)
				}
				if reduce == nil && total > 2*best || answer.Exact && total != best {
					t.Fatalf("%s: weight %v, optimum %v", kind, total, best)
				}
			}
		}
	})
}
