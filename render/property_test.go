package render

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"runtime/debug"
	"strings"
	"testing"

	"github.com/kbesc/kbesc/render/internal/playback"
	"github.com/kbesc/kbesc/render/internal/plot"
	"github.com/kbesc/kbesc/render/scene"
	"github.com/kbesc/kbesc/sim"
)

// oddFields has, for some fields of a scenario, values at the edge of what may be accepted.
var oddFields = [][]string{
	{"controller.kind", `"standard"`, `"kernel"`, `"probing"`},
	{"controller.auto", `true`},
	{"controller.scale", `[]`, `null`, `[1e-9,1e9]`, `[2]`},
	{"controller.lower", `[]`, `[-2,-4]`, `[-1e12,-1e-9]`, `[0]`},
	{"controller.upper", `[]`, `[-2,-4]`, `[1e12,1e-9]`, `[40]`},
	{"controller.resolution", `[]`, `[0,1]`, `[3,3]`, `[1e-12]`},
	{"controller.start", `[1e12,1e12]`, `[0,0]`, `[1e-20]`},
	{"controller.gamma", `1e-12`, `1e12`},
	{"controller.delta", `0`, `1e9`},
	{"controller.dither", `1e-9`, `1e6`},
	{"controller.reach", `1e-9`, `1e9`},
	{"controller.muMax", `1e9`},
	{"controller.errors", `"random"`},
	{"controller.scatter", `0`, `1e9`},
	{"controller.maximize", `true`},
	{"controller.keep", `1`},
	{"controller.forget", `"never"`, `"recheck"`},
	{"controller.kernel", `{"sigma":1e-9}`, `{"sigma":1e9}`, `{"sigma":[]}`, `{"kind":"rationalQuadratic"}`},
	{"controller.constraints", `[]`, `[{"atLeast":1e9,"delta":0,"gamma":1,"kernel":{"sigma":1}}]`, `[{"atMost":0,"delta":0.1,"gamma":50,"kernel":{"sigma":9}}]`},
	{"plant.noise", `1e6`},
	{"plant.drift", `[]`, `[1e6,0]`},
	{"data", `[]`, `[{"theta":[0,0],"y":1e20},{"theta":[0,0],"y":0}]`, `[{"theta":[1,1],"failed":true}]`, `[{"theta":[3],"y":0}]`},
	{"events", `[{"afterUpdate":0,"shove":[1e9,0]}]`, `[{"afterUpdate":1,"delete":1,"measure":[0,0]}]`,
		`[{"afterUpdate":1,"set":{"controller":{"scale":[],"kind":"probing"}}}]`, `[{"afterUpdate":2,"set":{"controller":{"constraints":[]}}}]`},
}

var oddPlants = []string{
	`{"plant":{"kind":"paper"},"controller":{"kind":"sinusoidal"}}`,
	`{"plant":{"kind":"braking","wet":1},"controller":{"kind":"sinusoidal","sinusoid":{"amplitude":[1e-20],"frequency":[1e-9],"gain":0}}}`,
	`{"plant":{"kind":"formula","output":"sqrt(x)+0*y"},"controller":{"kind":"sinusoidal","auto":true,"lower":[0,1],"upper":[1,1]}}`,
	`{"plant":{"kind":"formula","output":"sqrt(x)+1/y"},"controller":{"auto":true,"lower":[-1,-1],"upper":[1,1]}}`,
	`{"plant":{"kind":"formula","output":"1e-20*x","constrained":[{"name":"","output":"log(x)"}]},"controller":{"auto":true,"lower":[0],"upper":[3],"constraints":[{"atMost":0.5}]}}`,
	`{"plant":{"kind":"formula","inputs":2,"output":"exp(theta1^2)","constrained":[{"name":"c","output":"theta1"}]}}`,
	`{"plant":{"kind":"manual","readings":[{"theta":[0,0],"failed":true},{"theta":[1,0],"y":2}]}}`,
	`{"plant":{"kind":"formula","inputs":1,"output":"1e25*theta1^3"}}`,
	`{"plant":{"kind":"formula","output":"log(x)^2+y"},"controller":{"auto":true,"lower":[1e-30,1],"upper":[1e30,2],"logarithmic":[true,true]}}`,
	`{"plant":{"kind":"formula","output":"sqrt(x)*y","scatter":0.1,"constrained":[{"name":"c","output":"x+y"}]},
		"controller":{"auto":true,"errors":"random","lower":[-1,-1],"upper":[3,1],"constraints":[{"atMost":1.5}]},"updates":6}`,
}

func oddScenario(random *rand.Rand) []byte {
	gallery := sim.Gallery()
	base := fmt.Sprintf(`{"plant":{"kind":%q}}`, gallery[random.IntN(len(gallery))].Kind)
	if random.IntN(2) == 0 {
		base = oddPlants[random.IntN(len(oddPlants))]
	}
	tree := map[string]any{"updates": 3, "controller": map[string]any{}}
	_ = json.Unmarshal([]byte(base), &tree)
	for range random.IntN(4) {
		field := oddFields[random.IntN(len(oddFields))]
		parent, name := tree, field[0]
		if group, rest, nested := strings.Cut(name, "."); nested {
			parent, name = tree[group].(map[string]any), rest
		}
		parent[name] = json.RawMessage(field[1+random.IntN(len(field)-1)])
	}
	text, _ := json.Marshal(tree)
	return text
}

func oddView(random *rand.Rand, s sim.Scenario) View {
	either := func() bool { return random.IntN(2) == 0 }
	size := [][2]float64{{360, 280}, {360, 280}, {40, 30}, {0, 0}}[random.IntN(4)]
	view := View{
		Update: random.IntN(4), Resting: either(), Preview: either(), HideTruth: random.IntN(4) == 0, Follow: random.IntN(4) == 0,
		Layer: []string{"truth", "model", "difference", "band"}[random.IntN(4)], Axes: [2]int{random.IntN(5), random.IntN(5)},
		Trial: random.IntN(3), Slots: slots(size[0], size[1], FigureNames()...),
	}
	if either() {
		view.Point = playback.Units{Settings: &s.Controller}.Along(s.Controller.Start, s.Controller.Start, random.NormFloat64())
	}
	if random.IntN(5) == 0 {
		view.Extent = &[4]float64{-2.00001, -1.99999, -4e20, 1e-20}
	}
	return view
}

func TestEveryAcceptedScenarioCanBeDrawnInEveryFigure(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for accepted := 0; accepted < 150; {
		text := oddScenario(random)
		s, err := sim.Parse(text)
		if err != nil {
			continue
		}
		accepted++
		view := oddView(random, s)
		if fault := drawingFault(finished(t, string(text)), view); fault != "" {
			view.Slots = view.Slots[:1]
			t.Errorf("%s\n%+v\n%s", text, view, fault)
		}
	}
}

func drawingFault(run *sim.Loop, view View) (fault string) {
	defer func() {
		if cause := recover(); cause != nil {
			fault = fmt.Sprintf("%v\n%s", cause, debug.Stack())
		}
	}()
	composed, layout, err := new(Composer).Compose(run, nil, view)
	if err == nil {
		_, err = json.Marshal(layout) // which refuses NaN
	}
	if err != nil {
		return err.Error()
	}
	for i, p := range composed.Panels {
		for _, s := range append(p.StillShapes(), p.MovingAt(0.6)...) {
			if s.Kind == scene.Text && (strings.Contains(s.Text, "NaN") || strings.Contains(s.Text, "Inf")) {
				return "the label " + s.Text
			}
			for _, q := range s.Points {
				if !plot.Contains(plot.Grown(p.Box, 2e4), q) || !plot.Finite(s.Size) {
					return fmt.Sprintf("panel %d has the shape %.200s", i, fmt.Sprintf("%+v", s))
				}
			}
		}
	}
	return ""
}
