package ode

import (
	"errors"
	"math"
	"slices"
	"testing"
)

func solve(s *Solver, f Rates, x []float64, end, tolerance float64) error {
	s.Start(f, x, tolerance)
	for s.Time() < end {
		if err := s.Step(end); err != nil {
			return err
		}
	}
	return nil
}

func scalar(f func(x float64) float64) Rates {
	return func(rate, x []float64) { rate[0] = f(x[0]) }
}

func rotation(rate, x []float64) { rate[0], rate[1] = -x[1], x[0] }

func robertson(rate, x []float64) {
	rate[0] = -0.04*x[0] + 1e4*x[1]*x[2]
	rate[2] = 3e7 * x[1] * x[1]
	rate[1] = -rate[0] - rate[2]
}

func TestExactSolutions(t *testing.T) {
	for _, c := range []struct {
		name       string
		f          Rates
		from, want []float64
		end        float64
		steps      int
	}{
		{"decay", scalar(func(x float64) float64 { return -x }), []float64{1}, []float64{math.Exp(-5)}, 5, 15},
		{"growth", scalar(func(x float64) float64 { return x }), []float64{1}, []float64{math.Exp(30)}, 30, 70},
		{"very stiff", scalar(func(x float64) float64 { return 1e12 * (2 - x) }), []float64{0}, []float64{2}, 1e3, 40},
		{"algebraic", scalar(func(x float64) float64 { return -4 * x * x * x }), []float64{1e4}, []float64{1 / math.Sqrt(8e3+1e-8)}, 1e3, 160},
		{"large", scalar(func(x float64) float64 { return 1e20 - x }), []float64{0}, []float64{-1e20 * math.Expm1(-2)}, 2, 40},
		{"small", scalar(func(x float64) float64 { return 1e-6 - x }), []float64{0}, []float64{-1e-6 * math.Expm1(-2)}, 2, 10},
		{"from the domain's edge", scalar(func(x float64) float64 { return -1 - math.Sqrt(-x)*0 }), []float64{0}, []float64{-3}, 3, 10},
		{"off an unstable rest", scalar(func(x float64) float64 { return (x - 1) * (3 - x) }), []float64{1 + 1e-9}, []float64{3}, 1e3, 80},
		{"on an unstable rest", func(rate, x []float64) { rate[0], rate[1] = x[0], 1-x[1] }, []float64{0, 0}, []float64{0, 1}, 1e9, 70},
		{"at rest", scalar(func(float64) float64 { return 0 }), []float64{7}, []float64{7}, 1e9, 3},
		{"rotation", rotation, []float64{1, 0}, []float64{math.Cos(100), math.Sin(100)}, 100, 250},
		{"Prothero–Robinson", func(rate, x []float64) {
			rate[0], rate[1] = -1e6*(x[0]-math.Sin(x[1]))+math.Cos(x[1]), 1
		}, []float64{5, 0}, []float64{math.Sin(10), 10}, 10, 80},
		{"needs pivoting", func(rate, x []float64) {
			rate[0], rate[1] = x[1], -1e4*x[0]-(1e4+1)*x[1]
		}, []float64{1, -1}, []float64{math.Exp(-3), -math.Exp(-3)}, 3, 20},
	} {
		s := New(len(c.from))
		if err := solve(s, c.f, c.from, c.end, 1e-6); err != nil {
			t.Errorf("%s: %v", c.name, err)
			continue
		}
		for i, want := range c.want {
			if got := s.State()[i]; !(math.Abs(got-want) <= 2e-7*math.Abs(want)) {
				t.Errorf("%s: x%d = %.12g, want %.12g", c.name, i+1, got, want)
			}
		}
		if s.Steps() > c.steps || s.Time() != c.end {
			t.Errorf("%s: %d steps to time %g, want at most %d to %g", c.name, s.Steps(), s.Time(), c.steps, c.end)
		}
	}
}

// One step of the method on x′ = zx is the (4, 5) Padé approximant of exp z,
// which checks every constant of the tableau but the error estimate's.
func TestOneStepIsPade(t *testing.T) {
	polynomial := func(z float64, degree int) float64 {
		sum, term := 1.0, 1.0
		for k := range degree {
			term *= z * float64(degree-k) / float64((2*stages-1-k)*(k+1))
			sum += term
		}
		return sum
	}
	for _, z := range []float64{1, -0.5, -3, -40} {
		s := New(1)
		s.Start(scalar(func(x float64) float64 { return z * x }), []float64{1}, 1e-11)
		if err := s.linearise(); err != nil || !s.collocate(1) {
			t.Fatalf("z = %g: no step: %v", z, err)
		}
		if got, want := 1+s.z[0][stages-1], polynomial(z, stages-1)/polynomial(-z, stages); math.Abs(got-want) > 1e-12 {
			t.Errorf("z = %g: got %.15g, want %.15g", z, got, want)
		}
	}
}

func TestStartSlopeIsExactForPolynomials(t *testing.T) {
	for degree, want := range map[float64]float64{1: 1, 2: 0, 3: 0, 4: 0, 5: 0} {
		slope := 0.0
		for k, c := range nodes {
			slope += startSlope[k] * math.Pow(c, degree)
		}
		if math.Abs(slope-want) > 1e-14 {
			t.Errorf("slope of u^%g at 0 is %g", degree, slope)
		}
	}
}

func TestDenseOutput(t *testing.T) {
	s, x := New(2), make([]float64, 2)
	s.Start(rotation, []float64{1, 0}, 1e-6)
	for at := 0.0; s.Time() < 20; {
		if err := s.Step(20); err != nil {
			t.Fatal(err)
		}
		for ; at <= s.Time(); at += 0.013 {
			if s.At(x, at); math.Hypot(x[0]-math.Cos(at), x[1]-math.Sin(at)) > 1e-6 {
				t.Fatalf("at %g: %v", at, x)
			}
		}
	}
}

func TestRobertsonKeepsItsMassForAges(t *testing.T) {
	s := New(3)
	if err := solve(s, robertson, []float64{1, 0, 0}, 1e9, 1e-6); err != nil {
		t.Fatal(err)
	}
	// Late on, x₂ ≈ 4e-6·x₁ and x₁′ ≈ −3e7·x₂², so x₁ ≈ 1/(4.8e-4·t).
	x := s.State()
	if math.Abs(x[0]+x[1]+x[2]-1) > 1e-8 || math.Abs(x[0]*4.8e5-1) > 1e-3 || s.Steps() > 200 {
		t.Errorf("x = %v after %d steps", x, s.Steps())
	}
}

func TestFailures(t *testing.T) {
	for _, c := range []struct {
		name string
		f    Rates
		from []float64
		want error
	}{
		{"escape in finite time", scalar(func(x float64) float64 { return x * x }), []float64{1}, ErrBlowUp},
		{"sudden escape", scalar(math.Exp), []float64{0}, ErrBlowUp},
		{"exponential", scalar(func(x float64) float64 { return x }), []float64{1}, ErrBlowUp},
		{"NaN state", scalar(math.Sin), []float64{math.NaN()}, ErrBlowUp},
		{"undefined at once", scalar(math.Log), []float64{-1}, ErrUndefined},
		{"leaves the domain", scalar(func(x float64) float64 { return -1 - math.Sqrt(x) }), []float64{1}, ErrUndefined},
		{"pole", scalar(func(x float64) float64 { return -1 / x }), []float64{1}, ErrStalled},
		{"endless oscillation", rotation, []float64{1, 0}, ErrSteps},
	} {
		if err := solve(New(len(c.from)), c.f, c.from, 1e6, 1e-6); !errors.Is(err, c.want) {
			t.Errorf("%s: got %v, want %v", c.name, err, c.want)
		}
	}
}

func TestReuseLeavesNoTraceAndAllocatesNothing(t *testing.T) {
	s, from := New(3), []float64{1, 0, 0}
	run := func() {
		if err := solve(s, robertson, from, 40, 1e-6); err != nil {
			t.Fatal(err)
		}
	}
	run()
	first := slices.Clone(s.State())
	if solve(s, robertson, []float64{1, -1, 0}, 40, 1e-3) == nil {
		t.Fatal("a negative concentration should blow up")
	}
	if allocations := testing.AllocsPerRun(3, run); allocations > 0 || !slices.Equal(s.State(), first) {
		t.Errorf("%g allocations; state %v, at first %v", allocations, s.State(), first)
	}
}
