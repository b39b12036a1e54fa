// Package stable sorts as [slices.SortStableFunc] does. That is compiled anew for each type
// of element, at some 4 kB of the WebAssembly download each; this shares one sort of indices.
package stable

import (
	"cmp"
	"iter"
	"slices"
)

// Sort sorts a slice in place, and keeps equal elements in their order.
func Sort[E any](elements []E, compare func(a, b E) int) {
	unsorted := slices.Clone(elements)
	for place, i := range order(len(elements), func(i, j int) int { return compare(unsorted[i], unsorted[j]) }) {
		elements[place] = unsorted[i]
	}
}

// Sorted returns the values of a sequence, sorted likewise.
func Sorted[E any](values iter.Seq[E], compare func(a, b E) int) []E {
	elements := slices.Collect(values)
	Sort(elements, compare)
	return elements
}

func order(count int, compare func(i, j int) int) []int {
	indices := make([]int, count)
	for i := range indices {
		indices[i] = i
	}
	slices.SortFunc(indices, func(i, j int) int { return cmp.Or(compare(i, j), i-j) })
	return indices
}
