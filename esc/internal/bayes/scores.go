package bayes

import (
	"math"

	"github.com/kbesc/kbesc/esc/internal/posterior"
)

// bound is minus the sum of the mean and some deviations of z(x) − z(from).
type bound struct {
	model      *posterior.Model
	from       *posterior.Point
	deviations float64
}

func (b bound) at(x, gradient []float64) float64 {
	to := b.model.At(x)
	mean, deviation := b.model.Change(b.from, to)
	if gradient != nil {
		b.model.AddSlopes(gradient, b.from, to, -1, -b.deviations)
	}
	return -mean - b.deviations*deviation
}

// improvement is the logarithm of how far z(x) is expected to lie below z(from), if
// its deviation were this many times as great. As a difference it vanishes at from,
// so a point is not measured merely for being the best.
type improvement struct {
	model      *posterior.Model
	from       *posterior.Point
	deviations float64
}

func (e improvement) at(x, gradient []float64) float64 {
	to := e.model.At(x)
	mean, deviation := e.model.Change(e.from, to)
	deviation = max(e.deviations*deviation, 1e-150)
	value, slope := logExcess(-mean / deviation)
	if gradient != nil {
		e.model.AddSlopes(gradient, e.from, to, -slope/deviation, e.deviations*(1+slope*mean/deviation)/deviation)
	}
	return value + math.Log(deviation)
}

// logExcess returns log E max(u + Z, 0) for a standard normal Z, and its derivative.
func logExcess(u float64) (value, slope float64) {
	if u < -8 {
		return -u*u/2 - math.Log(math.Sqrt(2*math.Pi)*(u*u+3)), -u - 2*u/(u*u+3)
	}
	below := math.Erfc(-u/math.Sqrt2) / 2
	excess := math.Exp(-u*u/2)/math.Sqrt(2*math.Pi) + u*below
	return math.Log(excess), below / excess
}
