// Package esc holds sampled-data extremum-seeking controllers: the standard
// one, the kernel-based one of Weekers, Saccon and van de Wouw (arXiv
// 2501.16921, Algorithm 1), and a probing one that makes only certified moves.
//
// A [Controller] knows nothing of the plant. It asks for a measurement and is
// told the result, and each update returns a record of why it did what it did.
//
// A certified step lowers the cost provided that every sample is within
// Settings.Delta of the steady-state output, that the cost's norm in the
// kernel's space is at most Settings.Gamma, and that the cost changes with time
// no faster than Settings.DriftRate. Under [ErrorsRandom] the samples may scatter
// beyond that, and the promise holds but for a chance of Settings.Risk.
//
// Begin with [Auto], which needs only the range of each input and estimates the
// rest. An estimated Gamma is no promise, so each certified step then has a [Margin].
// With random errors too, a step is only [Probable]. [Controller.Result] gives the answer.
package esc

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/kbesc/kbesc/esc/internal/inforce"
	"github.com/kbesc/kbesc/esc/internal/method"
	"github.com/kbesc/kbesc/esc/internal/method/bayesian"
	"github.com/kbesc/kbesc/esc/internal/method/track"
	"github.com/kbesc/kbesc/esc/internal/recheck"
	"github.com/kbesc/kbesc/esc/internal/record"
	"github.com/kbesc/kbesc/esc/internal/resolve"
)

// ErrNotAsked is the error of a Tell that answers no request.
var ErrNotAsked = errors.New("no measurement was asked for")

// A Controller tunes the inputs θ of a plant. It is deterministic, and not safe
// for concurrent use. The slices that it returns must not be modified, and it
// never modifies them either.
type Controller struct {
	settings Settings
	given    *resolve.Given // the same settings, as the resolver takes them
	theta    []float64      // like every point here, with logarithmic inputs in decades
	// Earlier states of samples are handed out, so it is only ever appended to,
	// cut from the front or replaced.
	samples  []Sample
	failures []Sample // likewise
	time     float64
	progress method.Progress

	resolved   *inforce.Settings // from all the samples; nil until needed
	rechecks   recheck.State
	provedSafe *Sample // the last one, if it was proved to keep the constraints
	memory     memory
	pending    *pending      // the update in progress
	tracked    *track.Method // nil until needed
	watch      driftWatch

	shownSamples, shownFailures mirror
}

// New returns a controller at settings.Start that keeps the earlier samples in
// data, and counts as read at time 0. It ignores their IDs. Their Times only say whether
// the order of a long log can show a drift. Its error is a [*FieldError].
func New(settings Settings, data []Sample) (*Controller, error) {
	if err := settings.Validate(); err != nil {
		return nil, err
	}
	if settings.Kind == Sinusoidal {
		return nil, errNeedsPlant
	}
	if err := settings.checkStart(); err != nil {
		return nil, err
	}
	if len(data) > MaxSamples {
		return nil, fieldErrorf("data", "has %d samples; the limit is %d", len(data), MaxSamples)
	}
	c := &Controller{settings: settings.Clone(), theta: settings.decades().Inward(settings.Clip(settings.Start))}
	c.given = c.settings.given()
	if err := settings.checkSamples("data", data); err != nil {
		return nil, err
	}
	for i, sample := range data {
		kept := c.keep(slices.Clone(settings.decades().Inward(sample.Theta)), Reading{sample.Y, sample.Constrained, sample.Failed})
		if inOrder(data, i) {
			c.watchForDrift(kept)
		}
	}
	return c, nil
}

// Recall is for a new controller whose data are a log that grows by a row between runs. Where
// a point was read three times and the readings disagree, it takes them as the recheck that it
// would have asked for, and does not ask again.
func (c *Controller) Recall() {
	if c.settings.choose(c.settings.Kind, false).traits&certifies != 0 {
		c.rechecks, c.pending = recheck.Recalled(c.given.With(nil), c.samples, c.time), nil
	}
}

// A Request is a controller's answer to Ask. Exactly one of Measure, Update and
// Stop is set.
type Request struct {
	// Measure is the input to hold. Read the output once it has settled, and
	// Tell the controller. Decision says why it measures.
	Measure  []float64
	Decision *Decision
	// Update is a certified step, or a retreat, that the controller has just made.
	Update *Update
	// Stop means that a probing controller can neither move nor usefully learn.
	// It goes on after Watch, or once its samples, state or settings change.
	Stop *Conclusion
}

// Ask makes a certified step if it can, and otherwise says where to measure.
// It asks for the same point until it is told the result.
func (c *Controller) Ask() Request {
	if c.pending == nil {
		c.pending = c.decide()
	}
	p := c.pending
	switch {
	case p.Stop != nil:
		return Request{Stop: c.exit().conclusion(p.Stop)}
	case p.To != nil:
		return Request{Update: c.exit().update(c.finish(p.To))}
	}
	return Request{Measure: c.exit().Outward(p.Points[len(p.told)]), Decision: c.exit().decision(&p.Reasons)}
}

// Tell is [Controller.TellAfter] for a hold of Settings.Wait.
func (c *Controller) Tell(y float64) (*Update, error) { return c.TellAfter(y, c.settings.Wait) }

// TellAfter is [Controller.TellReading] for a plant with the one output y.
func (c *Controller) TellAfter(y, wait float64) (*Update, error) {
	return c.TellReading(Reading{Y: y}, wait)
}

// Fail says that no reading could be had at the point asked for. The controller
// never asks there again, and keeps away from that side. A tracker does so only for a time.
func (c *Controller) Fail() (*Update, error) {
	return c.TellReading(Reading{Failed: true}, c.settings.Wait)
}

// TellReading gives the reading at the point asked for, taken this long after the
// previous sample. It returns the update that the measurement completes, if
// any. A reading that is not finite is refused and changes nothing. If a
// standard step diverges, the samples are kept and θ stays.
func (c *Controller) TellReading(r Reading, wait float64) (*Update, error) {
	p := c.pending
	if p == nil || p.Stop != nil {
		return nil, ErrNotAsked
	}
	if err := c.settings.checkReading(r, wait); err != nil {
		return nil, err
	}
	p.told = append(p.told, c.measured(p.Points[len(p.told)], r, wait))
	c.watchForDrift(p.told[len(p.told)-1])
	switch {
	case r.Failed || p.Then == nil:
		return c.exit().update(c.finish(c.theta)), nil
	case len(p.told) < len(p.Points):
		return nil, nil
	}
	to, reasons, err := p.Then(p.told)
	if err != nil {
		c.pending = nil
		return nil, err
	}
	p.Reasons = reasons
	return c.exit().update(c.finish(to)), nil
}

// Add is [Controller.AddReading] for a plant with the one output y.
func (c *Controller) Add(theta []float64, y, wait float64) error {
	return c.AddReading(theta, Reading{Y: y}, wait)
}

// AddReading gives a measurement that was not asked for, read this long after the
// previous sample. A standard step that has begun measuring goes on, unless the
// reading failed; any other request is withdrawn.
func (c *Controller) AddReading(theta []float64, r Reading, wait float64) error {
	if err := cmp.Or(c.settings.checkPoint("theta", theta), c.settings.checkReading(r, wait)); err != nil {
		return err
	}
	if err := c.settings.checkPositive("theta", theta); err != nil {
		return err
	}
	if sample := c.measured(slices.Clone(c.settings.decades().Inward(theta)), r, wait); wait > 0 {
		c.watchForDrift(sample)
	}
	if c.pending != nil && (len(c.pending.told) == 0 || r.Failed) {
		c.pending = nil
	}
	return nil
}

// Delete drops a sample, and reports whether it was kept. Like Correct, Shove
// and Configure it withdraws the current request, so Ask again.
func (c *Controller) Delete(id int) bool {
	i, kept := c.find(id)
	if kept {
		c.samples, c.tracked = slices.Concat(c.samples[:i], c.samples[i+1:]), nil
		c.disturb()
	}
	return kept
}

// Correct replaces the reading of a sample that is kept.
func (c *Controller) Correct(id int, y float64) error {
	i, kept := c.find(id)
	if !kept {
		return fmt.Errorf("sample %d is not kept", id)
	}
	if err := checkNumber("y", y); err != nil {
		return err
	}
	c.samples, c.tracked = slices.Clone(c.samples), nil
	c.samples[i].Y = y
	c.disturb()
	return nil
}

// Shove puts θ at the point that [Settings.Clip] gives for theta.
func (c *Controller) Shove(theta []float64) error {
	if err := c.settings.checkPoint("theta", theta); err != nil {
		return err
	}
	c.theta = c.settings.decades().Inward(c.settings.Clip(theta))
	c.disturb()
	return nil
}

// Configure changes any setting but the number of inputs and which are logarithmic.
// The samples are kept, and θ moves only as far as new limits demand.
func (c *Controller) Configure(settings Settings) error {
	if err := cmp.Or(c.settings.checkPoint("controller.start", settings.Start), settings.Validate(), c.settings.sameDecades(&settings)); err != nil {
		return err
	}
	if settings.Kind == Sinusoidal {
		return errNeedsPlant
	}
	c.settings = settings.Clone()
	c.given = c.settings.given()
	if c.tracked != nil && !(settings.Tracks() && c.tracked.Suits(c.given.With(nil))) {
		c.tracked = nil
	}
	return c.Shove(c.Theta())
}

// disturb withdraws the request, and all that was concluded from how things stood.
func (c *Controller) disturb() {
	c.pending, c.resolved, c.provedSafe, c.watch = nil, nil, nil, driftWatch{}
	c.progress.Disturbed, c.rechecks = c.progress.LastID, c.rechecks.Reopened()
}

// Watch tells a probing controller that the cost may have moved. Before it next
// stops it then measures a ring of points around θ, two for each input. It does
// so unasked after a conflict, and for ever if it has a drift rate.
func (c *Controller) Watch() {
	c.progress.Unwatched = 2 * len(c.theta)
	if c.pending != nil && c.pending.Stop != nil {
		c.pending = nil
	}
}

// Theta returns the optimizer state.
func (c *Controller) Theta() []float64 { return c.exit().Outward(c.theta) }

// Time returns the sum of all waits so far.
func (c *Controller) Time() float64 { return c.time }

// Measurements counts the samples told and added.
func (c *Controller) Measurements() int { return c.progress.Measurements }

// Samples returns those kept, oldest first, without copying them.
func (c *Controller) Samples() []Sample { return c.shownSamples.of(c.samples, c.exit()) }

// Sample returns the sample with this ID, and whether it is kept.
func (c *Controller) Sample(id int) (Sample, bool) {
	if i, kept := c.find(id); kept {
		return c.Samples()[i], true
	}
	return Sample{}, false
}

// Failures returns the readings that failed, oldest first, without copying them.
func (c *Controller) Failures() []Sample { return c.shownFailures.of(c.failures, c.exit()) }

// InForce returns the settings with the present estimate of each that is open.
func (c *Controller) InForce() Settings {
	estimates := c.inForce().Estimates
	switch {
	case c.settings.Tracks():
		estimates = c.tracker().Estimates(c.inForce())
	case !c.settings.isBayesian() || len(c.samples) == 0:
	case c.pending != nil && len(c.pending.told) == 0:
		estimates = c.pending.Reasons.Estimates
	default:
		e, _ := c.evidence(bayesChoice)
		estimates = bayesian.NewFit(e).Estimates()
	}
	return c.settings.With(estimates).Clone()
}

// Belief fits a model to the samples kept; see [NewBelief].
func (c *Controller) Belief() (*Belief, error) {
	return NewBelief(c.InForce(), c.Theta(), slices.Concat(c.Samples(), c.Failures()), c.time)
}

func (c *Controller) inForce() *inforce.Settings {
	if c.resolved == nil && c.settings.Tracks() { // a tracker makes its own estimates
		c.resolved = c.given.Resolve(nil, 0)
	} else if c.resolved == nil {
		c.resolved = c.given.Resolve(c.samples, c.time)
	}
	return c.resolved
}

func (c *Controller) find(id int) (int, bool) {
	i := record.Index(c.samples, id)
	return i, i >= 0
}

func (c *Controller) keep(theta []float64, r Reading) Sample {
	c.progress.LastID++
	if !c.settings.Tracks() {
		c.resolved = nil
	}
	sample := Sample{ID: c.progress.LastID, Theta: theta, Failed: r.Failed, Time: c.time}
	if r.Failed {
		c.failures = append(c.failures, sample)
		return sample
	}
	sample.Y, sample.Constrained = r.Y, slices.Clone(r.Constrained)
	c.samples = append(c.samples, sample)
	return sample
}

func (c *Controller) measured(theta []float64, r Reading, wait float64) Sample {
	c.time += wait
	c.progress.Measurements++
	return c.keep(theta, r)
}
