package render

import (
	"fmt"
	"image/color"
	"math"
	"testing"

	"github.com/kbesc/kbesc/render/internal/profile"
	"github.com/kbesc/kbesc/render/scene"
	"github.com/kbesc/kbesc/sim"
)

func finished(t testing.TB, scenario string) *sim.Loop {
	t.Helper()
	s, err := sim.Parse([]byte(scenario))
	if err != nil {
		t.Fatal(err)
	}
	return finishedScenario(t, s)
}

func finishedScenario(t testing.TB, s sim.Scenario) *sim.Loop {
	t.Helper()
	run, err := sim.Start(s)
	if err != nil {
		t.Fatal(err)
	}
	for run.Step() {
	}
	return run
}

func slots(width, height float64, names ...string) (all []Slot) {
	for _, name := range names {
		all = append(all, Slot{name, scene.Rect{W: width, H: height}})
	}
	return all
}

func compose(t testing.TB, run *sim.Loop, view View) (scene.Scene, Layout) {
	t.Helper()
	composed, layout, err := new(Composer).Compose(run, nil, view)
	if err != nil {
		t.Fatal(err)
	}
	return composed, layout
}

func inPlot(p scene.Panel, c color.NRGBA, tip scene.Tip) (found []scene.Shape) {
	for _, s := range p.Shapes {
		if s.Clip && s.Color == c && s.Tip == tip && s.Kind == scene.Line && s.Cue.Until == 0 {
			found = append(found, s)
		}
	}
	return found
}

func TestStepsEndWhereTheRecordsSay(t *testing.T) {
	run := finished(t, `{}`)
	composed, layout := compose(t, run, View{Update: 3, Slots: slots(500, 500, "map")})
	u, m := run.Trace().Updates[2], layout.Map
	for name, c := range map[string]struct {
		shapes []scene.Shape
		theta  []float64
	}{
		"accepted": {inPlot(composed.Panels[0], light.Accepted, scene.ArrowTip), u.Theta},
		"rejected": {inPlot(composed.Panels[0], light.Rejected, scene.CrossTip), u.Trials[0].Theta},
	} {
		if len(c.shapes) != 1 {
			t.Fatalf("%d %s steps, want 1", len(c.shapes), name)
		}
		if end := m.inputsAt(c.shapes[0].Points[1]); math.Hypot(end[0]-c.theta[0], end[1]-c.theta[1]) > 1e-9 {
			t.Errorf("the %s step ends at %v, want %v", name, end, c.theta)
		}
	}
}

func TestTheWorstFunctionExplainsEachVerdict(t *testing.T) {
	run := finished(t, `{}`)
	for update := 2; update <= 9; update++ {
		c := newSection(replayOf(run, View{Update: update})).(section)
		worsts := c.worstFunctions()
		if len(worsts) == 0 {
			t.Fatalf("update %d has no worst function", update)
		}
		for _, w := range worsts {
			if w.X == 0 { // a refused direction: the function must rise through the origin
				i := int(c.Extent.Part(0) * (profile.Points - 1))
				w.Before, w.After = w.Values[i], w.Values[i+1]
			}
			if falls := w.After < w.Before; falls != w.Proved && w.Lasts {
				t.Errorf("update %d: %q goes from %g to %g", update, w.Verdict(false, c.Words()), w.Before, w.After)
			}
		}
	}
}

func TestHiddenTruthLeavesNoTrace(t *testing.T) {
	// Two plants that have given the same readings must look the same.
	const rest = `"controller":{"start":[0,0]},"updates":3,"plant":{"kind":"formula","inputs":2,"output":"-exp(-((theta1-3)^2+theta2^2)/50)`
	var pictures []string
	for _, farAway := range []string{"", " + max(0, theta1^2 + theta2^2 - 2)"} {
		composed, _ := compose(t, finished(t, "{"+rest+farAway+`"}}`), View{Update: 3, HideTruth: true, Slots: slots(400, 300, FigureNames()...)})
		pictures = append(pictures, fmt.Sprint(composed))
	}
	if pictures[0] != pictures[1] {
		t.Error("the pictures differ, so one shows what the controller cannot know")
	}
}

func TestPickGivesASamplesNumbers(t *testing.T) {
	var c Composer
	_, layout, err := c.Compose(finished(t, `{"controller":{"dither":1}}`), nil, View{Update: 1, Resting: true, Slots: slots(500, 500, "map")})
	if err != nil {
		t.Fatal(err)
	}
	m := layout.Map
	start, unit := m.Handles["start"], m.Plot.W/(m.Extent[1]-m.Extent[0])
	if got := c.Pick(start.X-unit+2, start.Y, 5); got == nil || got.Sample != 1 || got.Lines[1] != "θ = (−3, −4)" {
		t.Errorf("picked %+v", got)
	}
	if got := c.Pick(start.X-unit-20, start.Y, 5); got != nil {
		t.Errorf("picked %+v in empty space", got)
	}
}

func BenchmarkCompose(b *testing.B) {
	run := finished(b, `{}`)
	for _, layer := range []string{"truth", "band"} {
		b.Run(layer, func(b *testing.B) {
			for b.Loop() {
				compose(b, run, View{Update: 7, Layer: layer, Slots: slots(500, 400, "map", "section", "convergence")})
			}
		})
	}
}
