package engine

import (
	"encoding/json"
	"fmt"

	"github.com/kbesc/kbesc/render"
	"github.com/kbesc/kbesc/render/scene"
	"github.com/kbesc/kbesc/render/svg"
	"github.com/kbesc/kbesc/sim"
)

var pictureMethods = map[string]Method{
	"scene":  with((*Engine).scene),
	"figure": with((*Engine).figure),
	"pick":   with((*Engine).pick),
	"cards":  with(cards),
	"chase":  with((*Engine).chaseOn),

	"hiddenPlant": with(hiddenPlant),
	"game":        with((*Engine).game),
}

// A composition is the last scene, kept because the SVG stand-in asks for it again at each phase.
type composition struct {
	key    string
	race   *race
	scene  scene.Scene
	layout render.Layout
}

type sceneRequest struct {
	ID   int
	View json.RawMessage `jsonschema_extras:"tsType=View"`
	// SVG asks for an image of this size and phase, instead of shapes for the stage.
	SVG *struct{ Width, Height, Phase float64 } `json:",omitempty"`
}

type sceneReply struct {
	Layout render.Layout `json:"layout"`
	SVG    string        `json:"svg,omitempty"`
	shapes []byte
}

// Bytes makes it a [Carrier].
func (r sceneReply) Bytes() []byte { return r.shapes }

func (e *Engine) scene(c sceneRequest) (sceneReply, error) {
	r, err := e.race(c.ID)
	if err != nil {
		return sceneReply{}, err
	}
	key := fmt.Sprint(len(r.run.Trace().Updates), r.run.Trace().End == nil, string(c.View))
	if e.composed.race != r || e.composed.key != key {
		var view render.View
		if err := json.Unmarshal(c.View, &view); err != nil {
			return sceneReply{}, err
		}
		composed, layout, err := r.compose(&e.composer, view)
		if err != nil {
			return sceneReply{}, err
		}
		e.composed = composition{key, r, composed, layout}
	}
	reply := sceneReply{Layout: e.composed.layout}
	if c.SVG != nil {
		reply.SVG = svg.Write(&e.composed.scene, c.SVG.Phase, c.SVG.Width, c.SVG.Height, "")
		return reply, nil
	}
	reply.shapes, err = e.composed.scene.MarshalBinary()
	return reply, err
}

// compose draws the race, or a game on its plant, in which every controller is a rival.
func (r *race) compose(with *render.Composer, view render.View) (scene.Scene, render.Layout, error) {
	if view.Game == nil {
		return with.Compose(r.run, r.rivals, view)
	}
	g, err := r.play(view.Game.Clicks)
	if err != nil {
		return scene.Scene{}, render.Layout{}, err
	}
	return with.Compose(g.Run, r.everyone(), view)
}

type cardsRequest struct{ Theme string }

type cardsReply struct {
	Cards []card `json:"cards"`
}

// A card is a small picture of a plant of the gallery, without text.
type card struct {
	Kind string `json:"kind"`
	SVG  string `json:"svg"`
}

func cards(_ *Engine, c cardsRequest) (reply cardsReply, err error) {
	const width, height = 120, 72
	for _, plant := range sim.Gallery() {
		picture, err := render.Card(plant, c.Theme, width, height)
		if err != nil {
			return reply, err
		}
		reply.Cards = append(reply.Cards, card{plant.Kind, svg.Write(&picture, 1, width, height, plant.Title)})
	}
	return reply, nil
}

type pickRequest struct{ X, Y, Radius float64 }

func (e *Engine) pick(c pickRequest) (*render.Pick, error) {
	return e.composer.Pick(c.X, c.Y, c.Radius), nil
}
