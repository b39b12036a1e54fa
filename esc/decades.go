package esc

import (
	"slices"

	"github.com/kbesc/kbesc/esc/internal/space"
	"github.com/kbesc/kbesc/internal/decades"
)

// This file is the boundary at which logarithmic inputs change their units. Within a Controller
// and a Belief, and in all packages below, every point has them in decades. An exported method
// takes points inward and hands them outward.

func (s *Settings) decades() decades.Inputs { return s.Logarithmic }

func (s *Settings) checkDecades() error {
	if len(s.Logarithmic) > 0 && len(s.Logarithmic) != len(s.Start) {
		return fieldErrorf("controller.logarithmic", "needs true or false for each input: %d, not %d", len(s.Start), len(s.Logarithmic))
	}
	for i, logarithmic := range s.Logarithmic {
		if logarithmic && (len(s.Lower) == 0 || len(s.Upper) == 0 || s.Lower[i] < tiny || s.Upper[i] > huge) {
			return fieldErrorf(element("controller.logarithmic", i), "needs a positive range: controller.lower and controller.upper must lie between %g and %g", tiny, huge)
		}
	}
	return nil
}

// checkPositive refuses a reading at a point that has no logarithm.
func (s *Settings) checkPositive(field string, theta []float64) error {
	for i, logarithmic := range s.Logarithmic {
		if logarithmic && theta[i] <= 0 {
			return fieldErrorf(element(field, i), "must be above 0 for a logarithmic input, not %v", theta[i])
		}
	}
	return nil
}

// sameDecades refuses to change which inputs are logarithmic.
func (s *Settings) sameDecades(next *Settings) error {
	for i := range s.Start {
		if s.decades().Has(i) != next.decades().Has(i) {
			return fieldErrorf("controller.logarithmic", "cannot change during a run")
		}
	}
	return nil
}

func (s *Settings) inwardSamples(samples []Sample) []Sample {
	if !s.decades().Any() {
		return samples
	}
	return movedSamples(nil, samples, s.decades().Inward)
}

// movedSamples appends copies of samples, with their points in other units.
func movedSamples(to, samples []Sample, convert func([]float64) []float64) []Sample {
	for _, sample := range samples {
		sample.Theta = convert(sample.Theta)
		to = append(to, sample)
	}
	return to
}

// An exit copies records into the caller's units. Without logarithmic inputs it passes them through.
type exit struct {
	space.Space
	needed bool
}

func (c *Controller) exit() exit { return exit{c.given.Values.Inputs, c.settings.decades().Any()} }
func (b *Belief) exit() exit     { return exit{b.settings.Inputs, b.decades.Any()} }

func (e exit) samples(samples []Sample) []Sample {
	if !e.needed {
		return slices.Clip(samples)
	}
	return slices.Clip(movedSamples(nil, samples, e.Outward))
}

// A mirror keeps a list of samples in the caller's units, so that handing out a list that has only
// grown costs only what is new.
type mirror struct{ inner, outer []Sample }

func (m *mirror) of(samples []Sample, e exit) []Sample {
	if !e.needed {
		return slices.Clip(samples)
	}
	if len(m.inner) == 0 || len(samples) < len(m.inner) || &samples[0] != &m.inner[0] {
		m.outer = nil
	}
	m.inner, m.outer = samples, movedSamples(m.outer, samples[len(m.outer):], e.Outward)
	return slices.Clip(m.outer)
}

func (e exit) update(u *Update) *Update {
	if !e.needed {
		return u
	}
	outer := *u
	outer.From, outer.Theta, outer.Samples = e.Outward(u.From), e.Outward(u.Theta), e.samples(u.Samples)
	outer.Decision = *e.decision(&u.Decision)
	return &outer
}

func (e exit) decision(inner *Decision) *Decision {
	if !e.needed {
		return inner
	}
	d := *inner
	d.Trials, d.Candidates, d.Safety = slices.Clone(d.Trials), slices.Clone(d.Candidates), slices.Clone(d.Safety)
	for i := range d.Trials {
		d.Trials[i].Theta = e.Outward(d.Trials[i].Theta)
	}
	for i := range d.Candidates {
		d.Candidates[i].Theta = e.Outward(d.Candidates[i].Theta)
	}
	for i := range d.Safety {
		d.Safety[i].Theta = e.Outward(d.Safety[i].Theta)
	}
	if d.Probe != nil {
		d.Probe = new(*d.Probe)
		d.Probe.Theta, d.Probe.Target = e.Outward(d.Probe.Theta), e.Outward(d.Probe.Target)
	}
	d.Veto = e.veto(d.Veto)
	return &d
}

func (e exit) conclusion(inner *Conclusion) *Conclusion {
	if !e.needed {
		return inner
	}
	c := *inner
	c.Theta, c.Veto = e.Outward(c.Theta), e.veto(c.Veto)
	return &c
}

func (e exit) veto(v *Veto) *Veto {
	if v != nil {
		v = new(*v)
		v.Theta = e.Outward(v.Theta)
	}
	return v
}
