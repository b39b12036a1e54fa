package render

import (
	"math"

	"github.com/kbesc/kbesc/render/internal/plot"
	"github.com/kbesc/kbesc/render/scene"
	"github.com/kbesc/kbesc/sim"
)

// newWobblingApparatus pictures the plant under the sinusoid, which never holds the knobs still.
func newWobblingApparatus(r *replay) figure {
	const mostFrames = 97
	f := apparatus{Timing: r.shown.Timing, plant: r.plant, knobs: r.axes(), last: math.NaN(), idle: r.view.Update == 0, signals: r.signals(r.view.Update)}
	m := newMotion(r, f, nil)
	if f.poses = m.poses(true); len(f.signals) == 0 {
		return f
	}
	outputs := plot.Spanning()
	for i := range r.trace.Updates {
		if w := r.trace.Updates[i].Wobble; w != nil {
			outputs = outputs.With(w.Output...)
		}
	}
	outputs = outputs.Padded(0.15)
	frames, still := min(len(f.signals), mostFrames), f.poses[0]
	if f.poses = nil; r.view.Resting {
		frames, f.last = 1, f.signals[len(f.signals)-1].Output
	}
	whole := plot.Between(0, 1)
	for i := frames - 1; i >= 0; i-- {
		left := float64(i) / float64(max(frames-1, 1))
		s, pose := f.signals[int(math.Round((1-left)*float64(len(f.signals)-1)))], still
		pose.Inputs, pose.State, pose.Output, pose.Turn = nil, s.Plant, whole.Clamp(outputs.Part(s.Output)), 4*math.Pi*(1-left)
		for input, v := range s.Theta {
			pose.Inputs = append(pose.Inputs, whole.Clamp(m.inputs[input].Part(v)))
		}
		f.poses = append(f.poses, pose)
	}
	return f
}

// traceSignals draws the output through an update of the sinusoid, scaled to fill the track.
func traceSignals(p *plot.Plot, track scene.Rect, signals []sim.Signal) {
	heights := plot.Spanning()
	for _, s := range signals {
		heights = heights.With(s.Output)
	}
	heights = heights.Padded(0)
	var curve []scene.Point
	for i, s := range signals {
		curve = append(curve, plot.Pt(track.X+track.W*float64(i)/float64(len(signals)-1), track.Y+track.H*(1-heights.Part(s.Output))))
	}
	p.Draw(p.Stroke(p.Sinusoid, 1.2).Cued(plot.Between(0, 1).Cue(scene.Sweep)), curve...)
}
