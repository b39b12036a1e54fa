package socp_test

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/floats/scalar"
	"gonum.org/v1/gonum/mat"

	"github.com/kbesc/kbesc/socp"
)

// vectors are elements of ordinary space, where answers follow from geometry.
type vectors [][]float64

func (v vectors) At(i, j int) float64 { return floats.Dot(v[i], v[j]) }

func (v vectors) objective(g ...float64) socp.Objective {
	o := socp.Objective{Values: make([]float64, len(v)), SquaredNorm: floats.Dot(g, g)}
	for i := range v {
		o.Values[i] = floats.Dot(v[i], g)
	}
	return o
}

// combine returns start + scale·Σ weightᵢ·vᵢ.
func (v vectors) combine(start []float64, scale float64, weights []socp.Multiplier) []float64 {
	sum := append([]float64(nil), start...)
	for _, w := range weights {
		floats.AddScaled(sum, scale*w.Value, v[w.Index])
	}
	return sum
}

func newSolver(t *testing.T, p socp.Problem) *socp.Solver {
	t.Helper()
	solver, err := socp.NewSolver(p)
	if err != nil {
		t.Fatal(err)
	}
	return solver
}

func TestBoundsInThePlane(t *testing.T) {
	axes := vectors{{1, 0}, {0, 1}}
	for _, c := range []struct {
		name        string
		k           vectors
		y, delta, g []float64
		norm, bound float64
	}{
		{"no data", nil, nil, nil, []float64{3, 4}, 0, 25},
		{"an idle constraint", axes[:1], []float64{0}, []float64{4}, []float64{3, 4}, 0, 25},
		{"a chord", axes[:1], []float64{3}, []float64{0}, []float64{0, 1}, 3, 4},
		{"a strip", axes[:1], []float64{3.5}, []float64{0.5}, []float64{-1, 1}, 3, 1},
		{"the corner of a box", axes, []float64{1, -2}, []float64{0.5, 1}, []float64{2, 1}, math.Hypot(0.5, 1), 2},
		{"dependent data", vectors{{1, 0}, {0, 1}, {1, 1}, {2, 2}}, []float64{1, 1, 2, 4}, []float64{1, 1, 1, 1}, []float64{2, 1}, 1.5 / math.Sqrt2, 4.5},
		{"a zero element", vectors{{1, 0}, {0, 0}}, []float64{3, 0}, []float64{0, 0}, []float64{0, 1}, 3, 4},
		{"a zero objective", axes, []float64{3, 0}, []float64{0, 0}, []float64{0, 0}, 3, 0},
	} {
		solver := newSolver(t, socp.Problem{Gram: c.k, Y: c.y, Delta: c.delta, Gamma: 5})
		fit, bound := solver.Fit(), solver.Upper(c.k.objective(c.g...))
		if fit.Status != socp.Solved || !scalar.EqualWithinAbs(fit.Norm, c.norm, 1e-12) {
			t.Errorf("%s: fit %+v, want norm %v", c.name, fit, c.norm)
		}
		if bound.Status != socp.Solved || !(bound.Value >= c.bound && bound.Value < c.bound+1e-5) {
			t.Errorf("%s: bound %+v, want %v", c.name, bound, c.bound)
		}
	}
}

func TestConflictsAreProved(t *testing.T) {
	for _, c := range []struct {
		name string
		k    vectors
		y    []float64
	}{
		{"outside the ball", vectors{{1, 0}, {0, 1}}, []float64{4, 4}},
		{"barely outside the ball", vectors{{1, 0}, {0, 1}}, []float64{3.1, 4.1 + 1e-9}},
		{"one element twice", vectors{{1, 0}, {1, 0}}, []float64{0, 0.2001}},
		{"a sum that does not add up", vectors{{1, 0}, {0, 1}, {1, 1}}, []float64{1, 1, 2.31}},
	} {
		const delta, gamma = 0.1, 5
		solver := newSolver(t, socp.Problem{Gram: c.k, Y: c.y, Delta: []float64{delta, delta, delta}[:len(c.y)], Gamma: gamma})
		fit, bound := solver.Fit(), solver.Upper(c.k.objective(1, 1))
		var least float64
		for _, w := range fit.Weights {
			least += w.Value*c.y[w.Index] - math.Abs(w.Value)*delta
		}
		if most := gamma * floats.Norm(c.k.combine([]float64{0, 0}, 1, fit.Weights), 2); fit.Status != socp.Conflict || !(least > most) {
			t.Errorf("%s: fit %+v, with %v against %v", c.name, fit, least, most)
		}
		if bound.Status != socp.Conflict || !math.IsInf(bound.Value, 1) {
			t.Errorf("%s: bound %+v", c.name, bound)
		}
	}
}

// countedGram counts the entries that are read.
type countedGram struct {
	vectors
	reads *int
}

func (c countedGram) At(i, j int) float64 {
	*c.reads++
	return c.vectors.At(i, j)
}

// Enough data and objectives for the pool to be pruned, columns to be evicted
// and the factor to be rebuilt. A feasible maximiser that attains the bound
// proves that the bound is the least.
func TestALongSequenceOnManyData(t *testing.T) {
	const n, dimensions, delta, gamma = 8000, 12, 0.5, 2
	random := rand.New(rand.NewPCG(3, 4))
	draw := func() []float64 {
		v := make([]float64, dimensions)
		for i := range v {
			v[i] = random.NormFloat64() / math.Sqrt(dimensions)
		}
		return v
	}
	truth, k, reads := draw(), make(vectors, n), 0
	p := socp.Problem{Gram: countedGram{k, &reads}, GramError: 1e-14, Y: make([]float64, n), Delta: make([]float64, n), Gamma: gamma}
	for i := range k {
		k[i] = draw()
		p.Y[i], p.Delta[i] = floats.Dot(k[i], truth)+delta*(random.Float64()-0.5), delta
	}
	solver := newSolver(t, p)
	if reads > n*n/50 {
		t.Errorf("the fit read %d entries of the Gram matrix", reads)
	}
	for range 30 {
		g := draw()
		bound := solver.Upper(k.objective(g...))
		worst := k.combine(g, -1, bound.Multipliers)
		floats.Scale(bound.Scale, worst)
		if bound.Status != socp.Solved || math.Abs(bound.Value-floats.Dot(g, worst)) > 1e-5 || floats.Norm(worst, 2) > gamma {
			t.Fatalf("bound %+v, but its maximiser %v attains %v", bound, worst, floats.Dot(g, worst))
		}
		for i := range k {
			if miss := math.Abs(floats.Dot(k[i], worst)-p.Y[i]) - delta; miss > 1e-6 {
				t.Fatalf("the maximiser misses datum %d by %v", i, miss)
			}
		}
	}
}

// orthonormal is the identity matrix, on which every datum needs a multiplier.
type orthonormal struct{}

func (orthonormal) At(i, j int) float64 {
	if i == j {
		return 1
	}
	return 0
}

func TestTooLargeASupportIsUndecided(t *testing.T) {
	y := make([]float64, socp.MaxSupport+1)
	floats.AddConst(1, y)
	solver := newSolver(t, socp.Problem{Gram: orthonormal{}, Y: y, Delta: make([]float64, len(y)), Gamma: 100})
	if status := solver.Fit().Status; status != socp.Undecided {
		t.Errorf("status %v", status)
	}
}

func TestAGramMatrixThatIsNotFiniteIsUndecided(t *testing.T) {
	gram := mat.NewSymDense(2, []float64{1, math.NaN(), math.NaN(), 1})
	fit := newSolver(t, socp.Problem{Gram: gram, Y: []float64{1, 2}, Delta: []float64{0, 0}, Gamma: 5}).Fit()
	if fit.Status != socp.Undecided || math.IsNaN(fit.Norm) {
		t.Errorf("fit %+v", fit)
	}
}

func TestStatedErrorsWidenTheBound(t *testing.T) {
	k := vectors{{1, 0}}
	solver := newSolver(t, socp.Problem{Gram: k, Y: []float64{3}, Delta: []float64{0}, Gamma: 5})
	// The true element might be (0.01, 1), whose bound is 4.03.
	g := k.objective(0, 1)
	g.ValueError, g.SquaredNormError = 0.01, 1e-4
	if bound := solver.Upper(g); !(bound.Value >= 4.03 && bound.Value < 4.1) {
		t.Errorf("bound %+v", bound)
	}
}

func TestRefusalsNameTheirCause(t *testing.T) {
	one, k := []float64{1}, vectors{{1}}
	for want, p := range map[string]socp.Problem{
		"the limit is 100000":  {Y: make([]float64, socp.MaxSamples+1), Gamma: 1},
		"0 error bounds for 1": {Gram: k, Y: one, Gamma: 1},
		"Gamma is 0":           {Gram: k, Y: one, Delta: one},
		"GramError is -1":      {Gram: k, GramError: -1, Y: one, Delta: one, Gamma: 1},
		"Gram is nil":          {Y: one, Delta: one, Gamma: 1},
		"Y[0] is NaN":          {Gram: k, Y: []float64{math.NaN()}, Delta: one, Gamma: 1},
		"Delta[0] is -1":       {Gram: k, Y: one, Delta: []float64{-1}, Gamma: 1},
		"entry 0 of Gram":      {Gram: mat.NewSymDense(1, []float64{-1}), Y: one, Delta: one, Gamma: 1},
		"largest diagonal":     {Gram: vectors{{0}}, Y: one, Delta: one, Gamma: 1},
	} {
		if _, err := socp.NewSolver(p); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("error %v, want one with %q", err, want)
		}
	}
}
