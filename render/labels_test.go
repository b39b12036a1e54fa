package render

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/golang/freetype/truetype"
	"golang.org/x/image/font/gofont/goregular"

	"github.com/kbesc/kbesc/esc"
	"github.com/kbesc/kbesc/render/internal/plot"
	"github.com/kbesc/kbesc/render/scene"
	"github.com/kbesc/kbesc/sim"
)

const (
	oven = `{"plant":{"kind":"formula","output":"70-((theta1-205)/20)^2-((theta2-27)/8)^2+0*sqrt(215-theta1)","names":{
		"inputs":[{"name":"TEMPERATURE OF THE SECOND ZONE","unit":"°C"},{"name":"time","unit":"min"}],"output":{"name":"Mean score of the tasting panel","unit":"%"}}},
		"controller":{"auto":true,"maximize":true,"resolution":[5,2],"lower":[150,10],"upper":[250,40]},"measurements":7}`
	heated = `{"plant":{"kind":"formula","output":"-exp(-((theta1-3)^2+(theta2-1)^2)/50)","constrained":[{"name":"heat","output":"exp(-((theta1-4)^2+theta2^2)/50)"}]},
		"controller":{"kind":"probing","start":[-2,-4],"constraints":[{"atMost":0.7,"delta":0.0025,"gamma":1.5,"kernel":{"sigma":5}}]},"measurements":8}`
)

var awkward = []string{
	`{"updates":5}`, `{"controller":{"kind":"probing"}}`, oven, heated,
	`{"plant":{"kind":"solar"},"updates":4}`, `{"plant":{"kind":"fibre"},"updates":2}`, `{"plant":{"kind":"reactor"},"updates":3}`,
	`{"plant":{"kind":"manual"}}`, `{"plant":{"kind":"manual","inputs":1,"readings":[{"theta":[1],"y":-0.5}]}}`,
	`{"plant":{"kind":"formula","inputs":2,"output":"0"},"updates":2}`,
	`{"plant":{"kind":"formula","inputs":1,"output":"1/theta1"},"updates":2}`,
	`{"plant":{"kind":"formula","inputs":2,"output":"theta1^4+theta2^4"}}`,
	`{"plant":{"kind":"formula","output":"1e7+(c*1e12-3)^2+((f-2.40001e9)/1e4)^2"},"controller":{"auto":true,"lower":[1e-12,2.4e9],"upper":[9e-12,2.40004e9]},"updates":5}`,
	`{"plant":{"kind":"formula","output":"(log10(c)+4)^2+log(d/20)^2"},"controller":{"auto":true,"lower":[1e-6,12],"upper":[1,70],"logarithmic":[true,true]},"updates":6}`,
	`{"controller":{"gamma":0.1,"forget":"never","delta":0},"updates":2}`,
	`{"updates":4,"events":[{"afterUpdate":2,"shove":[40,0],"delete":1,"measure":[0,0],"corrupt":{"sample":2,"by":0.5}}]}`,
}

// The page's least boxes: on a phone, and on a projector.
var pageViews = []View{
	{Resting: true, Preview: true, Slots: slices.Concat(slots(344, 200, "map"), slots(190, 84, "apparatus"), slots(290, 190, FigureNames()[1:]...))},
	{Theme: "projector", Layer: "model", Against: "updates", Slots: append(slots(360, 130, "apparatus"), slots(470, 330, FigureNames()...)...)},
}

func rivalsOf(t *testing.T, run *sim.Loop) (rivals []*sim.Loop) {
	s := run.Trace().Scenario
	s.Updates = len(run.Trace().Updates) + 1
	for _, kind := range esc.Kinds() {
		if rival, err := sim.Start(s.WithKind(kind)); err == nil && kind != s.Controller.Kind && s.Plant.Kind != "manual" {
			for rival.Step() {
			}
			rivals = append(rivals, rival)
		}
	}
	return rivals
}

// Labels are measured in the stage's own font, not by the estimate that placed them. As one that has
// no room is left out, the test also asks for those that a reader needs.
func TestNoLabelOverprintsOrIsCutOrMissing(t *testing.T) {
	font, err := truetype.Parse(goregular.TTF)
	if err != nil {
		t.Fatal(err)
	}
	for _, scenario := range awkward {
		run := finished(t, scenario)
		rivals, last := rivalsOf(t, run), len(run.Trace().Updates)
		for i, view := range pageViews {
			var c Composer
			for _, view.Update = range slices.Compact([]int{0, last / 2, last}) {
				composed, layout, err := c.Compose(run, rivals, view)
				if err != nil {
					t.Fatal(err)
				}
				for _, p := range composed.Panels {
					faults := slices.Concat(labelFaults(font, p, 0.1), labelFaults(font, p, 0.5), labelFaults(font, p, 1))
					if j := slices.IndexFunc(layout.Plots, func(s Slot) bool { return s.Box == p.Plot }); j >= 0 && layout.Plots[j].Name != "result" { // whose slices have headings, and share an axis
						faults = append(faults, axisFaults(p)...)
					}
					if len(faults) > 0 {
						t.Errorf("%s, update %d, view %d, box %v: %s", scenario, view.Update, i, p.Box, faults[0])
					}
				}
			}
		}
	}
}

func inkBox(font *truetype.Font, s scene.Shape) scene.Rect {
	width := 0.0
	for _, r := range strings.ReplaceAll(s.Text, "\u0304", "") {
		width += s.Size * float64(font.HMetric(1000, font.Index(r)).AdvanceWidth) / 1000
	}
	at := s.Points[0]
	if s.Upward {
		return scene.Rect{X: at.X - s.Size/2, Y: at.Y - (1-s.Anchor)*width, W: s.Size, H: width}
	}
	return scene.Rect{X: at.X - s.Anchor*width, Y: at.Y - s.Size/2, W: width, H: s.Size}
}

func labelsOf(p scene.Panel, phase float64) []scene.Shape {
	return slices.DeleteFunc(append(p.StillShapes(), p.MovingAt(phase)...), func(s scene.Shape) bool { return s.Kind != scene.Text })
}

func labelFaults(font *truetype.Font, p scene.Panel, phase float64) (faults []string) {
	labels := labelsOf(p, phase)
	lasting := p
	lasting.Shapes = slices.DeleteFunc(slices.Clone(p.Shapes), func(s scene.Shape) bool { return s.Cue.Until > 0 || s.Cue.Motion == scene.Morph })
	for i := range lasting.Shapes {
		lasting.Shapes[i].Tip = scene.NoTip
	}
	shapes := append(lasting.StillShapes(), lasting.MovingAt(phase)...)
	for i, s := range labels {
		ink, room := inkBox(font, s), plot.Grown(p.Box, 0.5)
		if s.Clip {
			room = plot.Grown(p.Plot, 0.5)
		}
		if corners := plot.Corners(ink); !plot.Contains(room, corners[0]) || !plot.Contains(room, corners[3]) {
			faults = append(faults, fmt.Sprintf("%q is cut", s.Text))
		}
		if line := strikingLine(shapes, ink, s); line != nil {
			faults = append(faults, fmt.Sprintf("%q is struck through by a line of the colour %v", s.Text, line.Color))
		}
		if s.Size < 8 {
			faults = append(faults, fmt.Sprintf("%q is only %.1f px", s.Text, s.Size))
		}
		for _, other := range labels[:i] {
			if plot.Overlap(ink, inkBox(font, other)) {
				faults = append(faults, fmt.Sprintf("%q overprints %q", s.Text, other.Text))
			}
		}
	}
	return faults
}

// strikingLine returns a line that shows through a label in the plot area, for want of a patch between them.
func strikingLine(shapes []scene.Shape, ink scene.Rect, label scene.Shape) (line *scene.Shape) {
	middle := plot.Pt(ink.X+ink.W/2, ink.Y+ink.H/2)
	for k, s := range shapes {
		switch {
		case !label.Clip || !s.Clip:
		case s.Kind == scene.Strip && len(s.Points) == 4 && s.Color.A > 200 && plot.Distance(plot.Toward(s.Points[0], s.Points[3], 0.5), middle) < 3:
			line = nil
		case s.Kind == scene.Line:
			for i := 1; i < len(s.Points); i++ {
				if _, _, crosses := plot.ClipSegment(s.Points[i-1], s.Points[i], plot.Grown(ink, -1.5)); crosses {
					line = &shapes[k]
				}
			}
		}
	}
	return line
}

// axisFaults asks for room to read a plot, and for a title and two ticks on each axis that it does not share.
func axisFaults(p scene.Panel) (faults []string) {
	var left, below int
	var titled bool
	for _, s := range labelsOf(p, 1) {
		switch at := s.Points[0]; {
		case s.Clip:
		case s.Upward:
			titled = true
		case at.X < p.Plot.X && s.Anchor == 1:
			left++
		case at.Y > p.Plot.Y+p.Plot.H:
			below++
		}
	}
	if shared := p.Box.Y+p.Box.H-p.Plot.Y-p.Plot.H < 12; !titled || left < 2 || (below < 3 && !shared) {
		faults = append(faults, fmt.Sprintf("the axes have %d and %d labels; y title: %v", below, left, titled))
	}
	if p.Plot.W < 90 || p.Plot.H < 52 {
		faults = append(faults, fmt.Sprintf("the plot is only %.0f × %.0f", p.Plot.W, p.Plot.H))
	}
	return faults
}

func wordsOf(s scene.Scene) (words []string) {
	for _, p := range s.Panels {
		for _, label := range labelsOf(p, 1) {
			words = append(words, label.Text)
		}
	}
	return words
}

func TestTheMapNamesWhatItDraws(t *testing.T) {
	run := finished(t, `{}`)
	rivals := rivalsOf(t, run)
	var c Composer
	for _, update := range []int{5, 9, 25} {
		composed, _, _ := c.Compose(run, rivals, View{Update: update, Resting: true, Preview: true, Slots: slots(470, 400, "map")})
		for _, want := range []string{"optimum", "start", "standard", "probing", "provably better", "to come", "true cost"} {
			if !slices.Contains(wordsOf(composed), want) {
				t.Errorf("update %d lacks %q", update, want)
			}
		}
	}
	composed, _ := compose(t, finished(t, oven), View{Update: 99, Resting: true, Slots: slots(470, 400, "map", "section")})
	for _, want := range []string{"TEMPERATURE OF THE SECOND ZONE (°C)", "time (min)", "Mean score of the tasting panel (%)", "failed"} {
		if !slices.Contains(wordsOf(composed), want) {
			t.Errorf("the oven lacks %q", want)
		}
	}
}

// Until the optimum moves, both controllers follow one diagonal, where a name would label either.
func TestARivalIsNotNamedWhereItSharesThePath(t *testing.T) {
	run := finished(t, `{"updates":14,"events":[{"afterUpdate":12,"set":{"plant":{"optimum":[-1,3]}}}]}`)
	rivals := rivalsOf(t, run)[:1]
	head := rivals[0].Trace().Updates[13].Theta
	for width := 260.0; width <= 500; width += 20 {
		composed, layout, _ := new(Composer).Compose(run, rivals, View{Update: 14, Resting: true, Slots: slots(width, width-20, "map")})
		labels := labelsOf(composed.Panels[0], 1)
		name := labels[slices.IndexFunc(labels, func(s scene.Shape) bool { return s.Text == "standard" })]
		at := layout.Map.inputsAt(name.Points[0])
		if side := at[1] - at[0] + 2; side*(head[1]-head[0]+2) <= 0 {
			t.Errorf("at %v px the name is at %.2f, across the diagonal from its rival at %.2f", width, at, head)
		}
	}
}
