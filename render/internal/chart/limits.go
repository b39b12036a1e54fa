package chart

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/kbesc/kbesc/internal/stable"
	"github.com/kbesc/kbesc/render/internal/playback"
	"github.com/kbesc/kbesc/render/internal/plot"
	"github.com/kbesc/kbesc/render/scene"
)

func SafeFill(t *plot.Theme) plot.Pen { return plot.Fill(plot.Faded(t.Safe, 0.09)) }
func safeEdge(t *plot.Theme) plot.Pen { return t.Stroke(t.Safe, 1.6) }

// drawSafe tints the region proved safe, and veils the rest.
func (c *chart) drawSafe(safe Region) {
	box := c.pixels(c.allowed(c.ranges()))
	corner := plot.Corners(box)
	veil := append(Region{{corner[0], corner[2], corner[3], corner[1]}}, safe...)
	veil.fill(c.Plot, plot.Fill(plot.Faded(c.Ground, 0.45)))
	safe.fill(c.Plot, SafeFill(c.Theme))
	safe.edge(c.Plot, safeEdge(c.Theme))
}

// drawForbidden hatches where each limit is truly broken, and returns those zones.
func (c *chart) drawForbidden() (zones []Region) {
	ranges := c.allowed(c.ranges())
	box := c.pixels(ranges)
	if c.Present.Constrained == nil || !(min(box.W, box.H) >= 1) {
		return nil
	}
	grid := c.newLattice(c.Present.Theta, ranges, box, max(box.W, box.H)/float64(truthGrid(c.Present))/1.5)
	for _, l := range c.Present.Limits(c.Captions.Plant) {
		type key struct {
			plantID, plane string
			output         int
		}
		margin := slices.Clone(playback.Remember(c.Memo, key{c.Present.PlantID, fmt.Sprint(grid.plane, c.Present.Decades()), l.Index}, func() []float64 {
			return everywhere(c.Present.Decades(), l.Truth)(grid.plane)
		}))
		for i, output := range margin {
			margin[i] = -l.Excess(output)
		}
		zone := grid.where(margin)
		zone.hatch(c.Plot, c.Stroke(plot.Faded(c.Rejected, 0.3), 1.05), 11*c.Weight)
		zone.innerEdge(c.Plot, c.LimitLine(), box)
		zones = append(zones, zone)
	}
	return zones
}

// nameForbidden says in each zone which limit it breaks, in the middle of what that zone has alone.
func (c *chart) nameForbidden(zones []Region) {
	const side = 15
	area, limits := c.Plot.Plot, c.Present.Limits(c.Captions.Plant)
	for i, zone := range zones {
		var own []scene.Point
		var mean scene.Point
		for k := range side * side {
			q := plot.Pt(area.X+area.W*(float64(k%side)+0.5)/side, area.Y+area.H*(float64(k/side)+0.5)/side)
			covers := func(other Region) bool { return other.Contains(q) }
			if zone.Contains(q) && !slices.ContainsFunc(zones[:i], covers) && !slices.ContainsFunc(zones[i+1:], covers) {
				own = append(own, q)
				mean = plot.Toward(mean, q, 1/float64(len(own)))
			}
		}
		stable.Sort(own, func(a, b scene.Point) int { return cmp.Compare(plot.Distance(a, mean), plot.Distance(b, mean)) })
		for _, q := range own {
			if c.WriteOnCard(c.Label(c.Rejected, limits[i].Broken(), 0.5), q) {
				break
			}
		}
	}
}

// drawViolations rings every point that broke a limit, and crosses out one that was vetoed.
func (c *chart) drawViolations() {
	var earlier []scene.Point
	for i, theta := range c.Violations.Points {
		if i < c.Violations.Earlier {
			earlier = append(earlier, c.place(theta))
		} else {
			c.Draw(c.ViolationRing().Cued(plot.From(c.Shown.Measuring.Hi)), c.place(theta))
		}
	}
	c.Draw(c.ViolationRing(), earlier...)
	if veto := c.Shown.Veto(); veto != nil {
		c.Draw(c.RejectedStep().Cued(plot.From(c.Shown.Trying.Hi)), c.place(c.Shown.Theta), c.place(veto.Theta))
	}
}
