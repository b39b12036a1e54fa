package verify_test

import (
	"errors"
	"slices"
	"testing"

	"github.com/kbesc/kbesc/esc"
	"github.com/kbesc/kbesc/internal/verify"
	"github.com/kbesc/kbesc/sim"
)

func TestRandomScenariosVerifyUnderRandomErrors(t *testing.T) {
	certified := 0
	for seed := range uint64(25) {
		scenario := randomScenario(seed)
		scenario["controller"].(object)["errors"], scenario["controller"].(object)["scatter"] = "random", 0.0005
		certified += accept(t, scenario).CertifiedSteps
	}
	if certified == 0 {
		t.Error("no step was certified")
	}
}

func TestAFittedRunVerifiesFromAStartThatFails(t *testing.T) {
	report := accept(t, object{
		"plant":      object{"kind": "formula", "output": "sqrt(a-0.7)+20*(a-0.9)^2", "scatter": 0.01},
		"controller": object{"auto": true, "errors": "random", "lower": []int{0}, "upper": []int{1}},
	})
	if report.Probable == 0 {
		t.Errorf("%+v", report)
	}
}

func fails(t *testing.T, what string, trace sim.Trace) {
	t.Helper()
	if _, err := verify.Trace(encode(t, trace)); !errors.As(err, new(*verify.Failure)) {
		t.Errorf("%s: error %v", what, err)
	}
}

func TestAPoolMustBeTheOneNamedAndAsWideAsPromised(t *testing.T) {
	scenario := object{"plant": object{"scatter": 0.002}, "controller": object{"errors": "random", "scatter": 0.002}, "updates": 12}
	if report := accept(t, scenario); report.Risk != 0.05 {
		t.Errorf("%+v", report)
	}
	for what, alter := range map[string]func(*sim.Trace){
		"more scatter": func(t *sim.Trace) { t.Scenario.Controller.Scatter *= 1.001 },
		"less risk":    func(t *sim.Trace) { t.Scenario.Controller.Risk /= 1.01 },
		"bounded":      func(t *sim.Trace) { t.Scenario.Controller.Errors = esc.ErrorsBounded },
		"no pool": func(trace *sim.Trace) {
			terms := trace.Updates[len(trace.Updates)-1].ModelWeights
			terms[slices.IndexFunc(terms, func(term esc.Term) bool { return term.Pool > 0 })].Pool = 0
		},
	} {
		trace := run(t, scenario)
		alter(&trace)
		fails(t, what, trace)
	}
}

func TestProbableMovesAndSlopesAreNotPassedOffAsMore(t *testing.T) {
	scenario := object{
		"plant": object{"kind": "formula", "output": "(a-0.8)^2+(b-0.6)^2", "scatter": 0.002, "constrained": []object{{"output": "a+b"}, {"output": "a-b"}}},
		"controller": object{"auto": true, "errors": "random", "lower": []int{0, 0}, "upper": []int{1, 1}, "start": []float64{0.1, 0.1},
			"constraints": []object{{"atMost": 1, "slope": 1.5, "scatter": 0}, {"atLeast": -2}}},
		"measurements": 12,
	}
	if report := accept(t, scenario); report.Probable == 0 || report.CertifiedSteps > 0 || report.SafetyProofs == 0 || report.Fitted == 0 || report.SafetyEstimated {
		t.Errorf("%+v", report)
	}
	move := func(trace *sim.Trace) *sim.Update {
		return &trace.Updates[slices.IndexFunc(trace.Updates, func(u sim.Update) bool { return u.Probable != nil })]
	}
	for what, alter := range map[string]func(*sim.Trace){
		"not probable":  func(t *sim.Trace) { move(t).Probable = nil },
		"a bound":       func(t *sim.Trace) { move(t).DecreaseBound = new(-1.0) },
		"no proof":      func(t *sim.Trace) { move(t).Safety = nil },
		"safer":         func(t *sim.Trace) { move(t).Safety[0].Bound -= 1e-9 },
		"steeper slope": func(t *sim.Trace) { t.Scenario.Controller.Constraints[0].Slope[0] += 1e-6 },
	} {
		trace := run(t, scenario)
		alter(&trace)
		fails(t, what, trace)
	}
}
