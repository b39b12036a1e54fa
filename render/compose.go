// Package render turns the records of a run into a scene of plain shapes. Package stage draws a
// scene with Ebitengine, and package svg writes it as an image.
//
// These packages are exported for the programs in wasm/. Nothing here decides anything: curves
// come from the run's records and from what package sim can say about any moment of it.
package render

import (
	"fmt"
	"slices"
	"strings"

	"github.com/kbesc/kbesc/render/scene"
	"github.com/kbesc/kbesc/sim"
)

// A Slot is a figure and the box that it fills.
type Slot struct {
	Name string     `json:"name"`
	Box  scene.Rect `json:"box"`
}

// A View says what to show. Its zero value is the start of a run in the light theme.
type View struct {
	Slots []Slot `json:"slots"`
	Theme string `json:"theme"`
	// Update is the update on show; 0 is the start.
	Update int `json:"update"`
	// Resting shows the world as the next update will find it, and Preview the rest of the run.
	Resting bool `json:"resting"`
	Preview bool `json:"preview"`
	// Trial picks, from 1, the trial whose worst function is shown; 0 leaves it to the animation.
	Trial int `json:"trial"`

	Layer     string `json:"layer"` // truth, model, difference or band
	HideTruth bool   `json:"hideTruth"`
	Axes      [2]int `json:"axes"`    // the inputs on the map
	Against   string `json:"against"` // measurements or updates
	// Extent is the map's left, right, bottom and top; nil fits the run.
	Extent *[4]float64 `json:"extent"`
	// Follow keeps the optimizer in the middle. Lag, from 1 to 0, glides there from the update before.
	Follow bool    `json:"follow"`
	Lag    float64 `json:"lag"`
}

// A Layout tells a page how a scene is timed and where its map lies.
type Layout struct {
	Update   int        `json:"update"`
	Seconds  float64    `json:"seconds"`
	HoldEnds []float64  `json:"holdEnds"`
	Map      *MapLayout `json:"map,omitempty"`
}

// A MapLayout relates pixels on the map to inputs.
type MapLayout struct {
	Plot   scene.Rect `json:"plot"`
	Extent [4]float64 `json:"extent"`
	// Axes are the inputs along and up the map. With one input there is only the first.
	Axes []int `json:"axes"`
	// Slice gives the other inputs.
	Slice []float64 `json:"slice"`
	// Handles are the start, the optimizer and the optimum, where they are on show.
	Handles map[string]Handle `json:"handles"`
}

// A Handle is a mark that can be dragged.
type Handle struct {
	X     float64   `json:"x"`
	Y     float64   `json:"y"`
	Theta []float64 `json:"theta"`
}

// A Composer composes scenes. It remembers its last contour, which is the costly part, and the
// marks of its last scene. The zero value is ready to use.
type Composer struct {
	contour contourCache
	marks   []mark
}

var figures = []struct {
	name string
	draw func(*subject, scene.Rect) []*plot
}{
	{"map", (*subject).drawMap},
	{"section", (*subject).drawSection},
	{"bound", (*subject).drawBound},
	{"convergence", (*subject).drawConvergence},
	{"inputs", (*subject).drawInputs},
	{"plant", (*subject).drawPlant},
	{"lyapunov", (*subject).drawLyapunov},
	{"scheme", (*subject).drawScheme},
}

// Compose draws a run beside its rivals, which run the same scenario with other controllers.
func (c *Composer) Compose(run *sim.Loop, rivals []*sim.Loop, view View) (scene.Scene, Layout, error) {
	if view.Theme == "" {
		view.Theme = "light"
	}
	if themes[view.Theme] == nil {
		return scene.Scene{}, Layout{}, fmt.Errorf("unknown theme %q; there are light, dark and projector", view.Theme)
	}
	if !slices.Contains([]string{"", "truth", "model", "difference", "band"}, view.Layer) {
		return scene.Scene{}, Layout{}, fmt.Errorf("unknown layer %q; there are truth, model, difference and band", view.Layer)
	}
	s := newSubject(run, rivals, view, &c.contour)
	composed := scene.Scene{Ground: s.ground}
	for _, slot := range view.Slots {
		i := slices.Index(FigureNames(), slot.Name)
		if i < 0 {
			return scene.Scene{}, Layout{}, fmt.Errorf("unknown figure %q; there are %s", slot.Name, strings.Join(FigureNames(), ", "))
		}
		for _, p := range figures[i].draw(s, slot.Box) {
			composed.Panels = append(composed.Panels, p.Panel)
		}
	}
	c.marks = *s.marks
	return composed, Layout{Update: s.view.Update, Seconds: s.beats.seconds, HoldEnds: s.beats.holdEnds(), Map: s.mapLayout}, nil
}

// FigureNames lists the figures that a slot may hold.
func FigureNames() (names []string) {
	for _, f := range figures {
		names = append(names, f.name)
	}
	return names
}
