package plot

import (
	"math"
	"strconv"
)

// decadeTicks is [Axis.ticks] for an axis whose values are powers of ten. Ticks without a label show
// how the values between them crowd.
func (a Axis) decadeTicks(most, room float64) (ticks []tick, title string) {
	first, last := math.Ceil(a.Lo-1e-9), math.Floor(a.Hi+1e-9)
	if last <= first && a.Size() < 1 && max(-a.Lo, a.Hi) < 300 { // close up, round values serve better
		ticks, title = Axis{Span: Span{math.Pow(10, a.Lo), math.Pow(10, a.Hi)}, Title: a.Title}.ticks(most, room)
		for i := range ticks {
			ticks[i].value = math.Log10(ticks[i].value)
		}
		return ticks, title
	}
	stride := math.Ceil((last - first + 1) / (most + 1))
	for i := 0.0; i <= most+1 && last-i*stride >= first; i++ {
		ticks = append(ticks, tick{last - i*stride, powerOfTen(1, last-i*stride)})
	}
	for power := first - 1; power <= last && a.Size() <= 1.2*most && max(-a.Lo, a.Hi) < 300; power++ {
		for factor := 2; factor <= 9; factor++ {
			between := tick{value: power + math.Log10(float64(factor))}
			if (factor == 2 || factor == 5) && (last <= first || 3*a.Size() <= most) {
				between.label = powerOfTen(factor, power)
			}
			if a.Contains(between.value) {
				ticks = append(ticks, between)
			}
		}
	}
	return ticks, a.Title
}

func powerOfTen(factor int, power float64) string {
	if power < -3 || power > 4 {
		return typeset(strconv.Itoa(factor) + "e" + strconv.FormatFloat(power, 'f', 0, 64))
	}
	return ToStep(float64(factor)*math.Pow(10, power), math.Pow(10, power))
}
