package layout

// load is the force on a node, and the matrix of how quickly it falls as the node gives way.
type load struct {
	force      Point
	xx, xy, yy float64
}

// addSpring adds a force that falls at the same rate in every direction.
func (l *load) addSpring(force Point, stiffness float64) {
	l.force += force
	l.xx += stiffness
	l.yy += stiffness
}

// addBarrier adds a force along a unit vector, which does not hinder moves across it.
func (l *load) addBarrier(normal Point, force, stiffness float64) {
	l.force += scaled(normal, force)
	l.xx += stiffness * real(normal) * real(normal)
	l.xy += stiffness * real(normal) * imag(normal)
	l.yy += stiffness * imag(normal) * imag(normal)
}

// step returns the move that would cancel the force: a step of Newton's method.
func (l *load) step() Point {
	x, y := real(l.force), imag(l.force)
	determinant := l.xx*l.yy - l.xy*l.xy
	if !(determinant > 0) { // rounding, beside an enormous stiffness
		return scaled(l.force, 1/(l.xx+l.yy))
	}
	return complex((l.yy*x-l.xy*y)/determinant, (l.xx*y-l.xy*x)/determinant)
}
