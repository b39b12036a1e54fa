// Package summary draws the result of a run for someone who wants the setting and not the method:
// what it gives, a slice along each input, and the readings.
package summary

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/kbesc/kbesc/esc"
	"github.com/kbesc/kbesc/internal/decades"
	"github.com/kbesc/kbesc/internal/stable"
	"github.com/kbesc/kbesc/render/internal/playback"
	"github.com/kbesc/kbesc/render/internal/plot"
	"github.com/kbesc/kbesc/render/scene"
	"github.com/kbesc/kbesc/sim"
)

// A Report holds all that the figure shows.
type Report struct {
	Output     sim.Quantity
	Maximize   bool
	Best, Gain Interval // the gain is positive for the better
	// Near is how much worse than the best is nearly as good.
	Near float64
	// Alike says that the readings show no setting to be better than another, and Unsafe that none is known to keep the limits.
	Alike, Unsafe bool
	Inputs        []Input
	Limited       []Interval // the limited outputs at the best setting, as far as they are known
	Limits        []playback.Limit
	Readings      []esc.Sample // in order, the failed ones too
	Kept          []esc.Sample // those that still count, and may be drawn on a slice
	Count         int          // of those that the result rests on
	Captions      playback.Captioner
	Logarithmic   decades.Inputs
	Wordless      bool // a page gives the head as text of its own
}

// An Interval is an estimate and its 95% interval.
type Interval struct{ Estimate, Low, High float64 }

// An Input is one of the plant's, with the output along it while the others stay at their best.
// Its values are in its own unit.
type Input struct {
	sim.Quantity
	Index   int
	Setting float64
	Stepped bool      // it is set in steps, so every digit of the setting counts
	Good    plot.Span // where the output stays near its best
	Effect  float64
	Idle    bool

	At, Estimate, Low, High []float64
	Barred                  []bool // where a limit may be broken
}

func (in Input) fixed() bool { return len(in.At) < 2 || in.At[0] == in.At[len(in.At)-1] }

// Sizes, in ems.
const (
	lineHeight                   = 1.45
	axisWidth, gutter            = 4.9, 1.9
	leastWidth, comfortableWidth = 12, 14
	leastHeight, greatestHeight  = 8.4, 17
	readingsHeight               = 11
)

// A Drawing is the figure's plots.
type Drawing struct {
	Plots   []*plot.Plot
	Omitted int // inputs for which the box had no room
}

// Height returns the one that suits a width. Many rows are lower, so that twenty inputs still fit a page.
func Height(r Report, t *plot.Theme, width float64) float64 {
	varied := r.varied()
	_, rest := r.drawHead(t, scene.Rect{W: width, H: 1e5})
	_, rest = plot.Legend(t, rest, r.keys(t)...)
	rows := math.Ceil(float64(len(varied)) / float64(columnsFor(len(varied), width/t.Em)))
	each := plot.Between(leastHeight+1.2, greatestHeight).Clamp(19/math.Sqrt(rows)) + lineHeight*r.nameLines(t, width)
	return math.Ceil(rest.Y + t.Em*(rows*each+readingsHeight))
}

// nameLines is 1 if some input's name is too long to share a line with its setting. Then none does.
func (r Report) nameLines(t *plot.Theme, width float64) float64 {
	varied := r.varied()
	room := (width-axisWidth*t.Em)/float64(columnsFor(len(varied), width/t.Em)) - 7
	if slices.ContainsFunc(varied, func(in Input) bool { return 0.9*plot.TextWidth(in.Name+in.equation(), t.Em) > room }) {
		return 1
	}
	return 0
}

// chosen names the setting that the result is about.
func (r Report) chosen() string {
	if r.Alike || r.Unsafe {
		return "setting shown"
	}
	return "best setting"
}

func (r Report) varied() []Input { return slices.DeleteFunc(slices.Clone(r.Inputs), Input.fixed) }

// Draw fills a box. For want of room it leaves out the plot of readings, and then the inputs that matter least.
func Draw(r Report, t *plot.Theme, box scene.Rect) (d Drawing) {
	varied := r.varied()
	columns := columnsFor(len(varied), box.W/t.Em)
	rowsFor := func(count int) float64 { return math.Ceil(float64(count) / float64(columns)) }
	head, rest := r.drawHead(t, box)
	legend, rest := plot.Legend(t, rest, r.keys(t)...)
	d.Plots = []*plot.Plot{head, legend}

	rows, nameLines := rowsFor(len(varied)), r.nameLines(t, box.W)
	least := leastHeight + lineHeight*nameLines
	if rest.H >= t.Em*(rows*least+readingsHeight) {
		var below scene.Rect
		rest, below = plot.Rows(rest, rest.H-max(readingsHeight*t.Em, rest.H/(2*rows+2)))
		d.Plots = append(d.Plots, r.drawReadings(t, below))
	} else if rest.H < t.Em*rows*least {
		var below scene.Rect
		rest, below = plot.Rows(rest, max(rest.H-lineHeight*t.Em, 0))
		shown := mostTelling(varied, columns*int(rest.H/(least*t.Em)))
		d.Omitted, varied = len(varied)-len(shown), shown
		note := plot.Blank(t, below)
		note.Note(fmt.Sprintf("No room for %d of the inputs", d.Omitted))
		d.Plots = append(d.Plots, note)
	}

	s := newSlices(r, varied, nameLines)
	across := plot.Between(rest.X+axisWidth*t.Em, rest.X+rest.W)
	for i, input := range varied {
		cell := across.Share(i%columns, columns)
		if i%columns == 0 {
			cell.Lo = rest.X
		}
		down := plot.Between(rest.Y, rest.Y+rest.H).Share(i/columns, int(rowsFor(len(varied))))
		d.Plots = append(d.Plots, s.draw(t, plot.Whole(cell, down), input, i%columns == 0))
	}
	return d
}

// columnsFor returns as few as give the fewest rows. Many inputs may be narrower.
func columnsFor(count int, width float64) int {
	each := float64(comfortableWidth)
	if count > 4 {
		each = leastWidth
	}
	most := max(1, int((width-axisWidth)/each))
	rows := (max(count, 1)-1)/most + 1
	return (max(count, 1)-1)/rows + 1
}

// mostTelling returns some of the inputs, those with the greatest effect, in their own order.
func mostTelling(inputs []Input, count int) []Input {
	ranked := stable.Sorted(slices.Values(inputs), func(a, b Input) int { return cmp.Compare(b.Effect, a.Effect) })
	return stable.Sorted(slices.Values(ranked[:min(count, len(ranked))]), func(a, b Input) int { return a.Index - b.Index })
}

func estimatePen(t *plot.Theme) plot.Pen { return t.Stroke(t.Model, 1.8) }
func goodFill(t *plot.Theme) plot.Pen    { return plot.Fill(plot.Faded(t.Safe, 0.14)) }
func chosenDot(t *plot.Theme) plot.Pen   { return t.Dot(t.Accepted, 4) }
func effectPen(t *plot.Theme) plot.Pen   { return t.Stroke(t.Ink, 3.5) }

func (r Report) keys(t *plot.Theme) []plot.Key {
	keys := []plot.Key{chosenDot(t).Means(r.chosen()), estimatePen(t).Means("estimate"), t.BandFill().Means("95% band"), t.SampleDot().Means("reading")}
	if slices.ContainsFunc(r.Inputs, func(in Input) bool { return in.Good.Size() > 0 }) {
		keys = append(keys, goodFill(t).Means("nearly as good: within about "+playback.Amount(r.Output, roughly(r.Near))))
	}
	if slices.ContainsFunc(r.Inputs, func(in Input) bool { return slices.Contains(in.Barred, true) }) {
		keys = append(keys, t.ForbiddenFill().Means("may break a limit"))
	}
	if len(r.varied()) > 1 && !r.Alike {
		keys = append(keys, effectPen(t).Means("how much it matters"))
	}
	return keys
}
