package recheck

import (
	"cmp"
	"math"
	"slices"

	"github.com/kbesc/kbesc/esc/internal/estimate"
	"github.com/kbesc/kbesc/esc/internal/inforce"
	"github.com/kbesc/kbesc/esc/internal/record"
	"github.com/kbesc/kbesc/esc/internal/space"
	"github.com/kbesc/kbesc/internal/stable"
	"github.com/kbesc/kbesc/kernel"
)

const (
	// mostSuspects of a conflict's samples are tested, at a fit each, for being its
	// only cause. mostRechecks that confirm their readings blame the settings.
	mostSuspects = 8
	mostRechecks = 3
	// Three readings that all disagree show only part of the noise, so later ones may
	// differ by scatterAllowance times as much.
	scatterAllowance = 4.0

	// Under estimates a reading is suspect only if it does not fit with surpriseFactor
	// times Γ and surpriseShare of the spread to spare, and only once the estimates
	// rest on judgingSamples·(n + 1) samples. Lesser surprises are everyday.
	surpriseFactor = 10.0
	surpriseShare  = 0.01
	judgingSamples = 3
	// If δ̄ is an estimate, two readings contradict each other only beyond
	// estimatedErrorFactor times 2δ̄ and estimatedErrorShare of the spread. A lesser
	// difference raises the estimate.
	estimatedErrorFactor = 2.0
	estimatedErrorShare  = 0.05
)

// A diagnosis is the work of finding the cause of a conflict in the present samples.
type diagnosis struct {
	State
	settings *inforce.Settings
	samples  []record.Sample
	time     float64
}

// tolerance is by how much two readings at one point may differ.
func (d *diagnosis) tolerance(a, b record.Sample) float64 {
	s := d.settings
	tolerance := s.ErrorOf(a.ID) + s.ErrorOf(b.ID) + s.DriftRate*(2*d.time-a.Time-b.Time) + 1e-15*math.Abs(a.Y)
	if d.settings.Estimated.Delta {
		return max(estimatedErrorFactor*tolerance, estimatedErrorShare*record.Spread(d.samples)) + d.scatter
	}
	if s.Adaptive {
		tolerance += inforce.FinestShare * record.Spread(d.samples)
	}
	return tolerance + d.scatter
}

func (d *diagnosis) disagree(a, b record.Sample) bool { return math.Abs(a.Y-b.Y) > d.tolerance(a, b) }

// contradiction finds two samples at one point that disagree, as indices.
func (d *diagnosis) contradiction() (older, newer int, found bool) {
	repeats := estimate.Repeats(d.settings.Readings(d.samples, d.settings.Start))
	if d.settings.Estimated.Delta && len(repeats) == 1 && len(repeats[0]) == len(d.samples) {
		return 0, 0, false // these are the readings that δ̄ is estimated from
	}
	for _, group := range repeats {
		newest := group[len(group)-1]
		for _, i := range slices.Backward(group) {
			if i > older || !found {
				if d.disagree(d.samples[i], d.samples[newest]) {
					older, newer, found = i, newest, true
				}
			}
		}
	}
	return older, newer, found
}

// conflict returns the samples that a proof of conflict names, the weightiest
// first, or nil. Estimates are no promise, so only readings far
// beyond what they allow are in conflict.
func (d *diagnosis) conflict(samples []record.Sample) (named []record.Sample) {
	s := d.settings
	costs, names := s.Costs(samples, d.time)
	gamma := s.Gamma
	if s.Adaptive {
		old := slices.IndexFunc(samples, func(s record.Sample) bool { return s.ID > d.lastOld })
		if d.Baseline == nil || old >= 0 && old < judgingSamples*(len(s.Start)+1) {
			return nil
		}
		allowance := surpriseShare*record.Spread(samples) + d.scatter
		for i := range costs {
			costs[i].Delta += allowance
		}
		gamma = min(gamma*surpriseFactor, space.MaxMagnitude)
	}
	model, err := kernel.Fit(s.UnscaledKernel(), costs, gamma)
	if err != nil || model.Status() != kernel.Conflict {
		return nil
	}
	weights := model.Weights()
	stable.Sort(weights, func(a, b kernel.Multiplier) int { return cmp.Compare(math.Abs(b.Value), math.Abs(a.Value)) })
	for _, weight := range weights {
		named = append(named, samples[record.Index(samples, names[weight.Index].ID)])
	}
	return named
}

// suspects returns where measuring again could explain a conflict: first the
// samples that alone cause it, the newest first, and then the old ones.
func (d *diagnosis) suspects() (suspects []record.Sample) {
	if _, newer, found := d.contradiction(); found && len(d.rechecks) == 0 && (d.settings.Adaptive || !d.futile) {
		return d.samples[newer : newer+1]
	}
	if d.futile {
		return nil
	}
	var others []record.Sample
	for i, sample := range d.conflict(d.samples) {
		switch {
		case len(record.At(d.rechecks, sample.Theta)) > 0:
		case i < mostSuspects && d.conflict(record.Without(d.samples, []int{sample.ID})) == nil:
			suspects = append(suspects, sample)
		case sample.ID <= d.lastOld:
			others = slices.Insert(others, slices.IndexFunc(append(slices.Clip(others), record.Sample{ID: math.MaxInt}), func(s record.Sample) bool { return s.ID > d.lastOld }), sample)
		default:
			others = append(others, sample)
		}
	}
	stable.Sort(suspects, func(a, b record.Sample) int { return b.ID - a.ID })
	return append(suspects, others...)
}

// verdict weighs the rechecks. It returns the samples to drop, or else where to
// measure next. With neither, measuring again was futile.
func (d *diagnosis) verdict() (drop []int, suspects []record.Sample) {
	var bad, oldBad []record.Sample // the latter at different points
	confirmed := math.MaxInt        // the oldest sample that is
	for _, again := range d.rechecks {
		earlier := slices.DeleteFunc(record.At(d.samples, again.Theta), func(s record.Sample) bool { return s.ID >= again.ID })
		wrong := d.outvoted(earlier, again)
		if len(wrong) > 0 && wrong[0].ID <= d.lastOld {
			oldBad = append(oldBad, wrong[0])
		} else if len(earlier) > 0 && len(wrong) == 0 {
			confirmed = min(confirmed, earlier[0].ID)
		}
		bad = append(bad, wrong...)
	}
	switch {
	case len(oldBad) > 1: // the cost has moved
		for _, sample := range d.samples {
			if sample.ID <= d.lastOld || slices.Contains(record.IDs(bad), sample.ID) {
				drop = append(drop, sample.ID)
			}
		}
		return drop, nil
	case len(oldBad) == 1 && confirmed > d.lastOld:
		if suspects = d.witnesses(oldBad[0]); suspects != nil {
			return nil, suspects
		}
	case len(bad) == 0 && len(d.rechecks) < mostRechecks:
		if suspects = d.suspects(); suspects != nil {
			return nil, suspects
		}
	}
	// Estimates give way, so a later surprise is a new one.
	d.futile = len(bad) == 0 && !d.settings.Adaptive
	return slices.Compact(slices.Sorted(slices.Values(record.IDs(bad)))), nil
}

// outvoted returns the earlier readings at a point that a recheck contradicts. If
// the last two did not agree and it agrees with neither, the sensor is noisier than
// δ̄ says, and none is singled out.
func (d *diagnosis) outvoted(earlier []record.Sample, again record.Sample) (wrong []record.Sample) {
	for _, sample := range earlier {
		if d.disagree(sample, again) {
			wrong = append(wrong, sample)
		}
	}
	last := len(earlier) - 1
	if len(wrong) < 2 || len(wrong) < len(earlier) || !d.disagree(earlier[0], earlier[last]) {
		return wrong
	}
	d.scatter = max(d.scatter, scatterAllowance*record.Spread(append(earlier, again)))
	return nil
}

// witnesses returns the old samples at other points: those older than the bad one
// first, since a move after it would show in them, and of those the nearest.
func (d *diagnosis) witnesses(bad record.Sample) (witnesses []record.Sample) {
	for _, sample := range d.samples {
		if sample.ID <= d.lastOld && len(record.At(d.rechecks, sample.Theta)) == 0 {
			witnesses = append(witnesses, sample)
		}
	}
	inputs := d.settings.Inputs
	stable.Sort(witnesses, func(a, b record.Sample) int {
		return cmp.Or(cmp.Compare(a.ID, bad.ID)-cmp.Compare(b.ID, bad.ID), cmp.Compare(inputs.Distance(a.Theta, bad.Theta), inputs.Distance(b.Theta, bad.Theta)))
	})
	return witnesses
}
