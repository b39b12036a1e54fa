package plant

import "math"

// peak returns where a smooth function with one maximum between low and high
// has it, by bisection on the sign of its slope.
func peak(f func(float64) float64, low, high float64) float64 {
	h := 1e-6 * (high - low)
	for range 42 {
		if mid := (low + high) / 2; f(mid+h) > f(mid-h) {
			low = mid
		} else {
			high = mid
		}
	}
	return (low + high) / 2
}

// rounded keeps five decimals of each coordinate of an optimum, so that a
// scenario shows the same number on every platform. The cost there is within
// 1e-10 of the best.
func rounded(theta ...float64) []float64 {
	for i, v := range theta {
		theta[i] = math.Round(v*1e5) / 1e5
	}
	return theta
}
