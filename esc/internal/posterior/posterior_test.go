package posterior

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/diff/fd"
	"gonum.org/v1/gonum/floats"
)

func wavy(x []float64) float64 { return 3*(x[0]-0.4)*(x[0]-0.4) + math.Sin(5*x[1])/2 }

func read(count int, scatter float64, f func([]float64) float64) []Reading {
	random, readings := rand.New(rand.NewPCG(7, uint64(count))), make([]Reading, count)
	for i := range readings {
		x := []float64{random.Float64(), random.Float64()}
		readings[i] = Reading{x, f(x) + scatter*random.NormFloat64()}
	}
	return readings
}

func TestItLearnsTheShapeAndTheScatter(t *testing.T) {
	for _, c := range []struct {
		count           int
		scatter, within float64
	}{{40, 0, 0.005}, {90, 0.1, 0.15}, {1500, 0.1, 0.06}} { // the last is pooled
		m := Fit(read(c.count, c.scatter, wavy), Prior{})
		for _, r := range read(9, 0, wavy) {
			if got := m.Output(m.Mean(r.X, nil)); math.Abs(got-r.Y) > c.within {
				t.Errorf("%+v: %.4g at %.2f, not %.4g", c, got, r.X, r.Y)
			}
		}
		if got := m.Scatter(0.5); math.Abs(got-c.scatter) > 0.002+0.4*c.scatter {
			t.Errorf("%+v: a scatter of %.3g", c, got)
		}
	}
}

func TestGradientsAgreeWithDifferences(t *testing.T) {
	m := Fit(read(25, 0.05, func(x []float64) float64 { return math.Exp(2 * wavy(x)) }), Prior{})
	from, x := m.At([]float64{0.2, 0.7}), []float64{0.55, 0.3}
	got := make([]float64, 2)
	m.AddSlopes(got, from, m.At(x), 0.7, -1.3)
	want := fd.Gradient(nil, func(x []float64) float64 {
		mean, deviation := m.Change(from, m.At(x))
		return 0.7*mean - 1.3*deviation
	}, x, &fd.Settings{Formula: fd.Central})
	if !floats.EqualApprox(got, want, 1e-5) {
		t.Errorf("of a change: %v, not %v", got, want)
	}
	l, shape := m.fitter.clone(), parameters{0.3, -0.2, 0.1, 1, 0.5, 0.8, -0.1, 0.2}
	want = fd.Gradient(nil, func(shape []float64) float64 { return l.misfit(shape) }, shape, &fd.Settings{Formula: fd.Central})
	l.misfit(shape)
	if got, _ = l.derivatives(); !floats.EqualApprox(got, want, 1e-3) {
		t.Errorf("of the misfit: %v, not %v", got, want)
	}
}

func TestAStrayIsDiscountedUntilARepeatSecondsIt(t *testing.T) {
	readings := read(50, 0.02, wavy)
	readings[17].Y -= 1
	at := readings[17].X
	m := Fit(readings, Prior{})
	if got := m.Output(m.Mean(at, nil)); !slices.Contains(m.Outliers(), 17) || math.Abs(got-wavy(at)) > 0.1 {
		t.Errorf("the outliers are %v, and it expects %.3g for %.3g", m.Outliers(), got, wavy(at))
	}
	if m = Fit(append(readings, readings[17]), Prior{}); slices.Contains(m.Outliers(), 17) {
		t.Error("a reading that was had twice is discounted")
	}
}

func TestWarinessFadesWithReadings(t *testing.T) {
	widening := func(count int) float64 {
		m := Fit(read(count, 0.1, wavy), Prior{})
		return m.Wary().Scatter(0) / m.Scatter(0)
	}
	if few, many := widening(8), widening(100); few < 2 || many < 1.02 || many > 1.6 {
		t.Errorf("the scatter is raised %.3g times on 8 readings, and %.3g times on 100", few, many)
	}
}

func TestExtremeReadingsGiveNumbers(t *testing.T) {
	for name, f := range map[string]func([]float64) float64{
		"all zero":  func([]float64) float64 { return 0 },
		"all alike": func([]float64) float64 { return 1e30 },
		"decades":   func(x []float64) float64 { return math.Pow(10, 60*x[0]-30) },
		"tiny":      func(x []float64) float64 { return 1e-300 * x[0] },
	} {
		for _, count := range []int{1, 2, 30} {
			m := Fit(read(count, 0, f), Prior{}).Wary()
			if p := m.At([]float64{0.5, 0.5}); !(math.Abs(m.Output(p.Mean))+p.Deviation()+m.Scatter(p.Mean) < math.Inf(1)) {
				t.Errorf("%s, %d readings: %+v", name, count, p)
			}
		}
	}
}

func TestAFallThatRestsOnOneReadingIsLostWithIt(t *testing.T) {
	readings := read(30, 0.02, func([]float64) float64 { return 0 })
	lone := Reading{[]float64{1.3, 1.3}, -1}
	fall := func(readings ...Reading) (whole, withoutOne float64) {
		m := Fit(readings, Prior{Scatter: 0.02, Slope: 1})
		from, to := m.At([]float64{0.5, 0.5}), m.At(lone.X)
		mean, deviation := m.Change(from, to)
		return -mean / deviation, m.FallWithoutOne(from, to)
	}
	if whole, withoutOne := fall(append(readings, lone)...); whole < 10 || withoutOne > 1 {
		t.Errorf("one reading: a fall of %.3g deviations, and %.3g without it", whole, withoutOne)
	}
	if whole, withoutOne := fall(append(readings, lone, lone)...); withoutOne < 10 || withoutOne > whole {
		t.Errorf("two readings: a fall of %.3g deviations, and %.3g without one", whole, withoutOne)
	}
}
