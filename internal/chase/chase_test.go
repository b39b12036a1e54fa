package chase

import (
	"math"
	"runtime"
	"testing"
	"time"

	"gonum.org/v1/gonum/floats"

	"github.com/kbesc/kbesc/internal/score"
	"github.com/kbesc/kbesc/sim"
)

const (
	tracking = `"auto": true, "errors": "random", "track": true`
	well     = `{"plant": {"scatter": 0.005, "motion": "glide"}, "controller": {` + tracking + `, "lower": [-7, -7], "upper": [13, 9], "start": [-1, -2]}}`
	panel    = `{"plant": {"kind": "solar", "scatter": 0.5, "motion": "clouds", "pace": 2}, "controller": {` + tracking + `}}`
)

func begin(t testing.TB, scenario string) (*Chase, error) {
	s, err := sim.Parse([]byte(scenario))
	if err != nil {
		t.Fatal(err)
	}
	return Start(s)
}

func circling(reading int) map[string]any {
	y, x := math.Sincos(float64(reading) / 15)
	return map[string]any{"motion": "still", "optimum": []float64{3 + 3*x, 1 + 3*y}}
}

// Each run is made again from its scenario alone, and scored as any other run is.
func TestTheTotalsAreThoseOfOrdinaryRuns(t *testing.T) {
	const readings = 80
	for _, scenario := range []string{well, panel} {
		c, err := begin(t, scenario)
		for i := 0; i < readings && err == nil; i++ {
			var change map[string]any
			if scenario == well && i > 50 {
				change = circling(i)
			}
			err = c.Step(change)
		}
		if err != nil {
			t.Fatal(err)
		}
		last := c.Frames[readings]
		for loop, lost := range map[*sim.Loop]float64{c.tracker: last.Tracker.Lost, c.sinusoid: last.Sinusoid.Lost} {
			s := loop.Trace().Scenario
			s.Updates = readings
			again, err := sim.Start(s)
			if err != nil {
				t.Fatal(err)
			}
			for again.Step() {
			}
			end := again.Moment(readings + 1)
			if !floats.EqualApprox(end.Optimum, last.Optimum, 1e-9) || end.Plant.Cloud != last.Cloud || end.Time != readings*s.Controller.Wait {
				t.Errorf("the %s controller meets another plant: %v at time %g, not %v", s.Controller.Kind, end.Optimum, end.Time, last.Optimum)
			}
			// The score holds a reading under clouds to the best of the wait before, so only the well compares.
			if want := score.Follow(again, score.Find(again.Moment(1))).Points[readings].Incurred; scenario == well && math.Abs(lost-want) > 1e-3*want {
				t.Errorf("the %s controller lost %g, and its run incurs %g", s.Controller.Kind, lost, want)
			}
		}
	}
}

func TestWhatCannotBeChasedIsRefused(t *testing.T) {
	for _, scenario := range []string{`{}`, `{"plant": {"kind": "formula", "output": "theta1^2+theta2^2"}, "controller": {` + tracking + `, "lower": [-1, -1], "upper": [1, 1], "start": [1, 1]}}`} {
		if _, err := begin(t, scenario); err == nil {
			t.Errorf("%s was taken", scenario)
		}
	}
}

// BenchmarkLongDrag drags the optimum at every reading, and compares the tenth thousand with the second.
func BenchmarkLongDrag(b *testing.B) {
	for b.Loop() {
		c, err := begin(b, well)
		var took []float64
		for range 10 {
			began := time.Now()
			for i := 0; i < 1000 && err == nil; i++ {
				err = c.Step(circling(c.Readings()))
			}
			took = append(took, time.Since(began).Seconds())
		}
		if err != nil {
			b.Fatal(err)
		}
		var memory runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&memory)
		b.ReportMetric(took[9]/took[1], "time-late/early")
		b.ReportMetric(float64(memory.HeapAlloc)/float64(c.Readings()), "B-kept/reading")
	}
}
