package esc_test

import (
	"math"
	"runtime"
	"testing"
	"time"

	"github.com/kbesc/kbesc/esc"
)

// A tracker follows an optimum that goes round a circle.
type tracker struct {
	*esc.Controller
	tb  testing.TB
	gap float64 // summed over the updates
}

const trackedRadius, trackedSpeed, trackedWait = 3, 0.002, 10

func newTracker(tb testing.TB, kind esc.Kind) *tracker {
	settings := esc.Defaults()
	settings.Kind, settings.Wait, settings.Dither, settings.Keep = kind, trackedWait, 1, 24
	settings.DriftRate = trackedSpeed / 5 / math.Sqrt(math.E) // the speed times the steepest slope
	return &tracker{Controller: newController(tb, settings), tb: tb}
}

func (t *tracker) advance(updates int) time.Duration {
	costAt := func(theta []float64, now float64) float64 {
		sin, cos := math.Sincos(trackedSpeed * now / trackedRadius)
		return publishedCost([]float64{theta[0] - trackedRadius*sin, theta[1] - trackedRadius*cos})
	}
	reading := func(theta []float64) float64 { return costAt(theta, t.Time()+trackedWait) }
	began := time.Now()
	for range updates {
		t.gap += costAt(nextUpdate(t.tb, t.Controller, reading).Theta, t.Time()) + 1
	}
	return time.Since(began)
}

func liveBytes() float64 {
	var stats runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&stats)
	return float64(stats.HeapAlloc)
}

// BenchmarkTracking compares the tenth thousand updates of a controller with
// its second thousand; a ratio of 1 is level. A young controller and an old one
// take turns, so that the machine's load falls on both alike.
func BenchmarkTracking(b *testing.B) {
	const updates, window, turn = 10_000, 1_000, 5
	for _, kind := range []esc.Kind{esc.Kernel, esc.Probing} {
		b.Run(string(kind), func(b *testing.B) {
			var early, late time.Duration
			for b.Loop() {
				young, old := newTracker(b, kind), newTracker(b, kind)
				young.advance(window)
				old.advance(window)
				before := liveBytes()
				old.advance(updates - 2*window)
				for range window / turn {
					early += young.advance(turn)
					late += old.advance(turn)
				}
				b.ReportMetric(liveBytes()/before, "heap-late/early")
				b.ReportMetric(old.gap/updates, "mean-gap")
				runtime.KeepAlive(young)
			}
			b.ReportMetric(late.Seconds()/early.Seconds(), "time-late/early")
			b.ReportMetric(late.Seconds()*1e6/window/float64(b.N), "µs/update")
		})
	}
}
