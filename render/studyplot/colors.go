package studyplot

import (
	"image/color"
	"math"
	"slices"

	"github.com/kbesc/kbesc/internal/study"
	"github.com/kbesc/kbesc/render/internal/plot"
	"github.com/kbesc/kbesc/render/scene"
)

const shades = 32

// A scale gives a map's values their colours. The deeper the blue, the better; a loss is ochre.
type scale struct {
	plot.Axis
	ticks  []float64
	colors [shades]color.NRGBA
}

// newScale has round ends, so that it seldom changes while a map sharpens. A few lucky runs, such as
// one that starts at the optimum, may lie beyond its good end.
func (f figure) newScale(values []float64) *scale {
	values = slices.DeleteFunc(values, func(v float64) bool { return !plot.Finite(v) })
	if slices.Sort(values); len(values) == 0 {
		values = []float64{1}
	}
	least, most := values[len(values)/40], values[len(values)-1]
	s := &scale{}
	if f.measure == study.Saving {
		s.Span, s.ticks = plot.Between(0, 100), []float64{0, 50, 100}
		if least < 0 {
			s.Lo, s.ticks = -100, []float64{-100, 0, 100}
		}
	} else {
		floor := map[study.Measure]float64{study.Measurements: 1, study.PlantTime: most / 1e4, study.FinalGap: min(most, f.table.Tolerance) / 1e3}[f.measure]
		low, _ := aroundRound(max(least, floor, 1e-300))
		if most == 0 {
			low = 1
		}
		_, high := aroundRound(min(max(most, 2*low), 1e300))
		s.Span, s.Log = plot.Between(low, high), true
		s.ticks = []float64{s.Lo, s.Hi}
		if between, _ := aroundRound(1.2 * math.Sqrt(s.Lo) * math.Sqrt(s.Hi)); between > s.Lo && between < s.Hi {
			s.ticks = append(s.ticks, between)
		}
	}
	for i := range s.colors {
		const palest = 0.13 // still blue beside the grey of a miss
		part := (float64(i) + 0.5) / shades
		switch saved := s.At(part) / 100; {
		case s.Log:
			s.colors[i] = f.OnRamp(plot.MeritRamp, 1-(1-palest)*part)
		case saved < 0:
			s.colors[i] = f.OnRamp(plot.ErrorRamp, -saved)
		default:
			s.colors[i] = f.OnRamp(plot.MeritRamp, saved)
		}
	}
	return s
}

var roundFactors = []float64{1, 1.5, 2, 3, 5, 7, 10}

// aroundRound returns the round numbers at or below a value, and at or above it.
func aroundRound(value float64) (below, above float64) {
	power := math.Pow10(int(math.Floor(math.Log10(value) + 1e-9)))
	i := slices.IndexFunc(roundFactors, func(factor float64) bool { return factor*power > value*(1+1e-9) })
	i = min(max(i, 1), len(roundFactors)-1)
	if below = roundFactors[i-1] * power; below >= value*(1-1e-9) {
		return below, below
	}
	return below, roundFactors[i] * power
}

func (s *scale) color(value float64) color.NRGBA {
	return s.colors[min(int(shades*s.Part(s.Clamp(value))), shades-1)]
}

// drawBar draws the scale in a rectangle, with its ticks below.
func (s *scale) drawBar(p *plot.Plot, bar scene.Rect) {
	for i, c := range s.colors {
		p.Free(plot.Fill(c), plot.Corners(plot.Whole(plot.Between(bar.X+bar.W*float64(i)/shades, bar.X+bar.W), plot.Between(bar.Y, bar.Y+bar.H)))...)
	}
	for _, tick := range s.ticks {
		part := s.Part(tick)
		x := math.Round(bar.X+0.5+part*(bar.W-1)) - 0.5
		p.Free(p.Hairline(p.Tint(p.Muted, 0.6)), plot.Pt(x, bar.Y+bar.H), plot.Pt(x, bar.Y+bar.H+3))
		anchor := 0.5
		if tick == s.Lo || tick == s.Hi {
			anchor = math.Round(part)
		}
		p.Write(p.Label(p.Muted, plot.Number(tick), anchor), plot.Pt(x, bar.Y+bar.H+3+0.65*p.Em))
	}
}
