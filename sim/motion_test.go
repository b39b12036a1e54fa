package sim

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
)

// optima runs a scenario, and returns the optimum and the cloud as each update began.
func optima(t *testing.T, text string) (path, cloud []float64) {
	t.Helper()
	s, err := Parse([]byte(text))
	if err != nil {
		t.Fatal(err)
	}
	loop, err := Start(s)
	if err != nil {
		t.Fatal(err)
	}
	for update := 1; loop.Step(); update++ {
		m := loop.Moment(update)
		path, cloud = append(path, m.Optimum[0]), append(cloud, m.Plant.Cloud)
	}
	return path, cloud
}

func movingPanel(plant, rest string) string {
	return fmt.Sprintf(`{"plant": {"kind": "solar", %s}, "controller": {"kind": "standard"}, "updates": 130 %s}`, plant, rest)
}

func TestAMotionKeepsItsMeasures(t *testing.T) {
	const reach = sway * (31 - 5)
	for motion, want := range map[string]struct{ changes, longest float64 }{glide: {129, .25}, weather: {129, .5}, jumps: {4, 2 * reach}, still: {0, 0}} {
		path, _ := optima(t, movingPanel(`"motion": "`+motion+`"`, ""))
		var changes, longest float64
		for i, x := range path[1:] {
			if step := math.Abs(x - path[i]); step > 1e-9 {
				changes, longest = changes+1, max(longest, step)
			}
			if math.Abs(x-path[0]) > reach+1e-9 {
				t.Fatalf("%s strays to %v from %v", motion, x, path[0])
			}
		}
		if changes != want.changes || longest > want.longest {
			t.Errorf("%s changes %v times, by up to %.3g", motion, changes, longest)
		}
	}
}

func TestAMotionFollowsPlantTimeAndTheSeed(t *testing.T) {
	slow, _ := optima(t, movingPanel(`"motion": "weather"`, ""))
	fast, _ := optima(t, movingPanel(`"motion": "weather", "pace": 2, "noise": 1`, ""))
	other, _ := optima(t, movingPanel(`"motion": "weather", "seed": 2`, ""))
	if math.Abs(slow[100]-fast[50]) > 1e-9 || slow[100] == other[100] {
		t.Errorf("the optimum is at %v, at twice the pace %v, and with another seed %v", slow[100], fast[50], other[100])
	}
}

func TestEventsStartPlaceAndStopAMotion(t *testing.T) {
	path, _ := optima(t, movingPanel(`"seed": 1`, `, "events": [{"afterUpdate": 10, "set": {"plant": {"motion": "glide"}}},
		{"afterUpdate": 40, "set": {"plant": {"optimum": [20]}}}, {"afterUpdate": 60, "set": {"plant": {"motion": "still"}}}]`))
	if path[10] != path[0] || path[11] == path[10] || path[40] != 20 || math.Abs(path[41]-20) > .25 || math.Abs(path[60]-path[59]) > .25 || path[129] != path[60] {
		t.Errorf("the optimum goes %.4g", path)
	}
}

func TestCloudsCrossThePanel(t *testing.T) {
	path, cloud := optima(t, movingPanel(`"motion": "clouds", "cloud": 0.1, "pace": 3`, ""))
	if slices.Min(cloud) != .1 || slices.Max(cloud) < .6 || slices.Max(cloud) > .731 || slices.Min(path) == slices.Max(path) {
		t.Errorf("the cloud goes %.2g", cloud)
	}
}

func TestABadMotionIsRefused(t *testing.T) {
	for plant, want := range map[string]string{
		`"motion": "clouds"`:                  "only the solar panel",
		`"motion": "waltz"`:                   "plant.motion",
		`"motion": "glide", "pace": -1`:       "plant.pace",
		`"motion": "glide", "kind": "manual"`: "not simulated",
	} {
		if _, err := Parse([]byte(`{"plant": {` + plant + `}}`)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v", plant, err)
		}
	}
}
