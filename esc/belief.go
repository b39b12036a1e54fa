package esc

import (
	"errors"

	"github.com/kbesc/kbesc/esc/internal/certify"
	"github.com/kbesc/kbesc/esc/internal/inforce"
	"github.com/kbesc/kbesc/esc/internal/method"
	"github.com/kbesc/kbesc/esc/internal/record"
	"github.com/kbesc/kbesc/esc/internal/screen"
	"github.com/kbesc/kbesc/internal/decades"
	"github.com/kbesc/kbesc/kernel"
)

// A Belief is what some samples say about the plant: the model, and bounds over
// all functions that fit. Points, outputs and gradients are in the caller's
// units and sign, while bounds concern the minimised cost f = ±(y − Offset).
// A gradient along a logarithmic input is per decade. It is not safe for concurrent use.
type Belief struct {
	model    *certify.Model
	settings *inforce.Settings
	decades  decades.Inputs
	theta    []float64
	time     float64
	failures []Sample
	probing  choice  // that a probing controller would make
	ceiling  float64 // of a constraint

	// These are worked out when first needed.
	constraints []*Belief
	probeScore  func(offset []float64) float64
}

// NewBelief fits the model that a controller with these settings, at theta,
// would fit to these samples at this time. Like the controller it first forgets
// what it must. Failed samples bear only on [Belief.ProbeScore]. If there is no
// model, the error says why.
func NewBelief(settings Settings, theta []float64, samples []Sample, time float64) (*Belief, error) {
	if err := settings.Validate(); err != nil {
		return nil, err
	}
	if err := errors.Join(settings.checkPoint("theta", theta), settings.checkSamples("samples", samples)); err != nil {
		return nil, err
	}
	settings = settings.Clone()
	theta, samples = settings.decades().Inward(theta), settings.inwardSamples(samples)
	b, given := &Belief{decades: settings.decades(), theta: theta, time: time}, settings.given()
	for _, sample := range samples {
		if sample.Failed {
			b.failures = append(b.failures, sample)
		}
	}
	b.probing = settings.choose(Probing, len(b.failures) > 0)
	samples = record.Succeeded(samples)
	samples = samples[given.Values.Surplus(samples):]
	if settings.estimates == nil {
		b.settings = given.Resolve(samples, time)
	} else {
		b.settings = given.With(settings.estimates)
	}
	var why Decision
	if b.model, why = certify.Fit(&b.settings.Output, theta, samples, time, settings.Forget == ForgetOnConflict); b.model == nil {
		return nil, errors.New("no model: " + string(why.Rejection))
	}
	return b, nil
}

// Samples returns those that the model was fitted to.
func (b *Belief) Samples() []Sample { return b.exit().samples(b.model.Samples) }

// Norm returns the model's norm, which is at most Γ.
func (b *Belief) Norm() float64 { return b.model.Norm() }

// At returns the model's output at theta.
func (b *Belief) At(theta []float64) float64 {
	return b.settings.Y(b.model.At(b.decades.Inward(theta)))
}

// Gradient returns the gradient of the model's output at theta.
func (b *Belief) Gradient(theta []float64) []float64 {
	return b.model.OutputGradient(b.decades.Inward(theta))
}

// Band returns the tightest interval that holds the output at theta of every
// function that fits. It is quickest when each point is near the last.
func (b *Belief) Band(theta []float64) (lower, upper float64) {
	return b.model.OutputBand(b.decades.Inward(theta))
}

// Direction returns the search direction d at theta; see [Decision].
func (b *Belief) Direction(theta []float64) []float64 {
	return b.model.Direction(b.decades.Inward(theta))
}

// A Bound is the extreme of some quantity over all functions that fit.
type Bound struct {
	// Value errs only on the safe side. Unless Solved it may be far from tight,
	// or infinite, and a controller would not act on it.
	Value  float64
	Solved bool
	// To is where the step ends, if the bound concerns a step.
	To []float64
	// Worst is the output of the function that fits and attains the bound.
	Worst func(theta []float64) float64
}

// Descent returns the lower bound (36) on −∇f(theta)·d. If it is positive, every
// function that fits falls along the search direction d.
func (b *Belief) Descent(theta []float64) Bound {
	bound := b.present(b.model.Upper(kernel.Slope(b.decades.Inward(theta), b.Direction(theta))), nil)
	bound.Value = -bound.Value
	return bound
}

// Armijo returns the upper bound (37) on f(θ⁺) − f(theta) − c·mu·∇f(theta)·d,
// where θ⁺ is theta + mu·d cut short at the limits and rounded to the resolution.
func (b *Belief) Armijo(theta []float64, mu float64) Bound {
	return b.present(b.model.ArmijoBound(b.decades.Inward(theta), b.Direction(theta), mu, b.settings.LineSearch.C))
}

// Decrease returns the upper bound on f(to) − f(from).
func (b *Belief) Decrease(from, to []float64) Bound {
	from, to = b.decades.Inward(from), b.decades.Inward(to)
	return b.present(b.model.Upper(kernel.Change(from, to)), to)
}

func (b *Belief) present(bound kernel.Bound, to []float64) Bound {
	worst := func(theta []float64) float64 { return b.settings.Y(bound.Worst.At(b.decades.Inward(theta))) }
	return Bound{Value: bound.Value, Solved: certify.Solved(bound), To: b.exit().Outward(to), Worst: worst}
}

// ProbeScore rates a measurement at theta as the probing controller would, for
// the purpose that it would have now. The controller measures where it finds
// the score highest, of the points within its reach that it may measure. Scores
// are in units of the output.
func (b *Belief) ProbeScore(theta []float64) float64 {
	if b.probeScore == nil {
		prober, scores := b.probing.Method.(method.Prober)
		if !scores {
			return 0
		}
		e := method.Evidence{Settings: b.settings, Theta: b.theta, Samples: b.model.Samples, Time: b.time, Model: b.model}
		e.Screen = screen.Screen{Fence: fence(e, b.failures), Guards: b.guards()}
		b.probeScore = prober.Score(e)
	}
	return b.probeScore(b.settings.Inputs.Offset(b.theta, b.decades.Inward(theta)))
}

func (b *Belief) guards() []*screen.Guard {
	return screen.Guards(b.settings, b.theta, b.model.Samples, b.time)
}

// Constraints returns a belief about the output of each of Settings.Constraints.
// Its minimised cost is ±(output − offset), lower being safer. It is nil where
// there is no model, and then no point is proved to keep that constraint.
func (b *Belief) Constraints() []*Belief {
	if b.constraints != nil {
		return b.constraints
	}
	for i, g := range b.guards() {
		var own *Belief
		if g.Model != nil {
			own = &Belief{model: g.Model, settings: b.settings.OfLimit(i), decades: b.decades, theta: b.theta, time: b.time, probing: b.probing, ceiling: g.Ceiling()}
		}
		b.constraints = append(b.constraints, own)
	}
	return b.constraints
}

// Ceiling returns, for a belief from [Belief.Constraints], the limit as a value of
// its minimised cost.
func (b *Belief) Ceiling() float64 { return b.ceiling }

// Excess returns, for a belief from [Belief.Constraints], the upper bound on how
// far the output at theta is beyond its limit. If that is not positive, theta is
// proved to keep the constraint.
func (b *Belief) Excess(theta []float64) Bound {
	return b.present(b.model.Above(b.decades.Inward(theta), b.ceiling), nil)
}
