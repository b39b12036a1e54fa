package sim_test

import (
	"bytes"
	"encoding/binary"
	"encoding/json"
	"errors"
	"reflect"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/kbesc/kbesc/esc"
	"github.com/kbesc/kbesc/sim"
)

func marshal(t testing.TB, value any) string {
	t.Helper()
	text, err := json.Marshal(value)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

var refusals = []struct{ scenario, want string }{
	{``, "line 1: the scenario is empty"},
	{`[]`, "line 1: a scenario is a JSON object"},
	{`null`, "line 1: a scenario is a JSON object"},
	{"{\n\"updates\": 3,\n}", "line 3: not valid JSON"},
	{"{\r\n\"updates\": 3\r\n}\r\n{}", "line 4: not valid JSON"},
	{"{\n\"updates\": NaN}", "line 2: not valid JSON"},
	{"{\n\"plant\": {", "line 2: not valid JSON"},
	{`{"version":2,"novelty":1}`, "version: this kbesc reads version 1, not 2"},
	{`{"version":2,"scenario":{},"updates":[]}`, "version: this kbesc reads version 1, not 2"},
	{`{"updates":1,"updates":2}`, "updates: is given twice"},
	{`{"data":[{"theta":[0,0],"y":1,"y":2}]}`, "data[0].y: is given twice"},
	{`{"controler":{}}`, `controler: unknown field; the nearest known one is "controller"`},
	{`{"controller":{"mumax":1}}`, `controller.mumax: unknown field; the nearest known one is "muMax"`},
	{`{"controller":{"kernel":{"simga":1}}}`, `controller.kernel.simga: unknown field; the nearest known one is "sigma"`},
	{`{"controller":{"noise":1}}`, `the nearest known one is "plant.noise"`},
	{`{"controller":{"updates":1}}`, `"updates" belongs at the top level`},
	{`{"controller":{"-":1}}`, `controller.-: unknown field`},
	{`{"a\nb":1}`, "a�b: unknown field"},
	{`{"updates":"25"}`, "updates: must be a whole number, not text"},
	{`{"updates":2.5}`, "updates: must be a whole number, not 2.5"},
	{`{"updates":0}`, "updates: must be at least 1"},
	{`{"updates":1e9}`, "updates: is limited to 100000"},
	{`{"updates":1e300}`, "updates: 1e+300 is beyond the limit"},
	{`{"measurements":-4}`, "measurements: must be at least 1"},
	{`{"plant":"paper"}`, "plant: must be an object, not text"},
	{`{"plant":{"kind":"papre"}}`, `plant.kind: unknown value "papre"; choose from paper, `},
	{`{"plant":{"output":"theta1"}}`, `plant.kind: must be "formula", not "paper"`},
	{`{"plant":{"kind":"formula","inputs":0,"output":"1"}}`, "plant.inputs: must be at least 1"},
	{`{"plant":{"inputs":3}}`, "plant.inputs: the paper plant has 2, not 3"},
	{`{"plant":{"optimum":[1]}}`, "plant.optimum"},
	{`{"plant":{"noise":-1}}`, "plant.noise: must be at least 0"},
	{`{"plant":{"drift":[1]}}`, "plant.drift: needs one number for each input: 2, not 1"},
	{`{"plant":{"readings":[{"theta":[0,0],"y":0}]}}`, "plant.readings: only a manual plant"},
	{`{"plant":{"kind":"manual","noise":0.1}}`, "plant.noise: a manual plant is not simulated"},
	{`{"plant":{"kind":"formula","inputs":1000000,"output":"0"}}`, "plant.inputs: is limited to 100"},
	{`{"plant":{"kind":"formula","output":"theta1 + * 2"}}`, "plant.output, position 10: "},
	{`{"controller":{"start":[1,2,3]}}`, "controller.start: needs one number for each input: 2, not 3"},
	{`{"controller":{"start":[1,null]}}`, "controller.start[1]: must not be null"},
	{`{"controller":{"start":[1,"2"]}}`, "controller.start[1]: must be a number, not text"},
	{`{"controller":{"delta":1e999}}`, "controller.delta: the number is too large"},
	{`{"controller":{"maximize":1}}`, "controller.maximize: must be true or false, not 1"},
	{`{"controller":{"rho":1}}`, "controller.rho: must be less than 1"},
	{`{"controller":{"rho":0.99999999}}`, "trials; the limit is 2000"},
	{`{"controller":{"dither":0}}`, "controller.dither: must be greater than 0"},
	{`{"controller":{"muMin":60}}`, "controller.muMin: 60 is above controller.muMax"},
	{`{"controller":{"kernel":{"sigma":[1,2,3]}}}`, "controller.kernel.sigma: needs one number for each input"},
	{`{"controller":{"kernel":{"sigma":[]}}}`, "controller.kernel.sigma: needs one number for each input"},
	{`{"controller":{"lower":[0,0]}}`, "controller.start[0]: -2 is below controller.lower"},
	{`{"controller":{"lower":[-9,1],"upper":[9,0]}}`, "controller.lower[1]: 1 is above controller.upper"},
	{`{"controller":{"variableWait":true,"minWait":20}}`, "controller.minWait: 20 is above"},
	{`{"data":[{"theta":[0,0]}]}`, "data[0].y: is missing"},
	{`{"data":[{"theta":[0,0],"y":0},{"theta":[0],"y":0}]}`, "data[1].theta: needs one number for each input"},
	{`{"data":[{"theta":[0,0],"y":1e300}]}`, "data[0].y: 1e+300 is not a finite number within the limit"},
	{`{"events":[{"shove":[0,0]}]}`, "events[0].afterUpdate: is missing"},
	{`{"events":[{"afterUpdate":1}]}`, "events[0]: needs one of"},
	{`{"events":[{"afterUpdate":-1,"delete":1}]}`, "events[0].afterUpdate: must be at least 0"},
	{`{"events":[{"afterUpdate":1,"kick":[1]}]}`, "events[0].kick: needs one number for each state"},
	{`{"events":[{"afterUpdate":1,"set":{"plant":{"optimun":[0,0]}}}]}`, `events[0].set.plant.optimun: unknown field; the nearest known one is "optimum"`},
	{`{"events":[{"afterUpdate":1,"set":{"plant":{"kind":"wells"}}}]}`, "events[0].set.plant.kind: cannot change"},
	{`{"events":[{"afterUpdate":9,"set":{"controller":{"muMin":5}}},{"afterUpdate":1,"set":{"controller":{"muMax":1}}}]}`, "events[0].set.controller.muMin: 5 is above"},
	{`{"plant":{"kind":"own"}}`, "plant.kind: this plant is written in Go"},
	{`{"plant":{"names":{}}}`, "plant.names: the paper plant has names of its own"},
	{`{"plant":{"kind":"formula","output":"a*b*c","inputs":2}}`, "plant.inputs: the formula has 3 inputs (a, b, c), not 2; a name is an input unless plant.constants gives it a value"},
	{`{"plant":{"kind":"formula","output":"a*b","names":{"inputs":[{"name":"a"},{"name":"c"}]}}}`, `unknown name "b"; this plant has the inputs a, c`},
	{`{"plant":{"kind":"manual","inputs":2,"names":{"inputs":[{"name":"a"}]}}}`, "plant.names.inputs: needs one name for each input: 2, not 1"},
	{`{"plant":{"kind":"manual","names":{"inputs":[{"name":"a"},{"name":"a"}]}}}`, `plant.names.inputs[1]: another input is called "a"`},
	{`{"plant":{"kind":"manual","names":{"output":{"unit":"a\nb"}}}}`, "plant.names.output.unit: must be one line"},
	{`{"controller":{"auto":true}}`, "controller.lower: is missing"},
	{`{"controller":{"auto":true,"lower":[],"upper":[]}}`, "controller.lower: is missing"},
	{`{"controller":{"auto":true,"lower":[0],"upper":[1]}}`, "controller.lower: needs one number for each input: 2, not 1"},
	{`{"events":[{"afterUpdate":1,"set":{"controller":{"auto":true}}}]}`, "events[0].set.controller.lower: is missing"},
	{`{"data":[{"theta":[0,0],"failed":false}]}`, "data[0].y: is missing"},
	{`{"plant":{"constrained":[{"output":"x3"}]}}`, "plant.constrained[0].output, position 1: there is no state"},
	{`{"plant":{"constrained":[{"output":"1","noise":-1}]}}`, "plant.constrained[0].noise: must be at least 0"},
	{`{"plant":{"kind":"manual","constrained":[{"output":"1"}]}}`, "plant.constrained[0]: a manual plant is not simulated"},
	{`{"controller":{"constraints":[{"atMost":1}]}}`, "plant.constrained, which has 0, not 1"},
	{`{"plant":{"kind":"manual","readings":[{"theta":[0,0],"y":0}]},"controller":{"constraints":[{"atMost":1,` + promises + `}]}}`, "plant.readings[0].constrained: needs one number for each constraint: 1, not 0"},
	{`{"data":` + strings.Repeat("[", 500) + strings.Repeat("]", 500) + `}`, "is nested too deeply"},
}

func TestParseNamesTheFault(t *testing.T) {
	for _, c := range refusals {
		_, err := sim.Parse([]byte(c.scenario))
		if _, ok := errors.AsType[*sim.Error](err); !ok || !strings.Contains(err.Error(), c.want) || strings.Contains(err.Error(), "\n") {
			t.Errorf("%.80s: got %v, want %q", c.scenario, err, c.want)
		}
	}
}

func TestParseGivesThePublishedExample(t *testing.T) {
	inUTF16 := func(order binary.AppendByteOrder, text string) string {
		var encoded []byte
		for _, unit := range utf16.Encode([]rune(text)) {
			encoded = order.AppendUint16(encoded, unit)
		}
		return string(encoded)
	}
	const spelledOut = `{"version": 1, "plant": {"kind": "paper", "optimum": [3, 1], "noise": 0, "seed": 1},
		"controller": {"kind": "kernel", "start": [-2, -4], "wait": 10, "dither": 0.01, "gain": 5,
			"kernel": {"kind": "squaredExponential", "sigma": 5}, "delta": 0.0025, "gamma": 1.05,
			"c": 0.0001, "muMin": 0.1, "muMax": 50, "rho": 0.9, "forget": "onConflict"},
		"data": [], "updates": 25.0, "events": []}`
	want := parse(t, `{}`)
	for name, text := range map[string]string{
		"spelled out":     spelledOut,
		"byte-order mark": "\ufeff" + spelledOut,
		"UTF-16 LE":       inUTF16(binary.LittleEndian, "\ufeff"+spelledOut),
		"UTF-16 BE":       inUTF16(binary.BigEndian, "\ufeff"+spelledOut),
		"unmarked UTF-16": inUTF16(binary.LittleEndian, spelledOut),
		"nulls":           `{"plant":null,"controller":{"start":null,"gain":null,"kernel":{"sigma":null}},"data":null,"events":null,"updates":null}`,
		"its trace":       marshal(t, run(t, `{}`)),
	} {
		if got := parse(t, text); !reflect.DeepEqual(got, want) {
			t.Errorf("%s: got %+v, want %+v", name, got, want)
		}
	}
}

func TestDefaultsFollowThePlant(t *testing.T) {
	for _, info := range sim.Gallery() {
		text := `{"plant":{"kind":"` + info.Kind + `"}}`
		if info.Kind == "formula" {
			text = `{"plant":{"kind":"formula","inputs":3,"output":"theta3^2"}}`
		}
		scenario := parse(t, text)
		if got := sim.Describe(scenario); len(got.Inputs) != len(scenario.Controller.Start) || got.Title != info.Title {
			t.Errorf("%s: described as %+v, with start %v", info.Kind, got, scenario.Controller.Start)
		}
		if again := parse(t, marshal(t, scenario)); !reflect.DeepEqual(again, scenario) {
			t.Errorf("%s: reparsed as %+v, want %+v", info.Kind, again, scenario)
		}
	}
	if s := parse(t, `{"plant":{"kind":"manual"},"controller":{"start":[1,2,3]}}`); s.Plant.Inputs != 3 {
		t.Errorf("a start of three numbers gave %d inputs", s.Plant.Inputs)
	}
	unlimited := parse(t, `{"plant":{"kind":"reactor"},"controller":{"lower":null}}`)
	if again := parse(t, marshal(t, unlimited)); again.Controller.Lower != nil || again.Controller.Upper == nil {
		t.Errorf("null should clear the lower limits alone, and for good: %+v", again.Controller)
	}
}

func TestEmptyVectorsAreAbsent(t *testing.T) {
	for _, p := range sim.Parameters() {
		if p.Type != "vector" || p.Path == "controller.start" {
			continue
		}
		empty, absent := nested(p.Path, "[]"), nested(p.Path, "null")
		if got, want := parse(t, empty), parse(t, absent); !reflect.DeepEqual(got, want) {
			t.Errorf("%s parses as %s", empty, marshal(t, got))
		}
		after := func(set string) sim.Moment {
			return finished(t, parse(t, `{"plant":{"kind":"reactor"},"updates":1,"events":[{"afterUpdate":0,"set":`+set+`}]}`)).Moment(1)
		}
		if got, want := after(empty), after(absent); !reflect.DeepEqual(got.Controller, want.Controller) || !reflect.DeepEqual(got.Plant, want.Plant) {
			t.Errorf("after an event that sets %s: %+v", empty, got)
		}
	}
}

func TestSamplesOfATraceServeAsData(t *testing.T) {
	samples := run(t, `{"updates":1}`).Updates[0].Samples
	if s := parse(t, `{"data":`+marshal(t, samples)+`}`); len(s.Data) != 4 || s.Data[3].Y != samples[3].Y {
		t.Errorf("data = %v, want %v", s.Data, samples)
	}
}

func TestStartChecksAScenarioBuiltInGo(t *testing.T) {
	s := parse(t, `{}`)
	s.Events = []sim.Event{{AfterUpdate: 2, Set: &sim.Changes{Plant: map[string]any{"optimum": []float64{0, 4}}}}}
	nearPoint(t, "optimum", finished(t, s).Moment(3).Optimum, []float64{0, 4}, 0)

	s.Data = make([]sim.Reading, esc.MaxSamples+1)
	if _, err := sim.Run(s); err == nil || !strings.Contains(err.Error(), "data: has 100001 samples") {
		t.Errorf("too many samples: %v", err)
	}
	if _, err := sim.Run(sim.Scenario{}); err == nil {
		t.Error("the zero scenario ran")
	}
}

// FuzzParse checks that whatever parses also runs, gives a trace that JSON can
// express, and parses again as itself.
func FuzzParse(f *testing.F) {
	for _, c := range refusals {
		f.Add([]byte(c.scenario))
	}
	f.Add([]byte(everyEvent))
	f.Add([]byte(`{"plant":{"kind":"formula","output":"log(x)+y","constrained":[{"output":"x*y"}]},"controller":{` + ranges + `,"resolution":[1,0],"constraints":[{"atMost":9}]},
		"events":[{"afterUpdate":1,"set":{"controller":{"auto":false,"constraints":[]}}}]}`))
	f.Add([]byte(`{"plant":{"kind":"formula","output":"theta1*theta2","drift":[1e3,0]},"controller":{"kind":"probing","gamma":1e9,"reach":1e-3,"delta":0,"keep":3}}`))
	f.Add([]byte(`{"plant":{"kind":"manual","readings":[{"theta":[-2,-4],"y":1e-9}]},"controller":{"kind":"probing","scale":[1e-9,1e9]}}`))
	f.Fuzz(func(t *testing.T, content []byte) {
		scenario, err := sim.Parse(bytes.Clone(content))
		if err != nil {
			if _, ok := errors.AsType[*sim.Error](err); !ok {
				t.Fatalf("%T is not a *sim.Error", err)
			}
			return
		}
		loop, err := sim.Start(scenario)
		if err != nil {
			t.Fatal(err)
		}
		for range 6 {
			loop.Step()
		}
		if got, want := marshal(t, parse(t, marshal(t, loop.Trace()))), marshal(t, scenario); got != want {
			t.Fatalf("the trace opens as %s, want %s", got, want)
		}
	})
}
