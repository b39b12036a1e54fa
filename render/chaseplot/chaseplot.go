// Package chaseplot draws one reading of a chase. It looks back over a fixed number of readings, so
// its work does not grow. Like package render it is exported only for the programs in wasm/.
package chaseplot

import (
	"cmp"
	"fmt"
	"image/color"

	"github.com/kbesc/kbesc/internal/chase"
	"github.com/kbesc/kbesc/render/internal/playback"
	"github.com/kbesc/kbesc/render/internal/plot"
	"github.com/kbesc/kbesc/render/scene"
	"github.com/kbesc/kbesc/sim"
)

// The readings that the plot of the gaps spans, and that a trail does.
const window, trail = 180, 24

// A View says what to draw, and where. A box without a width is left out.
type View struct {
	Reading int        `json:"reading"`
	Theme   string     `json:"theme,omitempty"`
	Arena   scene.Rect `json:"arena"`
	Gaps    scene.Rect `json:"gaps"`
}

// A Layout tells a page where the ranges of the inputs lie.
type Layout struct {
	Plot scene.Rect `json:"plot"`
}

type figure struct {
	*plot.Theme
	frames       []chase.Frame // up to the one on show
	now          *chase.Frame
	plant        sim.PlantInfo
	lower, upper []float64
	maximize     bool
}

// A runner is how one controller is found in a frame, and its colour.
type runner struct {
	of    func(*chase.Frame) *chase.Chaser
	color color.NRGBA
}

func (f figure) runners() (tracker, sinusoid runner) {
	return runner{func(at *chase.Frame) *chase.Chaser { return &at.Tracker }, f.Probing},
		runner{func(at *chase.Frame) *chase.Chaser { return &at.Sinusoid }, f.Sinusoid}
}

// Draw shows a reading that has been taken. As the phase runs, the controllers move there from the one before.
func Draw(c *chase.Chase, v View) (drawn scene.Scene, layout Layout, err error) {
	theme := plot.Themes[cmp.Or(v.Theme, "light")]
	if theme == nil {
		return drawn, layout, fmt.Errorf("unknown theme %q; there are light, dark and projector", v.Theme)
	}
	if v.Reading < 0 || v.Reading > c.Readings() {
		return drawn, layout, fmt.Errorf("the chase has no reading %d", v.Reading)
	}
	settings := &c.Scenario.Controller
	f := figure{theme, c.Frames[:v.Reading+1], &c.Frames[v.Reading], sim.Describe(c.Scenario), settings.Lower, settings.Upper, settings.Maximize}
	drawn.Ground = f.Ground
	if v.Arena.W > 0 {
		p := f.arena(v.Arena)
		drawn.Panels, layout.Plot = append(drawn.Panels, p.Panel), p.Plot
	}
	if v.Gaps.W > 0 {
		drawn.Panels = append(drawn.Panels, f.gaps(v.Gaps).Panel)
	}
	return drawn, layout, nil
}

// gaps plots what each controller lost at each of the latest readings.
func (f figure) gaps(box scene.Rect) *plot.Plot {
	first := max(len(f.frames)-window, 1)
	highest := 0.0
	for _, at := range f.frames[first:] {
		highest = max(highest, at.Tracker.Gap, at.Sinusoid.Gap)
	}
	p := plot.New(f.Theme, box)
	p.Axes(plot.Axis{Span: plot.Between(float64(first-1), float64(first-1+window)), Title: "reading", Whole: true},
		plot.Axis{Span: plot.Between(0, plot.RoundStep(cmp.Or(highest, 1))), Title: playback.Titled(sim.Quantity{Name: "gap to the best", Unit: f.plant.Output.Unit})})
	tracker, sinusoid := f.runners()
	for _, r := range []runner{sinusoid, tracker} {
		var line []scene.Point
		for i := first; i < len(f.frames); i++ {
			line = append(line, p.At(float64(i), r.of(&f.frames[i]).Gap))
		}
		if len(line) > 1 {
			p.Draw(p.Stroke(r.color, 1.5), line...)
		}
	}
	return p
}
