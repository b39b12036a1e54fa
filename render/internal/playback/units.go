package playback

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/kbesc/kbesc/esc"
)

// Units measure inputs as a controller does.
type Units struct{ Settings *esc.Settings }

// Scale returns the controller's unit for an input.
func (u Units) Scale(input int) float64 {
	if len(u.Settings.Scale) == 0 {
		return 1
	}
	return u.Settings.Scale[input]
}

// Sigma returns the kernel's length scale along an input, in the controller's unit.
func (u Units) Sigma(input int) float64 { return u.Settings.LengthScales()[input] / u.Scale(input) }

func (u Units) Distance(a, b []float64) (d float64) {
	for i := range a {
		d = math.Hypot(d, (a[i]-b[i])/u.Scale(i))
	}
	return d
}

// Along returns theta + distance·direction.
func Along(theta, direction []float64, distance float64) []float64 {
	moved := slices.Clone(theta)
	floats.AddScaled(moved, distance, direction)
	return moved
}

// PartWay returns the point at a part of the way from one to another.
func PartWay(from, to []float64, part float64) []float64 {
	return Along(from, floats.SubTo(make([]float64, len(to)), to, from), part)
}
