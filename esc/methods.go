package esc

import (
	"slices"

	"github.com/kbesc/kbesc/esc/internal/method"
	"github.com/kbesc/kbesc/esc/internal/method/algorithm1"
	"github.com/kbesc/kbesc/esc/internal/method/bayesian"
	"github.com/kbesc/kbesc/esc/internal/method/probing"
	"github.com/kbesc/kbesc/esc/internal/method/prove"
	"github.com/kbesc/kbesc/esc/internal/method/search"
	"github.com/kbesc/kbesc/esc/internal/method/standard"
	"github.com/kbesc/kbesc/esc/internal/space"
)

// traits say which groups of settings a method uses, and what it needs prepared.
type traits int

const (
	dithers    traits = 1 << iota // takes standard steps
	certifies                     // needs rechecks, a model and guards
	backtracks                    // searches over the gain μ
	probes                        // measures single points within its reach
	guarded                       // needs a model and guards only where there are promises to prove from
)

// A choice is the method that makes a decision.
type choice struct {
	method.Method
	traits traits
	name   Method // recorded if its kind has several
}

var (
	standardChoice = choice{Method: standard.Method{}, traits: dithers}
	kernelChoice   = choice{Method: algorithm1.Method{}, traits: dithers | certifies | backtracks}
	proveChoice    = choice{probing.Method{Prober: prove.Method{}}, certifies | probes, MethodProve}
	searchChoice   = choice{probing.Method{Prober: search.Method{}}, certifies | probes, MethodSearch}
	bayesChoice    = choice{bayesian.Method{}, probes | guarded, MethodBayes}
)

// choose is the one place where a method is picked for a kind of controller.
func (s *Settings) choose(kind Kind, anyFailed bool) choice {
	switch {
	case kind == Standard:
		return standardChoice
	case kind == Kernel:
		return kernelChoice
	case s.isBayesian():
		return bayesChoice
	case s.Auto || len(s.Constraints) > 0 || !space.IsZero(s.Resolution) || anyFailed:
		// Proving needs a kernel and a Γ to trust, and freedom to measure anywhere.
		return searchChoice
	}
	return proveChoice
}

// isBayesian reports whether the Bayesian method decides. It knows nothing of a drift
// rate, and so leaves that promise to the search. A tracker takes its place, on the same settings.
func (s *Settings) isBayesian() bool {
	return s.Kind == Probing && s.Auto && s.Errors == ErrorsRandom && (s.DriftRate == 0 || s.Track)
}

var kinds = []struct {
	kind   Kind
	label  string
	traits traits
}{
	{Standard, "standard", standardChoice.traits},
	{Kernel, "kernel (the paper's)", kernelChoice.traits},
	{Probing, "probing", proveChoice.traits | searchChoice.traits},
}

// Kinds lists the controllers.
func Kinds() []Kind { return kindsThat(0) }

// Certifies reports whether a controller of this kind fits a model to the samples
// that it keeps, and proves steps on it.
func (k Kind) Certifies() bool { return slices.Contains(certifying, k) }

func kindsThat(do traits) (list []Kind) {
	for _, k := range kinds {
		if k.traits&do == do {
			list = append(list, k.kind)
		}
	}
	return list
}

func kindChoices() (choices []Choice) {
	for _, k := range kinds {
		choices = append(choices, Choice{string(k.kind), k.label})
	}
	return choices
}
