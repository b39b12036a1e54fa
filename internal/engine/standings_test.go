package engine

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/kbesc/kbesc/sim"
)

func finishedRace(t *testing.T, scenario string, earlier *race) *race {
	t.Helper()
	s, err := sim.Parse([]byte(scenario))
	if err != nil {
		t.Fatal(err)
	}
	r, err := startRace(s, true)
	if err != nil {
		t.Fatal(err)
	}
	for r.adopt(earlier); r.step(); {
	}
	return r
}

func standingsOf(t *testing.T, scenario string) []standing {
	t.Helper()
	return finishedRace(t, scenario, nil).standings(true)
}

func TestARivalIsReusedOnlyIfItWouldDoTheSame(t *testing.T) {
	earlier := finishedRace(t, `{"updates":6}`, nil)
	for change, reused := range map[string]bool{
		`"controller":{"gamma":0.5,"delta":0.1,"kernel":{"sigma":2},"muMax":9}`:       true,
		`"events":[{"afterUpdate":2,"set":{"controller":{"gamma":0.5}}}]`:             true,
		`"events":[{"afterUpdate":2,"set":{"controller":{"gamma":2}},"shove":[0,0]}]`: false,
		`"events":[{"afterUpdate":2,"set":{"controller":{"gain":2}}}]`:                false,
		`"events":[{"afterUpdate":2,"set":{"plant":{"optimum":[0,0]}}}]`:              false,
		`"controller":{"dither":0.5}`:                                                 false,
	} {
		scenario := `{"updates":6,` + change + `}`
		rival, fresh := finishedRace(t, scenario, earlier).rivals[0], finishedRace(t, scenario, nil).rivals[0]
		if (rival == earlier.rivals[0]) != reused || !slices.Equal(rival.Moment(7).Theta, fresh.Moment(7).Theta) {
			t.Errorf("%s: reused is not %v, or it ends elsewhere", change, reused)
		}
	}
}

func TestTheResultsDoNotDependOnWhoIsChosen(t *testing.T) {
	want := map[string]string{"standard": "reached 68, as good from 0", "kernel": "reached 24, as good from 15", "probing": "reached 4, as good from 6"}
	for chosen := range want {
		all := standingsOf(t, fmt.Sprintf(`{"controller":{"kind":%q}}`, chosen))
		for _, s := range all {
			if got := fmt.Sprintf("%s %d, as good from %d", s.Verdict, s.Needed, s.Arrival); got != want[string(s.Kind)] || len(all) != 3 {
				t.Errorf("with %s chosen, %s has %s", chosen, s.Kind, got)
			}
		}
	}
}

func TestEveryPlantGetsAVerdict(t *testing.T) {
	for _, plant := range sim.Gallery() {
		output := map[string]string{"formula": `,"output":"-exp(-theta1^2-theta2^2)"`}[plant.Kind]
		for _, s := range standingsOf(t, fmt.Sprintf(`{"plant":{"kind":%q%s},"updates":3}`, plant.Kind, output)) {
			if (s.Verdict == unscored) != (plant.Kind == "manual") || s.Verdict == pending {
				t.Errorf("%s: %+v", plant.Kind, s)
			}
		}
	}
}

func TestADivergedRunHasNoSuccess(t *testing.T) {
	for _, updates := range []int{3, 25} {
		for _, s := range standingsOf(t, fmt.Sprintf(`{"plant":{"kind":"formula","output":"theta1^2+theta2^2"},"updates":%d}`, updates)) {
			if s.Kind != "probing" && (s.Verdict != diverged || s.Arrival != 0) {
				t.Errorf("after %d updates: %+v", updates, s)
			}
		}
	}
}

func TestARunBeyondALimitHasNoSuccess(t *testing.T) {
	if s := standingsOf(t, `{"plant":{"kind":"williamsOttoConstrained"},"measurements":16}`)[0]; s.Kind != "standard" || s.Verdict != beyondLimit {
		t.Errorf("got %+v", s)
	}
}

func TestAGameIsItsClicks(t *testing.T) {
	e := new(Engine)
	hidden, _ := e.Call("hiddenPlant", []byte(`{"seed":7}`), nil)
	call[any](t, e, "load", strings.Replace(strings.TrimSuffix(string(hidden), "}"), `{"value":{`, `{"id":1,"whole":true,`, 1), "")
	play := func(clicks string) gameReply {
		return call[gameReply](t, e, "game", `{"id":1,"clicks":`+clicks+`}`, "").Value
	}
	if g := play(`[[-1,1],[-1,1]]`); g.Measurements != 2 || g.Turns[0].Free || !g.Turns[1].Free {
		t.Errorf("measuring a better point and moving there gives %+v", g)
	}
	if g := play(`[[-1,1]]`); len(g.Turns) != 1 || g.Arrived {
		t.Errorf("undoing the move gives %+v", g)
	}
	for revealed, truth := range map[string]bool{"false": false, "true": true} {
		view := `{"game":{"clicks":[[-1,1]],"revealed":` + revealed + `},"slots":[{"name":"map","box":{"w":500,"h":400}}]}`
		image := call[sceneReply](t, e, "scene", `{"id":1,"svg":{"width":500,"height":400,"phase":1},"view":`+view+`}`, "").Value.SVG
		if strings.Contains(image, ">optimum<") != truth || strings.Contains(image, ">kernel<") != truth || !strings.Contains(image, ">start<") {
			t.Errorf("revealed is %s, and the map shows otherwise", revealed)
		}
	}
}

func TestLoadingReusesTheRivalOfTheRunThatIsKept(t *testing.T) {
	var e Engine
	for id, scenario := range []string{`{"updates":3}`, `{"updates":3,"controller":{"gamma":2}}`} {
		if _, err := e.load(loadRequest{ID: id + 1, Keep: id, Scenario: []byte(scenario), Whole: true}); err != nil {
			t.Fatal(err)
		}
	}
	if e.runs[1].rivals[0] != e.runs[2].rivals[0] {
		t.Error("the standard controller ran again")
	}
}

func TestALocalBestIsNamed(t *testing.T) {
	const ripples = `"plant":{"kind":"formula","output":"0.1*x^2-cos(2*x)"},"controller":{"auto":true,"lower":[-5],"upper":[5],"start":[3.2]`
	for scenario, by := range map[string]float64{
		`{"plant":{"kind":"wells"}}`: 0.402,
		`{"plant":{"kind":"wells"},"updates":45,"events":[{"afterUpdate":20,"shove":[5,4]}]}`:                               0,
		`{"plant":{"kind":"wells"},"controller":{"start":[5,4]},"updates":45,"events":[{"afterUpdate":20,"shove":[-5,0]}]}`: 0.402,
		`{` + ripples + `,"kind":"standard"}}`: 0.94,
		`{` + ripples + `,"errors":"random"}}`: 0,
	} {
		all := standingsOf(t, scenario)
		if s := all[len(all)-1]; s.Verdict != reached || math.Abs(s.betterBy()-by) > 0.002 {
			t.Errorf("%s: %s, and a better optimum by %g, want %g", scenario, s.Verdict, s.betterBy(), by)
		}
	}
}

func TestAWellThatIsFoundIsNotTakenForItsBottom(t *testing.T) {
	all := standingsOf(t, `{"plant":{"kind":"wells"},"updates":3,"controller":{"gain":1e-9,"muMax":1e-9,"muMin":1e-9},"events":[{"afterUpdate":1,"shove":[4,3]}]}`)
	if s := all[len(all)-1]; s.Verdict != missed || math.Abs(*s.Gap-0.077) > 0.002 {
		t.Errorf("%s, %g short", s.Verdict, *s.Gap)
	}
}

func TestAStartBeyondALimitIsNoYardstick(t *testing.T) {
	all := standingsOf(t, `{"plant":{"kind":"formula","output":"w*h","constrained":[{"output":"w+2*h"}]},
		"controller":{"auto":true,"maximize":true,"lower":[0,0],"upper":[10,10],"start":[4,3],"constraints":[{"atMost":8}]}}`)
	if s := all[len(all)-1]; s.Verdict == diverged || *s.Gap > 0.1 || math.Abs(s.Tolerance-0.004) > 1e-4 {
		t.Errorf("%s, %g short with a tolerance of %g", s.Verdict, *s.Gap, s.Tolerance)
	}
}
