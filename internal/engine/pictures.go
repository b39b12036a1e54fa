package engine

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"

	"github.com/kbesc/kbesc/render"
	"github.com/kbesc/kbesc/render/scene"
	"github.com/kbesc/kbesc/render/svg"
	"github.com/kbesc/kbesc/sim"
)

// A composition is the last scene, kept because the SVG stand-in asks for it again at each phase.
type composition struct {
	key    string
	race   *race
	scene  scene.Scene
	layout render.Layout
}

type sceneCall struct {
	ID   int
	View json.RawMessage
	// SVG asks for an image of this size and phase, instead of shapes for the stage.
	SVG *struct{ Width, Height, Phase float64 }
}

func (e *Engine) scene(c sceneCall) (any, error) {
	r, err := e.race(c.ID)
	if err != nil {
		return nil, err
	}
	key := fmt.Sprint(len(r.run.Trace().Updates), r.run.Trace().End == nil, string(c.View))
	if e.composed.race != r || e.composed.key != key {
		var view render.View
		if err := json.Unmarshal(c.View, &view); err != nil {
			return nil, err
		}
		composed, layout, err := e.composer.Compose(r.run, r.rivals, view)
		if err != nil {
			return nil, err
		}
		e.composed = composition{key, r, composed, layout}
	}
	answer := map[string]any{"layout": e.composed.layout}
	if c.SVG != nil {
		answer["svg"] = svg.Write(&e.composed.scene, c.SVG.Phase, c.SVG.Width, c.SVG.Height, "")
		return answer, nil
	}
	shapes, err := e.composed.scene.MarshalBinary()
	return packed{answer, shapes}, err
}

func (e *Engine) pick(c struct{ X, Y, Radius float64 }) (any, error) {
	return e.composer.Pick(c.X, c.Y, c.Radius), nil
}

type figureCall struct {
	ID   int
	Name string
	View render.View
}

func (e *Engine) figure(c figureCall) (any, error) {
	r, err := e.race(c.ID)
	if err != nil {
		return nil, err
	}
	return r.figure(c.Name, c.View, 0, 0)
}

// Figure runs a scenario and returns one figure as SVG, as the page exports it. A size of 0 is the
// figure's own. A run that blows up gives the figure of what there is, and an error beside it.
func Figure(s sim.Scenario, everyController bool, name string, view render.View, width, height float64) (string, error) {
	r, err := startRace(s, everyController)
	if err != nil {
		return "", err
	}
	for r.step() {
	}
	if last := len(r.run.Trace().Updates); view.Update == math.MaxInt {
		view.Update = last
	} else if view.Update < 0 || view.Update > last {
		return "", fmt.Errorf("there is no update %d: the run has %d", view.Update, last)
	}
	image, err := r.figure(name, view, width, height)
	if end := r.run.Trace().End; err == nil && end.Reason == sim.Failed {
		err = errors.New(end.Message)
	}
	return image, err
}

func (r *race) figure(name string, view render.View, width, height float64) (string, error) {
	// At this size the labels stay readable when the figure fills half a slide.
	if width == 0 {
		width, height = 560, 315
		if name == "map" {
			height = 480
		}
	}
	const margin = 6
	view.Slots = []render.Slot{{Name: name, Box: scene.Rect{X: margin, Y: margin, W: width - 2*margin, H: height - 2*margin}}}
	view.Resting = true
	composed, _, err := new(render.Composer).Compose(r.run, r.rivals, view)
	if err != nil {
		return "", err
	}
	title := fmt.Sprintf("%s: %s at update %d", sim.Describe(r.run.Trace().Scenario).Title, name, view.Update)
	return svg.Write(&composed, 1, width, height, title), nil
}
