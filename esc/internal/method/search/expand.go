package search

import (
	"math"
	"slices"

	"github.com/kbesc/kbesc/esc/internal/acquisition"
	"github.com/kbesc/kbesc/esc/internal/gp"
	"github.com/kbesc/kbesc/esc/internal/screen"
	"github.com/kbesc/kbesc/esc/internal/surrogate"
)

const (
	// A point that looks safe and promises noiseToExpand·δ̄ is worth probes that serve
	// to prove it so. expansionWeight·Γ sets what they reveal against their own gain.
	noiseToExpand   = 1.0
	expansionWeight = 1.0
	// That weight grows by expansionGrowth with each reading that gains nothing, or
	// the probes would stay where the cost is lowest and little is left to learn.
	expansionGrowth = 1.5
)

// seemingSafe admits the offsets from θ at which each constraint's model is within its limit.
// That proves nothing.
func (s *searcher) seemingSafe() acquisition.Rules {
	return acquisition.Rules{
		Settle: s.settle,
		Barred: func(offset []float64) bool {
			theta := s.point(offset)
			return slices.ContainsFunc(s.Screen.Guards, func(g *screen.Guard) bool { return g.Model.At(theta) > g.Ceiling() })
		},
		Allowed: func(offset []float64) bool { return !s.Screen.Fence.Bars(s.point(offset)) },
	}
}

// expansion scores probes that serve to prove an ideal point safe. Probes chosen
// for their gain alone would creep up to a limit in a line, and never learn which
// way it runs.
func (s *searcher) expansion(ideal []float64) acquisition.Score {
	var outputs []*gp.Gram
	for _, g := range s.Screen.Guards {
		if g.Prove(s.point(ideal)) != nil {
			continue
		}
		samples := surrogate.Relevant(g.Model, s.Theta)
		variance := gp.PriorVariance(g.Gamma, len(samples))
		gram := &gp.Gram{Kernel: g.Kernel}
		for _, sample := range samples {
			gram.Add(sample.Theta, gp.RelativeNoise(sample.Delta, variance))
		}
		outputs = append(outputs, gram)
	}
	weight := expansionWeight * math.Pow(expansionGrowth, float64(s.idle())) * s.Settings.Gamma
	return acquisition.Expansion(s.process, s.inputs.Offset(s.Theta, s.best), outputs, weight)
}
