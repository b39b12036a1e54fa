// Package decay computes exp(−x), the inner loop of every kernel here.
package decay

import "math"

const (
	perHalving = 64 // table entries for each halving
	// ln 2 in two parts, of which the first has so few bits that its multiples are exact.
	ln2High = 0x1.62e42fep-1
	ln2Low  = math.Ln2 - ln2High
)

// powers holds 2^(−j/perHalving).
var powers = func() (table [perHalving]float64) {
	for j := range table {
		table[j] = math.Exp2(-float64(j) / perHalving)
	}
	return table
}()

// Of returns exp(−x) for x ≥ 0 to within two ulps, and 0 in place of less than
// 1e-304. It stands in for math.Exp, which in WebAssembly takes three calls:
// see BenchmarkDecay.
func Of(x float64) float64 {
	if x > 700 {
		return 0
	}
	steps, r := split(x)
	return join(steps, expm1Series(r))
}

// Halves replaces each q by Of(q/2). The three parts are small enough to be inlined, so
// that it makes no call.
func Halves(qs []float64) {
	for i, q := range qs {
		if q/2 > 700 {
			qs[i] = 0
			continue
		}
		steps, r := split(q / 2)
		qs[i] = join(steps, expm1Series(r))
	}
}

// split writes −x as r − steps·ln 2/perHalving, with a small r.
func split(x float64) (steps, r float64) {
	steps = math.Floor(x*(perHalving/math.Ln2) + 0.5)
	return steps, (steps*(ln2High/perHalving) - x) + steps*(ln2Low/perHalving)
}

func expm1Series(r float64) float64 {
	return r + r*r*(1.0/2+r*(1.0/6+r*(1.0/24+r*(1.0/120+r*(1.0/720)))))
}

func join(steps, series float64) float64 {
	k := uint64(int64(steps))
	base := powers[k%perHalving]
	return (base + base*series) * math.Float64frombits((1023-k/perHalving)<<52)
}
