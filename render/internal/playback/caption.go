package playback

import (
	"fmt"
	"math"
	"strings"

	"github.com/kbesc/kbesc/esc"
	"github.com/kbesc/kbesc/render/internal/plot"
	"github.com/kbesc/kbesc/render/scene"
	"github.com/kbesc/kbesc/sim"
)

// A Captioner words what is picked, in the plant's own names.
type Captioner struct {
	Plant sim.PlantInfo
	Truth func(theta []float64) float64 // nil if hidden or unknown
	// Numbers take their digits from the span of each input, and of the readings of each output.
	Inputs, Constrained []plot.Span
	Output              plot.Span
}

func (c Captioner) Sample(at scene.Point, sample esc.Sample) plot.Mark {
	return plot.Mark{A: at, B: at, Sample: sample.ID, Lines: func() []string {
		lines := []string{fmt.Sprintf("Sample %d", sample.ID), c.Point(sample.Theta), stated(c.Plant.Output, c.Output.Digits(sample.Y, 6))}
		for i, output := range c.Plant.Constrained[:min(len(c.Plant.Constrained), len(sample.Constrained))] {
			lines = append(lines, stated(output, c.Constrained[i].Digits(sample.Constrained[i], 4)))
		}
		if c.Truth != nil {
			lines = append(lines, "off the truth by "+plot.Number(sample.Y-c.Truth(sample.Theta)))
		}
		return lines
	}}
}

// Reading is a sample that can be read but not changed, with nothing of the truth.
func (c Captioner) Reading(at scene.Point, sample esc.Sample) plot.Mark {
	c.Truth = nil
	return plot.Mark{A: at, B: at, Lines: func() []string {
		return append([]string{fmt.Sprintf("Reading %d", sample.ID)}, c.Sample(at, sample).Lines()[1:]...)
	}}
}

func (c Captioner) Failure(at scene.Point, sample sim.Sample) plot.Mark {
	return plot.Mark{A: at, B: at, Lines: func() []string { return []string{fmt.Sprintf("Reading %d failed", sample.ID), c.Point(sample.Theta)} }}
}

func (c Captioner) Step(a, b scene.Point, u *sim.Update) plot.Mark {
	return plot.Mark{A: a, B: b, Lines: func() []string {
		what := map[esc.UpdateKind]string{esc.StandardUpdate: "measured step", esc.KernelUpdate: "certified step", esc.ProbeUpdate: "probe", esc.RetreatUpdate: "retreat", esc.TrackUpdate: "step of the tracker"}[u.Kind]
		if u.Probable != nil {
			what = "step that is probably better"
		}
		if u.Drift != nil && u.Kind == esc.KernelUpdate {
			what = "step on readings that drift"
		}
		if u.Mu > 0 {
			what += ", μ = " + plot.Number(u.Mu)
		}
		lines := []string{fmt.Sprintf("Update %d: %s", u.Update, what), "to " + c.Point(u.Theta), fmt.Sprintf("%d measurements so far", u.Measurements)}
		if u.Wobble != nil {
			lines[0], lines[2] = fmt.Sprintf("Update %d: one wait of wobbling", u.Update), "at plant time "+Amount(sim.Quantity{Unit: c.Plant.TimeUnit}, plot.Digits(u.Time, 4))
		}
		if a := u.Audit; a != nil && a.Cost != nil && a.CostBefore != nil && c.Truth != nil {
			change := plot.Spanning(*a.CostBefore, *a.Cost)
			lines = append(lines, "true "+c.Plant.Output.Name+" "+change.Digits(*a.CostBefore, 3)+" → "+change.Digits(*a.Cost, 3))
		}
		return lines
	}}
}

func (c Captioner) Attempt(at scene.Point, index int, a Attempt) plot.Mark {
	return plot.Mark{A: at, B: at, Trial: index + 1, Lines: func() []string {
		what := "Rejected"
		if a.Taken {
			what = "Accepted"
		} else if a.Proved() {
			what = "Passed over"
		}
		if a.Mu > 0 {
			what += ": μ = " + plot.Number(a.Mu)
		}
		outlook := "worst case " + plot.Number(a.Bound)
		if a.Fitted && a.Taken {
			outlook = "expected gain " + plot.Number(-a.Bound)
		} else if a.Fitted {
			outlook = "pessimistic case " + plot.Number(a.Bound)
		}
		return []string{what, "to " + c.Point(a.To), outlook}
	}}
}

// Point writes inputs by their names, or as a tuple θ if they have none of their own.
func (c Captioner) Point(theta []float64) string {
	named := !strings.HasPrefix(c.Plant.Inputs[0].Name, "θ")
	texts := make([]string, len(theta))
	for i, v := range theta {
		if texts[i] = c.Inputs[i].Digits(v, 5); named {
			texts[i] = stated(c.Plant.Inputs[i], texts[i])
		}
	}
	if named {
		return strings.Join(texts, ", ")
	}
	return "θ = (" + strings.Join(texts, ", ") + ")"
}

func stated(q sim.Quantity, number string) string { return q.Name + " = " + Amount(q, number) }

// Amount gives a number its unit.
func Amount(q sim.Quantity, number string) string { return strings.TrimSpace(number + " " + q.Unit) }

// Titled names a quantity with its unit.
func Titled(q sim.Quantity) string {
	if q.Unit == "" {
		return q.Name
	}
	return q.Name + " (" + q.Unit + ")"
}

// ValueOf returns NaN for a reading that failed.
func ValueOf(sample sim.Sample) float64 {
	if sample.Failed {
		return math.NaN()
	}
	return sample.Y
}
