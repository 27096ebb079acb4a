package solve

import (
	"iter"
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"graphspine/cluster/algorithms/ghs"
	"graphspine/cluster/algorithms/team"
	"graphspine/gopkg/generate"
	"graphspine/gopkg/graph"
	"graphspine/gopkg/pathfinder"
	"graphspine/gopkg/plain"
	"graphspine/gopkg/spanning"
	"graphspine/gopkg/task"
)

// simulated is a link whose worker is a coroutine. It yields at every Receive.
type simulated struct {
	rank    int
	wires   [][]team.Message // in transit, from each worker
	arrived []team.Message
	peers   []*simulated
	yield   func(blocked bool) bool
}

func (s *simulated) Send(to int, m team.Message) {
	data := team.Bytes(make([]uint64, (len(m.Data)+7)/8))
	m.Data = data[:copy(data, m.Data)]
	s.peers[to].wires[s.rank] = append(s.peers[to].wires[s.rank], m)
}

func (s *simulated) Receive(wait bool) (m team.Message, ok bool) {
	for first := true; first || wait && len(s.arrived) == 0; first = false {
		if !s.yield(wait && len(s.arrived) == 0) {
			task.Abort(task.ErrCanceled)
		}
	}
	if ok = len(s.arrived) > 0; ok {
		m, s.arrived = s.arrived[0], s.arrived[1:]
	}
	return m, ok
}

type failer interface{ Fatalf(string, ...any) }

// simulate runs a job with pieces dealt at random. The seed decides, at each turn,
// which worker runs or which wire delivers; some wires are far slower than others.
func simulate(t failer, g *graph.Edges, p Problem, size, budget int, seed uint64) (kept, branch graph.Mask, rounds int) {
	random := rand.New(rand.NewPCG(seed, 0))
	shards, rows, links := make([]*team.Shard, size), make([][]int, size), make([]*simulated, size)
	for rank := range size {
		shards[rank], links[rank] = team.NewShard(0, g.Directed), &simulated{rank: rank, wires: make([][]team.Message, size), peers: links}
	}
	id := func(node uint32) []uint64 { return []uint64{uint64(node) << (node % 2 * 40)} }
	for e, piece := 0, 0; e < g.Len(); piece++ {
		rank := random.IntN(size)
		s := shards[rank]
		s.Open(piece)
		for end := min(g.Len(), e+random.IntN(2+g.Len()/8)); e < end; e++ {
			team.AppendEnds(s, &s.Source, id(g.Source[e]))
			team.AppendEnds(s, &s.Target, id(g.Target[e]))
			s.Weight, rows[rank] = append(s.Weight, g.Weight[e]), append(rows[rank], e)
		}
	}
	kept, branch = make(graph.Mask, g.Len()), make(graph.Mask, g.Len())
	resume, blocked, running := make([]func() (bool, bool), size), make([]bool, size), size
	for rank := range size {
		var stop func()
		resume[rank], stop = iter.Pull(func(yield func(bool) bool) {
			links[rank].yield = yield
			c := team.New(task.New(1), rank, size, links[rank])
			shards[rank].Close(c.Task)
			var result Result
			if err := task.Guard(func() (err error) { result, err = Run(c, shards[rank], p, budget); return err }); err != nil {
				t.Fatalf("worker %d: %v", rank, err)
			}
			for i, e := range rows[rank] {
				kept[e], branch[e] = result.Kept[i], result.Branch != nil && result.Branch[i]
			}
			rounds = max(rounds, c.Stats.Rounds)
		})
		defer stop()
	}
	for stalled := 0; running > 0; stalled++ {
		rank, from := random.IntN(size), random.IntN(size)
		link := links[rank]
		if wire := link.wires[from]; len(wire) > 0 && random.IntN(1+int(seed>>(rank+from)&1)*20) == 0 {
			link.arrived, link.wires[from], blocked[rank], stalled = append(link.arrived, wire[0]), wire[1:], false, 0
		} else if !blocked[rank] && resume[rank] != nil {
			var alive bool
			if blocked[rank], alive = resume[rank](); !alive {
				resume[rank], running = nil, running-1
			}
			stalled = 0
		}
		if stalled > 1e6 {
			t.Fatalf("deadlock with %d workers running", running)
		}
	}
	return kept, branch, rounds
}

// everyAlgorithm compares each one that can serve the problem with one machine.
func everyAlgorithm(t failer, g *graph.Edges, p Problem, size, budget int, seed uint64) {
	run := task.New(1)
	p.Tolerance, p.Directed, p.Method = pathfinder.DefaultTolerance, g.Directed, "auto"
	o := p.Options()
	o.Method = pathfinder.Auto
	want, _, err := pathfinder.Prune(run, g, o)
	if p.Forest {
		want, err = spanning.Span(run, g, p.Similarity, p.Maximum)
	}
	algorithms, refusal := p.Algorithms()
	if err != nil || refusal != nil {
		return
	}
	for _, p.Method = range algorithms {
		allowed := 1 << 40
		if p.Method == Partitioned {
			allowed = budget
		}
		kept, branch, rounds := simulate(t, g, p, size, allowed, seed)
		if got := kept.Set(run); !slices.Equal(got.ToArray(), want.ToArray()) {
			t.Fatalf("%+v on %d workers kept %v, want %v", p, size, got, want)
		}
		if p.Method == GraphRay {
			forest, _ := spanning.Span(run, g, p.Similarity, p.Maximum)
			if !slices.Equal(branch.Set(run).ToArray(), forest.ToArray()) || rounds > bits.Len(uint(g.Nodes-1)) {
				t.Fatalf("branches %v in %d rounds, want %v for %d nodes", branch.Set(run), rounds, forest, g.Nodes)
			}
		}
	}
}

func TestSimulatedClustersMatchOneMachine(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g, flag := plain.Graph(t, 24, 90), func(name string) bool { return rapid.Bool().Draw(t, name) }
		g.Directed = g.Directed && flag("still directed")
		p := Problem{
			R: plain.Exponents.Draw(t, "r"), Q: rapid.SampledFrom([]int{0, 0, 2, 4}).Draw(t, "q"),
			Similarity: rapid.SampledFrom([]graph.Similarity{"", "", graph.Inverse, graph.Reflect}).Draw(t, "similarity"),
		}
		size := rapid.SampledFrom([]int{1, 2, 3, 8}).Draw(t, "workers")
		budget, seed := rapid.SampledFrom([]int{1, 20_000, 1 << 30}).Draw(t, "budget"), rapid.Uint64().Draw(t, "seed")
		everyAlgorithm(t, g, p, size, budget, seed)
		p = Problem{Forest: true, Maximum: flag("maximum"), Similarity: p.Similarity}
		p.Without = ghs.Without{Aggregation: flag("a"), Compaction: flag("c"), Hashing: flag("h"), TestQueue: flag("t")}
		everyAlgorithm(t, g, p, size, budget, seed)
	})
}

func TestAwkwardShapes(t *testing.T) {
	path, star := &graph.Edges{Nodes: 200}, &graph.Edges{Nodes: 200}
	for node := range uint32(199) {
		path.Append(node, node+1, float64(node))
		star.Append(0, node+1, float64(node%3))
	}
	rmat, _ := generate.RMAT(task.New(1), 8, 12, 1)
	tied := rmat.Reweighted(task.New(1), func(w float64) float64 { return math.Ceil(6 * w) })
	equal := rmat.Reweighted(task.New(1), func(float64) float64 { return 1 })
	for i, g := range []*graph.Edges{path, star, &rmat, tied, equal} {
		for _, size := range []int{1, 2, 3, 8} {
			for _, p := range []Problem{{}, {R: 1}, {R: 1, Q: 2}, {Forest: true}} {
				everyAlgorithm(t, g, p, size, 200_000, uint64(17*i+size))
			}
		}
	}
}
