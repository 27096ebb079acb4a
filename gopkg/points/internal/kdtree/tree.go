// Package kdtree finds the nearest neighbours and the minimum spanning trees of points in few
// dimensions, with every tie.
//
// Eight neighbouring points go through a k-d tree together, one in each lane of the vector
// registers, and each comes out with a short list of the nearest points outside its own fragment.
// Rounds of Borůvka's (1926) algorithm live on these lists, and search again only for a point
// whose list has run out while it could still hold its fragment's shortest edge.
//
// The lists hold rounded distances. Whatever they leave in doubt is left to the caller's own
// definition of the distance, which may differ from the straight line by a [Tolerance].
package kdtree

import (
	"math"
	"math/bits"

	"graphspine/gopkg/graph"
	"graphspine/gopkg/task"
)

const (
	leafSize = 12
	// A split lies in the middle of the widest axis of a sample of so many of its points.
	leastSample, mostSample = 6, 48
)

// Tree holds points in the order of its leaves, in which a point is known by its position.
type Tree struct {
	t          *task.Task
	dimensions int
	values     []float64
	numbers    []uint32 // what the caller calls the point at each position
	nodes      []node   // each is followed by its left subtree, and then by its right one
	boxes      []float64
	tolerance  Tolerance
	rounding   rounding
}

// node holds the points from one position up to another.
type node struct {
	start, end uint32
	toRight    uint32 // how many nodes later the right child is, or 0 for a leaf
	axis       uint32
	split      float64 // the left child's values on the axis are at most this
}

// New builds the tree of two or more points, given their values and the caller's numbers for them.
// It reorders both. No squared distance may exceed 2^1010.
func New(t *task.Task, dimensions int, values []float64, numbers []uint32, tolerance Tolerance) *Tree {
	tree := &Tree{
		t: t, dimensions: dimensions, values: values, numbers: numbers,
		tolerance: tolerance, rounding: newRounding(bits.Len(uint(len(numbers))), tolerance),
	}
	tree.grow()
	tree.boxes = task.Make[float64](2 * dimensions * len(tree.nodes))
	tree.upwards(tree.encloseLeaf, tree.encloseChildren)
	return tree
}

func (tree *Tree) size() int { return len(tree.numbers) }

func (tree *Tree) vector(position uint32) []float64 {
	return tree.values[int(position)*tree.dimensions:][:tree.dimensions]
}

// box returns the least and the greatest value of a node's points, for one axis after another.
func (tree *Tree) box(index int) []float64 {
	return tree.boxes[2*index*tree.dimensions:][:2*tree.dimensions]
}

// grow splits the large nodes level by level, and then gives each thread whole subtrees.
func (tree *Tree) grow() {
	type branch struct {
		nodes    []node // its root, or all of a small subtree
		children []branch
	}
	scratch := task.Make[uint32](tree.size())
	root := branch{nodes: []node{{end: uint32(tree.size())}}}
	for level := []*branch{&root}; len(level) > 0; {
		tree.t.For(len(level), 1, func(_, i, _ int) {
			b, top := level[i], &level[i].nodes[0]
			if top.end-top.start <= task.Block {
				b.nodes = tree.appendSubtree(make([]node, 0, (top.end-top.start)/3), *top, scratch)
				return
			}
			left, right := tree.divide(top, scratch)
			b.children = []branch{{nodes: []node{left}}, {nodes: []node{right}}}
		})
		var next []*branch
		for _, b := range level {
			for i := range b.children {
				next = append(next, &b.children[i])
			}
		}
		level = next
	}
	tree.nodes = task.Make[node](tree.size() / 3)[:0]
	var gather func(b branch)
	gather = func(b branch) {
		top := len(tree.nodes)
		tree.nodes = task.Grow(tree.nodes, len(b.nodes))
		copy(tree.nodes[top:], b.nodes)
		if b.children != nil {
			gather(b.children[0])
			tree.nodes[top].toRight = uint32(len(tree.nodes) - top)
			gather(b.children[1])
		}
	}
	gather(root)
}

func (tree *Tree) appendSubtree(nodes []node, top node, scratch []uint32) []node {
	if top.end-top.start <= leafSize {
		return append(nodes, top)
	}
	left, right := tree.divide(&top, scratch)
	index := len(nodes)
	nodes = tree.appendSubtree(append(nodes, top), left, scratch)
	nodes[index].toRight = uint32(len(nodes) - index)
	return tree.appendSubtree(nodes, right, scratch)
}

// divide chooses a node's split, moves its points to their sides, and returns its children.
func (tree *Tree) divide(parent *node, scratch []uint32) (left, right node) {
	size := int(parent.end - parent.start)
	middle := parent.start + uint32(size/2) // for points that are all identical
	sample := min(leastSample+size/16, mostSample)
	if tree.chooseSplit(parent, size/sample) || tree.chooseSplit(parent, 1) {
		middle = parent.start + tree.partition(parent, scratch[parent.start:parent.end])
	}
	return node{start: parent.start, end: middle}, node{start: middle, end: parent.end}
}

// chooseSplit looks at points that are a stride apart, and reports whether any two differ.
func (tree *Tree) chooseSplit(n *node, stride int) bool {
	d, widest := tree.dimensions, 0.0
	values := tree.values[int(n.start)*d : int(n.end)*d]
	for axis := range d {
		low, high := extremes(values[axis:], stride*d)
		if high-low > widest {
			widest, n.axis, n.split = high-low, uint32(axis), low+(high-low)/2
			if n.split == high { // The two are neighbours among the floats.
				n.split = low
			}
		}
	}
	return widest > 0
}

// extremes returns the least and the greatest of the values that are a stride apart. It compares
// them as integers, which needs no branch.
func extremes(values []float64, stride int) (low, high float64) {
	flipIfNegative := func(bits int64) int64 { return bits ^ int64(uint64(bits>>63)>>1) }
	least, most := int64(math.MaxInt64), int64(math.MinInt64)
	for i := 0; i < len(values); i += stride {
		ordered := flipIfNegative(int64(math.Float64bits(values[i])))
		least, most = min(least, ordered), max(most, ordered)
	}
	return math.Float64frombits(uint64(flipIfNegative(least))),
		math.Float64frombits(uint64(flipIfNegative(most)))
}

// partition puts first the points of a node's left child, and returns how many they are.
func (tree *Tree) partition(n *node, scratch []uint32) uint32 {
	d, split := tree.dimensions, n.split
	values, numbers := tree.values[int(n.start)*d:int(n.end)*d], tree.numbers[n.start:n.end]
	// List the points of the left from the front of scratch, and the others from its back.
	lefts, back := 0, len(scratch)-1
	for i, at := 0, int(n.axis); at < len(values); i, at = i+1, at+d {
		scratch[lefts], scratch[back] = uint32(i), uint32(i)
		isLeft := int(graph.Bit(values[at] <= split))
		lefts, back = lefts+isLeft, back+isLeft-1
	}
	// The last of the one kind changes places with the first of the other, until they meet.
	for l, r := lefts-1, len(scratch)-1; l >= 0 && int(scratch[l]) >= lefts; l, r = l-1, r-1 {
		i, j := int(scratch[l]), int(scratch[r])
		numbers[i], numbers[j] = numbers[j], numbers[i]
		x, y := values[i*d:][:d], values[j*d:][:d]
		for k := range x {
			x[k], y[k] = y[k], x[k]
		}
	}
	return uint32(lefts)
}

// upwards visits every node after its children.
func (tree *Tree) upwards(leaf func(index int), inner func(index, left, right int)) {
	tree.t.For(len(tree.nodes), task.Block/leafSize, func(_, lo, hi int) {
		for index := lo; index < hi; index++ {
			if tree.nodes[index].toRight == 0 {
				leaf(index)
			}
		}
	})
	for index := len(tree.nodes) - 1; index >= 0; index-- {
		if toRight := int(tree.nodes[index].toRight); toRight != 0 {
			inner(index, index+1, index+toRight)
		}
	}
}

func (tree *Tree) encloseLeaf(index int) {
	d, n, box := tree.dimensions, &tree.nodes[index], tree.box(index)
	for axis := range d {
		box[2*axis], box[2*axis+1] = extremes(tree.values[int(n.start)*d+axis:int(n.end)*d], d)
	}
}

func (tree *Tree) encloseChildren(index, left, right int) {
	box, a, b := tree.box(index), tree.box(left), tree.box(right)
	for i := 0; i < len(box); i += 2 {
		box[i], box[i+1] = min(a[i], b[i]), max(a[i+1], b[i+1])
	}
}
