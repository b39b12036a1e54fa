package estimate

import (
	"cmp"
	"math"
	"slices"

	"github.com/kbesc/kbesc/internal/stable"
	"github.com/kbesc/kbesc/kernel"
)

// Repeats returns the groups of samples that share a point, as indices in order.
func Repeats(samples []kernel.Sample) (groups [][]int) {
	order := make([]int, len(samples))
	for i := range order {
		order[i] = i
	}
	stable.Sort(order, func(i, j int) int { return slices.Compare(samples[i].Theta, samples[j].Theta) })
	for len(order) > 0 {
		size := 1
		for size < len(order) && slices.Equal(samples[order[size]].Theta, samples[order[0]].Theta) {
			size++
		}
		if size > 1 {
			groups = append(groups, order[:size:size])
		}
		order = order[size:]
	}
	stable.Sort(groups, func(a, b []int) int { return cmp.Compare(a[0], b[0]) })
	return groups
}

// ErrorBound estimates δ̄ from repeated readings, and reports whether they are
// enough: two that are the same, or three. The range of k errors that are uniform
// within ±δ̄ is 2δ̄·(k − 1)/(k + 1) on average; the estimate is a multiple of the
// greatest δ̄ that this gives for any point, and at least the readings' rounding.
func ErrorBound(samples []kernel.Sample) (delta float64, enough bool) {
	const allowance = 1.5
	repeats := 0
	for _, group := range Repeats(samples) {
		least, greatest := samples[group[0]].Y, samples[group[0]].Y
		for _, i := range group {
			least, greatest = min(least, samples[i].Y), max(greatest, samples[i].Y)
		}
		repeats += len(group) - 1
		// A pair says little, so it counts as three, lest it raise the bound by chance.
		k := float64(max(len(group), 3))
		delta = max(delta, allowance*(greatest-least)*(k+1)/(2*(k-1)))
	}
	return min(max(delta, Rounding(samples)), limit), repeats >= 2 || repeats == 1 && delta == 0
}

// Rounding returns the error that the readings' last digit leaves, which repeats
// need not show. It is just under half that unit, so that one unit still proves a
// move: a lower rounded reading is a lower output.
func Rounding(samples []kernel.Sample) float64 {
	if !slices.ContainsFunc(samples, func(s kernel.Sample) bool { return s.Y != samples[0].Y }) {
		return 0
	}
	for _, unit := range []float64{1, 0.5, 0.1, 0.01, 0.001, 0.0001} {
		if !slices.ContainsFunc(samples, func(s kernel.Sample) bool {
			count := math.Abs(s.Y / unit)
			return count > 1e6 || math.Abs(count-math.Round(count)) > 1e-12*count
		}) {
			return 0.49 * unit
		}
	}
	return 0
}
