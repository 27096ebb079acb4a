package points

import "unsafe"

// A tile is as many scores as the vector registers hold.
const tileRows, tileColumns = 6, 16

type tile [tileRows][tileColumns]float32

// kernelFunc finds the scores of a panel of rows with a panel of columns, and reports whether any
// reaches the least. If none does, it need not store them.
type kernelFunc func(scores *tile, rows, columns *float32, dimensions int, least float32) bool

// kernels lists those that this processor can run, fastest first.
var (
	kernels = append(vectorKernels(), scorePortable)
	kernel  = kernels[0]
)

func scorePortable(scores *tile, rows, columns *float32, dimensions int, least float32) bool {
	down := unsafe.Slice((*[tileRows]float32)(unsafe.Pointer(rows)), dimensions+1)
	across := unsafe.Slice((*[tileColumns]float32)(unsafe.Pointer(columns)), dimensions+1)
	reaches := false
	// Two rows by four columns at a time, so that the sums stay in registers.
	for i := 0; i < tileRows; i += 2 {
		for j := 0; j < tileColumns; j += 4 {
			var a0, a1, a2, a3, b0, b1, b2, b3 float32
			for k := range dimensions {
				a, b, y := down[k][i], down[k][i+1], across[k][j:j+4]
				a0, a1, a2, a3 = a0+a*y[0], a1+a*y[1], a2+a*y[2], a3+a*y[3]
				b0, b1, b2, b3 = b0+b*y[0], b1+b*y[1], b2+b*y[2], b3+b*y[3]
			}
			copy(scores[i][j:], []float32{a0, a1, a2, a3})
			copy(scores[i+1][j:], []float32{b0, b1, b2, b3})
		}
	}
	for i := range scores {
		for j := range scores[i] {
			scores[i][j] -= down[dimensions][i] + across[dimensions][j]
			reaches = reaches || scores[i][j] >= least
		}
	}
	return reaches
}
