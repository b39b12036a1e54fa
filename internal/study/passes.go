package study

import "slices"

// Runs lists the rows that need a run of their own, in passes from a coarse grid to the whole.
// Within a pass the first controller comes first.
func (s *Study) Runs() (passes [][]int) {
	depths := make([][]int, len(s.Axes))
	for i, a := range s.Axes {
		depths[i] = depthsOf(len(a.Values))
	}
	for controller := range s.Controllers {
		for row := controller; row < s.Rows(); row += len(s.Controllers) {
			if s.Source(row) != row {
				continue
			}
			pass := 0
			for i, at := range s.Cell(row).At {
				pass = max(pass, depths[i][at])
			}
			for len(passes) <= pass {
				passes = append(passes, []int{})
			}
			passes[pass] = append(passes[pass], row)
		}
	}
	return passes
}

// depthsOf gives each of an axis's values the pass in which it is first run. The first pass has five
// values, and each further one halves the gaps.
func depthsOf(values int) []int {
	depths := make([]int, values)
	var halve func(low, high, depth int)
	halve = func(low, high, depth int) {
		if middle := (low + high) / 2; middle > low {
			depths[middle] = max(depth, 0)
			halve(low, middle, depth+1)
			halve(middle, high, depth+1)
		}
	}
	halve(0, values-1, -1)
	return depths
}

// StandIns returns a function that gives, for a place on the grid, itself if that is known, or else
// the nearest in the finest coarser pass that is.
func (s *Study) StandIns(known func(at []int) bool) func(at []int) (standIn []int, found bool) {
	depths, deepest := make([][]int, len(s.Axes)), 0
	for i, a := range s.Axes {
		depths[i] = depthsOf(len(a.Values))
		deepest = max(deepest, slices.Max(depths[i]))
	}
	return func(at []int) ([]int, bool) {
		standIn := slices.Clone(at)
		for pass := deepest; pass >= 0; pass-- {
			for i := range at {
				standIn[i] = nearestWithin(depths[i], at[i], pass)
			}
			if known(standIn) {
				return standIn, true
			}
		}
		return at, false
	}
}

// nearestWithin always finds one, since both ends belong to the first pass.
func nearestWithin(depths []int, i, pass int) int {
	for distance := 0; ; distance++ {
		if depths[i-distance] <= pass {
			return i - distance
		}
		if depths[i+distance] <= pass {
			return i + distance
		}
	}
}
