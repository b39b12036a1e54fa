package kernel

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/kbesc/kbesc/internal/verify/precise"
)

// spelledOut returns g as the independent implementation takes it.
func spelledOut(g Functional) (terms []precise.Term) {
	for _, t := range g.terms {
		switch t.kind {
		case valueTerm:
			terms = append(terms, precise.Term{Weight: t.weight, At: t.at})
		case slopeTerm:
			terms = append(terms, precise.Term{Weight: t.weight, At: t.at, Direction: t.toward})
		case changeTerm:
			terms = append(terms, precise.Term{Weight: -t.weight, At: t.at}, precise.Term{Weight: t.weight, At: t.toward})
		}
	}
	return terms
}

// Every certificate rests on these error bounds, so they are held against
// math/big on the platform in use, with a factor of two to spare.
func TestRoundingStaysWithinItsBounds(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	decades := func(from, to float64) float64 { return math.Pow(10, from+(to-from)*random.Float64()) }
	for _, kind := range []Kind{SquaredExponential, Matern52, RationalQuadratic} {
		var worst float64
		for range 80 {
			k := Kernel{Kind: kind, Alpha: decades(-6, 12), Sigma: make([]float64, []int{1, 2, 3, 10, MaxInputs}[random.IntN(5)])}
			if random.IntN(2) == 0 {
				k.Alpha = decades(-1, 1)
			}
			for i := range k.Sigma {
				k.Sigma[i] = decades(-6, 6)
			}
			origin := make([]float64, len(k.Sigma))
			near := func(x []float64) []float64 {
				distance := []float64{decades(-12, 0), decades(-1, 1)}[random.IntN(2)] / math.Sqrt(float64(len(x)))
				y := make([]float64, len(x))
				for i := range y {
					y[i] = x[i] + distance*k.Sigma[i]*random.NormFloat64()
				}
				return y
			}
			a := near(origin)
			b, x := near(a), near(a)
			direction := near(origin)
			functionals := []Functional{
				Value(x), Value(a), Slope(a, direction), Slope(x, near(origin)), Change(a, b), Change(x, near(x)),
				Change(a, b).Plus(Slope(a, direction).Times(-0.3)),
			}

			s, reference := k.on(len(a), nil), precise.Kernel{Kind: string(kind), Sigma: k.Sigma, Alpha: k.Alpha}
			check := func(got, bound float64, g, h Functional) {
				want := reference.Inner(spelledOut(g), spelledOut(h))
				share := math.Abs(precise.Float(want.Sub(want, big.NewFloat(got)))) / bound
				if !(share <= 0.5) {
					t.Errorf("%+v: ⟨%v, %v⟩ is off by %.2g of its bound", k, g, h, share)
				}
				worst = max(worst, share)
			}
			check(s.between(a, x), s.valueError(), Value(a), Value(x))
			for _, g := range functionals {
				var value [1]float64
				bound := s.represent(value[:], g, x, nil)
				check(value[0], bound, g, Value(x))
				for _, h := range []Functional{g, functionals[random.IntN(len(functionals))]} {
					product, bound := s.inner(g, h)
					check(product, bound, g, h)
				}
			}
		}
		t.Logf("%s: the largest error is %.2f of its bound", kind, worst)
	}
}
