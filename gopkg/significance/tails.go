package significance

// This file has the upper tails of distributions. They keep their relative precision however small
// they are, and go on as logarithms where they would underflow, which the libraries' do not.

import (
	"math"

	"graphspine/gopkg/task"
)

// normalTail returns the score of P(Z ≥ z) for a standard normal Z.
func normalTail(z float64) Score {
	if z < 37 { // where the tail is about 6e-300
		return scoreOf(math.Erfc(z/math.Sqrt2) / 2)
	}
	y := 1 / (z * z)
	series := 1 - y*(1-3*y*(1-5*y*(1-7*y*(1-9*y)))) // the asymptotic expansion of Mills's ratio
	return scoreOfLog(-z*z/2 - math.Log(z*math.Sqrt(2*math.Pi)/series))
}

// discrete is a distribution on whole numbers, whose mass falls off on both sides of its mean.
type discrete interface {
	least() float64 // the lowest possible value
	mean() float64
	logMass(k float64) float64
	growth(k float64) float64 // the mass at k+1, divided by that at k
}

// upperTail returns the score of P(X ≥ k). It sums the masses away from the mean, as multiples of
// the first, until they no longer count.
func upperTail[D discrete](t *task.Task, d D, k float64) Score {
	if k <= d.least() {
		return 1
	}
	sum, term, isAbove := 1.0, 1.0, k > d.mean()
	for step := 0; term > 0x1p-58*sum; step++ {
		if isAbove {
			term *= d.growth(k + float64(step))
		} else if below := k - 2 - float64(step); below >= d.least() {
			term /= d.growth(below)
		} else {
			break
		}
		sum += term
		if step%task.Block == task.Block-1 {
			t.Check()
		}
	}
	if isAbove {
		return scoreOfLog(d.logMass(k) + math.Log(sum))
	}
	return scoreOf(1 - sum*math.Exp(d.logMass(k-1)))
}

// binomial is the number of successes in so many trials, each with the probability p.
type binomial struct{ trials, p float64 }

func (d binomial) least() float64 { return 0 }
func (d binomial) mean() float64  { return d.trials * d.p }

func (d binomial) growth(k float64) float64 {
	return (d.trials - k) * d.p / ((k + 1) * (1 - d.p))
}

// logMass uses the saddle point form of Loader (2000). A difference of logarithms of factorials
// would lose most of its digits when the trials are many.
func (d binomial) logMass(k float64) float64 {
	n := d.trials
	switch k {
	case 0:
		return n * math.Log1p(-d.p)
	case n:
		return n * math.Log(d.p)
	}
	return stirlingError(n) - stirlingError(k) - stirlingError(n-k) -
		deviance(k, n*d.p) - deviance(n-k, n*(1-d.p)) + math.Log(n/(2*math.Pi*k*(n-k)))/2
}

// hypergeometric is the size of the overlap of two random subsets, of a and b of all things.
type hypergeometric struct{ all, a, b float64 }

func (d hypergeometric) least() float64 { return max(0, d.a+d.b-d.all) }
func (d hypergeometric) mean() float64  { return d.a * d.b / d.all }

func (d hypergeometric) growth(k float64) float64 {
	return (d.a - k) * (d.b - k) / ((k + 1) * (d.all - d.a - d.b + k + 1))
}

func (d hypergeometric) logMass(k float64) float64 {
	p := d.b / d.all // Any p would do, since it cancels, and this one rounds least.
	return binomial{d.a, p}.logMass(k) + binomial{d.all - d.a, p}.logMass(d.b-k) -
		binomial{d.all, p}.logMass(d.b)
}

// smallStirlingErrors holds stirlingError where its series is not yet exact.
var smallStirlingErrors = func() (errors [16]float64) {
	for i := 1; i < len(errors); i++ {
		n := float64(i)
		errors[i] = math.Log(math.Gamma(n+1) / (math.Sqrt(2*math.Pi*n) * math.Pow(n/math.E, n)))
	}
	return errors
}()

// stirlingError returns log n! less Stirling's approximation of it, for a whole n of at least 1.
func stirlingError(n float64) float64 {
	if n < float64(len(smallStirlingErrors)) {
		return smallStirlingErrors[int(n)]
	}
	x := 1 / n
	y := x * x
	return x * (1.0/12 - y*(1.0/360-y*(1.0/1260-y*(1.0/1680-y/1188))))
}

// deviance returns x log(x/mean) + mean − x, without cancellation where x is near the mean.
func deviance(x, mean float64) float64 {
	v := (x - mean) / (x + mean)
	if math.Abs(v) >= 0.1 {
		return x*math.Log(x/mean) + mean - x
	}
	sum, power := (x-mean)*v, 2*x*v
	for odd := 3.0; ; odd += 2 {
		power *= v * v
		next := sum + power/odd
		if next == sum {
			return sum
		}
		sum = next
	}
}
