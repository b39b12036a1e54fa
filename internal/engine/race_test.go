package engine

import (
	"fmt"
	"slices"
	"testing"

	"github.com/kbesc/kbesc/esc"
)

func TestTheSinusoidRacesOnlyWhenChosenAndThenInPlantTime(t *testing.T) {
	for _, s := range standingsOf(t, `{"updates":3}`) {
		if s.Kind == esc.Sinusoidal || s.Times != nil || s.Incurred != nil {
			t.Errorf("a released race has changed: %+v", s)
		}
	}
	var needed []float64
	for _, s := range standingsOf(t, `{"controller":{"kind":"sinusoidal"}}`) {
		if needed = append(needed, s.Times[s.Reached-1]); !slices.IsSorted(s.Incurred) || len(s.Incurred) != len(s.Times) {
			t.Errorf("%+v", s)
		}
	}
	if want := []float64{680, 240, 40, 130}; !slices.Equal(needed, want) {
		t.Errorf("plant times %v, want %v", needed, want)
	}
}

func TestRivalsMeetTheWetRoadWhenTheSinusoidDoes(t *testing.T) {
	var earlier *race
	for _, after := range []int{2, 20} {
		r := finishedRace(t, fmt.Sprintf(`{"plant":{"kind":"braking"},"controller":{"kind":"sinusoidal"},"events":[{"afterUpdate":%d,"set":{"plant":{"wet":1}}}]}`, after), earlier)
		for _, loop := range r.everyone() {
			trace := loop.Trace()
			// An update of two holds may straddle the moment.
			if late := trace.Updates[trace.Scenario.Events[0].AfterUpdate-1].Time - 0.5*float64(after); late < 0 || late > 0.5 {
				t.Errorf("%s meets it %g s late", trace.Scenario.Controller.Kind, late)
			}
		}
		earlier = r
	}
}
