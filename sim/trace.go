package sim

import "github.com/kbesc/kbesc/esc"

// A Trace is the record of a run. It has no NaN and no infinity, and is to
// be read only: its slices are shared.
type Trace struct {
	Version  int      `json:"version"`
	Scenario Scenario `json:"scenario"`
	Updates  []Update `json:"updates"`
	// End is nil while a [Loop] is still running.
	End *End `json:"end,omitempty"`
}

// An Update is the controller's record of an update, with what the simulation
// knows of it.
type Update struct {
	Update int            `json:"update"` // from 1
	Kind   esc.UpdateKind `json:"kind"`
	// From is θ before the update and after the events that precede it.
	From  []float64 `json:"from"`
	Theta []float64 `json:"theta"`
	// Measurements made so far, extra ones included and earlier data not.
	Measurements int `json:"measurements"`
	// Time is the plant time after the update.
	Time float64 `json:"time"`
	Activity
	esc.Decision
	// Wobble is there for an update of the sinusoidal controller, which has no decision.
	Wobble *Wobble `json:"wobble,omitempty"`
	// Audit is nil for a manual plant.
	Audit *Audit `json:"audit,omitempty"`
}

// Activity is what happened since the previous update ended.
type Activity struct {
	Events []EventRecord `json:"events,omitempty"`
	// Extra samples were taken by events, or were readings that the controller
	// had not asked for. Samples are those that it asked for.
	Extra   []Sample `json:"extra,omitempty"`
	Samples []Sample `json:"samples,omitempty"`
}

// An EventRecord says that the scenario's event with this index, from 0, took
// place. Ignored says why some of it had no effect.
type EventRecord struct {
	Index   int    `json:"index"`
	Ignored string `json:"ignored,omitempty"`
}

// A Sample is one measurement as it was read.
type Sample struct {
	ID    int       `json:"id"`
	Theta []float64 `json:"theta"`
	Y     float64   `json:"y"`
	// Constrained has the value of each constrained output.
	Constrained []float64 `json:"constrained,omitempty"`
	// Failed says that there was nothing to read, so Y means nothing.
	Failed bool `json:"failed,omitempty"`
	// Time is the plant time of the reading, and Wait the length of its hold.
	Time float64 `json:"time"`
	Wait float64 `json:"wait"`
	// Error is Y minus the true steady-state output, where that is known.
	Error *float64 `json:"error,omitempty"`
}

// An Assumption is one of the promises that a certificate rests on.
type Assumption string

// The assumptions, each named by its failure.
const (
	ErrorTooLarge Assumption = "error" // a sample, or a pool of them, is further off than its error bound
	NormTooLarge  Assumption = "norm"  // the cost's norm exceeds Γ
	CostMoved     Assumption = "moved" // the cost has changed since a sample was taken
)

// An Audit compares an update with the truth, which the controller never sees.
// It covers the samples kept after the update; for the standard controller,
// which uses no others, the update's own. A nil field is not known.
type Audit struct {
	// CostBefore and Cost are the steady-state outputs at From and Theta.
	CostBefore *float64 `json:"costBefore,omitempty"`
	Cost       *float64 `json:"cost,omitempty"`
	// MeanCost is its mean over the inputs that a sinusoidal update applied.
	MeanCost *float64 `json:"meanCost,omitempty"`
	// Slope is its gradient at Theta, which that update's slope estimate aims at.
	Slope []float64 `json:"slope,omitempty"`
	// V and W are the paper's Lyapunov functions after the update, with η = 1.
	V *float64 `json:"V,omitempty"`
	W *float64 `json:"W,omitempty"`

	ErrorsWithinBound bool  `json:"errorsWithinBound"`
	NormWithinBound   *bool `json:"normWithinBound,omitempty"`
	// CostUnmoved says that the steady state at each sample has changed by no
	// more than the controller's drift rate allows.
	CostUnmoved bool `json:"costUnmoved"`
	// FalseCertificate says that a certified step, or a probable one, made the cost worse.
	FalseCertificate bool         `json:"falseCertificate"`
	Broken           []Assumption `json:"broken,omitempty"`
	// Violations are the limits broken at the update's samples, extra ones
	// included, and at the point that it moved to.
	Violations []Violation `json:"violations,omitempty"`
}

// Reason says why a run ended.
type Reason string

// The reasons for a run to end.
const (
	UpdatesReached      Reason = "updates"
	MeasurementsReached Reason = "measurements"
	Stopped             Reason = "stopped" // a probing controller has nothing left to do
	Waiting             Reason = "waiting" // a manual plant needs its next reading
	Failed              Reason = "failed"  // the plant or the controller blew up
)

// End says how a run ended. Its Activity belongs to no finished update.
type End struct {
	Reason  Reason `json:"reason"`
	Message string `json:"message"`
	// Next is where a waiting run needs a reading, and Decision why.
	Next     []float64     `json:"next,omitempty"`
	Decision *esc.Decision `json:"decision,omitempty"`
	// Established is what a stopped controller has established.
	Established *esc.Conclusion `json:"established,omitempty"`
	// Result is what the readings say of the best setting; see [Loop.Result].
	Result *esc.Result `json:"result,omitempty"`
	// Advice is there if the settings plainly do not suit the plant; see [Loop.Advice].
	Advice *Advice `json:"advice,omitempty"`
	Activity
}
