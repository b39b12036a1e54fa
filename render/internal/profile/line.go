package profile

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/kbesc/kbesc/render/internal/playback"
	"github.com/kbesc/kbesc/render/internal/plot"
)

// A Line is a straight cut, along which x is the distance from an origin in the controller's units.
type Line struct {
	Cut
	units        playback.Units
	origin, unit []float64
}

// Toward returns the line from an origin through a target, or along the first input if they are one
// point. Its extent is left to be set.
func Toward(units playback.Units, origin, target []float64) Line {
	unit := make([]float64, len(origin))
	unit[0] = units.Scale(0)
	if length := units.Distance(origin, target); length > 0 && plot.Finite(length) {
		floats.ScaleTo(unit, 1/length, units.Between(origin, target))
	}
	return Line{Cut{Point: func(x float64) []float64 { return units.Along(origin, unit, x) }}, units, origin, unit}
}

// Project returns where a point lies along the line, and whether it is close enough to count as on it.
func (l Line) Project(theta []float64) (x float64, near bool) {
	for i, step := range l.units.Between(l.origin, theta) {
		x += step / l.units.Scale(i) * l.unit[i] / l.units.Scale(i)
	}
	length := l.units.Distance(theta, l.origin)
	return x, length*length-x*x <= math.Pow(0.01*l.Extent.Size(), 2) && l.Extent.Contains(x)
}
