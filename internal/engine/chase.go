package engine

import (
	"encoding/json"
	"runtime/debug"

	"github.com/kbesc/kbesc/esc"
	"github.com/kbesc/kbesc/internal/chase"
	"github.com/kbesc/kbesc/render/chaseplot"
	"github.com/kbesc/kbesc/render/svg"
	"github.com/kbesc/kbesc/sim"
)

// The engine lets its heap grow to five times what is live, which suits short runs. A long chase has a
// worker to itself and keeps every reading, so from this many on it collects sooner.
const longChase, longChaseGCPercent = 700, 50

type chaseRequest struct {
	Scenario json.RawMessage `jsonschema_extras:"tsType=Scenario"`
	// Known is the number of readings taken before. With none the chase begins anew, and if the engine holds another number, it is lost.
	Known int
	// Steps has the changes to the plant before each reading that is to be taken now.
	Steps []map[string]any
	View  chaseplot.View
	// SVG asks for an image of this size, instead of shapes for the stage.
	SVG *struct{ Width, Height float64 } `json:",omitempty"`
}

// A chaseReply has what stood at the reading on show.
type chaseReply struct {
	Reading   int           `json:"reading"`
	Optimum   []float64     `json:"optimum"`
	Happening esc.Happening `json:"happening"`
	// TrackerLost and SinusoidLost are the gap to the best at the inputs applied, summed over plant time.
	TrackerLost  float64          `json:"trackerLost"`
	SinusoidLost float64          `json:"sinusoidLost"`
	Layout       chaseplot.Layout `json:"layout"`
	SVG          string           `json:"svg,omitempty"`
	shapes       []byte
}

// Bytes makes it a [Carrier].
func (r chaseReply) Bytes() []byte { return r.shapes }

// chaseOn takes further readings, and draws one.
func (e *Engine) chaseOn(c chaseRequest) (chaseReply, error) {
	if c.Known == 0 {
		s, err := sim.Parse(c.Scenario)
		if err == nil {
			e.chase, err = chase.Start(s)
		}
		if err != nil {
			return chaseReply{}, err
		}
	}
	if e.chase == nil || e.chase.Readings() != c.Known {
		return chaseReply{}, errLost
	}
	for _, plant := range c.Steps {
		if err := e.chase.Step(plant); err != nil {
			e.chase = nil
			return chaseReply{}, err
		}
	}
	if c.Known < longChase && e.chase.Readings() >= longChase {
		debug.SetGCPercent(longChaseGCPercent)
	}
	drawn, layout, err := chaseplot.Draw(e.chase, c.View)
	if err != nil {
		return chaseReply{}, err
	}
	now := e.chase.Frames[c.View.Reading]
	reply := chaseReply{Reading: c.View.Reading, Optimum: now.Optimum, Happening: now.Happening, TrackerLost: now.Tracker.Lost, SinusoidLost: now.Sinusoid.Lost, Layout: layout}
	if c.SVG != nil {
		reply.SVG = svg.Write(&drawn, 1, c.SVG.Width, c.SVG.Height, "")
		return reply, nil
	}
	reply.shapes, err = drawn.MarshalBinary()
	return reply, err
}
