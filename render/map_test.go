package render

import (
	"fmt"
	"image/color"
	"math"
	"slices"
	"testing"

	"github.com/kbesc/kbesc/render/internal/chart"
	"github.com/kbesc/kbesc/render/internal/plot"
	"github.com/kbesc/kbesc/render/scene"
)

var light = plot.Themes["light"]

// painted returns the region that a panel fills with a colour at a phase.
func painted(p scene.Panel, c color.NRGBA, phase float64) (r chart.Region) {
	for _, s := range append(p.StillShapes(), p.MovingAt(phase)...) {
		if s.Kind == scene.Area && s.Color == c {
			r = append(r, s.Points)
		}
	}
	return r
}

func (m *MapLayout) inputsAt(q scene.Point) []float64 {
	return []float64{
		m.Extent[0] + (q.X-m.Plot.X)/m.Plot.W*(m.Extent[1]-m.Extent[0]),
		m.Extent[3] - (q.Y-m.Plot.Y)/m.Plot.H*(m.Extent[3]-m.Extent[2]),
	}
}

// checkRegion solves around a drawn region and all over the map. A covered pixel must have a proved
// point within one pixel, and an uncovered one an unproved point within three.
func checkRegion(t *testing.T, drawn chart.Region, m *MapLayout, proved func(theta []float64) bool) (covered int) {
	t.Helper()
	areas := []scene.Rect{plot.Grown(m.Plot, -4)}
	if drawn != nil {
		areas = append(areas, plot.Grown(drawn.Bounds(), 5))
	}
	for _, area := range areas {
		for i := range 900 {
			q := plot.Pt(area.X+area.W*math.Mod(float64(i)*0.7548776662, 1), area.Y+area.H*math.Mod(float64(i)*0.569840291, 1))
			if !plot.Contains(areas[0], q) {
				continue
			}
			in, radius := drawn.Contains(q), 3.0
			if in {
				covered, radius = covered+1, 1
			}
			agrees := proved(m.inputsAt(q)) == in
			for turn := 0.0; turn < 16 && !agrees; turn++ {
				sin, cos := math.Sincos(turn * math.Pi / 8)
				agrees = proved(m.inputsAt(plot.Pt(q.X+radius*cos, q.Y+radius*sin))) == in
			}
			if !agrees {
				t.Fatalf("at %v the picture says %v, and the cone program does not", m.inputsAt(q), in)
			}
		}
	}
	return covered
}

func TestThePetalIsWhatIsProvedBetterAndSafe(t *testing.T) {
	for _, c := range []struct {
		scenario      string
		with, without []int
	}{
		{`{"updates":7}`, []int{3, 5, 7}, []int{1, 2}},
		{`{"controller":{"kind":"probing"}}`, []int{4, 6}, []int{1, 2}},
		{heated, []int{4, 6}, []int{1}},
	} {
		run := finished(t, c.scenario)
		for _, update := range slices.Concat(c.with, c.without) {
			composed, layout := compose(t, run, View{Update: update, Resting: update%2 == 0, Slots: slots(560, 480, "map")})
			now := run.Moment(update)
			belief := now.Belief()
			safe := func(theta []float64) bool {
				return len(belief.Constraints()) == 0 || belief.Constraints()[0].Excess(theta).Value <= 0
			}
			good := func(theta []float64) bool {
				return belief != nil && belief.Decrease(now.Theta, theta).Value < 0 && safe(theta)
			}
			covered := checkRegion(t, painted(composed.Panels[0], chart.ProvableFill(light).Color, 1), layout.Map, good)
			if want := slices.Contains(c.with, update); (covered > 0) != want || layout.Map.Provable != want {
				t.Errorf("%s, update %d: %d points are covered", c.scenario, update, covered)
			}
			if c.scenario == heated && belief != nil && checkRegion(t, painted(composed.Panels[0], chart.SafeFill(light).Color, 1), layout.Map, safe) == 0 {
				t.Errorf("update %d shows nothing as safe", update)
			}
		}
	}
}

func TestThePetalFollowsGammaAndNewSamples(t *testing.T) {
	width := func(scenario string, update int) float64 {
		view := View{Update: update, Resting: true, Extent: &[4]float64{-5, 7, -6, 5}, Slots: slots(560, 480, "map")}
		composed, _ := compose(t, finished(t, scenario), view)
		return max(painted(composed.Panels[0], chart.ProvableFill(light).Color, 1).Bounds().W, 0)
	}
	before := width(`{"updates":5}`, 5)
	if after := width(`{"updates":5,"events":[{"afterUpdate":4,"set":{"controller":{"gamma":2}}}]}`, 5); !(0 < after && after < 0.5*before) {
		t.Errorf("a greater Γ takes its width from %.0f to %.0f px", before, after)
	}
	if without, with := width(`{"updates":1}`, 1), width(`{"updates":1,"events":[{"afterUpdate":1,"measure":[1,-1]}]}`, 1); without != 0 || with < 50 {
		t.Errorf("a sample downhill takes its width from %.0f to %.0f px", without, with)
	}
}

func TestAPointedMoveGetsItsReason(t *testing.T) {
	published, limited := finished(t, `{"updates":5}`), finished(t, heated)
	for _, c := range []struct {
		update  int
		point   []float64
		figures []string
		want    []string
	}{
		{5, []float64{0.8, -1.2}, []string{"map"}, []string{"proved better"}},
		{5, []float64{4, -3}, []string{"map"}, []string{"not proved", "and ends worse"}},
		{5, []float64{4, -3}, []string{"map", "section"}, []string{"not proved", "this one rises"}},
		{6, []float64{3, 1}, []string{"map", "section"}, []string{"not proved safe", "this one breaks it", "limit 0.7", "heat > 0.7"}},
	} {
		run := published
		if c.update == 6 {
			run = limited
		}
		composed, _ := compose(t, run, View{Update: c.update, Resting: true, Point: c.point, Slots: slots(470, 400, c.figures...)})
		for _, want := range c.want {
			if !slices.Contains(wordsOf(composed), want) {
				t.Errorf("pointing at %v: no %q among %q", c.point, want, wordsOf(composed))
			}
		}
	}
}

func TestALimitCanBeDraggedAndOtherwiseNeverShows(t *testing.T) {
	view := View{Update: 4, Resting: true, LimitRange: &[2]float64{0.2, 1.2}, Slots: slots(470, 330, "map", "section")}
	_, layout := compose(t, finished(t, heated), view)
	if l := layout.Limits; len(l) != 1 || l[0].Range != *view.LimitRange || math.Abs(l[0].Y-l[0].Plot.Y-l[0].Plot.H/2) > 1e-9 {
		t.Errorf("the limit of 0.7 lies at %+v", l)
	}
	composed, layout := compose(t, finished(t, `{"updates":4}`), view)
	if len(composed.Panels) != 2 || layout.Limits != nil || slices.Contains(wordsOf(composed), "proved safe") {
		t.Errorf("without a limit: %+v, %q", layout.Limits, wordsOf(composed))
	}
}

func TestEveryViolationIsRinged(t *testing.T) {
	s := finished(t, heated).Trace().Scenario.WithKind("standard")
	s.Measurements, s.Controller.Dither = 48, 0.5
	run := finishedScenario(t, s)
	var want []scene.Point
	composed, layout := compose(t, run, View{Update: 99, Resting: true, Slots: slots(900, 900, "map")})
	for _, shape := range append(composed.Panels[0].StillShapes(), composed.Panels[0].MovingAt(1)...) {
		if shape.Clip && shape.Ring == light.ViolationRing().Ring {
			want = append(want, shape.Points...)
		}
	}
	count := 0
	for _, u := range run.Trace().Updates {
		for _, v := range u.Audit.Violations {
			count++
			if !slices.ContainsFunc(want, func(q scene.Point) bool {
				at := layout.Map.inputsAt(q)
				return math.Hypot(at[0]-v.Theta[0], at[1]-v.Theta[1]) < 0.05
			}) {
				t.Errorf("no ring at %v", v.Theta)
			}
		}
	}
	if count == 0 {
		t.Error("the standard controller broke no limit")
	}
}

func TestEachLayerHasItsOwnHue(t *testing.T) {
	run, deepest := finished(t, `{"updates":5}`), map[color.NRGBA]bool{}
	for _, layer := range []string{"truth", "difference", "band"} {
		composed, _ := compose(t, run, View{Update: 5, Layer: layer, Slots: slots(400, 400, "map")})
		deepest[slices.MinFunc(composed.Panels[0].Field.Colors, func(a, b color.NRGBA) int { return int(a.G) - int(b.G) })] = true
	}
	if len(deepest) != 3 {
		t.Errorf("the deepest colours are %v", deepest)
	}
}

func TestTheStandardControllerShowsNoModel(t *testing.T) {
	composed, _ := compose(t, finished(t, `{"controller":{"kind":"standard"},"updates":5}`), View{Update: 5, HideTruth: true, Slots: slots(400, 400, "map")})
	if composed.Panels[0].Field.Levels != nil || painted(composed.Panels[0], chart.ProvableFill(light).Color, 1) != nil {
		t.Error("it has a contour or a petal")
	}
}

func TestTheContourIsKeptForTheSamePlantAlone(t *testing.T) {
	var c Composer
	levels := func(scenario string) []float32 {
		composed, _, _ := c.Compose(finished(t, scenario), nil, View{Extent: &[4]float64{-5, 5, -5, 5}, Slots: slots(400, 400, "map")})
		return composed.Panels[0].Field.Levels
	}
	first, sameWithOtherGamma := levels(`{"updates":1}`), levels(`{"updates":1,"controller":{"gamma":4}}`)
	if &first[0] != &sameWithOtherGamma[0] {
		t.Error("a change of Γ computed the truth again")
	}
	if slices.Equal(first, levels(`{"updates":1,"plant":{"optimum":[0,0]}}`)) {
		t.Error("a displaced plant has the old contour")
	}
}

func TestAutoFramesTheRanges(t *testing.T) {
	_, layout := compose(t, finished(t, oven), View{Slots: slots(600, 300, "map")})
	for i, want := range []float64{150, 250, 10, 40} {
		if got := layout.Map.Extent[i]; math.Abs(got-want) > []float64{3, 1}[i/2] {
			t.Errorf("the map's extent is %v", layout.Map.Extent)
		}
	}
}

// A plant over decades must look like the same plant over its logarithm, but for the words.
func TestALogarithmicInputIsDrawnAsItsLogarithmWouldBe(t *testing.T) {
	const scenario = `{"plant":{"kind":"formula","output":"-exp(-((%[1]s-3)^2%[2]s)/50)","names":{"inputs":[%[3]s]}},"updates":3,
		"controller":{"start":[%[4]s],"lower":[%[5]s],"upper":[%[6]s],"logarithmic":%[7]s}}`
	for _, c := range []struct{ logarithmic, byHand string }{
		{fmt.Sprintf(scenario, "log10(theta1)", "", `{"name":"c"}`, "0.01", "1e-6", "1e9", "[true]"), fmt.Sprintf(scenario, "theta1", "", `{"name":"c"}`, "-2", "-6", "9", "null")},
		{
			fmt.Sprintf(scenario, "log10(theta1)", "+(theta2-1)^2", `{"name":"c"},{"name":"t"}`, "0.01,-4", "1e-6,-6", "1e9,6", "[true,false]"),
			fmt.Sprintf(scenario, "theta1", "+(theta2-1)^2", `{"name":"c"},{"name":"t"}`, "-2,-4", "-6,-6", "9,6", "null"),
		},
	} {
		logarithmic, byHand := finished(t, c.logarithmic), finished(t, c.byHand)
		for _, name := range []string{"map", "section", "bound", "inputs", "apparatus", "kernel", "models"} {
			view := View{Update: 3, Resting: true, Slots: slots(500, 400, name)}
			got, layout := compose(t, logarithmic, view)
			want, _ := compose(t, byHand, view)
			if apart := furthestApart(got, want); !(apart < 0.5) {
				t.Errorf("%s of %s: marks lie %.1f px apart", name, c.logarithmic, apart)
			}
			if name == "map" && (!slices.Contains(wordsOf(got), "1e9") || !layout.Map.Logarithmic[0] || layout.Map.Handles["start"].Theta[0] != 0.01) {
				t.Errorf("the map has the words %q and the layout %+v", wordsOf(got), layout.Map)
			}
		}
	}
}

// furthestApart returns how far a mark in one scene's plot areas can be from all of its colour in another's.
func furthestApart(a, b scene.Scene) (furthest float64) {
	for i, panel := range a.Panels {
		for _, s := range panel.Shapes {
			for _, q := range s.Points {
				nearest := math.Inf(1)
				for _, other := range b.Panels[i].Shapes {
					if other.Color == s.Color {
						nearest = min(nearest, plot.DistanceToPath(q, append(other.Points[:1:1], other.Points...)))
					}
				}
				if s.Kind != scene.Text && plot.Contains(plot.Grown(panel.Plot, -1), q) {
					furthest = max(furthest, nearest)
				}
			}
		}
	}
	return furthest
}
