package surrogate_test

import (
	"slices"
	"testing"

	"github.com/kbesc/kbesc/esc/internal/method/methodtest"
	"github.com/kbesc/kbesc/esc/internal/record"
	"github.com/kbesc/kbesc/esc/internal/surrogate"
	"github.com/kbesc/kbesc/kernel"
)

// row returns samples that lead away from the origin.
func row(count int) []record.Sample {
	var points [][]float64
	for i := range count {
		points = append(points, []float64{float64(i) / 10, 0})
	}
	return methodtest.Read(methodtest.Well, points...)
}

func TestLocalTakesTheNearestAndFewRepeats(t *testing.T) {
	s, origin := methodtest.Settings(), []float64{0, 0}
	samples := append(row(60), slices.Repeat(row(1), 30)...)
	// Three readings at the origin leave room for 17 more.
	if extent := surrogate.Local(&s.Output, origin, samples, 0, false).Extent(origin); extent != 1.7 {
		t.Errorf("the samples taken reach to %v", extent)
	}
	if surrogate.Local(&s.Output, origin, slices.Repeat(row(1), 3), 0, false) != nil {
		t.Error("there is a process for readings that are alike")
	}
}

func TestLocalModelsTheCost(t *testing.T) {
	s := methodtest.Settings()
	for _, s.Maximize = range []bool{false, true} {
		process := surrogate.Local(&s.Output, []float64{1, 0}, row(15), 0, true)
		if falls := process.Mean([]float64{0.3, 0}) < process.Mean([]float64{-0.3, 0}); falls == s.Maximize {
			t.Errorf("maximising, %v, the process falls with the output: %v", s.Maximize, falls)
		}
	}
}

func TestRelevantKeepsTheNewestAndTheNearest(t *testing.T) {
	theta := []float64{1, 0}
	costs := surrogate.Relevant(methodtest.Evidence(methodtest.Settings(), theta, row(101)).Model, theta)
	has := func(offset float64) bool {
		return slices.ContainsFunc(costs, func(c kernel.Sample) bool { return c.Theta[0] == offset })
	}
	if len(costs) != 60 || !has(9) || !has(0) {
		t.Errorf("%d samples, with the newest: %v, and the nearest: %v", len(costs), has(9), has(0))
	}
}
