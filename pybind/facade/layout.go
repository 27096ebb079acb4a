package facade

import (
	"unsafe"

	"graphspine/gopkg/graph"
	"graphspine/gopkg/layout"
)

// layoutParams says how to lay out a graph.
type layoutParams struct {
	Method layout.Method
	Seed   uint64
}

// layOut gives each node a point in the plane. It takes a graph. It emits (xy), with two rows
// for each node: its x, and then its y.
func layOut(j *job, g *graph.Edges, p layoutParams) (noReport, error) {
	points, err := layout.Positions(j.task, g, p.Method, p.Seed)
	if err != nil {
		return noReport{}, err
	}
	// A point lies in memory as its x and then its y, so the points need no conversion.
	firstX := (*float64)(unsafe.Pointer(unsafe.SliceData(points)))
	j.emit(float64Column("xy", unsafe.Slice(firstX, 2*len(points))))
	return noReport{}, nil
}
