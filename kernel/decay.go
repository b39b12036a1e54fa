package kernel

import "math"

const (
	decaySteps = 64 // table entries for each halving
	// ln 2 in two parts, of which the first has so few bits that its multiples are exact.
	ln2High = 0x1.62e42fep-1
	ln2Low  = math.Ln2 - ln2High
)

// decayTable holds 2^(−j/decaySteps).
var decayTable = func() (table [decaySteps]float64) {
	for j := range table {
		table[j] = math.Exp2(-float64(j) / decaySteps)
	}
	return table
}()

// decay returns exp(−x) for x ≥ 0 to within two ulps, and 0 in place of less than
// 1e-304. It stands in for math.Exp, which in WebAssembly takes three calls:
// see BenchmarkDecay.
func decay(x float64) float64 {
	if x > 700 {
		return 0
	}
	steps, r := splitDecay(x)
	return joinDecay(steps, expm1Series(r))
}

// decayHalves replaces each q by decay(q/2). The three parts are small enough to be inlined, so
// that it makes no call.
func decayHalves(qs []float64) {
	for i, q := range qs {
		if q/2 > 700 {
			qs[i] = 0
			continue
		}
		steps, r := splitDecay(q / 2)
		qs[i] = joinDecay(steps, expm1Series(r))
	}
}

// splitDecay writes −x as r − steps·ln 2/decaySteps, with a small r.
func splitDecay(x float64) (steps, r float64) {
	steps = math.Floor(x*(decaySteps/math.Ln2) + 0.5)
	return steps, (steps*(ln2High/decaySteps) - x) + steps*(ln2Low/decaySteps)
}

func expm1Series(r float64) float64 {
	return r + r*r*(1.0/2+r*(1.0/6+r*(1.0/24+r*(1.0/120+r*(1.0/720)))))
}

func joinDecay(steps, series float64) float64 {
	k := uint64(int64(steps))
	base := decayTable[k%decaySteps]
	return (base + base*series) * math.Float64frombits((1023-k/decaySteps)<<52)
}
