package kernel

import (
	"fmt"
	"math"
	"math/bits"
	"slices"

	"github.com/kbesc/kbesc/socp"
)

// Sample is a measurement of the unknown function: |f(Theta) − Y| ≤ Delta.
type Sample struct {
	Theta []float64
	Y     float64
	Delta float64
}

// Fit returns the function of least norm that agrees with the samples, given
// that the unknown function has norm at most gamma. It keeps none of its
// arguments, and there may be no samples.
//
// An error means that an argument is malformed or beyond a limit. Samples that
// conflict are no error, but the [Model.Status].
func Fit(k Kernel, samples []Sample, gamma float64) (*Model, error) {
	if err := validate(k, samples, gamma); err != nil {
		return nil, err
	}
	k.Sigma = slices.Clone(k.Sigma)
	n := len(samples)
	m := &Model{kernel: k, gamma: gamma, leastDelta: math.Inf(1), samples: n}
	numbers := make([]float64, 2*n)
	problem := socp.Problem{Y: numbers[:n:n], Delta: numbers[n:], Gamma: gamma}
	m.y, m.delta = problem.Y, problem.Delta
	var c *centres
	if n > 0 {
		inputs := len(samples[0].Theta)
		c = &centres{space: *k.on(inputs, make([]float64, 0, inputs)), points: make([]float64, 0, n*inputs)}
		for i, s := range samples {
			c.points = append(c.points, s.Theta...)
			problem.Y[i], problem.Delta[i] = s.Y, s.Delta
			if s.Delta < m.leastDelta {
				m.leastDelta = s.Delta
			}
		}
		problem.Gram, problem.GramError = c, c.valueError()
	}

	if low, high, found := contradiction(samples); found {
		// κ(·, θ) − κ(·, θ) is the zero function, yet the samples say it is not.
		m.fit = socp.Fit{Status: Conflict, Norm: gamma, Weights: []Multiplier{{Index: low, Value: -1}, {Index: high, Value: 1}}}
		if low > high {
			slices.Reverse(m.fit.Weights)
		}
	} else {
		solver, err := socp.NewSolver(problem)
		if err != nil {
			return nil, err
		}
		m.solver, m.fit = solver, solver.Fit()
	}
	m.function = Function{centres: c, weights: m.fit.Weights, factor: 1}
	return m, nil
}

// FitNewest drops the fewest samples from the front of the slice that end a
// Conflict, and fits the rest. The model's indices count from samples[dropped].
// All are dropped if the last one alone conflicts with gamma.
func FitNewest(k Kernel, samples []Sample, gamma float64) (m *Model, dropped int, err error) {
	// Dropping fewer than least conflicts, and dropping most does not. A proof
	// of conflict stands until its oldest sample goes, so least is tried first;
	// every other try halves the interval instead, in case the proofs are poor.
	least, most := 0, len(samples)+1
	for try := 0; least < most; try++ {
		dropped = least
		if try > 0 && try%2 == 0 {
			dropped = (least + most) / 2
		}
		candidate, err := Fit(k, samples[dropped:], gamma)
		if err != nil {
			return nil, 0, err
		}
		if candidate.Status() == Conflict {
			least = dropped + candidate.fit.Weights[0].Index + 1
		} else {
			m, most = candidate, dropped
		}
	}
	return m, most, nil
}

func validate(k Kernel, samples []Sample, gamma float64) error {
	if len(samples) > MaxSamples {
		return fmt.Errorf("kernel: %d samples, but the limit is %d", len(samples), MaxSamples)
	}
	if !(gamma >= 1/MaxMagnitude && gamma <= MaxMagnitude) {
		return fmt.Errorf("kernel: gamma is %g, outside [%g, %g]", gamma, 1/MaxMagnitude, MaxMagnitude)
	}
	inputs := max(len(k.Sigma), 1)
	if len(samples) > 0 {
		inputs = len(samples[0].Theta)
	}
	if err := k.Validate(inputs); err != nil {
		return err
	}
	for i, s := range samples {
		switch {
		case len(s.Theta) != inputs:
			return fmt.Errorf("kernel: samples[%d] has %d inputs, but samples[0] has %d", i, len(s.Theta), inputs)
		case !inRange(s.Theta):
			return fmt.Errorf("kernel: samples[%d].Theta is %g, outside ±%g", i, s.Theta, MaxMagnitude)
		case !(math.Abs(s.Y) <= MaxMagnitude):
			return fmt.Errorf("kernel: samples[%d].Y is %g, outside ±%g", i, s.Y, MaxMagnitude)
		case !(s.Delta >= 0 && s.Delta <= MaxMagnitude):
			return fmt.Errorf("kernel: samples[%d].Delta is %g, outside [0, %g]", i, s.Delta, MaxMagnitude)
		}
	}
	return nil
}

// contradiction finds two samples at one input whose intervals do not meet. The
// solver cannot tell such a pair from near neighbours if the gap is below about
// 1e-7·Γ; here only the rounding of the samples themselves is forgiven.
func contradiction(samples []Sample) (low, high int, found bool) {
	limit := func(i int, side float64) float64 {
		s := &samples[i]
		return s.Y + side*(s.Delta+4*unit*(math.Abs(s.Y)+s.Delta))
	}
	// An open hash table holds, for each input, one more than the index of the
	// sample with the lowest ceiling and of that with the highest floor. A map
	// would need a string for each key, and sorting took a fifth of a long run.
	width := bits.Len(uint(2 * len(samples)))
	var onStack [256]struct{ low, high int32 }
	table := onStack[:min(1<<width, len(onStack))]
	if len(table) < 1<<width {
		table = make([]struct{ low, high int32 }, 1<<width)
	}
	for i, s := range samples {
		slot := int(hashPoint(s.Theta) >> (64 - width))
		for table[slot].low != 0 && !slices.Equal(samples[table[slot].low-1].Theta, s.Theta) {
			slot = (slot + 1) & (len(table) - 1)
		}
		low, high = i, i
		if seen := table[slot]; seen.low != 0 {
			if j := int(seen.low - 1); limit(j, 1) < limit(i, 1) {
				low = j
			}
			if j := int(seen.high - 1); limit(j, -1) > limit(i, -1) {
				high = j
			}
			if limit(low, 1) < limit(high, -1) {
				return low, high, true
			}
		}
		table[slot].low, table[slot].high = int32(low+1), int32(high+1)
	}
	return 0, 0, false
}

// hashPoint is Fibonacci hashing, so its high bits are the ones to use.
func hashPoint(theta []float64) (hash uint64) {
	for _, x := range theta {
		if x == 0 {
			x = 0 // −0 is the same input
		}
		hash ^= math.Float64bits(x)
		hash = (hash ^ hash>>32) * 0x9e3779b97f4a7c15
	}
	return hash
}
