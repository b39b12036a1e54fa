package verify

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/kbesc/kbesc/internal/verify/precise"
)

// Under random errors a weight may name a pool: a sample and each later one that is held
// within a radius of it. docs/how-it-works/scatter.md derives the bounds worked out here.

// poolRadii are in length scales, by a pool's level less 1.
var poolRadii = []float64{0, 1.0 / 64, 1.0 / 16, 1.0 / 4}

// Logarithms differ between processors in their last digits. A controller widens the terms
// that rest on them by twice this share, and the check by this share.
const widening = 0x1p-31

func (s *settings) random() bool { return s.Errors == "random" }

// bayesian reports whether the settings call for the method that fits the scatter itself.
func (s *settings) bayesian() bool {
	return s.Kind == "probing" && s.Auto && s.random() && s.DriftRate == 0
}

// chance bounds the mean random error of the first count readings of the pool that a sample leads.
func (s *settings) chance(id, count int) float64 {
	if !s.random() {
		return 0
	}
	o, j, m := float64(s.output), float64(id), float64(count)
	shares := (o + 1) * (o + 2) * float64(len(poolRadii)) * j * (j + 1) * m * (m + 1)
	return s.Scatter * math.Sqrt(2*math.Log(2*shares/s.Risk)/m) * (1 + widening)
}

// leeway is by how much a sum over the samples may differ for that widening, given Σ|νᵢ|δᵢ.
func (r *replay) leeway(support []precise.Weighted) (sum float64) {
	if r.random() {
		for _, s := range support {
			sum += 2 * widening * math.Abs(s.Nu) * s.Delta
		}
	}
	return sum
}

// pool returns the reading that a held sample stands for at a level, 0 being itself alone.
// Its Y is an output, and its Delta is without the model's slack.
func (r *replay) pool(index, level int) (precise.Weighted, error) {
	leader := r.held[index]
	switch {
	case level == 0:
		return precise.Weighted{Theta: leader.Theta, Y: leader.Y, Delta: r.errorBound(leader)}, nil
	case !r.random() || level < 0 || level > len(poolRadii) || level > 1 && r.Auto:
		return precise.Weighted{}, fmt.Errorf("the settings allow no pool of level %d", level)
	}
	radius := poolRadii[level-1]
	members := slices.DeleteFunc(slices.Clone(r.held[index:]), func(s sample) bool {
		return radius == 0 && !slices.Equal(s.Theta, leader.Theta) || r.squareDistance(leader.Theta, s.Theta) > radius*radius
	})
	count := float64(len(members))
	// The rounding term below covers these sums.
	centroid := make([]float64, len(leader.Theta))
	var rise, age, size, squares, far float64
	for _, s := range members {
		rise, age, size = rise+(s.Y-leader.Y), age+(r.time-s.Time), max(size, math.Abs(s.Y))
		for k := range centroid {
			centroid[k] += s.Theta[k] - leader.Theta[k]
		}
	}
	for k, sigma := range r.kernel.Sigma {
		centroid[k] = leader.Theta[k] + centroid[k]/count
		far += 1 + math.Abs(centroid[k])/sigma
	}
	for _, s := range members {
		squares += r.squareDistance(s.Theta, centroid)
	}
	rounding := count * 0x1p-50
	delta := r.Delta + r.chance(leader.ID, len(members)) + r.DriftRate*age/count + rounding*size
	if squares > 0 {
		delta += r.Gamma * (r.curvature()*squares/(2*count) + rounding*far) * (1 + widening)
	}
	return precise.Weighted{Theta: centroid, Y: leader.Y + rise/count, Delta: delta}, nil
}

// squareDistance is in length scales, with no fused operation.
func (r *replay) squareDistance(a, b []float64) (sum float64) {
	for i, sigma := range r.kernel.Sigma {
		d := (a[i] - b[i]) / sigma
		sum += float64(d * d)
	}
	return sum
}

// curvature is √κ⁗(0), the greatest second derivative of a function of norm 1.
func (r *replay) curvature() float64 {
	return math.Sqrt(cmp.Or(map[string]float64{
		"squaredExponential": 3, "matern52": 25, "rationalQuadratic": 3 * (1 + 1/r.kernel.Alpha),
	}[r.kernel.Kind], math.Inf(1)))
}

// checkFitted verifies that an update on a fitted model claims no proof of the cost.
func (r *replay) checkFitted(u *update) error {
	moves := u.Kind == "kernel"
	switch {
	case u.ModelNorm != nil || u.ModelWeights != nil || u.ModelGradient != nil || u.Candidates != nil || u.DecreaseBound != nil || u.DecreaseCertificate != nil:
		return errors.New("it has a bound or a norm, though its model is only fitted")
	case moves != (u.Probable != nil):
		return errors.New("each move on a fitted model says that it is probable, and nothing else does")
	case moves:
		r.report.Probable++
	}
	return nil
}

// checkSlope verifies that a reading and a constraint's slope keep a point within its limit.
func (r *replay) checkSlope(name string, c constraint, point []float64, proof safetyProof) error {
	if proof.Certificate == nil || len(proof.Certificate.Multipliers) != 1 || len(c.Slope) != 1 && len(c.Slope) != len(point) {
		return fmt.Errorf("%s needs the constraint's slope and one reading", name)
	}
	named := proof.Certificate.Multipliers[0]
	index, held := r.find(named.Sample)
	if !held || named.Weight != 1 || named.Pool > 1 {
		return fmt.Errorf("%s rests on sample %d, which is not held or is wrongly weighted", name, named.Sample)
	}
	from, err := r.pool(index, named.Pool)
	if err != nil {
		return fmt.Errorf("%s: %w", name, err)
	}
	rise, limit := from.Delta, *cmp.Or(c.AtMost, c.AtLeast)
	for i, x := range point {
		rise += math.Abs(c.Slope[i%len(c.Slope)] * (x - from.Theta[i]))
	}
	rounding := float64(len(point)+2) * unit * (rise + math.Abs(from.Y) + math.Abs(limit))
	if excess := proof.Bound - (r.sign()*(from.Y-limit) + rise); !(excess >= rounding && excess <= 16*rounding+2*widening*from.Delta) {
		return fmt.Errorf("%s is not what the slope and sample %d give, by %.3g", name, named.Sample, excess)
	}
	r.count()
	return nil
}
