package record

import (
	"math"
	"slices"
)

// A Sample is one measurement of the plant's output. Its Theta is shared
// between records and must not be modified.
type Sample struct {
	// ID counts from 1 in order of arrival. The controller assigns it.
	ID    int       `json:"id,omitempty"`
	Theta []float64 `json:"theta"`
	Y     float64   `json:"y"`
	// Constrained holds the output of each of Settings.Constraints.
	Constrained []float64 `json:"constrained,omitempty"`
	// Failed says that there was no output to read, so Y means nothing.
	Failed bool `json:"failed,omitempty"`
	// Time is the controller's clock when the sample was read: the sum of all
	// waits so far. Earlier data count as read at time 0.
	Time float64 `json:"time,omitempty"`
}

// Without leaves out the samples with these IDs. It copies only if they are not
// the oldest.
func Without(samples []Sample, drop []int) []Sample {
	for len(drop) > 0 && samples[0].ID == drop[0] {
		samples, drop = samples[1:], drop[1:]
	}
	if len(drop) == 0 {
		return samples
	}
	drop = slices.Sorted(slices.Values(drop))
	return slices.DeleteFunc(slices.Clone(samples), func(s Sample) bool {
		_, dropped := slices.BinarySearch(drop, s.ID)
		return dropped
	})
}

// Index returns the place of the sample with this ID among samples in order, or −1.
func Index(samples []Sample, id int) int {
	if i, found := slices.BinarySearchFunc(samples, id, func(s Sample, id int) int { return s.ID - id }); found {
		return i
	}
	return -1
}

// IDs returns those of the samples.
func IDs(samples []Sample) []int {
	var list []int
	for _, sample := range samples {
		list = append(list, sample.ID)
	}
	return list
}

// Points returns where the samples were read.
func Points(samples []Sample) [][]float64 {
	list := make([][]float64, len(samples))
	for i, sample := range samples {
		list[i] = sample.Theta
	}
	return list
}

// Succeeded leaves out the failed readings, and copies only if there are any.
func Succeeded(samples []Sample) []Sample {
	failed := func(s Sample) bool { return s.Failed }
	if !slices.ContainsFunc(samples, failed) {
		return samples
	}
	return slices.DeleteFunc(slices.Clone(samples), failed)
}

// At returns the samples at one point.
func At(samples []Sample, theta []float64) (there []Sample) {
	for _, sample := range samples {
		if slices.Equal(sample.Theta, theta) {
			there = append(there, sample)
		}
	}
	return there
}

// Spread returns the greatest reading less the least.
func Spread(samples []Sample) float64 {
	least, greatest := math.Inf(1), math.Inf(-1)
	for _, sample := range samples {
		least, greatest = min(least, sample.Y), max(greatest, sample.Y)
	}
	return max(greatest-least, 0)
}

// Alike reports whether the readings differ by no more than their errors.
func Alike(samples []Sample, delta float64) bool {
	return len(samples) == 0 || Spread(samples) <= 2*delta+1e-14*math.Abs(samples[0].Y)
}

// Constrained returns the samples of one constraint's output. Those from before
// it was added have none.
func Constrained(samples []Sample, index int) (own []Sample) {
	for _, sample := range samples {
		if index < len(sample.Constrained) {
			own = append(own, Sample{ID: sample.ID, Theta: sample.Theta, Y: sample.Constrained[index], Time: sample.Time})
		}
	}
	return own
}

// Finite returns nil for what JSON cannot hold.
func Finite(x float64) *float64 {
	if math.IsNaN(x) || math.IsInf(x, 0) {
		return nil
	}
	return &x
}
