package render

import (
	"math"

	"github.com/kbesc/kbesc/render/internal/drawing"
	"github.com/kbesc/kbesc/render/internal/playback"
	"github.com/kbesc/kbesc/render/internal/plot"
	"github.com/kbesc/kbesc/render/scene"
	"github.com/kbesc/kbesc/sim"
)

// A motion gives the pose of the plant at any phase of an update.
type motion struct {
	playback.Timing
	units    playback.Units
	from, to []float64
	waves    []sim.Wave
	read     []sim.Sample
	inputs   []plot.Span
	outputs  plot.Span
	cloud    float64
	wet      float64
	output   float64 // before the update
	state    []float64
}

func newMotion(r *replay, f apparatus, earlier []sim.Wave) motion {
	p := motion{Timing: f.Timing, units: r.shown.Units, from: r.shown.Theta, to: r.present.Theta, waves: f.waves, read: f.read, cloud: r.present.Plant.Cloud, wet: r.present.Plant.Wet, output: f.last}
	if !r.view.Resting {
		p.to = r.shown.Record.Theta
	}
	for input := range p.from {
		p.inputs = append(p.inputs, home(r, input).With(p.units.Decades().In(input, r.trace.Scenario.Controller.Start[input])).Padded(0))
	}
	p.outputs = f.outputs.With(f.last).Padded(0.15)
	if n := len(earlier); n > 0 && len(earlier[n-1].States) > 0 {
		p.state = earlier[n-1].States[len(earlier[n-1].States)-1]
	}
	return p
}

func (p motion) poses(resting bool) (all []drawing.Pose) {
	if resting {
		return []drawing.Pose{p.at(1)}
	}
	frames := min(8+12*p.Holds, 56)
	for i := range frames + 1 {
		all = append(all, p.at(p.Driving().At(float64(i)/float64(frames))))
	}
	return all
}

func (p motion) at(phase float64) drawing.Pose {
	const turning = 0.25 // the part of a hold in which the knobs are shown to turn
	progress := func(s plot.Span) float64 {
		if phase >= s.Hi {
			return 1
		}
		return max(s.Part(phase), 0)
	}
	theta, output, pose := p.from, p.output, drawing.Pose{State: p.state, Cloud: p.cloud, Wet: p.wet}
	turnTo := func(target []float64, part float64) {
		theta = p.units.PartWay(theta, target, scene.Ease(part))
	}
	for i, sample := range p.read {
		done := progress(p.Hold(i))
		if done == 0 {
			break
		}
		if output = playback.ValueOf(sample); sample.Theta != nil {
			turnTo(sample.Theta, done/turning)
		}
		if i < len(p.waves) && len(p.waves[i].Points) > 0 {
			j := int(done * float64(len(p.waves[i].Points)-1))
			output, pose.State = p.waves[i].Points[j][1], p.waves[i].States[j]
		}
		pose.Turn = 2 * math.Pi * float64(min(p.Holds+1, 3)) * progress(p.Measuring)
	}
	turnTo(p.to, progress(p.Moving))
	part := func(s plot.Span, v float64) float64 {
		if v = s.Part(v); math.IsNaN(v) {
			return 0
		}
		return plot.Between(0, 1).Clamp(v)
	}
	for i, v := range p.units.Decades().Inward(theta) {
		pose.Inputs = append(pose.Inputs, part(p.inputs[i], v))
	}
	pose.Output = part(p.outputs, output)
	return pose
}
