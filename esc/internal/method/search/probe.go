package search

import (
	"slices"

	"github.com/kbesc/kbesc/esc/internal/acquisition"
	"github.com/kbesc/kbesc/esc/internal/gp"
	"github.com/kbesc/kbesc/esc/internal/record"
	"github.com/kbesc/kbesc/esc/internal/screen"
	"github.com/kbesc/kbesc/esc/internal/space"
	"github.com/kbesc/kbesc/esc/internal/surrogate"
)

const (
	// seekExploration scales the surrogate's deviation in the expected improvement.
	// Below 1 it finishes this well rather than look for another.
	seekExploration = 0.6
	// refuteExploration replaces it before stopping, as a fitted surrogate is too
	// sure of itself.
	refuteExploration = 3.0
	// trustRegion is the share of the fitted samples' extent within which it
	// proposes, once there are more samples than it fits.
	trustRegion = 0.5

	// A probe must promise stopShare of what has been gained, and a share of δ̄. One
	// that refutes must promise more, as noise always leaves some doubt.
	stopShare      = 1e-5
	noiseToImprove = 0.05
	noiseToRefute  = 1.0
	// It also stops after patience·(n + 1) readings that gained less than δ̄ or
	// idleShare of that: the surrogate's promises are then empty.
	patience  = 5
	idleShare = 1e-4
)

// choose returns the probe with the greatest expected improvement. When that is
// negligible it takes a second opinion on where a lower cost could still hide: a
// warp that fits well can make the lowest reading look like the bottom.
func (s *searcher) choose() *record.Probe {
	idle, delta := s.idle(), s.Settings.UsualError()
	if idle >= patience*(len(s.Theta)+1) {
		return nil
	}
	least := stopShare * s.gained()
	if p := s.maximise(s.process, record.Seek, seekExploration, max(least, noiseToImprove*delta)); p != nil {
		return p
	}
	return s.maximise(s.fitProcess(false), record.Refute, refuteExploration, max(least, noiseToRefute*delta))
}

// maximise returns the best probe that may be made, if its score is above least.
func (s *searcher) maximise(process *gp.Process, purpose record.Purpose, exploration, least float64) *record.Probe {
	if process == nil {
		return nil
	}
	best, region := s.inputs.Offset(s.Theta, s.best), s.region()
	if len(s.Samples) > surrogate.LocalSamples(len(s.Theta)) {
		// Beyond the samples that it fitted, it would not learn from its mistakes.
		region = s.inputs.Around(s.Theta, min(region.Radius, max(trustRegion*process.Extent(s.here), s.inputs.Cell())), region.Lengths)
	}
	target := region.Refine(process.Mean, best, 1e-12)
	search := acquisition.NewSearch(s.discounted(acquisition.Improvement(process, best, exploration)), region, target, best)
	next := search.BestAllowed(s.provedSafe(s.worthMeasuring), s.here)
	if purpose == record.Seek && next.Score > least {
		s.promising = s.point(next.Offset)
	}
	// After a probe that only served the limits, it takes what that has made safe.
	worthwhile := max(least, noiseToExpand*s.Settings.UsualError())
	if purpose == record.Seek && len(s.Screen.Guards) > 0 && (s.idle()%2 == 0 || next.Score <= worthwhile) {
		if ideal := search.BestAllowed(s.seemingSafe(), s.here); ideal.Score > worthwhile && !s.permitsOrVetoes(s.point(ideal.Offset)) {
			s.promising = nil // measuring there would teach little
			search = acquisition.NewSearch(s.discounted(s.expansion(ideal.Offset)), region, ideal.Offset, best)
			next, target = search.BestAllowed(s.provedSafe(s.worthMeasuring), s.here), ideal.Offset
		}
	}
	if next.Offset == nil {
		return nil
	}
	// The discount chooses among probes, and is no reason to stop.
	if next.Score /= s.Screen.Fence.Odds(s.point(next.Offset)); !(next.Score > least) {
		return nil
	}
	return &record.Probe{Purpose: purpose, Theta: s.point(next.Offset), Score: next.Score, Target: s.point(target)}
}

// discounted allows for the risk that a reading fails.
func (s *searcher) discounted(score acquisition.Score) acquisition.Score {
	if len(s.Screen.Fence.Failed) == 0 {
		return score
	}
	return func(x []float64) float64 { return score(x) * s.Screen.Fence.Odds(s.point(x)) }
}

// provedSafe are the rules of a search whose test asks the screen.
func (s *searcher) provedSafe(allowed func([]float64) bool) acquisition.Rules {
	barred := func(offset []float64) bool { return len(s.Screen.Guards) > 0 && s.Screen.RulesOut(s.point(offset)) }
	return acquisition.Rules{Settle: s.settle, Barred: barred, Allowed: allowed}
}

// settle moves an offset onto the grid.
func (s *searcher) settle(offset []float64) []float64 {
	if space.IsZero(s.inputs.Resolution) {
		return offset
	}
	return s.inputs.Offset(s.Theta, s.point(offset))
}

// worthMeasuring rules out a point that may not be measured, or need not be again.
func (s *searcher) worthMeasuring(offset []float64) bool {
	theta, most := s.point(offset), 1
	if s.Settings.UsualError() > 0 || s.Settings.DriftRate > 0 {
		most = surrogate.MostRepeats
	}
	return len(record.At(s.Samples, theta)) < most && s.Screen.Permits(theta)
}

// gained is how far the lowest reading is below the first.
func (s *searcher) gained() (gained float64) {
	for _, sample := range s.Samples {
		gained = max(gained, s.Settings.Sign()*(s.Samples[0].Y-sample.Y))
	}
	return max(gained, 1e-3*record.Spread(s.Samples))
}

// idle counts the measurements since a reading was last clearly the lowest.
func (s *searcher) idle() int {
	lowest, margin := s.Samples[0], max(s.Settings.UsualError(), idleShare*s.gained())
	for _, sample := range s.Samples {
		if s.Settings.Sign()*(lowest.Y-sample.Y) > margin && s.readsWithin(sample) {
			lowest = sample
		}
	}
	since := max(lowest.ID, s.Disturbed)
	first, _ := slices.BinarySearchFunc(s.Samples, since+1, func(s record.Sample, id int) int { return s.ID - id })
	// A failure teaches nothing of the cost, so it counts for less.
	succeeded := len(s.Samples) - first
	return succeeded + max(s.LastID-since-succeeded, 0)/3
}

func (s *searcher) readsWithin(sample record.Sample) bool {
	return !slices.ContainsFunc(s.Screen.Guards, func(g *screen.Guard) bool { return g.BrokenBy(sample) })
}
