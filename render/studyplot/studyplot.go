// Package studyplot draws a study: curves if one thing is varied, and a map if two are. Like package
// render it is exported only for the programs in wasm/.
package studyplot

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/kbesc/kbesc/internal/stable"
	"github.com/kbesc/kbesc/internal/study"
	"github.com/kbesc/kbesc/render/internal/plot"
	"github.com/kbesc/kbesc/render/scene"
)

// A View says how to show a study.
type View struct {
	Box     scene.Rect    `json:"box"`
	Theme   string        `json:"theme,omitempty"`
	Measure study.Measure `json:"measure,omitempty"`
	// Maps are the controllers, by index, that get a map each. None means the first. Curves show all.
	Maps []int `json:"-"`
	// Named heads each map with its controller.
	Named bool `json:"-"`
}

// A Layout tells a page where the runs lie.
type Layout struct {
	Plot scene.Rect `json:"plot"`
	// Across has the left and right pixel of each value of the first axis, and Up the top and
	// bottom of each of the second.
	Across [][2]float64 `json:"across"`
	Up     [][2]float64 `json:"up,omitempty"`
	// Curves has, for each controller and value, its point. One that is not drawn is at (0, 0).
	Curves [][][2]float64 `json:"curves,omitempty"`
}

// Check refuses what cannot be drawn, without needing any results.
func Check(s *study.Study, v View) error {
	switch {
	case len(s.Axes) < 1 || len(s.Axes) > 2:
		return fmt.Errorf("a figure needs one or two things varied, not %d", len(s.Axes))
	case plot.Themes[cmp.Or(v.Theme, "light")] == nil:
		return fmt.Errorf("unknown theme %q; there are light, dark and projector", v.Theme)
	case v.Measure != "" && !slices.Contains(study.Measures, v.Measure):
		return errors.New("the measure must be measurements, saving, time, gap or floor")
	}
	return nil
}

// Draw shows the results so far. Where a map lacks one, a neighbour from a coarser pass stands in.
func Draw(t *study.Table, v View) (scene.Scene, Layout, error) {
	if err := Check(t.Study, v); err != nil {
		return scene.Scene{}, Layout{}, err
	}
	f := figure{t, plot.Themes[cmp.Or(v.Theme, "light")], cmp.Or(v.Measure, study.Measurements)}
	var (
		plots  []*plot.Plot
		layout Layout
	)
	if len(t.Axes) == 1 {
		plots, layout = f.curves(v.Box)
	} else if len(v.Maps) == 0 {
		plots, layout = f.maps(v.Box, []int{0}, v.Named)
	} else {
		plots, layout = f.maps(v.Box, v.Maps, v.Named)
	}
	drawn := scene.Scene{Ground: f.Ground}
	for _, p := range plots {
		drawn.Panels = append(drawn.Panels, p.Panel)
	}
	return drawn, layout, nil
}

type figure struct {
	table *study.Table
	*plot.Theme
	measure study.Measure
}

// title names the measure, and the tolerance that it rests on.
func (f figure) title() string {
	within := plot.Number(f.table.Tolerance)
	switch f.measure {
	case study.Saving:
		return "measurements saved (%), to stay within " + within
	case study.PlantTime:
		return "plant time to stay within " + within
	case study.FinalGap:
		return "final gap to the best"
	case study.Floor:
		return "floor of W, as measured where it levels off"
	}
	return "measurements to stay within " + within
}

// inUnits returns a value as it is labelled.
func (f figure) inUnits(value float64) float64 {
	if f.measure == study.Saving {
		return 100 * value
	}
	return value
}

// A ruler lays the values of a study's axis along a plot's. They need not be in order, or evenly spaced.
type ruler struct {
	plot.Axis
	places []float64   // of each value, in the axis's own terms
	cells  []plot.Span // reach half way to the neighbours
	order  []int       // of the values, from the least
}

func newRuler(a study.Axis) ruler {
	n := len(a.Values)
	r := ruler{Axis: plot.Axis{Title: a.Label, Decades: a.Log, Whole: !a.Log}, places: make([]float64, n), cells: make([]plot.Span, n), order: make([]int, n)}
	for i, value := range a.Values {
		if r.order[i], r.places[i] = i, value; a.Log {
			r.places[i] = math.Log10(value)
		}
		r.Whole = r.Whole && value == math.Trunc(value)
	}
	stable.Sort(r.order, func(i, j int) int { return cmp.Compare(r.places[i], r.places[j]) })
	for k, i := range r.order {
		at := r.places[i]
		below, above := at-r.places[r.order[max(k-1, 0)]], r.places[r.order[min(k+1, n-1)]]-at
		r.cells[i] = plot.Between(at-cmp.Or(below, above)/2, at+cmp.Or(above, below)/2).Padded(0)
	}
	r.Span = plot.Between(r.cells[r.order[0]].Lo, r.cells[r.order[n-1]].Hi)
	return r
}

// trim gives a curve even margins, however far its last values are from their neighbours.
func (r *ruler) trim() {
	first, last := r.order[0], r.order[len(r.order)-1]
	if first != last {
		margin := (r.places[last] - r.places[first]) / 40
		r.Span = plot.Between(r.places[first]-margin, r.places[last]+margin)
		r.cells[first].Lo, r.cells[last].Hi = r.Lo, r.Hi
	}
}

// pixels returns the ends of each cell on whole pixels, the lesser first.
func (r ruler) pixels(from, to float64) [][2]float64 {
	ends := make([][2]float64, len(r.cells))
	for i, cell := range r.cells {
		along := plot.Between(from, to)
		a, b := math.Round(along.At(r.Span.Part(cell.Lo))), math.Round(along.At(r.Span.Part(cell.Hi)))
		ends[i] = [2]float64{min(a, b), max(a, b)}
	}
	return ends
}
