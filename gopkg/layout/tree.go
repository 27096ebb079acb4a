package layout

import (
	"math"
	"math/rand/v2"

	"graphspine/gopkg/graph"
	"graphspine/gopkg/task"
)

const (
	// roomyUpTo is the size of a component up to which every node is large enough to be seen by
	// itself. Such a component is given the room and the time to keep its nodes clear of edges.
	roomyUpTo  = 500
	pageShape  = 1.5          // the width of the whole picture over its height
	treePasses = stressPasses // the steps of progress for each node
)

// sketch is a tree layout in the making. Nodes are numbered in depth-first order, so that those
// that are near in the picture are near in memory.
type sketch struct {
	*mesh
	random   *rand.Rand
	roomy    bool
	page     Point   // half the width and half the height of the page, which is centred on 0
	placed   []int32 // the nodes of the present level, in rising order
	mass     []int32 // how many nodes each stands for
	degree   []int32 // how many branches each has
	pull     []Point // where each node's links lead, when it is placed
	velocity []Point // each node's last step
	loads    []load
	crowd    crowd
	sides    []int32 // a buffer
}

// tree lays a component out on its branches, so that no two cross. It contracts the tree to one
// node, and then lets it grow again level by level. Each new node is put where it makes no
// crossing, and forces then spread the nodes over the page by moves that make none, as in Gray et
// al. (2023). allNodes is the size of the whole graph, which sets the effort.
func (c *component) tree(t *task.Task, allNodes int, random *rand.Rand) {
	n := len(c.nodes)
	defer t.Advance(n * treePasses / 4)
	if n <= 2 {
		c.points = []Point{0, 1}[:n]
		return
	}
	number, parent := c.rooted(t)
	links := graph.Edges{Nodes: n, Trusted: true}
	for e, isBranch := range c.isBranch {
		if !isBranch {
			links.Append(uint32(number[c.edges.Source[e]]), uint32(number[c.edges.Target[e]]), 1)
		}
	}

	// Where a subtree goes is settled early and by chance, so a small graph has several tries.
	tries := max(1, min(n-2, 10, 3000/allNodes))
	share := float64(n) / float64(allNodes)
	var best *sketch
	for range tries {
		s := sketchTree(t, parent, links, share, random)
		if best == nil || s.untidiness(parent, &links) < best.untidiness(parent, &links) {
			best = s
		}
		t.Advance(n * treePasses * 3 / 4 / tries)
	}
	if best.roomy {
		best.relax(t, &links, 2*passesFor(n, share), obstacles(parent, &links))
	}
	c.points = task.Make[Point](n)
	for node, i := range number {
		c.points[node] = best.points[i]
	}
}

// passesFor is how many passes a level gets, in a component that has a share of all the graph's
// nodes. Small levels are cheap, and decide the most.
func passesFor(nodes int, share float64) int {
	return int(max(6, min(4000/math.Pow(float64(nodes)/share, 0.6), 60)))
}

// untidiness is lower for a picture with shorter edges.
func (s *sketch) untidiness(parent []int32, links *graph.Edges) (cost float64) {
	for node := 1; node < len(parent); node++ {
		cost += squaredLength(s.points[node] - s.points[parent[node]])
	}
	for e := range links.Len() {
		cost += length(s.points[links.Source[e]] - s.points[links.Target[e]])
	}
	return cost
}

// sketchTree makes one layout of a tree that has a share of all the graph's nodes.
func sketchTree(
	t *task.Task, parent []int32, links graph.Edges, share float64, random *rand.Rand,
) *sketch {
	n := len(parent)
	levels, mass := contract(t, parent, links, random)
	s := &sketch{
		mesh:     newMesh(n),
		random:   random,
		roomy:    n <= roomyUpTo,
		placed:   task.Make[int32](n)[:1],
		mass:     mass,
		degree:   task.Make[int32](n),
		pull:     task.Make[Point](n),
		velocity: task.Make[Point](n),
		loads:    task.Make[load](n),
	}
	// Beside many small components, the page of a large one need not be so wide.
	shape := max(1, pageShape*share)
	for i := len(levels) - 1; i >= 0; i-- {
		s.grow(&levels[i])
		height := math.Sqrt(s.area() / shape)
		s.page = complex(shape*height/2, height/2)
		s.relax(t, &levels[i].links, passesFor(len(s.placed), share), nil)
	}
	return s
}

// area is the room that the placed nodes need.
func (s *sketch) area() float64 {
	area := float64(len(s.placed)) + 4
	if s.roomy {
		for _, node := range s.placed {
			radius := ringRadius(s.degree[node])
			area += 6 * radius * radius
		}
	}
	return area
}

// weight is how much a node pushes others, where 1 is the mean. Even the lightest needs some room.
func (s *sketch) weight(node int32) float64 {
	return 0.2 + 0.8*float64(s.mass[node])*float64(len(s.placed))/float64(len(s.mass))
}

// rooted numbers the nodes depth first along the branches, from the centroid: the node that
// leaves no part with more than half of the nodes. It returns each node's number, and for each
// number that of the parent.
func (c *component) rooted(t *task.Task) (number, parent []int32) {
	n := len(c.nodes)
	branches := c.edges.Adjacency(t, c.isBranch)
	number, parent = task.Make[int32](n), task.Make[int32](n)
	order := task.Make[uint32](n)
	search := func(root uint32) {
		type visit struct{ node, from uint32 }
		stack := []visit{{root, root}}
		for i := range int32(n) {
			v := stack[len(stack)-1]
			stack = stack[:len(stack)-1]
			order[i], number[v.node] = v.node, i
			parent[i] = number[v.from]
			for _, arc := range branches.Of(v.node) {
				if arc.Node != v.from {
					stack = task.Append(stack, visit{arc.Node, v.node})
				}
			}
		}
		parent[0] = none
	}
	search(0)
	// Going backwards, the first node with over half of the nodes below it is the centroid.
	size, centroid := task.Filled(t, n, 1), n-1
	for ; 2*size[centroid] <= n; centroid-- {
		size[parent[centroid]] += size[centroid]
	}
	search(order[centroid])
	return number, parent
}
