package sim

import (
	"math"
	"runtime"
	"testing"
	"time"
)

const trackedPanel = `{"plant": {"kind": "solar", "motion": "clouds", "scatter": 1}, "controller": {"auto": true, "errors": "random", "track": true}, "updates": 200}`

func TestCloudsDoNotDriveTheTrackerOff(t *testing.T) {
	loop, lost := startLoop(t, trackedPanel), 0.0
	for loop.Step() {
	}
	for _, u := range loop.Trace().Updates[40:] {
		now := loop.Moment(u.Update + 1)
		lost += math.Abs(now.Cost(u.Samples[0].Theta)-*now.Best) / *now.Best / 160
		if len(u.Audit.Broken) > 0 || u.Audit.FalseCertificate {
			t.Fatalf("update %d promised nothing, but its audit is %+v", u.Update, u.Audit)
		}
	}
	r, now := loop.Result(), loop.Moment(201)
	if gain := now.Cost(r.Theta) - now.Cost(now.Controller.Start); gain < r.Gain.Low || gain > r.Gain.High {
		t.Errorf("the gain is now %.3g, not %v", gain, r.Gain)
	}
	if end := loop.Trace().End; lost > .015 || end.Reason != UpdatesReached || end.Advice != nil {
		t.Errorf("it loses %.2g of the power, and ends with %+v", lost, end)
	}
}

func TestTheAdviceOnDriftCanBeTaken(t *testing.T) {
	loop := startLoop(t, `{"plant": {"kind": "manual", "inputs": 1}, "controller": {"auto": true, "lower": [0], "upper": [1]}, "data": [
		{"theta": [0.5], "y": 60.01}, {"theta": [0.2], "y": 55.03}, {"theta": [0.5], "y": 57.98}, {"theta": [0.8], "y": 54.52}, {"theta": [0.2], "y": 52.01},
		{"theta": [0.5], "y": 55.02}, {"theta": [0.8], "y": 51.49}, {"theta": [0.5], "y": 52.99}]}`)
	for loop.Step() {
	}
	trace := loop.Trace()
	advice := trace.End.Advice
	if advice == nil || advice.Cause != Drifting {
		t.Fatalf("it ends with %+v", trace.End)
	}
	s := trace.Scenario
	s.Events = []Event{{Set: &advice.Set}}
	if trace, err := Run(s); err != nil || trace.End.Advice != nil || trace.End.Decision.Tracking == nil {
		t.Errorf("%v, and it ends with %+v", err, trace.End)
	}
}

// BenchmarkEndlessRun extends a tracker's run 100 updates at a time, with a drag in each. It compares
// the last 10,000 of 100,000 updates with the second.
func BenchmarkEndlessRun(b *testing.B) {
	for b.Loop() {
		loop := startLoop(b, trackedPanel)
		var took, held []float64
		for done := 0; done < maxUpdates; {
			began := time.Now()
			for range 100 {
				if err := loop.Extend(done+100, setPlant(done, "optimum", []float64{22 + 3*math.Sin(float64(done))})); err != nil {
					b.Fatal(err)
				}
				for ; loop.Step(); done++ {
				}
			}
			took = append(took, time.Since(began).Seconds())
			var memory runtime.MemStats
			runtime.GC()
			runtime.ReadMemStats(&memory)
			held = append(held, float64(memory.HeapAlloc))
		}
		runtime.KeepAlive(loop)
		b.ReportMetric(took[9]/took[1], "time-late/early")
		b.ReportMetric((held[9]-held[4])/held[4], "growth-late/early")
		b.ReportMetric(held[9]/maxUpdates, "B-kept/update")
	}
}
