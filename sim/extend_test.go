package sim

import (
	"encoding/json"
	"errors"
	"testing"
)

func startLoop(t testing.TB, text string) *Loop {
	t.Helper()
	s, err := Parse([]byte(text))
	if err != nil {
		t.Fatal(err)
	}
	loop, err := Start(s)
	if err != nil {
		t.Fatal(err)
	}
	return loop
}

func setPlant(after int, field string, value any) Event {
	return Event{AfterUpdate: after, Set: &Changes{Plant: map[string]any{field: value}}}
}

var extensible = []string{`"kind": "kernel"`, `"kind": "sinusoidal"`, `"auto": true, "errors": "random", "track": true`}

func TestAnExtendedRunIsThatOfItsScenario(t *testing.T) {
	for _, controller := range extensible {
		loop := startLoop(t, `{"plant": {"kind": "solar", "motion": "clouds", "noise": 0.05}, "controller": {`+controller+`}, "measurements": 6,
			"events": [{"afterUpdate": 14, "shove": [9]}]}`)
		for loop.Step() {
		}
		for turn := range 4 {
			done := len(loop.Trace().Updates)
			for _, events := range [][]Event{
				{setPlant(done+2, "motion", "glide"), setPlant(done, "optimum", []float64{20 + float64(turn)})}, {{AfterUpdate: done, Measure: []float64{15}}},
			} {
				if err := loop.Extend(done+5, events...); err != nil {
					t.Fatal(controller, err)
				}
			}
			for steps := 0; (turn == 3 || steps < 4+turn) && loop.Step(); steps++ {
			}
		}
		live, _ := json.Marshal(loop.Trace())
		again := startLoop(t, string(live))
		for again.Step() {
		}
		if replayed, _ := json.Marshal(again.Trace()); string(live) != string(replayed) || len(loop.Trace().Updates) < 20 {
			t.Errorf("%s: %d updates differ from their replay", controller, len(loop.Trace().Updates))
		}
	}
}

func TestExtendRefusesWhatWouldChangeThePast(t *testing.T) {
	loop := startLoop(t, `{"updates": 3}`)
	for loop.Step() {
	}
	probe := Event{AfterUpdate: 4, Set: &Changes{Controller: map[string]any{"kind": "probing"}}}
	for _, err := range []error{
		loop.Extend(9, setPlant(2, "noise", 1)), loop.Extend(2), loop.Extend(9, probe),
		startLoop(t, `{"controller": {"kind": "probing"}}`).Extend(99), startLoop(t, `{"plant": {"kind": "manual"}}`).Extend(99),
	} {
		if !errors.Is(err, ErrCannotExtend) {
			t.Error(err)
		}
	}
	if err := loop.Extend(9, setPlant(3, "noise", -1)); err == nil || loop.Step() || len(loop.Trace().Scenario.Events) > 0 {
		t.Errorf("a bad event gives %v, and changes the run", err)
	}
}
