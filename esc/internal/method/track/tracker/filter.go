package tracker

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// pace is how fast a plant moves, in root mean square change a reading.
type pace struct {
	shift float64 // along each input, as a share of its range
	level float64 // as a share of the output's spread
}

// filter is one Gaussian belief about level, shift and shape: an extended Kalman filter of second
// order, since at an optimum a shift has no effect of first order.
type filter struct {
	*shape
	mean, covariance []float64
	pace             pace
	weight           float64
}

func (s *shape) newFilter() *filter {
	return &filter{shape: s, mean: make([]float64, s.capacity), covariance: make([]float64, s.capacity*s.capacity)}
}

func (f *filter) row(i int) []float64 { return f.covariance[i*f.capacity:][:f.size()] }

func (f *filter) become(g *filter) {
	copy(f.mean, g.mean)
	copy(f.covariance, g.covariance[:g.size()*g.capacity])
	f.pace, f.weight = g.pace, g.weight
}

// absorb makes f the Gaussian with the moments of the mixture of f and that weight of g.
func (f *filter) absorb(g *filter, weight float64, scratch []float64) {
	f.weight += weight
	share := weight / f.weight
	if !(share > negligible) {
		return
	}
	size := f.size()
	apart := floats.SubTo(scratch[:size], g.mean[:size], f.mean[:size])
	floats.AddScaled(f.mean[:size], share, apart)
	for i := range apart {
		mine, theirs, between := f.row(i)[:size], g.row(i)[:size], (1-share)*apart[i]
		for j, a := range apart {
			mine[j] += share * (theirs[j] - mine[j] + between*a)
		}
	}
}

// loosen adds that share of the prior's variance to the shape's.
func (f *filter) loosen(share float64) {
	at := f.slopeAt
	add := func(variance float64) {
		f.row(at)[at] += share * variance
		at++
	}
	slope, square, cross := f.trendVariances(f.n)
	for range f.n {
		add(slope)
	}
	for i := range f.n {
		for range i {
			add(cross)
		}
		add(square)
	}
	for i, row := range f.precision {
		floats.AddScaled(f.row(f.bumpsAt + i)[f.bumpsAt:], share*f.bumps*f.bumps, row)
	}
}

// stretch allows that the whole shape has grown or faded by a factor with that variance, about its
// value at the point expanded in l.
func (f *filter) stretch(variance float64, l *local, scratch []float64) {
	along := scratch[:f.size()]
	copy(along, f.mean)
	clear(along[:f.slopeAt])
	along[levelAt] = f.mean[levelAt] - l.value
	for i, a := range along {
		if a != 0 {
			floats.AddScaled(f.row(i), variance*a, along)
		}
	}
}

// advance lets one reading's time pass.
func (f *filter) advance() {
	f.coast(levelAt, levelRateAt, f.pace.level, levelPersistence)
	for i := range f.n {
		f.coast(shiftAt+i, f.velocityAt+i, f.pace.shift, shiftPersistence)
	}
}

// coast moves a position by its velocity, which wanders about zero with that root mean square.
func (f *filter) coast(position, velocity int, speed, persistence float64) {
	if speed == 0 {
		persistence = 0
	}
	f.mean[velocity] *= persistence
	f.mean[position] += f.mean[velocity]
	floats.Scale(persistence, f.row(velocity))
	floats.Add(f.row(position), f.row(velocity))
	for i := range f.size() {
		row := f.covariance[i*f.capacity:]
		row[velocity] *= persistence
		row[position] += row[velocity]
	}
	kick := speed * speed * (1 - persistence*persistence)
	for _, i := range [...]int{position, velocity} {
		f.row(i)[position] += kick
		f.row(i)[velocity] += kick
	}
}

// forecast is a belief about the output at one point, scatter apart.
type forecast struct{ mean, variance float64 }

// forecast also leaves the expansion at x in l, and the output's covariance with the state in link.
func (f *filter) forecast(x []float64, l *local, link []float64) forecast {
	f.expand(l, f.mean, x)
	n, size := f.n, f.size()
	features := l.features[:size]
	for i := range size {
		link[i] = floats.Dot(f.row(i), features)
	}
	p := forecast{l.value, max(floats.Dot(link[:size], features), 0)}
	for i := range n {
		// Being unsure of the shift costs ½ tr(HP) on average, and adds a variance of ½ tr(HP)².
		row := f.row(shiftAt + i)
		p.mean -= floats.Dot(l.slopes[i][f.slopeAt:size], row[f.slopeAt:])
		for j := range n {
			ij := floats.Dot(l.hessian[i*n:][:n], f.row(shiftAt + j)[shiftAt:][:n])
			ji := floats.Dot(l.hessian[j*n:][:n], row[shiftAt:][:n])
			p.variance += ij * ji / 2
			if i == j {
				p.mean += ij / 2
			}
		}
	}
	p.variance = max(p.variance, 0)
	return p
}

// correct takes in a reading that is off the forecast by miss, whose variance was expected.
func (f *filter) correct(link []float64, miss, expected float64) {
	link = link[:f.size()]
	floats.Scale(1/math.Sqrt(expected), link) // keeps the covariance exactly symmetric
	floats.AddScaled(f.mean[:len(link)], miss/math.Sqrt(expected), link)
	for i, c := range link {
		floats.AddScaled(f.row(i), -c, link)
	}
}

func density(miss, variance float64) float64 {
	return math.Exp(-miss*miss/(2*variance)) / math.Sqrt(2*math.Pi*variance)
}
