package sim_test

import (
	"fmt"
	"reflect"
	"strings"
	"testing"

	"github.com/kbesc/kbesc/sim"
)

func TestInputsAreInferredAndNamed(t *testing.T) {
	for scenario, want := range map[string]string{
		`{"plant":{"kind":"formula","output":"y^2+x^2+z"}}`:                                  "[{x } {y } {z }] {output }",
		`{"plant":{"kind":"formula","output":"temp^2"}}`:                                     "[{temp }] {y }",
		`{"plant":{"kind":"formula","output":"temp^2","inputs":2}}`:                          "[{temp } {θ₂ }] {y }",
		`{"plant":{"kind":"formula","output":"theta3"}}`:                                     "[{θ₁ } {θ₂ } {θ₃ }] {y }",
		`{"plant":{"kind":"formula","output":"theta1"}}`:                                     "[{θ₁ } {θ₂ }] {y }",
		`{"plant":{"kind":"formula","output":"theta"}}`:                                      "[{θ₁ }] {y }",
		`{"plant":{"kind":"formula","output":"x^2","states":[{"rate":"heat-x"}]}}`:           "[{heat }] {y }",
		`{"plant":{"kind":"formula","output":"a","constrained":[{"output":"a+b"}]}}`:         "[{a } {b }] {y }",
		`{"plant":{"kind":"formula","output":"a","names":{"output":{"name":"<b>"}}}}`:        "[{a }] {<b> }",
		`{"plant":{"kind":"manual"},"controller":{"auto":true,"lower":[0],"upper":[1]}}`:     "[{θ₁ }] {y }",
		`{"plant":{"kind":"manual","names":{"inputs":[{"name":"T","unit":"°C"},{},{}]}}}`:    "[{T °C} {θ₂ } {θ₃ }] {y }",
		`{"plant":{"kind":"formula","output":"theta1","names":{"inputs":[{"name":"a b"}]}}}`: "[{a b }] {y }",
	} {
		s := parse(t, scenario)
		if info := sim.Describe(s); fmt.Sprint(info.Inputs, info.Output) != want {
			t.Errorf("%s: %v %v, want %s", scenario, info.Inputs, info.Output, want)
		}
		if again := parse(t, marshal(t, s)); !reflect.DeepEqual(again, s) {
			t.Errorf("%s opens again as %s", scenario, marshal(t, again))
		}
	}
}

func TestNamesKeepTheirPlaces(t *testing.T) {
	loop := finished(t, parse(t, `{"plant":{"kind":"formula","output":"time-temp"},"updates":2,
		"events":[{"afterUpdate":1,"set":{"plant":{"output":"10*temp+time"}}}]}`))
	near(t, "the first formula", loop.Moment(1).Cost([]float64{1, 3}), -2, 0)
	near(t, "the second", loop.Moment(2).Cost([]float64{1, 3}), 31, 0)

	listed := finished(t, parse(t, `{"plant":{"kind":"formula","output":"x-y","names":{"inputs":[{"name":"y"},{"name":"x"}]}},"updates":1}`))
	near(t, "x−y at y = 1, x = 3", listed.Moment(1).Cost([]float64{1, 3}), 2, 0)
}

func TestAConstantTakenForAnInputIsNamedWhenThePlantBlowsUp(t *testing.T) {
	loop := finished(t, parse(t, `{"plant":{"kind":"formula","output":"(x1-2)^2","states":[{"rate":"k*(u-x1)"}]}}`))
	if end := loop.Trace().End; end.Reason != sim.Failed || !strings.Contains(end.Message, "inputs are k, u; a name is an input unless plant.constants") {
		t.Error(end.Message)
	}
}

func TestFormulaInputs(t *testing.T) {
	before := &sim.Names{Inputs: []sim.Quantity{{Name: "y"}, {Name: "Temp"}}}
	for output, want := range map[string]string{
		"a+temp+y": "[y Temp a] <nil>",
		"theta3":   "[θ₁ θ₂ θ₃] <nil>",
		"1":        "[θ₁] <nil>",
		"a+sinx":   `[] plant.output, position 3: unknown name "sinx"; did you mean "sin(x)"?`,
	} {
		if got := fmt.Sprint(sim.FormulaInputs(sim.PlantSettings{Output: output, Inputs: 2, Names: before})); got != want {
			t.Errorf("%s: got %s, want %s", output, got, want)
		}
	}
}

func TestPlantIDFollowsTheCost(t *testing.T) {
	id := func(plant string, update int) string {
		return finished(t, parse(t, `{"updates":1,"plant":{`+plant+`}}`)).Moment(update).PlantID
	}
	seen := map[string]string{}
	for _, plant := range []string{``, `"optimum":[0,0]`, `"drift":[1,0]`, `"kind":"solar"`, `"kind":"solar","cloud":0.5`,
		`"kind":"formula","output":"x-y"`, `"kind":"formula","output":"x-y","names":{"inputs":[{"name":"y"},{"name":"x"}]}`} {
		if other, same := seen[id(plant, 2)]; same {
			t.Errorf("{%s} has the ID of {%s}", plant, other)
		}
		seen[id(plant, 2)] = plant
	}
	if id(`"noise":0.1`, 2) != id(``, 1) {
		t.Error("noise changed the ID")
	}
}
