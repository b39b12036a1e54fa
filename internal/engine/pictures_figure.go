package engine

import (
	"cmp"
	"fmt"
	"math"

	"github.com/kbesc/kbesc/render"
	"github.com/kbesc/kbesc/render/scene"
	"github.com/kbesc/kbesc/render/svg"
	"github.com/kbesc/kbesc/sim"
)

// A Picture is one figure on a sheet of its own.
type Picture struct {
	Scene         scene.Scene
	Width, Height float64
	Title         string
}

func (p *Picture) svg() string {
	if p == nil {
		return ""
	}
	return svg.Write(&p.Scene, 1, p.Width, p.Height, p.Title)
}

type figureRequest struct {
	ID   int
	Name string
	View render.View
	// Width, if given, is in CSS pixels. The height follows from it.
	Width float64 `json:",omitempty"`
}

func (e *Engine) figure(c figureRequest) (string, error) {
	r, err := e.race(c.ID)
	if err != nil {
		return "", err
	}
	if c.Width != 0 && !(c.Width >= 200 && c.Width <= 5000) {
		return "", fmt.Errorf("width: must be from 200 to 5000 pixels, not %v", c.Width)
	}
	picture, err := r.picture(c.Name, c.View, c.Width, 0)
	return picture.svg(), err
}

// Figure is [Draw] as SVG, which is how the page exports it.
func Figure(s sim.Scenario, everyController bool, name string, view render.View, width, height float64) (string, error) {
	picture, err := Draw(s, everyController, name, view, width, height, func(*sim.Loop) {})
	return picture.svg(), err
}

// A RunFailure says why a run blew up.
type RunFailure string

func (f RunFailure) Error() string { return string(f) }

// Draw runs a scenario, which it shows to watch after each update, and returns one figure. A size of
// 0 is the figure's own. A run that blows up gives a [RunFailure], and the figure of what there is.
func Draw(s sim.Scenario, everyController bool, name string, view render.View, width, height float64, watch func(*sim.Loop)) (*Picture, error) {
	r, err := startRace(s, everyController)
	if err != nil {
		return nil, err
	}
	for r.step() {
		watch(r.run)
	}
	if last := len(r.run.Trace().Updates); view.Update == math.MaxInt {
		view.Update = last
	} else if view.Update < 0 || view.Update > last {
		return nil, fmt.Errorf("there is no update %d: the run has %d", view.Update, last)
	}
	picture, err := r.picture(name, view, width, height)
	if end := r.run.Trace().End; end.Reason == sim.Failed {
		err = RunFailure(end.Message)
	}
	return picture, err
}

func (r *race) picture(name string, view render.View, width, height float64) (*Picture, error) {
	plant := sim.Describe(r.run.Trace().Scenario)
	ownWidth, ownHeight := ownSize(name, len(plant.Inputs), view.Theme)
	width = cmp.Or(width, ownWidth)
	const margin = 6
	composer, free := new(render.Composer), height == 0
	compose := func(to float64) (scene.Scene, render.Layout, error) {
		height, view.Resting = to, true
		view.Slots = []render.Slot{{Name: name, Box: scene.Rect{X: margin, Y: margin, W: width - 2*margin, H: height - 2*margin}}}
		return r.compose(composer, view)
	}
	composed, layout, err := compose(cmp.Or(height, math.Round(ownHeight*width/ownWidth)))
	if free && layout.Height > 0 {
		composed, layout, err = compose(layout.Height + 2*margin)
	}
	if err != nil {
		return nil, err
	}
	if layout.Lacking != "" {
		return nil, fmt.Errorf("the figure %q cannot be drawn. %s", name, layout.Lacking)
	}
	title := fmt.Sprintf("%s: %s", plant.Title, name)
	if name != "result" {
		title += fmt.Sprint(" at update ", view.Update)
	}
	return &Picture{composed, width, height, title}, nil
}

// ownSize is one at which the labels stay readable when the figure fills half a slide.
func ownSize(name string, inputs int, theme string) (width, height float64) {
	switch name {
	case "map":
		return 560, 480
	case "apparatus":
		return 560, 200
	case "result": // the width of a page's text
		return 660, 420
	case "inputs":
		columns := (inputs + 4) / 5
		rows, row := (inputs+columns-1)/columns, 105.0
		if theme == "projector" {
			row = 125
		}
		return max(560, 320*float64(columns)), max(315, 60+row*float64(rows))
	}
	return 560, 315
}
