package render

import (
	"github.com/kbesc/kbesc/esc"
	"github.com/kbesc/kbesc/render/internal/plot"
	"github.com/kbesc/kbesc/render/internal/profile"
	"github.com/kbesc/kbesc/render/scene"
)

// mostWorstFunctions is how many of a long line search's worst functions are played.
const mostWorstFunctions = 14

func (c section) worstFunctions() (all []profile.Worst) {
	belief := c.Certifier()
	if belief == nil {
		return nil
	}
	if c.RefusedDirection() {
		if b := belief.Descent(c.Theta); b.Solved {
			w := profile.NewWorst(b, c.Cut, 0, false)
			w.Cue, w.Lasts = c.Trying.Cue(scene.Sweep), true
			all = append(all, w)
		}
	}
	stride := (len(c.Tried) + mostWorstFunctions - 1) / mostWorstFunctions
	// A line search that ends in success still keeps its first refusal on show, for contrast.
	contrast := !c.singled && len(c.Tried) > 1 && c.Tried[0].Mu > 0
	for i, a := range c.Tried {
		x, near := c.Project(a.To)
		// Two refusals would say the same twice.
		lasts := (i == 0 && contrast) || (i == c.chosen && (a.Proved() || !contrast))
		if !near || !(lasts || (!c.singled && i%stride == 0)) {
			continue
		}
		var b esc.Bound
		if a.Mu > 0 && !a.Proved() {
			b = belief.Armijo(c.Theta, a.Mu)
		} else {
			b = belief.Decrease(c.Theta, a.To)
		}
		// A move between two readings may be proved by them alone, where the model is too loose to.
		if !b.Solved || (a.Proved() && b.Value > 0) {
			continue
		}
		w := profile.NewWorst(b, c.Cut, x, a.Proved())
		if w.Cue, w.Lasts = plot.From(c.Trial(i).Lo), lasts; !lasts {
			w.Cue.Until = c.Trial(min(i+stride, len(c.Tried)) - 1).Hi
		}
		all = append(all, w)
	}
	return all
}
