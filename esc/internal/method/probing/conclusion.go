package probing

import (
	"fmt"
	"math"
	"slices"

	"github.com/kbesc/kbesc/esc/internal/inforce"
	"github.com/kbesc/kbesc/esc/internal/method"
	"github.com/kbesc/kbesc/esc/internal/record"
)

// conclude adds what the samples establish to the reason for a stop. Without a
// model that is nothing.
func conclude(c *record.Conclusion, e method.Evidence, rejection record.Rejection) {
	s := e.Settings
	if e.Model == nil {
		c.Message = "Stopped with nothing established: the solver could not tell whether the samples agree."
		if rejection == record.Conflict {
			c.Message = "Stopped with nothing established: no function within the norm bound fits the samples."
		}
		return
	}
	if veto := c.Veto; veto != nil {
		c.Message += fmt.Sprintf(" A better point may lie toward %.5g, but cannot be proved to keep limit %d: a wider limit, or a smaller δ̄ or Γ for its output, would help.", e.Written(veto.Theta), veto.Constraint+1)
	}
	if scatter := record.Spread(record.At(e.Samples, e.Theta)); s.Adaptive && s.DriftRate == 0 && scatter > 2*s.ErrorOf(e.LastID)+inforce.FinestShare*record.Spread(e.Samples) {
		c.Message += fmt.Sprintf(" Readings there differ by %.3g, so the error bound of %.3g is too small.", scatter, s.Delta)
	}
	if output, read := outputRead(e); read && s.Adaptive {
		setOutput(c, output)
	}
	if lower, upper := e.Model.OutputBand(e.Theta); c.Output == nil && record.Finite(upper-lower) != nil {
		if s.Estimated.Gamma {
			c.Message += " What follows rests on an estimated norm bound, which is no promise."
		}
		setOutput(c, [2]float64{lower, upper})
	}
	// An estimate from readings that are all alike knows nothing of what lies between them.
	if s.Estimated.Gamma && record.Alike(e.Samples, s.UsualError()) {
		return
	}
	if remaining, how := e.Model.Remaining(e.Theta, s.Reach); record.Finite(remaining) != nil {
		c.Remaining, c.Method = &remaining, how
		if !s.Estimated.Gamma { // or else it is too often wrong, either way, to be told
			c.Message += fmt.Sprintf(" No input within reach is better by more than %.3g.", roundUp(remaining))
		}
	}
}

// outputRead returns the interval in which the readings at θ put the output, whatever
// Γ is. It reports whether there are any, and they agree.
func outputRead(e method.Evidence) (output [2]float64, read bool) {
	output = [2]float64{math.Inf(-1), math.Inf(1)}
	for _, interval := range e.Settings.Intervals(e.Samples, e.Time) {
		if slices.Equal(interval.Theta, e.Theta) {
			output, read = [2]float64{max(output[0], interval.Y-interval.Delta), min(output[1], interval.Y+interval.Delta)}, true
		}
	}
	return output, read && output[0] <= output[1]
}

func setOutput(c *record.Conclusion, output [2]float64) {
	c.Output = &output
	if lower, upper := fmt.Sprintf("%.6g", output[0]), fmt.Sprintf("%.6g", output[1]); lower == upper {
		c.Message += fmt.Sprintf(" The output there is %s.", lower)
	} else {
		c.Message += fmt.Sprintf(" The output there is between %s and %s.", lower, upper)
	}
}

// roundUp keeps a bound true when it is printed to three digits.
func roundUp(x float64) float64 {
	if x <= 0 {
		return x
	}
	unit := math.Pow(10, math.Floor(math.Log10(x))-2)
	return math.Ceil(x/unit) * unit
}
