package sim_test

import (
	"math"
	"strings"
	"testing"

	"github.com/kbesc/kbesc/internal/score"
	"github.com/kbesc/kbesc/sim"
)

const sixDecades = `"controller":{"auto":true,"lower":[1e-6],"upper":[1],"logarithmic":[true]`

func TestARunAndItsGoalFindTheLeastOverDecades(t *testing.T) {
	for _, errors := range []string{"bounded", "random"} {
		loop, err := sim.Start(parse(t, `{"plant":{"kind":"formula","output":"(log10(c)+5.5)^2"},`+sixDecades+`,"errors":"`+errors+`"}}`))
		if err != nil {
			t.Fatal(err)
		}
		for loop.Step() {
		}
		result := loop.Result()
		for what, c := range map[string]float64{"the result": result.Theta[0], "its span": result.Inputs[0].Span[1], "the goal": score.Find(loop.Moment(1)).Theta[0]} {
			if math.Abs(math.Log10(c)+5.5) > map[string]float64{"the result": 0.02, "its span": 1, "the goal": 1e-4}[what] {
				t.Errorf("under %s errors %s is at %v", errors, what, c)
			}
		}
		if start := loop.Moment(1).Theta[0]; start != 0.001 {
			t.Errorf("it starts at %v", start)
		}
	}
}

func TestWhatALogarithmicInputCannotBeIsRefusedOnReading(t *testing.T) {
	for rest, want := range map[string]string{
		`"plant":{"kind":"manual","readings":[{"theta":[0],"y":1}]}`:                                          "plant.readings[0].theta[0]: must be above 0",
		`"plant":{"kind":"manual"},"data":[{"theta":[-1],"y":1}]`:                                             "data[0].theta[0]: must be above 0",
		`"plant":{"kind":"manual"},"events":[{"afterUpdate":1,"set":{"controller":{"logarithmic":[false]}}}]`: "cannot change during a run",
		`"plant":{"kind":"manual"},"events":[{"afterUpdate":1,"set":{"controller":{"lower":[0]}}}]`:           "needs a positive range",
	} {
		if _, err := sim.Parse([]byte("{" + sixDecades + "}," + rest + "}")); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v, want %q", rest, err, want)
		}
	}
}
