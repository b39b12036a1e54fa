package esc

import (
	"slices"

	"github.com/kbesc/kbesc/esc/internal/certify"
	"github.com/kbesc/kbesc/esc/internal/method"
	"github.com/kbesc/kbesc/esc/internal/method/retreat"
	"github.com/kbesc/kbesc/esc/internal/recheck"
	"github.com/kbesc/kbesc/esc/internal/record"
	"github.com/kbesc/kbesc/esc/internal/screen"
)

// pending is an update that has been planned and is not yet finished.
type pending struct {
	*method.Plan
	told     []Sample      // of the plan's points so far
	rechecks recheck.State // as it stands once the plan is finished
}

// memory is the state that a method keeps between updates. No other method sees it.
type memory struct {
	owner Method
	state any
}

// decide plans the next update. What all controllers share comes first, and then
// the method has its say. Nothing changes until the plan is finished, so it can
// be withdrawn.
func (c *Controller) decide() *pending {
	if c.settings.Tracks() {
		return c.decideToTrack()
	}
	return c.decideFromEvidence(bool(c.settings.terseMark))
}

func (c *Controller) decideFromEvidence(hasty bool) *pending {
	chosen := c.settings.choose(c.settings.Kind, len(c.failures) > 0)
	e, found := c.evidence(chosen)
	if e.Model != nil {
		e.Model.Hasty = hasty
	}
	plan := found.Plan(e)
	if plan == nil {
		plan = retreat.FromFailure(e)
	}
	if plan == nil {
		plan = c.repeatForErrorBound(e)
	}
	if plan == nil {
		plan = chosen.Decide(e)
	}
	if e.Model != nil && e.Model.Unsure {
		return c.decideFromEvidence(false)
	}
	if plan.Move != nil && e.Settings.Adaptive && !e.Settings.Terse {
		plan.Reasons.Margin = plan.Move.Margin(e.Model)
	}
	c.heedDrift(plan)
	p := &pending{Plan: plan, rechecks: c.rechecks}
	if chosen.traits&certifies != 0 {
		p.rechecks = found.Next(e)
	}
	return p
}

// evidence forgets what it must, resolves the settings, and fits the models.
func (c *Controller) evidence(chosen choice) (method.Evidence, recheck.Finding) {
	surplus := c.given.Values.Surplus(c.samples)
	e := method.Evidence{Theta: c.theta, Samples: c.samples[surplus:], Time: c.time, Progress: c.progress, Drift: c.Drift}
	var found recheck.Finding
	if chosen.traits&certifies != 0 {
		found = c.rechecks.Check(c.given.With(c.rechecks.Baseline), e.Samples, c.time)
	}
	if len(found.Drop) == 0 {
		e.Settings = c.inForce()
	} else {
		e.Samples = record.Without(e.Samples, found.Drop)
		e.Settings = c.given.Resolve(e.Samples, c.time)
	}
	why := &e.Findings
	if chosen.traits&guarded != 0 {
		found.DropOldest = e.Settings.Forget != ForgetNever
	}
	if chosen.traits&(certifies|guarded) != 0 {
		if !e.Settings.Fitted {
			e.Model, *why = certify.Fit(&e.Settings.Output, c.theta, e.Samples, c.time, found.DropOldest)
			e.Samples = e.Samples[why.Conflicting:]
		}
		e.Screen.Guards = screen.Guards(e.Settings, c.theta, e.Samples, c.time)
	}
	if chosen.traits&backtracks != 0 {
		e.Settings = c.given.FitLineSearch(e.Settings, e.Model, c.theta)
	}
	e.Screen.Fence = fence(e, c.failures)

	why.Method, why.Estimates = chosen.name, e.Settings.Estimates
	why.Forgotten = slices.Concat(record.IDs(c.samples[:surplus]), found.Drop, why.Forgotten)
	if why.Conflicting += len(found.Drop); why.Conflicting > 0 {
		e.Disturbed = e.LastID
	}
	if c.provedSafe != nil && e.Unmeasured == 0 {
		why.Alarm = e.Screen.Breach(*c.provedSafe)
	}
	if c.memory.owner == chosen.name {
		e.Memory = c.memory.state
	}
	return e, found
}

func fence(e method.Evidence, failures []Sample) screen.Fence {
	if len(failures) == 0 {
		return screen.Fence{}
	}
	return screen.NewFence(e.Settings.Inputs, e.Theta, record.Points(e.Samples), record.Points(failures))
}

// repeatForErrorBound plans to measure at θ again, until repeated readings give an
// estimate of every error bound that is open.
func (c *Controller) repeatForErrorBound(e method.Evidence) *method.Plan {
	if !c.given.LacksRepeats(e.Samples, len(e.Screen.Guards) > 0) || e.Screen.Fence.Bars(e.Theta) {
		return nil
	}
	purpose := Repeat
	if len(record.At(e.Samples, e.Theta)) == 0 {
		purpose = First
	}
	return e.Probe(e.Findings, Probe{Purpose: purpose, Theta: e.Theta})
}

// finish completes the planned update.
func (c *Controller) finish(to []float64) *Update {
	p, run := c.pending, &c.progress
	run.Updates++
	update := &Update{
		Number: run.Updates, Kind: p.Kind, From: c.theta, Theta: to,
		Measurements: run.Measurements, Samples: p.told, Decision: p.Reasons,
	}
	if update.Conflicting > 0 {
		run.Disturbed = run.LastID
		c.Watch() // some of the samples that remain may be out of date too
	} else if update.Probe != nil && update.Probe.Purpose == Watch {
		run.Unwatched = max(run.Unwatched-1, 0)
	}
	if run.Unmeasured++; len(p.told) > 0 {
		run.Unmeasured, c.provedSafe = 0, nil
	}
	run.JustFailed = len(p.told) > 0 && p.told[len(p.told)-1].Failed
	if len(p.told) == 1 && len(update.Safety) > 0 {
		c.provedSafe = &p.told[0]
	}
	if len(update.Forgotten) > 0 {
		c.samples, c.resolved = record.Without(c.samples, update.Forgotten), nil
	}
	if p.Memory != nil || c.memory.owner != update.Method {
		c.memory = memory{update.Method, p.Memory}
	}
	c.theta, c.rechecks, c.pending = to, p.rechecks.Told(update), nil
	return update
}
