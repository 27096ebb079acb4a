package points

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"graphspine/gopkg/graph"
	"graphspine/gopkg/spanning"
	"graphspine/gopkg/task"
)

// Goal says which edges of the complete graph to keep.
type Goal string

// The goals. One tree breaks ties as it would in the result of [AllPairs].
const (
	AllMinimumTrees Goal = "pathfinder" // PFNET(∞, n−1)
	MinimumTree     Goal = "minimum"
	MaximumTree     Goal = "maximum"
)

// A block of rows stays in the second cache while the columns go by.
const blockRows, blockColumns = 32 * tileRows, 128 * tileColumns

// edge is a pair of points, the lesser first. Its key is their distance, or for a maximum tree,
// minus that.
type edge struct {
	u, v uint32
	key  float64
}

type pruner struct {
	*space
	t      *task.Task
	goal   Goal
	sign   float64 // of a key
	filter *filter
	kept   []edge
	line   *line // of the edges that were kept when the round began
}

// Prune returns the edges that the goal keeps, in the order of [AllPairs].
func Prune(t *task.Task, set Set, goal Goal) (_ graph.Edges, err error) {
	defer task.Recover(&err)
	if goal != AllMinimumTrees && goal != MinimumTree && goal != MaximumTree {
		return graph.Edges{}, graph.Errorf("unknown goal %q", goal)
	}
	s, err := newSpace(t, set)
	if err != nil {
		return graph.Edges{}, err
	}
	p := &pruner{space: s, t: t, goal: goal, sign: 1}
	if goal == MaximumTree {
		p.sign = -1
	}
	if s.size > 1 {
		p.run()
	}
	g := p.graph()
	for e := range g.Weight {
		g.Weight[e] *= p.sign
	}
	return g, nil
}

func (p *pruner) run() {
	order := task.Make[uint32](p.size)
	for i := range order {
		order[i] = uint32(i)
	}
	random := rand.New(rand.NewPCG(0, 0))
	random.Shuffle(p.size, func(i, j int) { order[i], order[j] = order[j], order[i] })
	p.filter = newFilter(p.t, p.space, p.sign, order)

	// The first round is one point, whose edges connect all the others.
	for _, other := range order[1:] {
		p.kept = task.Append(p.kept, p.edge(order[0], other))
	}
	p.t.Stage(1, p.size*(p.size-1)/2)
	p.reduce()
	var rows, columns panels
	for done := 1; done < p.size; done *= 2 {
		p.line = newLine(p.t, p.size, p.kept)
		end := min(2*done, p.size)
		sample, rest := order[done:end], order[end:]
		p.line.sort(sample)
		p.filter.pack(p.t, &rows, sample, tileRows, p.sign)
		p.filter.pack(p.t, &columns, sample, tileColumns, 1)
		p.search(&rows, &columns, true)
		rest = task.Clone(rest) // the order of the later samples must stay random
		p.line.sort(rest)
		p.filter.pack(p.t, &columns, rest, tileColumns, 1)
		p.search(&rows, &columns, false)
		p.reduce()
	}
}

func (p *pruner) edge(u, v uint32) edge {
	u, v = min(u, v), max(u, v)
	return edge{u, v, p.sign * p.distance(u, v)}
}

// search adds the candidates among the pairs of a row and a column. If the rows and the columns
// are the same points, it takes each pair once.
func (p *pruner) search(rows, columns *panels, same bool) {
	type block struct{ row, column int }
	var blocks []block
	for column := 0; column < len(columns.points); column += blockColumns {
		for row := 0; row < len(rows.points) && (!same || row < column+blockColumns); row += blockRows {
			blocks = task.Append(blocks, block{row, column})
		}
	}
	// Where ties are many, so are candidates. Those of a few blocks at a time are thinned out.
	limit := 2*len(p.kept) + 8*p.size
	found := make([][]edge, p.t.Threads())
	for wave := range slices.Chunk(blocks, 16*p.t.Threads()) {
		p.t.For(len(wave), 1, func(worker, i, _ int) {
			found[worker] = p.searchBlock(found[worker], rows, columns, wave[i].row, wave[i].column, same)
		})
		for worker, edges := range found {
			p.kept = task.Grow(p.kept, len(edges))
			copy(p.kept[len(p.kept)-len(edges):], edges)
			found[worker] = edges[:0]
		}
		if len(p.kept) > limit {
			p.reduce()
			limit = 2*len(p.kept) + 8*p.size
		}
	}
}

// searchBlock appends the candidates of the block that starts at a row and a column.
func (p *pruner) searchBlock(
	found []edge, rows, columns *panels, firstRow, firstColumn int, same bool,
) []edge {
	var scores tile
	position, pairs := p.line.position, 0
	endColumn := min(firstColumn+blockColumns, len(columns.points))
	for column := firstColumn; column < endColumn; column += tileColumns {
		across := columns.group(column)
		left, right := position[across[0]], position[across[len(across)-1]]
		for row := firstRow; row < min(firstRow+blockRows, len(rows.points)); row += tileRows {
			if same && row >= column+tileColumns {
				break
			}
			down := rows.group(row)
			pairs += len(down) * len(across)
			// No pair of the tile has a worse path than the two that are farthest apart in the line.
			top, bottom := position[down[0]], position[down[len(down)-1]]
			least := p.filter.leastScore(p.line.bottleneck(min(left, top), max(right, bottom)))
			if !kernel(&scores, rows.panel(row), columns.panel(column), p.Dimensions, least) {
				continue
			}
			for i, u := range down {
				for j, v := range across {
					if scores[i][j] >= least && (!same || row+i < column+j) {
						found = p.appendIfCandidate(found, u, v, scores[i][j])
					}
				}
			}
		}
	}
	p.t.Advance(pairs)
	return found
}

func (p *pruner) appendIfCandidate(found []edge, u, v uint32, score float32) []edge {
	a, b := p.line.position[u], p.line.position[v]
	bottleneck := p.line.bottleneck(min(a, b), max(a, b))
	if score >= p.filter.leastScore(bottleneck) {
		if e := p.edge(u, v); e.key <= bottleneck {
			return task.Append(found, e)
		}
	}
	return found
}

func (p *pruner) graph() graph.Edges {
	g := graph.New(p.size, len(p.kept), false)
	for i, e := range p.kept {
		g.Source[i], g.Target[i], g.Weight[i] = e.u, e.v, e.key
	}
	return g
}

// reduce drops the edges that the others rule out, and sorts the rest by their ends.
func (p *pruner) reduce() {
	slices.SortFunc(p.kept, func(a, b edge) int {
		return cmp.Compare(uint64(a.u)<<32|uint64(a.v), uint64(b.u)<<32|uint64(b.v))
	})
	if err := graph.CheckSize(float64(p.size), float64(len(p.kept))); err != nil {
		task.Abort(err)
	}
	g, solve := p.graph(), spanning.Forest
	if p.goal == AllMinimumTrees {
		solve = spanning.UnionOfForests
	}
	stays := p.kept[:0]
	for i, isKept := range solve(p.t.Single(), &g) {
		if isKept {
			stays = append(stays, p.kept[i])
		}
	}
	p.kept = stays
}
