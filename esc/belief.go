package esc

import (
	"errors"
	"slices"

	"github.com/kbesc/kbesc/esc/internal/certify"
	"github.com/kbesc/kbesc/esc/internal/inforce"
	"github.com/kbesc/kbesc/esc/internal/method"
	"github.com/kbesc/kbesc/esc/internal/method/bayesian"
	"github.com/kbesc/kbesc/esc/internal/record"
	"github.com/kbesc/kbesc/esc/internal/screen"
	"github.com/kbesc/kbesc/internal/decades"
)

// A Belief is what some samples say about the plant: the model, and bounds over
// all functions that fit. Points, outputs and gradients are in the caller's
// units and sign, while bounds concern the minimised cost f = ±(y − Offset).
// A gradient along a logarithmic input is per decade. It is not safe for concurrent use.
//
// For an output that [OutputEstimates] marks as Fitted, the model is a Gaussian process. Its
// band is then a 95% interval, its bounds are very probable and not proved, and its norm is 0.
type Belief struct {
	model    model
	samples  []Sample
	cone     *certify.Model // nil if the output is fitted
	fit      *bayesian.Fit  // nil unless the Bayesian method chooses the probes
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
	if settings.Tracks() {
		return nil, errors.New("no model: a tracker's samples are of different times, so no one function fits them; see Controller.Result")
	}
	if settings.open != nil { // the Bayesian method makes its own estimates
		settings = *settings.open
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
	if b.samples = samples; len(samples) == 0 {
		return nil, errors.New("no model: " + string(NoData))
	}
	if !b.settings.Fitted {
		var why Decision
		if b.cone, why = certify.Fit(&b.settings.Output, theta, samples, time, settings.Forget == ForgetOnConflict); b.cone == nil {
			return nil, errors.New("no model: " + string(why.Rejection))
		}
		b.model, b.samples = coneModel{b.cone}, b.cone.Samples
	}
	if settings.isBayesian() {
		b.fit = bayesian.NewFit(b.evidence())
	}
	if b.settings.Fitted {
		b.model = fittedModel{view: b.fit.Optimised(), output: &b.settings.Output}
	}
	return b, nil
}

func (b *Belief) evidence() method.Evidence {
	e := method.Evidence{Settings: b.settings, Theta: b.theta, Samples: b.samples, Time: b.time, Model: b.cone}
	e.Screen = screen.Screen{Fence: fence(e, b.failures), Guards: b.guards()}
	return e
}

// Samples returns those that the model was fitted to.
func (b *Belief) Samples() []Sample { return b.exit().samples(b.samples) }

// Norm returns the model's norm, which is at most Γ.
func (b *Belief) Norm() float64 { return b.model.norm() }

// At returns the model's output at theta.
func (b *Belief) At(theta []float64) float64 {
	return b.model.at(b.decades.Inward(theta))
}

// Gradient returns the gradient of the model's output at theta.
func (b *Belief) Gradient(theta []float64) []float64 {
	return b.model.gradient(b.decades.Inward(theta))
}

// Band returns the tightest interval that holds the output at theta of every
// function that fits. It is quickest when each point is near the last.
func (b *Belief) Band(theta []float64) (lower, upper float64) {
	return b.model.band(b.decades.Inward(theta))
}

// Direction returns the search direction d at theta; see [Decision].
func (b *Belief) Direction(theta []float64) []float64 {
	return b.model.direction(b.decades.Inward(theta))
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
	bound := b.present(b.model.slope(b.decades.Inward(theta), b.Direction(theta)))
	bound.Value = -bound.Value
	return bound
}

// Armijo returns the upper bound (37) on f(θ⁺) − f(theta) − c·mu·∇f(theta)·d,
// where θ⁺ is theta + mu·d cut short at the limits and rounded to the resolution.
func (b *Belief) Armijo(theta []float64, mu float64) Bound {
	return b.present(b.model.armijo(b.decades.Inward(theta), b.Direction(theta), mu, b.settings.LineSearch.C))
}

// Decrease returns the upper bound on f(to) − f(from).
func (b *Belief) Decrease(from, to []float64) Bound {
	return b.present(b.model.change(b.decades.Inward(from), b.decades.Inward(to)))
}

func (b *Belief) present(bound Bound) Bound {
	worst := bound.Worst
	bound.To, bound.Worst = b.exit().Outward(bound.To), func(theta []float64) float64 { return worst(b.decades.Inward(theta)) }
	return bound
}

// ProbeScore rates a measurement at theta as the probing controller would, for
// the purpose that it would have now. The controller measures where it finds
// the score highest, of the points within its reach that it may measure. Scores
// are in units of the output.
func (b *Belief) ProbeScore(theta []float64) float64 {
	if b.fit != nil {
		return b.fit.Score(b.decades.Inward(theta))
	}
	if b.probeScore == nil {
		prober, scores := b.probing.Method.(method.Prober)
		if !scores || b.cone == nil {
			return 0
		}
		b.probeScore = prober.Score(b.evidence())
	}
	return b.probeScore(b.settings.Inputs.Offset(b.theta, b.decades.Inward(theta)))
}

func (b *Belief) guards() []*screen.Guard {
	return screen.Guards(b.settings, b.theta, b.samples, b.time)
}

// Constraints returns a belief about the output of each of Settings.Constraints.
// Its minimised cost is ±(output − offset), lower being safer. It is nil where
// there is no model, and then no point is proved to keep that constraint.
func (b *Belief) Constraints() []*Belief {
	if b.constraints != nil {
		return b.constraints
	}
	guards := b.guards()
	for i := range b.settings.Limits {
		var guard *screen.Guard
		if k := slices.IndexFunc(guards, func(g *screen.Guard) bool { return g.Index == i }); k >= 0 {
			guard = guards[k]
		}
		b.constraints = append(b.constraints, b.ofLimit(i, guard))
	}
	return b.constraints
}

func (b *Belief) ofLimit(index int, guard *screen.Guard) *Belief {
	limit := &b.settings.Limits[index]
	own := &Belief{
		samples: record.Constrained(b.samples, index), settings: b.settings.OfLimit(index),
		decades: b.decades, theta: b.theta, time: b.time, probing: b.probing, ceiling: limit.Ceiling(),
	}
	switch {
	case len(own.samples) == 0 || !limit.Fitted && guard.Model == nil:
		return nil
	case limit.Fitted:
		own.model = fittedModel{b.fit.Limited(index), &limit.Output}
	default:
		own.model, own.cone = coneModel{guard.Model}, guard.Model
	}
	if len(limit.Slope) > 0 {
		own.model = slopedModel{own.model, guard}
	}
	return own
}

// Ceiling returns, for a belief from [Belief.Constraints], the limit as a value of
// its minimised cost.
func (b *Belief) Ceiling() float64 { return b.ceiling }

// Excess returns, for a belief from [Belief.Constraints], the upper bound on how
// far the output at theta is beyond its limit. If that is not positive, theta is
// proved to keep the constraint.
func (b *Belief) Excess(theta []float64) Bound {
	return b.present(b.model.above(b.decades.Inward(theta), b.ceiling))
}
