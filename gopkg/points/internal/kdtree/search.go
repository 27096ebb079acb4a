package kdtree

import "math"

// mixed stands for the fragment of a node whose points are in several.
const mixed = math.MaxUint32

// fragments numbers the parts into which the points have been joined so far.
type fragments struct {
	ofPoint, ofNode []uint32
}

// packet is one thread's memory for searches.
type packet struct {
	*Tree
	*fragments
	frame     frame
	positions []uint32 // of the points in the lanes
	values    [][lanes]float64
	keys      [][lanes]key
	waiting   []int // nodes
	work      int   // the boxes and points that it has looked at
}

// newPackets returns a packet for each thread, whose lists have so many places.
func (tree *Tree) newPackets(parts *fragments, places int) []*packet {
	packets := make([]*packet, tree.t.Threads())
	for i := range packets {
		p := &packet{
			Tree: tree, fragments: parts, positions: make([]uint32, 0, 4*lanes),
			values: make([][lanes]float64, tree.dimensions), keys: make([][lanes]key, places),
			waiting: make([]int, 0, 64),
		}
		p.frame = frame{
			values: &p.values[0], keys: &p.keys[0], last: &p.keys[places-1],
			dimensions: tree.dimensions, nobody: tree.rounding.nobody,
		}
		packets[i] = p
	}
	return packets
}

// add gives a lane to a point, whose list is to end at a limit. It reports whether all are taken.
func (p *packet) add(position uint32, limit key) (isFull bool) {
	lane, fragment := len(p.positions), p.ofPoint[position]
	p.positions = append(p.positions, position)
	p.frame.fragments[lane] = [2]uint32{fragment, fragment}
	for axis, value := range p.vector(position) {
		p.values[axis][lane] = value
	}
	for place := range p.keys {
		p.keys[place][lane] = limit | p.rounding.nobody
	}
	return lane == lanes-1
}

// search fills the list of each lane with the nearest points of other fragments. No point that it
// leaves out is nearer than the last key, but for the rounding of a key.
func (p *packet) search() {
	if len(p.positions) == 0 {
		return
	}
	for lane := len(p.positions); lane < lanes; lane++ {
		for place := range p.keys {
			p.keys[place][lane] = leastSquare // which nothing improves
		}
	}
	d, guide := p.dimensions, p.vector(p.positions[len(p.positions)/2])
	waiting, work := p.waiting[:0], 0
	// The way down to the first leaf is not tested, since all of its boxes hold the guide.
	for index, isFirstDescent := 0, true; ; work++ {
		n := &p.nodes[index]
		if isFirstDescent && n.toRight != 0 || p.frame.reaches(&p.boxes[2*d*index], p.ofNode[index]) {
			if n.toRight != 0 {
				near, far := index+1, index+int(n.toRight)
				if guide[n.axis] > n.split {
					near, far = far, near
				}
				index, waiting = near, append(waiting, far)
				continue
			}
			start, count := int(n.start), int(n.end-n.start)
			p.frame.offer(&p.Tree.values[start*d], &p.ofPoint[start], start, count)
			work += count
		}
		if len(waiting) == 0 {
			break
		}
		index, waiting, isFirstDescent = waiting[len(waiting)-1], waiting[:len(waiting)-1], false
	}
	p.waiting, p.work = waiting, p.work+work
}

// searchExactly visits the points of other fragments whose squared distances from one point are
// within a limit, which each visit may lower. It serves where a list cannot hold all that tie.
func (p *packet) searchExactly(
	position uint32, limit float64, visit func(other uint32, square float64) (limit float64),
) {
	from, fragment := p.vector(position), p.ofPoint[position]
	waiting := append(p.waiting[:0], 0)
	for len(waiting) > 0 {
		index := waiting[len(waiting)-1]
		waiting = waiting[:len(waiting)-1]
		if p.ofNode[index] == fragment || squareToBox(from, p.box(index)) > limit {
			continue
		}
		n := &p.nodes[index]
		if n.toRight != 0 {
			near, far := index+1, index+int(n.toRight)
			if from[n.axis] > n.split {
				near, far = far, near
			}
			waiting = append(waiting, far, near)
			continue
		}
		for other := n.start; other < n.end; other++ {
			if square := p.square(position, other); square <= limit && p.ofPoint[other] != fragment {
				limit = visit(other, square)
			}
		}
	}
	p.waiting = waiting
}

func squareToBox(from, box []float64) (square float64) {
	for axis, value := range from {
		square += squaredGap(value, box[2*axis], box[2*axis+1])
	}
	return square
}

// square returns the squared distance between the points at two positions.
func (tree *Tree) square(a, b uint32) (square float64) {
	y := tree.vector(b)
	for axis, value := range tree.vector(a) {
		square += (value - y[axis]) * (value - y[axis])
	}
	return square
}
