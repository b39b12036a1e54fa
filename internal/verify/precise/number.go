package precise

import (
	"math"
	"math/big"
)

// arithmetic makes numbers with that many bits. math/big has no exponential or
// logarithm, so they are here too.
type arithmetic uint

func (p arithmetic) zero() *big.Float               { return new(big.Float).SetPrec(uint(p)) }
func (p arithmetic) of(x float64) *big.Float        { return p.zero().SetFloat64(x) }
func (p arithmetic) add(a, b *big.Float) *big.Float { return p.zero().Add(a, b) }
func (p arithmetic) sub(a, b *big.Float) *big.Float { return p.zero().Sub(a, b) }
func (p arithmetic) mul(a, b *big.Float) *big.Float { return p.zero().Mul(a, b) }
func (p arithmetic) div(a, b *big.Float) *big.Float { return p.zero().Quo(a, b) }
func (p arithmetic) neg(a *big.Float) *big.Float    { return p.zero().Neg(a) }

// sqrt takes a negative number, which only rounding can give, for zero.
func (p arithmetic) sqrt(a *big.Float) *big.Float {
	if a.Sign() <= 0 {
		return p.zero()
	}
	return p.zero().Sqrt(a)
}

// decay returns exp(−x) for x above −1: it halves x until the series is short,
// then squares the sum as often. Below exp(−100,000) it returns zero.
func (p arithmetic) decay(x *big.Float) *big.Float {
	if x.Cmp(big.NewFloat(1e5)) > 0 {
		return p.zero()
	}
	halvings := max(0, x.MantExp(nil)+12)
	wide := p + arithmetic(halvings)
	small := wide.neg(x)
	small.SetMantExp(small, -halvings)
	// Horner's rule on n!·Σ smallᵏ/k! needs only one division.
	sum, factorial, spare, k := wide.of(1), wide.of(1), wide.zero(), new(big.Float)
	for n := int64(wide / 12); n > 0; n-- {
		factorial, spare = spare.Mul(factorial, k.SetInt64(n)), factorial
		sum.Add(spare.Mul(sum, small), factorial)
	}
	sum.Quo(sum, factorial)
	for range halvings {
		sum, spare = spare.Mul(sum, sum), sum
	}
	return sum
}

// log returns ln x for x ≥ 1 by Halley's method, which triples the correct bits
// at each step.
func (p arithmetic) log(x *big.Float) *big.Float {
	mantissa := new(big.Float)
	exponent := x.MantExp(mantissa)
	y := p.of(math.Log(Float(mantissa)) + float64(exponent)*math.Ln2)
	one := p.of(1)
	for correct := arithmetic(38); correct < p; correct *= 3 {
		ratio := p.mul(x, p.decay(y))
		half := p.div(p.sub(ratio, one), p.add(ratio, one))
		y = p.add(y, p.add(half, half))
	}
	return y
}

// Float rounds x to the nearest float64.
func Float(x *big.Float) float64 {
	f, _ := x.Float64()
	return f
}
