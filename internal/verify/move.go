package verify

import (
	"errors"
	"fmt"
	"math"
	"slices"
)

// checkPoints verifies that the inputs can be set to each point that an update
// measures or moves to, and that no reading has failed there before.
func (r *replay) checkPoints(u *update) error {
	for _, s := range u.Samples {
		if u.Kind == "probe" && r.answersProbe(s.Theta, u.Probe.Theta) {
			s.Theta = u.Probe.Theta // which is what the controller chose
		}
		if !slices.Equal(r.clip(s.Theta), s.Theta) {
			return fmt.Errorf("sample %d is beyond a limit or off the grid", s.ID)
		}
		if slices.ContainsFunc(r.failures, func(f sample) bool { return slices.Equal(f.Theta, s.Theta) }) {
			return fmt.Errorf("sample %d is where a reading has failed", s.ID)
		}
	}
	if !slices.Equal(r.clip(u.Theta), u.Theta) {
		return errors.New("it moves beyond a limit or off the grid")
	}
	return nil
}

// checkMove verifies what an update measured, and the move that followed from it.
func (r *replay) checkMove(u *update) error {
	switch {
	case (u.Kind == "kernel" || u.Kind == "retreat") && len(u.Samples) > 0:
		return errors.New("a certified step or a retreat takes no samples")
	case u.Kind == "kernel" || u.Kind == "retreat":
		return nil
	case u.Kind == "probe" && r.mayProbe(u.Probe.Purpose):
		return r.checkProbe(u)
	case u.Kind != "standard" || r.Kind == "probing":
		return fmt.Errorf("a %s controller makes no update of kind %q", r.Kind, u.Kind)
	case len(r.failures) > 0:
		return checkCutShort(u)
	}
	step := r.centralStep
	if r.Step == "simultaneous" {
		step = r.simultaneousStep
	}
	move, ok := step(u)
	if !ok {
		return errors.New("its samples are not at the dither points")
	}
	if !r.reaches(u.From, u.Theta, func(i int) float64 { return move[i] * r.scale(i) }) {
		return fmt.Errorf("the standard step to %v does not follow from its samples", u.Theta)
	}
	return nil
}

// checkCutShort verifies a standard step once a reading has failed. Its dither and
// its move then keep away from the failures, in a way that bears on no claim.
func checkCutShort(u *update) error {
	failed := slices.IndexFunc(u.Samples, func(s sample) bool { return s.Failed })
	if len(u.Samples) == 0 || failed >= 0 && (failed < len(u.Samples)-1 || !slices.Equal(u.Theta, u.From)) {
		return errors.New("a standard step takes samples, and ends without moving if one fails")
	}
	return nil
}

func (r *replay) mayProbe(purpose string) bool {
	switch purpose {
	case "recheck":
		return r.Forget == "recheck" && r.Kind != "standard" || r.fitted && r.Forget != "never"
	case "first", "repeat":
		return r.Kind == "probing" || r.Auto
	}
	return r.Kind == "probing"
}

func (r *replay) checkProbe(u *update) error {
	if len(u.Samples) != 1 || !r.answersProbe(u.Samples[0].Theta, u.Probe.Theta) || !slices.Equal(u.Theta, u.From) {
		return errors.New("a probe takes one sample, at the point chosen, and does not move")
	}
	var distance, cell, rounding float64
	for i, x := range u.Probe.Theta {
		distance = math.Hypot(distance, (x-u.From[i])/r.scale(i))
		cell = math.Hypot(cell, r.spacingAt(i, r.limit(i, -math.MaxFloat64))/r.scale(i)) // a logarithmic grid is widest there
		rounding += 4 * unit * (r.Reach + math.Abs(x)/r.scale(i))
		if r.isLogarithmic(i) {
			rounding += 3e-12 / r.scale(i) // half of its twelfth digit
		}
	}
	if distance > r.Reach+cell*(1+1e-9)+rounding && u.Probe.Purpose != "recheck" {
		return errors.New("its probe is out of reach")
	}
	return nil
}

// answersProbe allows a manual plant's reading its own point, within 1e-4 of each input's scale.
func (r *replay) answersProbe(read, asked []float64) bool {
	if r.plant.Kind != "manual" || len(read) != len(asked) {
		return slices.Equal(read, asked)
	}
	for i, x := range asked {
		if !(math.Abs(read[i]-x) <= 1.001e-4*r.scale(i)+1e-8*math.Abs(x)) {
			return false
		}
	}
	return true
}

// difference returns the change of cost from one sample to another, and of each
// input in scaled units. It reports whether the two lie at from ∓ dither·signs.
func (r *replay) difference(from []float64, below, above sample, signs []float64) (rise float64, span []float64, ok bool) {
	for i, x := range from {
		span = append(span, (above.Theta[i]-x)/r.scale(i)-(below.Theta[i]-x)/r.scale(i))
	}
	dither := func(i int) float64 { return signs[i] * max(r.Dither*r.scale(i), r.spacingAt(i, from[i])) }
	ok = r.reaches(from, below.Theta, func(i int) float64 { return -dither(i) }) && r.reaches(from, above.Theta, dither)
	return r.cost(above.Y) - r.cost(below.Y), span, ok
}

func (r *replay) centralStep(u *update) (move []float64, ok bool) {
	n := len(u.From)
	if len(u.Samples) != 2*n {
		return nil, false
	}
	move = make([]float64, n)
	for i := range move {
		axis := make([]float64, n)
		axis[i] = 1
		rise, span, ok := r.difference(u.From, u.Samples[2*i], u.Samples[2*i+1], axis)
		if !ok {
			return nil, false
		}
		if span[i] > 0 {
			move[i] = -r.Gain * rise / span[i]
		}
	}
	return move, true
}

// simultaneousStep accepts any diagonal: which one was drawn bears on no claim.
func (r *replay) simultaneousStep(u *update) (move []float64, ok bool) {
	if len(u.Samples) != 2 {
		return nil, false
	}
	signs := make([]float64, len(u.From))
	for i := range signs {
		signs[i] = math.Copysign(1, u.Samples[1].Theta[i]-u.Samples[0].Theta[i])
	}
	rise, move, ok := r.difference(u.From, u.Samples[0], u.Samples[1], signs)
	var meanSquare float64
	for _, span := range move {
		meanSquare += span * span / float64(len(move))
	}
	if meanSquare > 0 {
		for i := range move {
			move[i] *= -r.Gain * rise / meanSquare
		}
	}
	return move, ok
}
