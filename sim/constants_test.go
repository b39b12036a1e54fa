package sim_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/kbesc/kbesc/sim"
)

func TestNamesStandForTheirNumbers(t *testing.T) {
	const rest = `"controller":{"kind":"standard","start":[0],"gain":0.2,"wait":2},"updates":6,"events":[{"afterUpdate":3,"set":{"plant":%s}}]}`
	named := `{"plant":{"kind":"formula","constants":{"k":3,"tau":2,"best":1},"output":"(level-best)^2",
		"states":[{"name":"level","unit":"m","rate":"k*(u-level)/tau"}]},` + fmt.Sprintf(rest, `{"constants":{"best":4}}`)
	plain := `{"plant":{"kind":"formula","output":"(x1-1)^2","states":[{"rate":"3*(u-x1)/2"}]},` + fmt.Sprintf(rest, `{"output":"(x1-4)^2"}`)
	trace := run(t, named)
	if got, want := marshal(t, trace.Updates), marshal(t, run(t, plain).Updates); got != want {
		t.Errorf("with names:\n%s\nwith numbers:\n%s", got, want)
	}
	saved := parse(t, marshal(t, trace))
	if info := sim.Describe(saved); saved.Plant.Constants["best"] != 1 || fmt.Sprint(info.Inputs, info.States) != "[{u }] [{level m}]" {
		t.Errorf("saved as %+v", saved.Plant)
	}
}

func TestAMistakenNameIsNamed(t *testing.T) {
	const lag = `"output":"x1^2","states":[{"rate":"k*(u-x1)"}]`
	for _, c := range []struct{ plant, rest, says string }{
		{lag, `,"controller":{"start":[1]}`, "(k, u), not 1; a name is an input unless plant.constants"},
		{lag, `,"controller":{"auto":true,"lower":[0],"upper":[1]}`, "controller.lower: the formula has 2 inputs (k, u)"},
		{lag + `,"names":{"inputs":[{"name":"u"}]}`, ``, `unknown name "k"`},
		{`"output":"k*theta1"`, ``, "no constant of that name"},
		{lag + `,"constants":{"k":1}`, `,"events":[{"afterUpdate":1,"set":{"plant":{"constants":{"K":2}}}}]`, "plant.constants.K: the plant has no such"},
		{lag + `,"constants":{"k":"2"}`, ``, "plant.constants.k: must be a number"},
		{lag + `,"constants":[2]`, ``, "must be an object"},
		{lag + `,"constants":{"x1":2}`, ``, "a state by its number"},
		{lag + `,"constants":{"a b":2}`, ``, "is no name"},
		{lag + `,"constants":{"gain":2,"Gain":3}`, ``, "another constant"},
		{lag + `,"constants":{"k":2,"u":1},"names":{"inputs":[{"name":"u"}]}`, ``, "an input too"},
		{`"output":"u","states":[{"name":"h","rate":"0"},{"name":"h","rate":"0"}]`, ``, "states[1].name"},
	} {
		text := `{"plant":{"kind":"formula",` + c.plant + `}` + c.rest + `}`
		if _, err := sim.Parse([]byte(text)); err == nil || !strings.Contains(err.Error(), c.says) {
			t.Errorf("%s: %v", text, err)
		}
	}
}
