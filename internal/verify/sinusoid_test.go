package verify_test

import (
	"encoding/json"
	"testing"

	"github.com/kbesc/kbesc/internal/verify"
	"github.com/kbesc/kbesc/sim"
)

func TestSinusoidClaimsNothingAndAgesTheSamples(t *testing.T) {
	s, err := sim.Parse([]byte(`{"controller":{"driftRate":1e-6,"lower":[-9,-9]},"updates":9,"events":[
		{"afterUpdate":2,"set":{"controller":{"kind":"sinusoidal"}}},{"afterUpdate":3,"measure":[0,0]},
		{"afterUpdate":4,"set":{"controller":{"kind":"kernel"}}}]}`))
	if err != nil {
		t.Fatal(err)
	}
	check := func(forge func(*sim.Update)) (verify.Report, error) {
		trace, _ := sim.Run(s)
		forge(&trace.Updates[3])
		text, _ := json.Marshal(trace)
		return verify.Trace(text)
	}
	if report, err := check(func(*sim.Update) {}); err != nil || report.Wobbles != 2 || report.Certificates == 0 {
		t.Errorf("%+v, %v", report, err)
	}
	for name, forge := range map[string]func(*sim.Update){
		"called certified": func(u *sim.Update) { u.Kind = "kernel" },
		"given a bound":    func(u *sim.Update) { u.DecreaseBound = new(-1.0) },
		"out of range":     func(u *sim.Update) { u.Theta = []float64{-10, 0} },
		"too short":        func(u *sim.Update) { u.Time-- },
	} {
		if _, err := check(forge); err == nil || err.(*verify.Failure).Update != 4 {
			t.Errorf("%s: %v", name, err)
		}
	}
}
