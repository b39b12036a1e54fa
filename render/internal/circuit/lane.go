package circuit

import (
	"math"

	"github.com/kbesc/kbesc/render/internal/plot"
	"github.com/kbesc/kbesc/render/scene"
)

// frames is how often in one update a lane is fitted anew to what it shows.
const frames = 5

// A curve has pairs of a time and a value.
type curve [][2]float64

// side returns the strip between 0 and what the curve has of one sign.
func (c curve) side(sign float64) (strip curve) {
	for _, at := range c {
		strip = append(strip, [2]float64{at[0], 0}, [2]float64{at[0], sign * max(sign*at[1], 0)})
	}
	return strip
}

// A lane places signals. As the update plays they slide to the left, and its scale follows what
// is in sight, so that nothing is cut off and nothing jumps from one update to the next.
type lane struct {
	*board
	pixels plot.Span
	ends   []float64   // the time at its right end, in each frame
	values []plot.Span // likewise
}

// A fit turns the values in sight into those that a lane spans.
type fit func(plot.Span) plot.Span

func aboutZero(least float64) fit {
	return func(s plot.Span) plot.Span {
		s = s.With(least, 0)
		return plot.Around(0, 2*max(-s.Lo, s.Hi)).Padded(0)
	}
}

func atLeast(size float64) fit {
	return func(s plot.Span) plot.Span {
		s = s.Padded(0)
		return plot.Around(s.At(0.5), max(s.Size(), size))
	}
}

func (b *board) newLane(row int, fitted fit, curves ...curve) lane {
	l := lane{board: b, pixels: plot.Around(b.row(row).At(0.5), 0.84*b.row(row).Size())}
	for left := frames - 1; left >= 0; left-- {
		if left > 0 && b.Advance == 0 {
			continue
		}
		end, seen := b.end-b.Advance*float64(left)/(frames-1), plot.Spanning()
		for _, c := range curves {
			for k, at := range c {
				if k == 0 && at[0] > end || plot.Between(end-b.Window, end).Contains(at[0]) {
					seen = seen.With(at[1])
				}
			}
		}
		l.ends, l.values = append(l.ends, end), append(l.values, fitted(seen))
	}
	return l
}

func (l lane) draw(with plot.Pen, c curve) {
	if len(c) < 2 {
		return
	}
	area := l.Plot.Plot
	var points []scene.Point
	for frame, end := range l.ends {
		for _, at := range c {
			part := plot.Between(0, 1).Clamp(l.values[frame].Part(at[1]))
			if math.IsNaN(part) {
				part = 0.5
			}
			points = append(points, plot.Pt(area.X+area.W*max(1+(at[0]-end)/l.Window, -2), l.pixels.At(1-part)))
		}
	}
	if with.Clip = true; len(l.ends) > 1 {
		with.Frames, with.Cue = len(l.ends), plot.Between(0, 1).Cue(scene.Morph)
	}
	l.Free(with, points...)
}
