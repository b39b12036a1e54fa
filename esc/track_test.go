package esc_test

import (
	"errors"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/kbesc/kbesc/esc"
)

func trackingOven() esc.Settings {
	s := esc.Auto([]float64{150, 10}, []float64{250, 40})
	s.Start, s.Maximize, s.Errors, s.Track = []float64{170, 18}, true, esc.ErrorsRandom, true
	return s
}

// fadingOven is the yield at reading k. Its best temperature swings about 210, and it fades from 70 to 50.
func fadingOven(k int, theta []float64) float64 {
	temp, minutes := theta[0]-210-15*math.Sin(float64(k)/60), theta[1]-25
	return 50 + 20*math.Exp(-float64(k)/300) - temp*temp/200 - minutes*minutes/10
}

func mustNew(t testing.TB, s esc.Settings, data []esc.Sample) *esc.Controller {
	t.Helper()
	c, err := esc.New(s, data)
	if err != nil {
		t.Fatal(err)
	}
	return c
}

// follow takes so many more readings, with a scatter of 0.2.
func follow(t testing.TB, c *esc.Controller, readings int, output func(int, []float64) float64) (last *esc.Update, log []esc.Sample) {
	random := rand.New(rand.NewPCG(uint64(c.Measurements()), 1))
	for range readings {
		theta, err := c.Ask().Measure, error(nil)
		if last, err = c.Tell(output(c.Measurements(), theta) + .2*random.NormFloat64()); err != nil {
			t.Fatal(err)
		}
		log = append(log, last.Samples...)
	}
	return last, log
}

func TestTrackNeedsAutoAndRandomErrors(t *testing.T) {
	bounded, given, wide := trackingOven(), esc.Defaults(), esc.Auto(make([]float64, 21), slices.Repeat([]float64{1}, 21))
	bounded.Errors = esc.ErrorsBounded
	given.Kind, given.Track = esc.Probing, true
	wide.Errors, wide.Track = esc.ErrorsRandom, true
	for want, s := range map[string]esc.Settings{`"random"`: bounded, "controller.auto": given, "20 inputs": wide} {
		if e, ok := errors.AsType[*esc.FieldError](s.Validate()); !ok || e.Field != "controller.track" || !strings.Contains(e.Message, want) {
			t.Errorf("%s: %v", want, e)
		}
	}
}

func TestATrackersResultIsOfNow(t *testing.T) {
	c, held, gains := mustNew(t, trackingOven(), nil), 0, 0
	follow(t, c, 40, fadingOven)
	const looks = 40
	for range looks {
		u, _ := follow(t, c, 11, fadingOven)
		r, k := c.Result(), c.Measurements()
		now := fadingOven(k, r.Theta)
		if r.Output.Low <= now && now <= r.Output.High {
			held++
		}
		if gain := now - fadingOven(k, trackingOven().Start); r.Gain.Low <= gain && gain <= r.Gain.High {
			gains++
		}
		if u.Kind != esc.TrackUpdate || u.DecreaseBound != nil || u.Margin != nil || !slices.Equal(u.Theta, r.Theta) || *u.Tracking.Output != r.Output ||
			r.Output.High-r.Output.Low > 2 || math.Abs(r.Theta[0]-210-15*math.Sin(float64(k)/60)) > 12 || r.Inputs[0].Idle ||
			!(r.Inputs[1].Span[0] < r.Theta[1] && r.Theta[1] < r.Inputs[1].Span[1]) {
			t.Fatalf("at reading %d: %+v gives %+v", k, u, r)
		}
	}
	if t.Logf("of %d intervals, %d hold the output and %d the gain", looks, held, gains); held < .9*looks || gains < .9*looks {
		t.Fail()
	}
	if kept := len(c.Samples()); kept > 400 || c.Drift() != nil {
		t.Errorf("it keeps %d samples, and warns of %v", kept, c.Drift())
	}
}

func TestALogRestoresATracker(t *testing.T) {
	s := trackingOven()
	s.Lower[0], s.Resolution = 100, []float64{.5, 0}
	live := mustNew(t, s, nil)
	_, log := follow(t, live, 450, fadingOven)
	s.Wait++ // which is nothing to a tracker
	if err := live.Configure(s); err != nil {
		t.Fatal(err)
	}
	if a, b := live.Ask().Measure, mustNew(t, s, log).Ask().Measure; !slices.Equal(a, b) {
		t.Errorf("it asks for %v, and from its log for %v", a, b)
	}
	for _, sample := range log {
		if !slices.Equal(s.Clip(sample.Theta), sample.Theta) {
			t.Fatalf("%v cannot be set", sample.Theta)
		}
	}
}

func TestATrackerTakesNewRangesAndOddInputs(t *testing.T) {
	s := esc.Auto([]float64{1e-6, 3}, []float64{1, 3})
	s.Start[0], s.Logarithmic, s.Errors, s.Track = .1, []bool{true, false}, esc.ErrorsRandom, true
	dose := func(_ int, theta []float64) float64 { return 5 * math.Pow(math.Log10(theta[0])+4, 2) }
	c := mustNew(t, s, nil)
	follow(t, c, 40, dose)
	if r := c.Result(); math.Abs(math.Log10(r.Theta[0])+4) > .2 || r.Theta[1] != 3 {
		t.Errorf("the best is at %v, want [0.0001 3]", r.Theta)
	}
	for _, ends := range [][2]float64{{1e-3, 1}, {.1, .1}} {
		s.Lower[0], s.Upper[0] = ends[0], ends[1]
		if err := c.Configure(s); err != nil {
			t.Fatal(err)
		}
		if follow(t, c, 20, dose); c.Theta()[0] != ends[0] || c.Result().Theta[0] != ends[0] {
			t.Errorf("within %v it ends at %v", ends, c.Theta())
		}
	}
}

func TestATrackerKeepsAFloorAndRaisesAnAlarm(t *testing.T) {
	s := trackingOven()
	s.Constraints = []esc.Constraint{{AtLeast: new(0.0), Slope: esc.LengthScales{1.5, 0}}}
	c, edge, alarms := mustNew(t, s, nil), 190.0, 0
	for k := range 200 {
		if k == 120 {
			edge = 175
		}
		request := c.Ask()
		if request.Decision.Alarm != nil {
			alarms++
		}
		theta := request.Measure
		if theta[0] > edge+.1 && (k < 120 || k > 130) || k < 120 && alarms > 0 {
			t.Fatalf("reading %d is at %v, after %d alarms", k, theta, alarms)
		}
		if _, err := c.TellReading(esc.Reading{Y: fadingOven(0, theta), Constrained: []float64{edge - theta[0]}}, 1); err != nil {
			t.Fatal(err)
		}
	}
	if r := c.Result(); alarms == 0 || r.Unsafe || r.Theta[0] < 173 || math.Abs(r.Theta[1]-25) > 1 || math.Abs(r.Constrained[0].Estimate-(edge-r.Theta[0])) > .5 {
		t.Errorf("after %d alarms: %v, where the output is %v", alarms, r.Theta, r.Constrained)
	}
}

// BenchmarkTrackerStaysLevel compares the time of the last 10,000 of 100,000 updates with that of the
// second, and the heap in the two halves.
func BenchmarkTrackerStaysLevel(b *testing.B) {
	for b.Loop() {
		c := mustNew(b, trackingOven(), nil)
		var took, held []float64
		for range 10 {
			began := time.Now()
			follow(b, c, 10_000, fadingOven)
			took = append(took, time.Since(began).Seconds())
			var memory runtime.MemStats
			runtime.GC()
			runtime.ReadMemStats(&memory)
			held = append(held, float64(memory.HeapAlloc))
		}
		runtime.KeepAlive(c)
		b.ReportMetric(took[9]/took[1], "time-late/early")
		b.ReportMetric(slices.Max(held[5:])/slices.Max(held[:5]), "heap-late/early") // it swings as samples go in batches
		b.ReportMetric(slices.Max(held), "B-heap")
	}
}
