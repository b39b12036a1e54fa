package render

import (
	"fmt"
	"math"
	"strings"

	"github.com/kbesc/kbesc/esc"
	"github.com/kbesc/kbesc/render/scene"
	"github.com/kbesc/kbesc/sim"
)

// A Pick is a sample or a step that someone points at.
type Pick struct {
	X     float64  `json:"x"`
	Y     float64  `json:"y"`
	Lines []string `json:"lines"`
	// Sample is the ID of a held sample, and Trial the number of a trial, from 1.
	Sample int `json:"sample,omitempty"`
	Trial  int `json:"trial,omitempty"`
}

// A mark is a point or a segment that can be picked. Its text is made only when it is.
type mark struct {
	a, b          scene.Point
	sample, trial int
	lines         func() []string
}

// Pick returns the mark of the last scene that is nearest to a pixel and within a radius, or nil.
// A sample wins over a step that passes through it.
func (c *Composer) Pick(x, y, radius float64) *Pick {
	var best *mark
	var where scene.Point
	least := math.Inf(1)
	for i := range c.marks {
		m := &c.marks[i]
		dx, dy := m.b.X-m.a.X, m.b.Y-m.a.Y
		t := min(max(((x-m.a.X)*dx+(y-m.a.Y)*dy)/max(dx*dx+dy*dy, 1e-12), 0), 1)
		nearest := scene.Point{X: m.a.X + t*dx, Y: m.a.Y + t*dy}
		distance := math.Hypot(nearest.X-x, nearest.Y-y)
		rank := distance
		if m.sample == 0 {
			rank += 3
		}
		if m.a != m.b {
			rank += 2
		}
		if distance <= radius && rank <= least {
			best, where, least = m, nearest, rank
		}
	}
	if best == nil {
		return nil
	}
	return &Pick{X: where.X, Y: where.Y, Lines: best.lines(), Sample: best.sample, Trial: best.trial}
}

func (s *subject) mark(p *plot, m mark) {
	var visible bool
	if m.a, m.b, visible = clipSegment(m.a, m.b, p.Plot); visible {
		*s.marks = append(*s.marks, m)
	}
}

func (s *subject) markSample(p *plot, at scene.Point, sample esc.Sample) {
	s.mark(p, mark{a: at, b: at, sample: sample.ID, lines: func() []string {
		lines := []string{fmt.Sprintf("Sample %d", sample.ID), "θ = " + tuple(sample.Theta), "y = " + digits(sample.Y, 6)}
		if truth := s.truth(s.world); truth != nil {
			lines = append(lines, "off the true cost by "+number(sample.Y-truth(sample.Theta)))
		}
		return lines
	}})
}

func (s *subject) markStep(p *plot, a, b scene.Point, u *sim.Update) {
	s.mark(p, mark{a: a, b: b, lines: func() []string {
		what := map[esc.UpdateKind]string{esc.StandardUpdate: "measured step", esc.KernelUpdate: "certified step", esc.ProbeUpdate: "probe"}[u.Kind]
		if u.Mu > 0 {
			what += ", μ = " + number(u.Mu)
		}
		lines := []string{fmt.Sprintf("Update %d: %s", u.Update, what), "to θ = " + tuple(u.Theta), fmt.Sprintf("%d measurements so far", u.Measurements)}
		if a := u.Audit; a != nil && a.Cost != nil && a.CostBefore != nil && !s.view.HideTruth {
			lines = append(lines, "true cost "+digits(*a.CostBefore, 5)+" → "+digits(*a.Cost, 5))
		}
		return lines
	}})
}

func (s *subject) markAttempt(p *plot, at scene.Point, index int, a attempt) {
	s.mark(p, mark{a: at, b: at, trial: index + 1, lines: func() []string {
		what := "Rejected"
		if a.accepted {
			what = "Accepted"
		} else if a.bound < 0 {
			what = "Passed over"
		}
		if a.mu > 0 {
			what += ": μ = " + number(a.mu)
		}
		return []string{what, "to θ = " + tuple(a.to), "worst case " + number(a.bound)}
	}})
}

func tuple(values []float64) string {
	texts := make([]string, len(values))
	for i, v := range values {
		texts[i] = digits(v, 5)
	}
	return "(" + strings.Join(texts, ", ") + ")"
}
