package sim_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/kbesc/kbesc/esc"
	"github.com/kbesc/kbesc/kernel"
	"github.com/kbesc/kbesc/sim"
)

// Whatever the table allows must run and give a trace that JSON can express, and
// no certificate may be false while the audit finds its assumptions met.
func TestExtremeSettingsRun(t *testing.T) {
	for _, kind := range kernel.Kinds() {
		t.Run(string(kind), func(t *testing.T) { checkExtremeSettings(t, kind) })
	}
}

func checkExtremeSettings(t *testing.T, kind kernel.Kind) {
	var settable []sim.Parameter
	for _, p := range sim.Parameters() {
		if p.Live && p.Path != "plant.cloud" && p.Path != "plant.wet" && p.Path != "controller.kernel.kind" {
			settable = append(settable, p)
		}
	}
	certified := 0
	rapid.Check(t, func(r *rapid.T) {
		scenario := parse(t, `{"updates":12}`).WithKind(rapid.SampledFrom(kinds).Draw(r, "kind"))
		scenario.Controller.Kernel.Kind, scenario.Controller.Gamma = string(kind), 2
		var events []string
		for range rapid.IntRange(1, 8).Draw(r, "changes") {
			p := rapid.SampledFrom(settable).Draw(r, "parameter")
			event := fmt.Sprintf(`{"afterUpdate":%d,"set":%s}`, rapid.IntRange(0, 6).Draw(r, "after"), nested(p.Path, marshal(t, extremeValue(r, p))))
			if s, err := sim.Parse([]byte(`{"events":[` + strings.Join(append(events, event), ",") + `]}`)); err == nil {
				events, scenario.Events = append(events, event), s.Events
			}
		}
		r.Log(events)
		loop := finished(t, scenario)
		marshal(t, loop.Trace())
		for _, u := range loop.Trace().Updates {
			if u.Audit.FalseCertificate && len(u.Audit.Broken) == 0 {
				r.Fatalf("update %d has a false certificate", u.Update)
			}
			if settings := loop.Moment(u.Update).Controller; !slices.Equal(u.Theta, settings.Clip(u.Theta)) {
				r.Fatalf("update %d left the limits", u.Update)
			}
			if u.Kind == esc.KernelUpdate {
				certified++
			}
		}
	})
	if certified == 0 {
		t.Error("no step was certified")
	}
}

func extremeValue(r *rapid.T, p sim.Parameter) any {
	number := func() float64 {
		magnitude := math.Pow(10, float64(rapid.IntRange(-30, 30).Draw(r, "exponent")))
		return rapid.SampledFrom([]float64{magnitude, -magnitude, 0, p.Min, p.Max, p.SliderMin, p.SliderMax, 1e-300}).Draw(r, "number")
	}
	switch p.Type {
	case "boolean":
		return true
	case "choice":
		return rapid.SampledFrom(p.Choices).Draw(r, "choice").Value
	case "vector":
		return []float64{number(), number()}
	}
	return number()
}
