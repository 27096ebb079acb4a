package layout

import "math"

// Point is the position (x, y) as the number x + iy, so that points can be added and rotated.
type Point = complex128

// tiny is added to a divisor that would be zero where two points coincide.
const tiny = 1e-18

func squaredLength(p Point) float64 { return dot(p, p) }

func length(p Point) float64 { return math.Sqrt(squaredLength(p) + tiny) }

func scaled(p Point, factor float64) Point { return complex(real(p)*factor, imag(p)*factor) }

func unit(p Point) Point { return scaled(p, 1/length(p)) }

func conjugate(p Point) Point { return complex(real(p), -imag(p)) }

func dot(p, q Point) float64 { return real(p)*real(q) + imag(p)*imag(q) }

// cross is twice the area of the triangle 0, p, q. It is negative if that runs clockwise.
func cross(p, q Point) float64 { return real(p)*imag(q) - imag(p)*real(q) }

// direction returns the point one unit from the origin at an angle.
func direction(angle float64) Point {
	sin, cos := math.Sincos(angle)
	return complex(cos, sin)
}

// angleBetween is the anticlockwise angle from p to q, between −π and π.
func angleBetween(p, q Point) float64 { return math.Atan2(cross(p, q), dot(p, q)) }
