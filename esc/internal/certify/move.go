package certify

import (
	"cmp"
	"math"
	"slices"

	"github.com/kbesc/kbesc/esc/internal/inforce"
	"github.com/kbesc/kbesc/esc/internal/record"
	"github.com/kbesc/kbesc/esc/internal/space"
	"github.com/kbesc/kbesc/internal/stable"
	"github.com/kbesc/kbesc/kernel"
)

// An Attempt is a move with its upper bound. A nil one could not be bounded.
type Attempt struct {
	move        Move
	bound       float64
	certificate *record.Certificate
	mu          float64 // the gain, if the bound is on the Armijo condition
}

// A Move is proved to lower the cost. Only [Accept] makes one.
type Move struct {
	from, to []float64
	anyNorm  bool // it is proved whatever Γ is
}

// To returns where the move ends.
func (move *Move) To() []float64 { return move.to }

// To returns where the move would end.
func (a *Attempt) To() []float64 { return a.move.to }

// Holds reports whether the bound is low enough: negative for a decrease, and not
// positive for the Armijo condition.
func (a *Attempt) Holds() bool { return a != nil && (a.bound < 0 || a.mu > 0 && a.bound == 0) }

// Proof returns the bound and its certificate.
func (a *Attempt) Proof() (*float64, *record.Certificate) { return new(a.bound), a.certificate }

// Accept adds an attempt to the reasons, and returns its move if that is proved.
func Accept(a *Attempt, why *record.Decision) *Move {
	if a == nil || a == refuted {
		return nil
	}
	armijo := a.mu > 0
	if armijo {
		why.Trials = append(why.Trials, record.Trial{Mu: a.mu, ArmijoBound: a.bound, Theta: a.To()})
		why.ArmijoCertificate = a.certificate
	} else {
		why.Candidates = append(why.Candidates, record.Candidate{Theta: a.To(), Bound: a.bound})
	}
	if !a.Holds() || slices.Equal(a.move.from, a.move.to) {
		return nil
	}
	if why.Rejection = ""; armijo {
		why.Mu = a.mu
	} else {
		why.DecreaseBound, why.DecreaseCertificate = a.Proof()
	}
	return &a.move
}

// Decrease bounds f(to) − f(from).
func (m *Model) Decrease(from, to []float64) *Attempt {
	return m.attempt(from, to, m.Upper(kernel.Change(from, to)), 0)
}

func (m *Model) attempt(from, to []float64, bound kernel.Bound, mu float64) *Attempt {
	if !Solved(bound) || !space.InRange(to) {
		return nil
	}
	return &Attempt{Move{from: from, to: to}, bound.Value, m.Certificate(bound), mu}
}

// LowestSample returns the move to the lowest allowed sample whose reading and one
// at theta prove a decrease by themselves, or nil. With ν = +1 there and −1 at θ
// the certificate's norm term vanishes, whatever Γ is, and leaves y⁺ − y + 2δ̄.
func LowestSample(o *inforce.Output, theta []float64, samples []record.Sample, now float64, allowed func(to []float64) bool) *Attempt {
	// end is that of an interval, with room for the rounding of the bound.
	end := func(interval *inforce.Interval, side float64) float64 {
		cost := o.Cost(interval.Y)
		return cost + side*(interval.Delta+4*0x1p-53*(math.Abs(cost)+interval.Delta))
	}
	var from, to *inforce.Interval
	intervals, bound := o.Intervals(samples, now), 0.0
	for i := range intervals {
		if here := &intervals[i]; here.Pool <= 1 && slices.Equal(here.Theta, theta) && (from == nil || end(here, -1) > end(from, -1)) {
			from = here
		}
	}
	if from == nil {
		return nil
	}
	for i := range intervals {
		// A pool of several points rests on Γ.
		if b := end(&intervals[i], 1) - end(from, -1); b < bound && intervals[i].Pool <= 1 && allowed(intervals[i].Theta) {
			to, bound = &intervals[i], b
		}
	}
	if to == nil {
		return nil
	}
	terms := []record.Term{{Sample: from.ID, Pool: from.Pool, Weight: -1}, {Sample: to.ID, Pool: to.Pool, Weight: 1}}
	stable.Sort(terms, func(a, b record.Term) int { return cmp.Or(a.Pool-b.Pool, a.Sample-b.Sample) })
	return &Attempt{move: Move{theta, to.Theta, true}, bound: bound, certificate: &record.Certificate{Multipliers: terms}}
}
