package socp

import (
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/floats"
)

func randomVector(random *rand.Rand, n int) []float64 {
	v := make([]float64, n)
	for i := range v {
		v[i] = random.Float64() - 0.5
	}
	return v
}

func randomFactor(random *rand.Rand, n int) *factor {
	f := new(factor)
	for i := range n {
		f.extend(randomVector(random, i), float64(n), 0)
	}
	return f
}

func randomColumns(random *rand.Rand, count, n int) func(int) []float64 {
	entries := randomVector(random, count*n)
	return func(k int) []float64 { return entries[k*n:][:n] }
}

func subtractWithGonum(dst, weights []float64, column func(int) []float64) {
	for k, weight := range weights {
		floats.AddScaled(dst, -weight, column(k))
	}
}

func (f *factor) solveWithGonum(x []float64) {
	linear.Dtrsv(blas.Upper, blas.Trans, blas.NonUnit, f.n, f.r, f.stride, x, 1)
	linear.Dtrsv(blas.Upper, blas.NoTrans, blas.NonUnit, f.n, f.r, f.stride, x, 1)
}

func (f *factor) solveByFours(x []float64) {
	f.forwardByFours(x)
	f.backwardByFours(x)
}

func TestLoopsAgreeWithGonum(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for n := 1; n <= 20; n++ {
		got := randomVector(random, n)
		want := slices.Clone(got)
		weights, column, f := randomVector(random, n), randomColumns(random, n, n), randomFactor(random, n)
		subtractColumns(got, weights, column)
		subtractWithGonum(want, weights, column)
		f.solveByFours(got)
		f.solveWithGonum(want)
		if !floats.EqualApprox(got, want, 1e-14) {
			t.Errorf("size %d: %v, want %v", n, got, want)
		}
	}
}

func BenchmarkSubtractColumns(b *testing.B) {
	random := rand.New(rand.NewPCG(1, 1))
	dst, weights, column := make([]float64, 100), randomVector(random, 20), randomColumns(random, 20, 100)
	for name, subtract := range map[string]func(dst, weights []float64, column func(int) []float64){"gonum": subtractWithGonum, "hand": subtractColumns} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				subtract(dst, weights, column)
			}
		})
	}
}

func BenchmarkTriangular(b *testing.B) {
	random := rand.New(rand.NewPCG(1, 1))
	f, start, x := randomFactor(random, 25), randomVector(random, 25), make([]float64, 25)
	for name, solve := range map[string]func([]float64){"gonum": f.solveWithGonum, "hand": f.solveByFours} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				copy(x, start)
				solve(x)
			}
		})
	}
}
