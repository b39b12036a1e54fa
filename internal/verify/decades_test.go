package verify_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/kbesc/kbesc/internal/verify"
	"github.com/kbesc/kbesc/sim"
)

func overDecades(kind string, more object) object {
	controller := object{"kind": kind, "auto": true, "lower": []float64{1e-6 / 3, 1}, "upper": []float64{1, 5e4}, "logarithmic": []bool{true, true}}
	plant := object{"kind": "formula", "output": "(log10(c)+4)^2 + (log10(n)-1)^2", "constrained": []object{{"name": "load", "output": "log10(c/n)"}}}
	for name, value := range more {
		controller[name] = value
	}
	return object{
		"plant": plant, "controller": controller, "measurements": 30, "data": []object{{"theta": []float64{0.01 / 7, 100}, "y": 2.3337981, "constrained": []float64{-4.845098}}},
		"events": []object{{"afterUpdate": 5, "shove": []float64{-1, 77.7}, "measure": []float64{math.Pi / 1e3, 3}}},
	}
}

func TestTracesOverDecadesPass(t *testing.T) {
	for _, kind := range []string{"standard", "kernel", "probing"} {
		for _, more := range []object{
			{}, {"resolution": []float64{0, 2}, "stepsFromLower": true}, {"constraints": []object{{"atMost": -5.2}}}, {"step": "simultaneous", "logarithmic": []bool{true, false}},
			{"auto": false, "start": []float64{0.01, 100}, "gamma": 300, "kernel": object{"sigma": 6}, "gain": 0.2, "muMax": 2, "muMin": 0.01, "dither": 0.1},
		} {
			t.Run(fmt.Sprint(kind, more), func(t *testing.T) {
				if report := accept(t, overDecades(kind, more)); kind == "probing" && report.CertifiedSteps == 0 {
					t.Errorf("%+v", report)
				}
			})
		}
	}
}

func TestAnExperimentOverDecadesPassesWithTheDigitsThatWereTyped(t *testing.T) {
	scenario, readings := overDecades("probing", object{"delta": 0}), []object{}
	delete(scenario, "events")
	delete(scenario, "data")
	for range 9 {
		scenario["plant"] = object{"kind": "manual", "readings": readings}
		next := run(t, scenario).End.Next
		for i := range next {
			_, _ = fmt.Sscan(fmt.Sprintf("%.9g", next[i]), &next[i])
		}
		readings = append(readings, object{"theta": next, "y": math.Pow(math.Log10(next[0])+4, 2) + math.Pow(math.Log10(next[1])-1, 2)})
	}
	if report := accept(t, scenario); report.CertifiedSteps == 0 {
		t.Errorf("%+v", report)
	}
}

func TestATraceOverDecadesFailsAsAPlainOne(t *testing.T) {
	for what, alter := range map[string]func(*sim.Trace){
		"said to be plain": func(trace *sim.Trace) { trace.Scenario.Controller.Logarithmic = nil },
		"made plain later": func(trace *sim.Trace) {
			trace.Scenario.Events[0].Set = &sim.Changes{Controller: object{"logarithmic": nil}}
		},
	} {
		trace := run(t, overDecades("probing", nil))
		alter(&trace)
		if _, err := verify.Trace(encode(t, trace)); err == nil {
			t.Errorf("it passes when %s", what)
		}
	}
}
