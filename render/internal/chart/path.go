package chart

import (
	"math"
	"slices"

	"github.com/kbesc/kbesc/esc"
	"github.com/kbesc/kbesc/render/internal/playback"
	"github.com/kbesc/kbesc/render/internal/plot"
	"github.com/kbesc/kbesc/render/scene"
	"github.com/kbesc/kbesc/sim"
)

// lastingRejection is for how many updates a rejected trial stays on the map.
const lastingRejection = 4

func (c *chart) path(updates []sim.Update) (points []scene.Point) {
	for i := range updates {
		if updates[i].Wobble != nil && len(updates) <= playback.DetailedSteps {
			points = append(points, c.centrePath(&updates[i])...)
			continue
		}
		points = append(points, c.place(updates[i].From), c.place(updates[i].Theta))
	}
	return points
}

// drawRivals draws each as a thin line that ends in a diamond, a shape that no sample has.
func (c *chart) drawRivals() {
	for _, rival := range c.Rivals {
		color, path, r := playback.ColorOf(c.Theme, rival.Kind), c.path(rival.Updates), 4.5*c.Weight
		head := path[len(path)-1]
		left, top, right, bottom := plot.Pt(head.X-r, head.Y), plot.Pt(head.X, head.Y-r), plot.Pt(head.X+r, head.Y), plot.Pt(head.X, head.Y+r)
		c.Draw(c.Stroke(plot.Faded(color, 0.55), 1), path...)
		if plot.Contains(c.Plot.Plot, head) {
			c.Draw(plot.Fill(color), left, top, bottom, right)
			c.Draw(c.Stroke(color, 1), left, top, right, bottom, left)
		}
	}
}

// nameRivals labels each rival at its head. Where another head or a landmark is there, it takes the
// point of its path that is furthest from those and from the run's own path.
func (c *chart) nameRivals() {
	own := c.path(c.Path.Updates[max(c.Path.Shown-playback.DetailedSteps, 0):c.Path.Shown])
	crowd := []scene.Point{c.place(c.Present.Theta), c.place(c.Path.Start)}
	if c.Present.Optimum != nil {
		crowd = append(crowd, c.place(c.Present.Optimum))
	}
	roomAt := func(spot scene.Point) float64 {
		if !plot.Contains(c.Plot.Plot, spot) {
			return -1
		}
		room := 4 * c.Em
		for _, q := range crowd {
			room = min(room, plot.Distance(spot, q))
		}
		return room
	}
	roomOffPath := func(spot scene.Point) float64 { return min(roomAt(spot), plot.DistanceToPath(spot, own)) }
	for _, rival := range c.Rivals {
		path := c.path(rival.Updates)
		best := path[len(path)-1]
		if roomAt(best) < 1.6*c.Em {
			for k := 1; k < min(len(path), 2*playback.DetailedSteps); k += 2 {
				if spot := plot.Toward(path[k-1], path[k], 0.5); roomOffPath(spot) > roomOffPath(best) {
					best = spot
				}
			}
		}
		crowd = append(crowd, best)
		color := playback.ColorOf(c.Theme, rival.Kind)
		if rival.Kind == esc.Standard {
			color = c.Muted // its own grey is too pale to read
		}
		c.Annotate(c.Label(color, string(rival.Kind), 0.5), best)
	}
}

func previewPen(t *plot.Theme) plot.Pen { return t.Stroke(plot.Faded(t.Ink, 0.45), 1.4).Dotted() }

// drawPaths draws the updates before the one on show, and a preview of those after it.
func (c *chart) drawPaths() {
	updates, k := c.Path.Updates, c.Path.Shown
	previous := c.Path.Start
	if c.Game != nil {
		for _, to := range c.Game.Moves {
			c.Draw(c.AcceptedStep(), c.place(previous), c.place(to))
			previous = to
		}
		return
	}
	if c.Path.Preview && c.Resting {
		c.Draw(previewPen(c.Theme), c.path(updates[k:])...)
	}
	first := max(k-1-playback.DetailedSteps, 0)
	if c.Draw(c.Stroke(c.Measured, 1), c.path(updates[:first])...); first > 0 {
		previous = updates[first-1].Theta
	}
	for i := first; i < k; i++ {
		u := &updates[i]
		c.drawShove(previous, u.From)
		previous = u.Theta
		a, b := c.place(u.From), c.place(u.Theta)
		if c.Mark(c.Captions.Step(a, b, u)); i == k-1 {
			break
		}
		if u.Wobble != nil {
			if len(c.Inputs) == 2 {
				c.Draw(centrePen(c.Theme), c.centrePath(u)...)
			}
			continue
		}
		if len(u.Trials) > 0 && u.Trials[0].Mu != u.Mu && k-i <= lastingRejection && len(c.Inputs) == 2 && !c.Plain {
			c.Draw(c.Stroke(plot.Faded(c.Rejected, 0.4), 1).Dashed(4).Tipped(scene.CrossTip), b, c.place(u.Trials[0].Theta))
		}
		c.Draw(playback.StepPen(c.Theme, u), a, b)
	}
	if c.Resting {
		c.drawShove(previous, c.Present.Theta)
	}
}

func (c *chart) drawShove(from, to []float64) {
	if !slices.Equal(from, to) {
		c.Draw(c.Stroke(c.Ink, 1).Dashed(1.5), c.place(from), c.place(to))
	}
}

// drawUpdate animates the update on show: what it tried, and the step that it took.
func (c *chart) drawUpdate() {
	d := c.Shown
	if d.Record == nil {
		return
	}
	if c.Wobble != nil {
		c.drawWobble()
		return
	}
	if !c.Plain {
		c.drawRejections()
	}
	c.Draw(playback.StepPen(c.Theme, d.Record).Cued(d.Moving.Cue(scene.Grow)), c.place(d.Record.From), c.place(d.Record.Theta))
}

func (c *chart) drawRejections() {
	d, u := c.Shown, c.Shown.Record
	origin := c.place(u.From)
	if d.RefusedDirection() {
		// Only the direction was judged, so its length is chosen to be seen.
		ahead := c.place(d.Along(u.From, u.Direction, 1e-3*d.Sigma(0)/d.Distance(u.From, d.Along(u.From, u.Direction, 1))))
		if length := plot.Distance(origin, ahead); length > 0 {
			c.Draw(c.RejectedStep().Cued(d.Trying.Cue(scene.Grow)), origin, plot.Toward(origin, ahead, 46*c.Weight/length))
		}
	}
	lastCross := plot.Pt(math.Inf(1), 0)
	for i, a := range d.Tried {
		to, phases := c.place(a.To), d.Trial(i)
		if c.Mark(c.Captions.Attempt(to, i, a)); a.Proved() {
			continue
		}
		switch {
		case i == 0 && a.Mu > 0:
			c.Draw(c.RejectedStep().Cued(phases.Cue(scene.Grow)), origin, to)
		case a.Mu == 0:
			c.Draw(c.RejectedStep().Cued(phases.Only()), origin, to)
			c.CrossOut(to, plot.From(phases.Lo))
		default:
			c.Draw(c.Ring(c.Rejected, 6).Cued(phases.Only()), to)
			if plot.Distance(to, lastCross) < 7*c.Weight {
				continue
			}
			c.CrossOut(to, plot.From(phases.Lo))
		}
		lastCross = to
	}
}
