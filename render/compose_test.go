package render

import (
	"fmt"
	"image/color"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/kbesc/kbesc/render/scene"
	"github.com/kbesc/kbesc/sim"
)

func finished(t testing.TB, scenario string) *sim.Loop {
	t.Helper()
	s, err := sim.Parse([]byte(scenario))
	if err != nil {
		t.Fatal(err)
	}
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
	run, light := finished(t, `{}`), themes["light"]
	composed, layout := compose(t, run, View{Update: 3, Slots: slots(500, 500, "map")})
	u, m := run.Trace().Updates[2], layout.Map
	for name, c := range map[string]struct {
		shapes []scene.Shape
		theta  []float64
	}{
		"accepted": {inPlot(composed.Panels[0], light.accepted, scene.ArrowTip), u.Theta},
		"rejected": {inPlot(composed.Panels[0], light.rejected, scene.CrossTip), u.Trials[0].Theta},
	} {
		if len(c.shapes) != 1 {
			t.Fatalf("%d %s steps, want 1", len(c.shapes), name)
		}
		end := c.shapes[0].Points[1]
		x := m.Extent[0] + (end.X-m.Plot.X)/m.Plot.W*(m.Extent[1]-m.Extent[0])
		y := m.Extent[3] - (end.Y-m.Plot.Y)/m.Plot.H*(m.Extent[3]-m.Extent[2])
		if math.Hypot(x-c.theta[0], y-c.theta[1]) > 1e-9 {
			t.Errorf("the %s step ends at (%g, %g), want %v", name, x, y, c.theta)
		}
	}
}

func TestTheWorstFunctionExplainsEachVerdict(t *testing.T) {
	run := finished(t, `{}`)
	for update := 2; update <= 9; update++ {
		s := newSubject(run, nil, View{Update: update, Theme: "light"}, new(contourCache))
		c := &section{s: s, belief: s.reasoning(s.during), origin: s.update.From, tried: attempts(s.update)}
		c.chosen = c.choose()
		c.profile = profile{extent: c.aim(), point: func(x float64) []float64 { return along(c.origin, c.unit, x) }}
		worsts := c.worstFunctions()
		if len(worsts) == 0 {
			t.Fatalf("update %d has no worst function", update)
		}
		for _, w := range worsts {
			if w.x == 0 { // a refused direction: the function must rise through the origin
				i := int(-c.extent.lo / c.extent.size() * (profilePoints - 1))
				w.before, w.after = w.values[i], w.values[i+1]
			}
			if falls := w.after < w.before; falls != (w.color == s.accepted) && w.verdict != "" {
				t.Errorf("update %d: %q goes from %g to %g", update, w.verdict, w.before, w.after)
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

var awkward = []string{
	`{"updates":5}`, `{"controller":{"kind":"standard"},"updates":2}`, `{"controller":{"kind":"probing"}}`,
	`{"plant":{"kind":"solar"},"updates":4}`, `{"plant":{"kind":"solar"},"controller":{"kind":"probing"},"updates":4}`,
	`{"plant":{"kind":"fibre"},"updates":3}`, `{"plant":{"kind":"reactor"},"updates":3}`,
	`{"plant":{"kind":"manual"}}`, `{"plant":{"kind":"manual","inputs":1,"readings":[{"theta":[1],"y":-0.5}]}}`,
	`{"plant":{"kind":"formula","inputs":2,"output":"0"},"updates":2}`,
	`{"plant":{"kind":"formula","inputs":2,"output":"sqrt(theta1)"},"updates":2}`,
	`{"plant":{"kind":"formula","inputs":1,"output":"1/theta1"},"updates":2}`,
	`{"plant":{"kind":"formula","inputs":2,"output":"theta1^4+theta2^4"}}`,
	`{"controller":{"gamma":0.1,"forget":"never","delta":0},"updates":2}`,
	`{"controller":{"start":[1e12,1e12],"dither":1e-9},"plant":{"kind":"formula","inputs":2,"output":"1e-20*theta1"},"updates":2}`,
	`{"updates":4,"events":[{"afterUpdate":2,"shove":[40,0],"delete":1,"measure":[0,0],"corrupt":{"sample":2,"by":0.5}}]}`,
}

// Every figure of every kind of run keeps its marks finite and its labels in its box.
func TestEveryFigureStaysInItsBox(t *testing.T) {
	views := []View{
		{Resting: true, Preview: true, Slots: slots(340, 220, FigureNames()...)},
		{Layer: "band", Theme: "projector", Follow: true, Lag: 0.5, Against: "updates", Slots: slots(560, 300, FigureNames()...)},
		{Layer: "difference", Axes: [2]int{4, 2}, Extent: &[4]float64{-2.00001, -1.99999, -4.00001, -3.99999}, Slots: slots(400, 400, "map")},
	}
	for _, scenario := range awkward {
		run := finished(t, scenario)
		last := len(run.Trace().Updates)
		for _, update := range slices.Compact([]int{0, min(1, last), last / 2, last}) {
			for i, view := range views {
				view.Update = update
				composed, _ := compose(t, run, view)
				for _, p := range composed.Panels {
					if fault := firstFault(p); fault != "" {
						t.Errorf("%s, update %d, view %d: %s", scenario, update, i, fault)
					}
				}
			}
		}
	}
}

func firstFault(p scene.Panel) string {
	for _, s := range append(p.StillShapes(), p.MovingAt(1)...) {
		for _, q := range s.Points {
			if !holds(grown(p.Box, 2e4), q) {
				return fmt.Sprintf("a mark at %v", q)
			}
			if half := (textWidth(s.Text, s.Size)) * 0.9; s.Kind == scene.Text && !s.Clip && !s.Upward {
				if q.X-s.Anchor*half < p.Box.X-1 || q.X+(1-s.Anchor)*half > p.Box.X+p.Box.W+1 {
					return fmt.Sprintf("%q leaves its box", s.Text)
				}
			}
		}
		if strings.Contains(s.Text, "NaN") || strings.Contains(s.Text, "Inf") {
			return "the label " + s.Text
		}
	}
	return ""
}

func TestTicksAreRound(t *testing.T) {
	for _, c := range []struct {
		axis axis
		want string
	}{
		{axis{span: span{-4.3, 5.1}}, "−4 −2 0 2 4"},
		{axis{span: span{-2.013, -1.987}}, "−2.01 −2.00 −1.99"},
		{axis{span: span{0, 3}, whole: true}, "0 1 2 3"},
		{axis{span: span{0, 4e-6}}, "0 1e−6 2e−6 3e−6 4e−6"},
		{axis{span: span{0.005, 2}, log: true}, "1 0.1 0.01"},
	} {
		var labels []string
		for _, tick := range c.axis.ticks(5) {
			labels = append(labels, tick.label)
		}
		if got := strings.Join(labels, " "); got != c.want {
			t.Errorf("%+v: got %q, want %q", c.axis, got, c.want)
		}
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
