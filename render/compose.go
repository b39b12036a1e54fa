// Package render turns the records of a run into a scene of plain shapes. Package stage draws a
// scene with Ebitengine, and package svg writes it as an image.
//
// These packages are exported for the programs in wasm/. Nothing here decides anything: curves
// come from the run's records and from what package sim can say about any moment of it.
package render

import (
	"cmp"
	"fmt"
	"image/color"
	"slices"
	"strings"

	"github.com/kbesc/kbesc/render/internal/playback"
	"github.com/kbesc/kbesc/render/internal/plot"
	"github.com/kbesc/kbesc/render/scene"
	"github.com/kbesc/kbesc/sim"
)

// A figure holds all that it shows, which its constructor takes from a replay.
type figure interface {
	draw(on sheet) []*plot.Plot
}

var figures = []struct {
	name string
	of   func(*replay) figure
}{
	{"map", newMap},
	{"section", sampled(newSection, nil)},
	{"bound", sampled(newBound, nil)},
	{"convergence", newConvergence},
	{"inputs", newInputs},
	{"plant", sampled(newWaves, newLoop)},
	{"lyapunov", newLyapunov},
	{"scheme", sampled(newScheme, newLoop)},
	{"apparatus", sampled(newApparatus, newWobblingApparatus)},
	{"kernel", sampled(newBumps, nil)},
	{"loop", newLoop},
	{"timescales", newTimescales},
	{"models", newModels},
	{"result", newResult},
}

// FigureNames lists the figures that a slot may hold.
func FigureNames() (names []string) {
	for _, f := range figures {
		names = append(names, f.name)
	}
	return names
}

// A sheet is where a figure draws, and where it notes what the page must know of it.
type sheet struct {
	*plot.Theme
	box    scene.Rect
	layout *Layout
}

func (s sheet) newPlot(legend ...plot.Key) *plot.Plot { return plot.New(s.Theme, s.box, legend...) }

func (s sheet) within(box scene.Rect) sheet {
	s.box = box
	return s
}

// An excuse stands in for a figure that has nothing to show, and says why.
type excuse string

func (e excuse) draw(on sheet) []*plot.Plot {
	p := plot.Blank(on.Theme, on.box)
	p.Note(string(e))
	on.layout.Lacking = string(e)
	return []*plot.Plot{p}
}

// A Composer composes scenes. It remembers the costly parts and the marks of its last scene. The
// zero value is ready to use.
type Composer struct {
	memo  playback.Memo
	marks []plot.Mark
	words []plot.Word
}

// Compose draws a run beside its rivals, which run the same scenario with other controllers.
func (c *Composer) Compose(run *sim.Loop, rivals []*sim.Loop, view View) (scene.Scene, Layout, error) {
	theme, err := themeNamed(view.Theme)
	if err != nil {
		return scene.Scene{}, Layout{}, err
	}
	if !slices.Contains([]string{"", "truth", "model", "difference", "band"}, view.Layer) {
		return scene.Scene{}, Layout{}, fmt.Errorf("unknown layer %q; there are truth, model, difference and band", view.Layer)
	}
	c.memo.NextScene()
	r := newReplay(run, rivals, view, &c.memo)
	composed := scene.Scene{Ground: theme.Ground}
	layout := Layout{Update: r.view.Update, Seconds: r.shown.Seconds, HoldEnds: r.shown.HoldEnds()}
	c.marks, c.words = nil, nil
	for _, slot := range view.Slots {
		i := slices.Index(FigureNames(), slot.Name)
		if i < 0 {
			return scene.Scene{}, Layout{}, fmt.Errorf("unknown figure %q; there are %s", slot.Name, strings.Join(FigureNames(), ", "))
		}
		for _, p := range figures[i].of(r).draw(sheet{theme, slot.Box, &layout}) {
			p.Finish()
			composed.Panels, c.marks, c.words = append(composed.Panels, p.Panel), append(c.marks, p.Marks...), append(c.words, p.Words...)
			if p.X.Size() > 0 {
				layout.Plots = append(layout.Plots, Slot{slot.Name, p.Plot})
			}
		}
	}
	return composed, layout, nil
}

func themeNamed(name string) (*plot.Theme, error) {
	if theme := plot.Themes[cmp.Or(name, "light")]; theme != nil {
		return theme, nil
	}
	return nil, fmt.Errorf("unknown theme %q; there are light, dark and projector", name)
}

// Palettes returns each theme's colours by name, so that a page can match its figures.
func Palettes() map[string]map[string]color.NRGBA {
	palettes := map[string]map[string]color.NRGBA{}
	for name, t := range plot.Themes {
		palettes[name] = map[string]color.NRGBA{
			"ground": t.Ground, "ink": t.Ink, "muted": t.Muted, "rule": t.Rule, "wash": t.Wash, "accepted": t.Accepted,
			"rejected": t.Rejected, "measured": t.Measured, "model": t.Model, "rival": t.Rival, "probing": t.Probing, "sinusoid": t.Sinusoid,
		}
	}
	return palettes
}
