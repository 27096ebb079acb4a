package facade

import (
	"unsafe"

	"graphspine/gopkg/graph"
	"graphspine/gopkg/layout"
)

func init() {
	registerOnGraph("layout", func(j *job, g *graph.Edges, p struct {
		Method layout.Method
		Seed   uint64
	},
	) (any, error) {
		points := layout.Place(j.task, g, p.Method, p.Seed)
		j.emit(floats("xy", unsafe.Slice((*float64)(unsafe.Pointer(unsafe.SliceData(points))), 2*len(points))))
		return nil, nil
	})
}
