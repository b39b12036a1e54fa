package inforce

import (
	"math"
	"slices"

	"github.com/kbesc/kbesc/esc/internal/record"
	"github.com/kbesc/kbesc/internal/pooling"
	"github.com/kbesc/kbesc/kernel"
)

// Random errors average out. Each pool of samples acts as one reading at their centroid,
// with a narrower error bound, so the cone programs are those of bounded errors, unchanged.

// widened covers the rounding of logarithms and roots, which differs between processors.
const widened = 1 + 0x1p-30

// chance bounds the mean random error of a pool.
func (o *Output) chance(leaderID, count int) float64 {
	return o.Scatter * pooling.Deviations(o.Risk, leaderID, count) * widened
}

// pools returns those that say more than their leader's narrower ones do.
func (o *Output) pools(samples []record.Sample, now float64) (pools []Interval) {
	if o.Scatter == 0 {
		return nil
	}
	// Pooling across points rests on Γ and the length scales, so they must not stretch.
	var lengths []float64
	if !o.Adaptive {
		lengths = o.LengthScales()
	}
	narrowest := map[int]float64{}
	for level, members := range pooling.Pools(record.Points(samples), lengths) {
		leader := &samples[members[0]]
		least, pooled := narrowest[leader.ID]
		if !pooled {
			least = o.halfWidth(leader, now, 0)
		}
		if pool := o.pool(samples, members, lengths, now); pool.Delta < least {
			pools, narrowest[leader.ID] = append(pools, Interval{Name{leader.ID, level}, pool}), pool.Delta
		}
	}
	return pools
}

// pool returns the interval at the members' centroid. The mean of f over them differs from
// f there by at most half its greatest curvature times their mean square distance.
func (o *Output) pool(samples []record.Sample, members []int, lengths []float64, now float64) kernel.Sample {
	leader, count := samples[members[0]], float64(len(members))
	centroid, offset := slices.Clone(leader.Theta), make([]float64, len(leader.Theta))
	var rise, age, size float64
	for _, i := range members {
		rise, age, size = rise+(samples[i].Y-leader.Y), age+(now-samples[i].Time), max(size, math.Abs(samples[i].Y))
		for k := range offset {
			offset[k] += samples[i].Theta[k] - leader.Theta[k]
		}
	}
	var squares, far float64
	for k, length := range lengths {
		centroid[k] += offset[k] / count
		far += 1 + math.Abs(centroid[k])/length
	}
	for _, i := range members {
		squares += pooling.SquareDistance(samples[i].Theta, centroid, lengths)
	}
	rounding := count * 0x1p-50
	delta := o.Delta + o.chance(leader.ID, len(members)) + o.DriftRate*age/count + rounding*size
	if squares > 0 {
		delta += o.Gamma * (o.Kernel.Curvature()*squares/(2*count) + rounding*far) * widened
	}
	return kernel.Sample{Theta: centroid, Y: leader.Y + rise/count, Delta: delta}
}
