package ghs

import "math"

// key orders edges by weight, then row, so that no two tie.
type key struct {
	weight float64
	row    uint64
}

var noEdge = key{math.Inf(1), math.MaxUint64}

func (a key) less(b key) bool { return a.weight < b.weight || a.weight == b.weight && a.row < b.row }

type status uint8

const (
	basic status = iota
	branch
	rejected
)

type arc struct {
	key
	other  uint32
	status status
}

const none = math.MaxUint32

// node is the state of Gallager, Humblet and Spira (1983). Arcs go by their index
// in the worker's list, where each node's are in order of key.
type node struct {
	start, end uint32
	next       uint32 // no earlier arc is basic
	in         uint32 // towards the core
	testing    uint32
	bestArc    uint32
	waiting    uint32 // reports still to come
	parked     uint32 // the newest message that had to wait, in worker.parked
	best       key
	fragment   uint64 // the row of the core
	level      uint8
	finding    bool
}

func (w *worker) wake(place uint32) {
	n := &w.nodes[place]
	w.arcs[n.start].status = branch
	w.send(place, n.start, message{kind: connect})
}

// handle takes a message that came in on arc j, and reports false if it must wait.
// Only Connect makes an edge a branch; Mazeev et al. say in error that Accept does.
func (w *worker) handle(place, j uint32, m message) bool {
	n, a := &w.nodes[place], &w.arcs[j]
	switch m.kind {
	case connect:
		switch {
		case m.level < n.level: // absorb the lower fragment
			a.status = branch
			w.initiate(place, j)
		case a.status == basic:
			return false
		default: // both chose this edge: it is the new core
			w.send(place, j, message{kind: initiate, level: n.level + 1, finding: true, key: key{row: a.row}})
		}
	case initiate:
		n.level, n.fragment, n.finding = m.level, m.row, m.finding
		n.in, n.bestArc, n.best = j, none, noEdge
		for i := n.start; i < n.end; i++ {
			if i != j && w.arcs[i].status == branch {
				w.initiate(place, i)
			}
		}
		w.unpark(n)
		if n.finding {
			w.test(place)
		}
	case test:
		switch {
		case m.level > n.level:
			return false
		case m.row != n.fragment:
			w.send(place, j, message{kind: accept})
		default:
			w.reject(a)
			if n.testing != j {
				w.send(place, j, message{kind: reject})
			} else {
				w.test(place)
			}
		}
	case accept:
		n.testing = none
		if a.less(n.best) {
			n.bestArc, n.best = j, a.key
		}
		w.report(place)
	case reject:
		w.reject(a)
		w.test(place)
	case report:
		switch {
		case j != n.in:
			n.waiting--
			if m.less(n.best) {
				n.bestArc, n.best = j, m.key
			}
			w.report(place)
		case n.finding:
			return false
		case n.best.less(m.key):
			w.changeRoot(place)
		} // if neither half of the core found an edge, the fragment falls silent
	case changeRoot:
		w.changeRoot(place)
	}
	return true
}

func (w *worker) initiate(place, j uint32) {
	n := &w.nodes[place]
	w.send(place, j, message{kind: initiate, level: n.level, finding: n.finding, key: key{row: n.fragment}})
	if n.finding {
		n.waiting++
	}
}

func (w *worker) reject(a *arc) {
	if a.status == basic {
		a.status = rejected
	}
}

// test probes the node's lightest basic edge.
func (w *worker) test(place uint32) {
	n := &w.nodes[place]
	for n.next < n.end && w.arcs[n.next].status != basic {
		n.next++
	}
	if n.testing = n.next; n.next < n.end {
		w.send(place, n.next, message{kind: test, level: n.level, key: key{row: n.fragment}})
		return
	}
	n.testing = none
	w.report(place)
}

func (w *worker) report(place uint32) {
	if n := &w.nodes[place]; n.waiting == 0 && n.testing == none {
		n.finding = false
		w.send(place, n.in, message{kind: report, key: n.best})
		w.unpark(n)
	}
}

func (w *worker) changeRoot(place uint32) {
	n := &w.nodes[place]
	if a := &w.arcs[n.bestArc]; a.status == branch {
		w.send(place, n.bestArc, message{kind: changeRoot})
	} else {
		a.status = branch
		w.send(place, n.bestArc, message{kind: connect, level: n.level})
		w.unpark(n)
	}
}
