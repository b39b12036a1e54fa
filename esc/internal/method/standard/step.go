package standard

import (
	"encoding/binary"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"

	"github.com/kbesc/kbesc/esc/internal/inforce"
)

// stepOf returns the step that the settings name, with this gain.
func stepOf(s inforce.Standard, gain float64) inforce.Step {
	switch {
	case s.Custom != nil:
		return s.Custom
	case s.Simultaneous:
		return simultaneousPerturbation{s.Dither, gain}
	}
	return centralDifferences{s.Dither, gain}
}

// centralDifferences is the standard step of the paper's example.
type centralDifferences struct{ amplitude, gain float64 }

func (c centralDifferences) Dither(inputs, _ int) [][]float64 {
	offsets := make([][]float64, 0, 2*inputs)
	for i := range inputs {
		below, above := make([]float64, inputs), make([]float64, inputs)
		below[i], above[i] = -c.amplitude, c.amplitude
		offsets = append(offsets, below, above)
	}
	return offsets
}

func (c centralDifferences) Move(offsets [][]float64, costs []float64) []float64 {
	move := make([]float64, len(offsets)/2)
	for i := range move {
		if span := offsets[2*i+1][i] - offsets[2*i][i]; span > 0 {
			move[i] = -c.gain * (costs[2*i+1] - costs[2*i]) / span
		}
	}
	return move
}

// simultaneousPerturbation is Spall's estimate: one difference along a random
// diagonal, whose expectation is the gradient.
type simultaneousPerturbation struct{ amplitude, gain float64 }

func (p simultaneousPerturbation) Dither(inputs, update int) [][]float64 {
	// The signs depend on the update's number alone, so a run can be replayed.
	var key [32]byte
	binary.LittleEndian.PutUint64(key[24:], uint64(update))
	signs := rand.NewChaCha8(key)
	below, above := make([]float64, inputs), make([]float64, inputs)
	for i := range inputs {
		above[i] = p.amplitude
		if signs.Uint64()&1 == 1 {
			above[i] = -p.amplitude
		}
		below[i] = -above[i]
	}
	return [][]float64{below, above}
}

func (p simultaneousPerturbation) Move(offsets [][]float64, costs []float64) []float64 {
	// Dividing by the mean square of the span is Spall's formula when all its
	// components are equally long, and stays bounded when a limit shortens one.
	span := floats.SubTo(make([]float64, len(offsets[0])), offsets[1], offsets[0])
	if meanSquare := floats.Dot(span, span) / float64(len(span)); meanSquare > 0 {
		floats.Scale(-p.gain*(costs[1]-costs[0])/meanSquare, span)
	}
	return span
}
