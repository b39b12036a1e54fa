package esc

import "github.com/kbesc/kbesc/esc/internal/record"

// A Reading is what one measurement gave.
type Reading struct {
	Y float64
	// Constrained holds the output of each of Settings.Constraints.
	Constrained []float64
	// Failed says that there was no output to read. The other fields are ignored.
	Failed bool
}

// The records of a run. Their fields are described where they are declared, and
// in docs/reference/trace.md.
type (
	// A Sample is one measurement of the plant's output.
	Sample = record.Sample
	// UpdateKind says how an update came about.
	UpdateKind = record.UpdateKind
	// An Update records what one update did, and why.
	Update = record.Update
	// Method names an algorithm of the probing controller.
	Method = record.Method
	// Rejection says why an update made no certified step.
	Rejection = record.Rejection
	// A Decision says why an update went as it did.
	Decision = record.Decision
	// A Margin holds the norm bounds for which a certified step is proved.
	Margin = record.Margin
	// Probable stands in for the certificate of a move that rests on the fitted model.
	Probable = record.Probable
	// A Trial is one gain of a line search.
	Trial = record.Trial
	// A Candidate is a move with its upper bound on f(Theta) − f(θ).
	Candidate = record.Candidate
	// Purpose says what a probe is for.
	Purpose = record.Purpose
	// A Probe is the reason for a single measurement.
	Probe = record.Probe
	// A Certificate proves an upper bound on a linear functional.
	Certificate = record.Certificate
	// A Term gives a weight to the sample with this ID.
	Term = record.Term
	// A Conclusion is what a probing controller has established when it stops.
	Conclusion = record.Conclusion
	// A SafetyProof bounds the excess of a constraint's steady-state output at Theta over its limit.
	SafetyProof = record.SafetyProof
	// A Veto is a point at which some function that fits breaks a constraint.
	Veto = record.Veto
	// AlarmKind says how a constraint came to be broken.
	AlarmKind = record.AlarmKind
	// An Alarm says that a constraint is broken, and which assumption failed, if any.
	Alarm = record.Alarm
	// A Result is what the readings say of the best setting. Nothing in it is proved.
	Result = record.Result
	// An Estimate comes with the ends of its 95% interval.
	Estimate = record.Estimate
	// An InputEffect says what one input does to the output, with the others at their best.
	InputEffect = record.InputEffect
	// A Slice has the estimate of the output, with its 95% interval, at each value of an input.
	Slice = record.Slice
	// Estimates are the values in force, given or estimated, of the settings that may be open.
	Estimates = record.Estimates
	// OutputEstimates are the assumptions in force about one output.
	OutputEstimates = record.OutputEstimates
	// LengthScales holds one length scale for all inputs, written in JSON as a number, or one for each.
	LengthScales = record.LengthScales
)

// The kinds of update.
const (
	// StandardUpdate measured the dither points and moved without a certificate.
	StandardUpdate = record.StandardUpdate
	// KernelUpdate moved on a certificate, without measuring.
	KernelUpdate = record.KernelUpdate
	// ProbeUpdate measured one point and did not move.
	ProbeUpdate = record.ProbeUpdate
	// RetreatUpdate moved without measuring and without proving a decrease: away
	// from where a reading failed, or back within a constraint.
	RetreatUpdate = record.RetreatUpdate
)

// The algorithms of the probing controller.
const (
	// MethodProve trusts the given kernel and norm bound. It measures where it
	// learns most, and moves far beyond its samples.
	MethodProve = record.MethodProve
	// MethodSearch measures where it expects the lowest cost. It serves under
	// Settings.Auto, on a grid, under constraints and once a reading has failed.
	MethodSearch = record.MethodSearch
	// MethodBayes fits the shape and the scatter together, and measures what best tells
	// its best estimate from a rival. It serves under Settings.Auto with random errors.
	MethodBayes = record.MethodBayes
)

// The reasons for a rejection.
const (
	NoData       = record.NoData       // no sample is kept
	Conflict     = record.Conflict     // no function within Γ fits the samples
	ZeroGradient = record.ZeroGradient // the model is flat at θ
	NoDescent    = record.NoDescent    // some function that fits rises along the direction
	NoGain       = record.NoGain       // no step tried lowers every function that fits
	Undecided    = record.Undecided    // the solver could not tell
	AtLimit      = record.AtLimit      // the model falls only beyond the limits
	Unsafe       = record.Unsafe       // no step that lowers the cost is proved to keep the constraints
)

// The purposes of a probe.
const (
	// First is the measurement at θ with which a controller without data begins.
	First = record.First
	// Improve measures where it best locates the optimum that the samples suggest.
	Improve = record.Improve
	// Prove measures where it most narrows the bound on a promising move.
	Prove = record.Prove
	// Refute measures where a lower cost could still hide.
	Refute = record.Refute
	// Watch measures around θ, with nothing left to learn, in case the cost has moved.
	Watch = record.Watch
	// Seek measures where it expects the greatest improvement.
	Seek = record.Seek
	// Explore measures along an input that has not been varied yet, or far away
	// while all readings are alike.
	Explore = record.Explore
	// Confirm measures at θ, to test the move there or the reading there.
	Confirm = record.Confirm
	// Repeat measures a point again, to learn how far off a reading can be.
	Repeat = record.Repeat
	// Recheck measures at an earlier sample, to tell a bad reading from a moved cost.
	Recheck = record.Recheck
)

// The kinds of alarm.
const (
	// StartUnsafe means that θ is beyond a limit that was never proved there: it
	// is the start, or θ was shoved, or the limit was changed.
	StartUnsafe = record.StartUnsafe
	// ReadingUnsafe means that a reading broke a limit where it was proved to hold.
	ReadingUnsafe = record.ReadingUnsafe
)
