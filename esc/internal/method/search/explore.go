package search

import (
	"slices"

	"github.com/kbesc/kbesc/esc/internal/record"
	"github.com/kbesc/kbesc/esc/internal/space"
)

const (
	// firstStep along an input, as a share of its range, shows a slope above the
	// noise and seldom leaves the well that it starts in.
	firstStep = 0.25
	// mostAlike readings that do not differ are taken for a constant output.
	mostAlike = 12
)

// explore returns a point to measure before a surrogate can be trusted, or nil:
// one along an input that has not been varied, or a far one while all readings
// are alike.
func (s *searcher) explore() []float64 {
	if s.Settings.OnPlateau(s.Samples) {
		if len(s.Samples) >= mostAlike {
			return nil
		}
		return s.Furthest(s.Settings.Reach * space.Inside)
	}
	region, widths := s.region(), s.Settings.Widths
	for i, x := range s.Theta {
		if slices.ContainsFunc(s.Samples, func(sample record.Sample) bool { return sample.Theta[i] != x }) {
			continue
		}
		// The side with more room comes first, and a shorter step only if neither is permitted.
		least, greatest := s.inputs.Ends(i)
		side := 1.0
		if greatest-x < x-least {
			side = -1
		}
		for step := min(region.Radius, firstStep*widths[i]); step > 1e-4*region.Radius; step *= 0.7 {
			for _, sign := range []float64{side, -side} {
				offset := make([]float64, len(s.Theta))
				offset[i] = sign * step
				if theta := s.inputs.Dithered(s.Theta, offset); theta[i] != x && s.permitsOrVetoes(theta) {
					return theta
				}
			}
		}
	}
	return nil
}
