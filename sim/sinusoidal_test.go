package sim_test

import (
	"encoding/json"
	"fmt"
	"math"
	"os"
	"reflect"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/kbesc/kbesc/esc"
	"github.com/kbesc/kbesc/internal/score"
	"github.com/kbesc/kbesc/sim"
)

// parabola is a static plant with its least at 2, under a tuning that gets there in 15 updates.
func parabola(plant, controller, rest string) string {
	return fmt.Sprintf(`{"plant":{"kind":"formula","inputs":1,"output":"(theta1-2)^2+1"%s},"controller":{"kind":"sinusoidal","start":[-1],"wait":2,
		"sinusoid":{"amplitude":[0.2],"frequency":[10],"gain":0.1,"highPass":1,"lowPass":2}%s},"updates":15%s}`, plant, controller, rest)
}

func TestSinusoidAgreesWithTheReference(t *testing.T) {
	text, err := os.ReadFile("testdata/classical.json")
	if err != nil {
		t.Fatal(err)
	}
	var cases []struct {
		Name     string
		Scenario json.RawMessage
		Theta    [][]float64
	}
	if err := json.Unmarshal(text, &cases); err != nil || len(cases) == 0 {
		t.Fatal(err)
	}
	for _, c := range cases {
		trace := run(t, string(c.Scenario))
		if len(trace.Updates) != len(c.Theta) {
			t.Fatalf("%s: %d updates, %+v", c.Name, len(trace.Updates), trace.End)
		}
		for i, u := range trace.Updates {
			if off := floats.Distance(u.Theta, c.Theta[i], math.Inf(1)); !(off < 1e-5) {
				t.Errorf("%s, update %d: %v, want %v", c.Name, u.Update, u.Theta, c.Theta[i])
			}
		}
		if size := len(marshal(t, trace.Updates)) / len(c.Theta); size > 2000 {
			t.Errorf("%s: an update takes %d bytes", c.Name, size)
		}
	}
}

// gapLeft returns the share of the starting gap that a run ends with, and whether it stays within the
// score's tolerance for its last third.
func gapLeft(loop *sim.Loop) (share float64, arrived bool) {
	first := loop.Moment(1)
	goal := score.Find(first)
	course := score.Follow(loop, goal)
	update, arrived := course.Needed(score.Tolerance(first, goal))
	return course.Points[len(course.Points)-1].Gap / course.Points[0].Gap, arrived && 3*update <= 2*len(course.Points)
}

func TestGalleryTuningsArriveWithRoomToSpare(t *testing.T) {
	factors := []float64{1, 0.8, 1.25}
	if testing.Short() {
		factors = factors[:1]
	}
	for _, info := range sim.Gallery() {
		if info.View == nil || info.Constrained != nil {
			continue
		}
		for _, factor := range factors {
			s := parse(t, fmt.Sprintf(`{"plant":{"kind":%q},"controller":{"kind":"sinusoidal"}}`, info.Kind))
			var fair esc.Sinusoid
			if err := json.Unmarshal(info.Sinusoid, &fair); err != nil {
				t.Fatal(info.Kind, err)
			}
			if factor != 1 {
				floats.Scale(factor, fair.Gain)
				s.Controller.Sinusoid.Gain = fair.Gain
			}
			s.Updates *= 3
			if share, arrived := gapLeft(finished(t, s)); !arrived {
				t.Errorf("%s with %g of its gain leaves %.2g of the gap", info.Kind, factor, share)
			}
		}
	}
}

func TestSinusoidTunesItself(t *testing.T) {
	const bowl, square = `"inputs":2,"output":"(theta1-3)^2+3*(theta2-1)^2"`, `"lower":[-5,-5],"upper":[5,5],"start":[-2,-4]`
	const line = `"lower":[0],"upper":[10],"start":[1]`
	for name, c := range map[string][2]string{
		"two lags":       {`"inputs":1,"output":"25-(5-x2)^2","states":[{"rate":"3*(theta1-x1)"},{"rate":"3*(x1-x2)"}]`, line + `,"wait":2,"maximize":true`},
		"a huge level":   {`"inputs":1,"output":"x1","states":[{"rate":"1e6+(theta1-7)^2-x1"}]`, line + `,"wait":3`},
		"a tiny output":  {`"inputs":1,"output":"1e-9*(x4-7)^2","states":[{"rate":"theta1-x1"},{"rate":"x1-x2"},{"rate":"x2-x3"},{"rate":"x3-x4"}]`, line},
		"stiff":          {`"inputs":1,"output":"(x2-7)^2","states":[{"rate":"1e7*(theta1-x1)"},{"rate":"x1-x2"}]`, line},
		"a steep wall":   {`"inputs":1,"output":"exp(theta1)-3*theta1"`, `"lower":[-5],"upper":[12],"start":[11]`},
		"unlike units":   {`"inputs":2,"output":"(theta1/1000-3)^2+(1000*theta2-1)^2"`, `"lower":[0,0],"upper":[5000,0.005]`},
		"noise":          {bowl + `,"noise":5`, square},
		"drift":          {bowl + `,"drift":[-0.004,0.001]`, square},
		"a glide":        {bowl + `,"motion":"glide","pace":0.1`, square},
		"a grid":         {bowl, square + `,"resolution":[1,0.1]`},
		"a fixed input":  {bowl, `"lower":[-5,2],"upper":[5,2],"start":[-2,2]`},
		"best at a side": {`"inputs":2,"output":"theta1+(theta2-1)^2"`, `"lower":[-5,-5],"upper":[5,5],"start":[5,-5]`},
	} {
		loop := finished(t, parse(t, `{"plant":{"kind":"formula",`+c[0]+`},"controller":{"kind":"sinusoidal","auto":true,`+c[1]+`}}`))
		if share, _ := gapLeft(loop); !(share < 3e-3) {
			t.Errorf("%s: %.2g of the gap is left; %s", name, share, loop.Trace().End.Message)
		}
		settings := loop.Trace().Scenario.Controller
		for update := 1; update <= len(loop.Trace().Updates); update += 7 {
			for _, at := range loop.Signals(update) {
				if !reflect.DeepEqual(settings.Clip(at.Theta), at.Theta) {
					t.Fatalf("%s: %v is applied at time %g", name, at.Theta, at.Time)
				}
			}
		}
	}
}

func TestSinusoidThatHasLongRestedFollowsAJump(t *testing.T) {
	trace := run(t, `{"plant":{"scatter":0.005},"controller":{"kind":"sinusoidal","auto":true,"lower":[-7,-7],"upper":[13,9],"start":[-1,-2]},
		"updates":160,"events":[{"afterUpdate":120,"set":{"plant":{"optimum":[8,-2]}}}]}`)
	if theta := last(trace).Theta; math.Hypot(theta[0]-8, theta[1]+2) > 1 {
		t.Errorf("40 updates after the jump it is at %v", theta)
	}
}

func TestSinusoidLeavesALimitAsSoonAsTheSlopeTurns(t *testing.T) {
	trace := run(t, parabola("", `,"lower":[-1],"upper":[0.5]`, `,"events":[{"afterUpdate":12,"set":{"plant":{"output":"(theta1+1)^2"}}}]`))
	if held, left := trace.Updates[11].Theta[0], last(trace).Theta[0]; held != 0.5 || left > 0 {
		t.Errorf("θ̂ rests at %v, and three updates after the change is at %v", held, left)
	}
}

// Cutting a run into more updates must not change it, whatever else is carried from one to the next.
func TestSinusoidIsContinuousAcrossUpdatesAndEvents(t *testing.T) {
	const faster = `"set":{"controller":{"sinusoid":{"frequency":[13]}}}`
	whole := run(t, parabola(`,"drift":[0.05]`, "", `,"events":[{"afterUpdate":3,`+faster+`}]`))
	s := parse(t, parabola(`,"drift":[0.05]`, "", `,"events":[{"afterUpdate":6,`+faster+`},{"afterUpdate":9,"measure":[0]}]`))
	s.Controller.Wait, s.Updates = 1, 30
	halves := finished(t, s).Trace()
	if a, b := last(whole), last(halves); math.Abs(a.Theta[0]-b.Theta[0]) > 1e-6 || a.Time != b.Time || b.Measurements != 0 {
		t.Errorf("%v at time %g, but in halves %v at %g after %d measurements", a.Theta, a.Time, b.Theta, b.Time, b.Measurements)
	}
	// It trails the optimum by its speed over the rate k·f″ of the loop.
	if trail := 2 + 0.05*30 - last(whole).Theta[0]; math.Abs(trail-0.05/0.2) > 0.03 {
		t.Errorf("it trails the drifting optimum by %g", trail)
	}
}

func TestSignalsAreThoseOfTheRun(t *testing.T) {
	loop := finished(t, parse(t, parabola(`,"noise":0.05`, "", `,"events":[{"afterUpdate":7,"shove":[5]}]`)))
	for update, sign := range map[int]float64{3: -1, 10: 1} {
		u, signals := loop.Trace().Updates[update-1], loop.Signals(update)
		end, product, worst := signals[len(signals)-1], 0.0, 0.0
		for _, at := range signals {
			product, worst = product+at.Product[0], max(worst, math.Abs(at.Output-1-math.Pow(at.Theta[0]-2, 2)))
		}
		if math.Abs(end.Centre[0]-u.Theta[0]) > 1e-12 || math.Abs(end.Time-u.Time) > 1e-9 || math.Abs(end.Output-u.Wobble.Output[len(u.Wobble.Output)-1]) > 1e-3 {
			t.Errorf("update %d ends with %+v, but its record is %+v", update, end, u)
		}
		if product*sign <= 0 || worst > 0.05 || worst < 0.03 {
			t.Errorf("update %d: the product sums to %g, and the noise reaches %g", update, product, worst)
		}
	}
}

func TestMeanCostIncludesTheWobble(t *testing.T) {
	s := parse(t, parabola("", "", ""))
	s.Controller.Start, s.Controller.Wait = []float64{2}, math.Pi
	if mean := *last(finished(t, s).Trace()).Audit.MeanCost; math.Abs(mean-1-0.2*0.2/2) > 1e-3 {
		t.Errorf("%g, want 1 + a²/2", mean)
	}
}

func TestControllersHandOverInMidRun(t *testing.T) {
	trace := run(t, `{"updates":9,"events":[{"afterUpdate":3,"set":{"controller":{"kind":"sinusoidal"}}},{"afterUpdate":6,"set":{"controller":{"kind":"standard"}}}]}`)
	for i, u := range trace.Updates {
		if u.Update != i+1 || (u.Kind == esc.SinusoidalUpdate) != (i/3 == 1) || i > 0 && !reflect.DeepEqual(u.From, trace.Updates[i-1].Theta) {
			t.Errorf("update %d: %+v", i+1, u)
		}
	}
	if end := last(trace); end.Time != 10*float64(end.Measurements+3) || end.Samples[3].Time != end.Time {
		t.Errorf("time %g after %d measurements and three waits of wobbling", end.Time, end.Measurements)
	}
}

func TestRivalMeetsEventsAtTheSinusoidsTime(t *testing.T) {
	s := parse(t, `{"controller":{"kind":"standard"},"updates":6,"events":[{"afterUpdate":12,"kick":[1,0]},{"afterUpdate":7,"shove":[0,0]}]}`)
	loop, err := sim.StartBeside(s)
	if err != nil {
		t.Fatal(err)
	}
	for loop.Step() {
	}
	trace := loop.Trace()
	if events := trace.Scenario.Events; events[0].AfterUpdate != 3 || events[1].AfterUpdate != 2 || s.Events[0].AfterUpdate != 12 {
		t.Errorf("with four waits an update, the events came as %+v", events)
	}
	if !reflect.DeepEqual(finished(t, trace.Scenario).Trace(), trace) {
		t.Error("the trace's scenario gives another run")
	}
}

func TestResponseTimeIsTheTimeConstant(t *testing.T) {
	for _, lag := range []float64{0.002, 0.7, 40} {
		loop := finished(t, parse(t, fmt.Sprintf(`{"plant":{"kind":"formula","inputs":1,"output":"x1","states":[{"rate":"(theta1^2-x1)/%g"}]},"controller":{"kind":"sinusoidal"},"updates":1}`, lag)))
		if got := loop.ResponseTime(1); !(math.Abs(got/lag-1) < 0.06) {
			t.Errorf("%g, want %g", got, lag)
		}
	}
}

func TestSinusoidSaysWhatItCannotDo(t *testing.T) {
	for scenario, says := range map[string]string{
		`{"plant":{"kind":"manual"},"controller":{"kind":"sinusoidal"}}`:                                            "controller.kind: the sinusoidal controller moves the inputs and reads the output all the time, so it needs a simulated plant",
		`{"plant":{"kind":"manual"},"events":[{"afterUpdate":1,"set":{"controller":{"kind":"sinusoidal"}}}]}`:       "needs a simulated plant",
		`{"controller":{"kind":"sinusoidal","sinusoid":{"frequency":[1e6,2]}}}`:                                     "controller.sinusoid.frequency: one wait would hold",
		`{"controller":{"kind":"sinusoidal","sinusoid":{"amplitude":[1]}}}`:                                         "controller.sinusoid.amplitude: needs one number for each input",
		`{"controller":{"kind":"sinusoidal","start":[2,2],"lower":[1,1],"upper":[9,9],"logarithmic":[true,false]}}`: "controller.logarithmic: the sinusoidal controller",
		`{"controller":{"kind":"sinusoidal","sinusoid":{"gain":-1}}}`:                                               "controller.sinusoid.gain: must be at least 0",
		`{"plant":{"kind":"formula","inputs":40,"output":"theta1"},"controller":{"kind":"sinusoidal"}}`:             "limited to 32 inputs",
	} {
		if _, err := sim.Parse([]byte(scenario)); err == nil || !strings.Contains(err.Error(), says) {
			t.Errorf("%s: %v", scenario, err)
		}
	}
	if _, err := sim.NewController(parse(t, `{"controller":{"kind":"sinusoidal"}}`)); err == nil || !strings.Contains(err.Error(), "needs a simulated plant") {
		t.Errorf("asked and told: %v", err)
	}
	for name, scenario := range map[string]string{
		"no value":     `{"plant":{"kind":"formula","inputs":1,"output":"sqrt(theta1)"},"controller":{"kind":"sinusoidal","start":[2]},"updates":100}`,
		"far too bold": `{"plant":{"kind":"formula","inputs":1,"output":"theta1^4"},"controller":{"kind":"sinusoidal","sinusoid":{"gain":1e4}}}`,
	} {
		if trace := run(t, scenario); trace.End.Reason != sim.Failed || !strings.Contains(marshal(t, trace), "the loop broke down") {
			t.Errorf("%s: %+v", name, trace.End)
		}
	}
}
