package standard

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/kbesc/kbesc/esc/internal/screen"
	"github.com/kbesc/kbesc/esc/internal/space"
)

// halvings of a dither leave an eighth, below which its difference is noise.
const halvings = 3

// dithered returns θ + offset, cut short at the fence as it would be at a limit.
func dithered(inputs space.Space, fence screen.Fence, theta, offset []float64) []float64 {
	offset = slices.Clone(offset)
	for range halvings {
		if point := inputs.Dithered(theta, offset); fence.Chance(point) >= max(fence.Chance(theta)/2, screen.LeastChance) {
			return point
		}
		floats.Scale(0.5, offset)
	}
	if !fence.Bars(theta) {
		return theta
	}
	// θ gave a reading once and failed later, so the other side is all there is.
	floats.Scale(-1<<halvings, offset)
	return inputs.Dithered(theta, offset)
}

// stepped returns θ + step. If the fence is in the way it slides along it, to the
// point that is expected to get furthest in the step's direction.
func stepped(inputs space.Space, fence screen.Fence, theta, step []float64) []float64 {
	if to := inputs.Displaced(theta, step); fence.Chance(to) == 1 {
		return to
	}
	best, furthest := theta, 0.0
	for _, slide := range append(fence.Slides(step), slices.Clone(step)) {
		for range halvings {
			to := inputs.Displaced(theta, slide)
			if headway := floats.Dot(step, inputs.Offset(theta, to)) * fence.Odds(to); headway > furthest && !fence.Bars(to) {
				best, furthest = to, headway
			}
			floats.Scale(0.5, slide)
		}
	}
	return best
}
