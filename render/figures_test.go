package render

import (
	"fmt"
	"image/color"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/kbesc/kbesc/render/internal/drawing"
	"github.com/kbesc/kbesc/render/internal/playback"
	"github.com/kbesc/kbesc/render/internal/plot"
	"github.com/kbesc/kbesc/render/scene"
	"github.com/kbesc/kbesc/sim"
)

func replayOf(run *sim.Loop, view View) *replay {
	memo := new(playback.Memo)
	memo.NextScene()
	return newReplay(run, nil, view, memo)
}

func TestTheApparatusFollowsTheSimulatedState(t *testing.T) {
	for _, plant := range sim.Gallery() {
		if !drawing.HasOwn(plant.Kind) {
			continue
		}
		run := finished(t, fmt.Sprintf(`{"plant":{"kind":%q},"updates":1}`, plant.Kind))
		waves, poses := run.Waves(1), newApparatus(replayOf(run, View{Update: 1})).(apparatus).poses
		states := waves[len(waves)-1].States
		if last := poses[len(poses)-1]; !slices.Equal(last.State, states[len(states)-1]) {
			t.Errorf("%s ends in the state %v", plant.Kind, last.State)
		}
		// A drawing that did not know the state's length would fall back on its pose at rest.
		f := apparatus{plant: plant, poses: poses[len(poses)-1:], last: math.NaN()}
		on := sheet{light, slots(360, 130, "")[0].Box, new(Layout)}
		driven := f.draw(on)[0].Shapes
		f.poses[0].State = nil
		if reflect.DeepEqual(driven, f.draw(on)[0].Shapes) {
			t.Errorf("the drawing of %s ignores the state", plant.Kind)
		}
	}
}

func TestACertifiedStepSkipsTheWait(t *testing.T) {
	run := finished(t, `{"updates":3}`)
	for update, want := range map[int]string{2: "waited 4 times", 3: "proved: no wait"} {
		if composed, _ := compose(t, run, View{Update: update, Slots: slots(190, 84, "apparatus")}); !slices.Contains(wordsOf(composed), want) {
			t.Errorf("update %d says %q", update, wordsOf(composed))
		}
	}
	poses := newApparatus(replayOf(run, View{Update: 3})).(apparatus).poses
	if first, last := poses[0], poses[len(poses)-1]; last.Inputs[0] <= first.Inputs[0] || last.Output != first.Output || last.Turn != 0 {
		t.Errorf("the knobs alone should turn, from %+v to %+v", first, last)
	}
}

func TestTheKernelFigureGivesTheLeastNorm(t *testing.T) {
	// Bumps that are far apart have the norm of their heights, here √(0.3² + 0.4²).
	for gamma, fits := range map[float64]bool{2: true, 0.45: false} {
		run := finished(t, fmt.Sprintf(`{"plant":{"kind":"formula","inputs":1,"output":"0"},"updates":1,
			"controller":{"start":[0],"kernel":{"sigma":0.5},"delta":0.1,"gamma":%g},"data":[{"theta":[-3],"y":0.4},{"theta":[3],"y":-0.5}]}`, gamma))
		_, layout := compose(t, run, View{Extent: &[4]float64{-5, 5, -1, 1}, Slots: slots(400, 300, "kernel")})
		k := layout.Kernel
		if math.Abs(k.Norm-0.5) > 1e-6 || k.Fits != fits || len(k.Samples) != 2 || math.Abs(k.Samples[1].X-k.Plot.X-0.8*k.Plot.W) > 1e-9 {
			t.Errorf("Γ = %g: %+v", gamma, k)
		}
	}
}

func TestTheConvergencePlotStatesTheToleranceAndWhatEachNeeded(t *testing.T) {
	run := finished(t, `{}`)
	for tolerance, wanted := range map[float64][]string{0: {"within 0.0025", "24", "68"}, 0.02: {"within 0.02", "16"}} {
		composed, _, _ := new(Composer).Compose(run, rivalsOf(t, run), View{Update: 25, Resting: true, Tolerance: tolerance, Slots: slots(470, 300, "convergence")})
		for _, want := range wanted {
			if !slices.Contains(wordsOf(composed), want) {
				t.Errorf("no %q among %q", want, wordsOf(composed))
			}
		}
	}
}

// The paper's Figure 5 has updates 3, 5 and 7, each from a circle to a square on its own model.
func TestTheModelsFigureIsThePapers(t *testing.T) {
	run := finished(t, `{}`)
	f := newModels(replayOf(run, View{Update: 25, Resting: true})).(modelsFigure)
	steps := f.stepsInCut()
	if len(steps) != 3 {
		t.Fatalf("the steps are %v", steps)
	}
	for i, step := range steps {
		m, end := f.models[step.model], f.Point(step.to)
		if m.Update.Update != 3+2*i || math.Hypot(end[0]-m.Theta[0], end[1]-m.Theta[1]) > 0.02 || m.belief.At(end) != run.Moment(3+2*i).Belief().At(end) {
			t.Errorf("update %d ends at %v, and is drawn at %v", m.Update.Update, m.Theta, end)
		}
	}
}

func TestAViolationIsMarkedOnTheCurveOfWhoMadeIt(t *testing.T) {
	run := finished(t, strings.Replace(heated, `"measurements":8`, `"measurements":28`, 1))
	composed, _, _ := new(Composer).Compose(run, rivalsOf(t, run)[:1], View{Update: 99, Resting: true, Slots: slots(470, 260, "convergence")})
	p := composed.Panels[0]
	i := slices.IndexFunc(p.Shapes, func(s scene.Shape) bool { return s.Ring == light.ViolationRing().Ring })
	if i < 0 || !slices.Contains(wordsOf(composed), "beyond a limit") {
		t.Fatalf("no violation is marked among %q", wordsOf(composed))
	}
	distanceTo := func(c color.NRGBA) float64 {
		least := math.Inf(1)
		for _, line := range inPlot(p, c, scene.NoTip) {
			least = min(least, plot.DistanceToPath(p.Shapes[i].Points[0], line.Points))
		}
		return least
	}
	if rival, own := distanceTo(light.Rival), distanceTo(light.Probing); rival > 0.1 || own < 10 {
		t.Errorf("the ring is %.1f px from the standard controller's curve, and %.1f from the run's own", rival, own)
	}
}

func TestNumbersTakeTheirDigitsFromTheirRange(t *testing.T) {
	run := finished(t, `{"plant":{"kind":"formula","output":"5000.25+(f-240000.5)^2","constrained":[{"name":"g","output":"f"}]},"measurements":4,
		"data":[{"theta":[240000],"y":5000.5,"constrained":[240000]}],"controller":{"auto":true,"start":[240000.25],"lower":[240000],"upper":[240001],"constraints":[{"atMost":240000.875}]}}`)
	var c Composer
	composed, _, _ := c.Compose(run, nil, View{Update: 1, Resting: true, Slots: slots(600, 400, "map", "section", "apparatus")})
	words := wordsOf(composed)
	for _, mark := range c.marks {
		words = append(words, mark.Lines()...)
	}
	for _, want := range []string{"f = 240000.25", "g = 240000.25", "= 5000.3125", "limit 240000.875"} {
		if !strings.Contains(strings.Join(words, "\n"), want) {
			t.Errorf("no %q among %q", want, words)
		}
	}
}
