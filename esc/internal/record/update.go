// Package record holds what a controller writes down: samples, updates and their
// reasons. Package esc exports these types under the same names, so every
// exported field and method of theirs is public.
package record

// UpdateKind says how an update came about.
type UpdateKind string

// The kinds of update.
const (
	// StandardUpdate measured the dither points and moved without a certificate.
	StandardUpdate UpdateKind = "standard"
	// KernelUpdate moved without measuring: on a certificate, unless it is Probable.
	KernelUpdate UpdateKind = "kernel"
	// ProbeUpdate measured one point and did not move.
	ProbeUpdate UpdateKind = "probe"
	// RetreatUpdate moved without measuring and without proving a decrease: away
	// from where a reading failed, or back within a constraint.
	RetreatUpdate UpdateKind = "retreat"
	// SinusoidalUpdate is one wait of the sinusoidal controller's loop.
	SinusoidalUpdate UpdateKind = "sinusoidal"
)

// An Update records what one update did, and why.
type Update struct {
	Number       int        `json:"update"` // from 1
	Kind         UpdateKind `json:"kind"`
	From         []float64  `json:"from"`         // θ before
	Theta        []float64  `json:"theta"`        // θ after
	Measurements int        `json:"measurements"` // so far, earlier data not counted
	Samples      []Sample   `json:"samples,omitempty"`
	Decision
}

// Method names an algorithm of the probing controller.
type Method string

// The algorithms of the probing controller.
const (
	// MethodProve trusts the given kernel and norm bound. It measures where it
	// learns most, and moves far beyond its samples.
	MethodProve Method = "prove"
	// MethodSearch measures where it expects the lowest cost. It serves under
	// Settings.Auto, on a grid, under constraints and once a reading has failed.
	MethodSearch Method = "search"
	// MethodBayes fits the shape and the scatter together, and measures what best tells
	// its best estimate from a rival. It serves under Settings.Auto with random errors.
	MethodBayes Method = "bayes"
)

// Rejection says why an update made no certified step.
type Rejection string

// The reasons for a rejection.
const (
	NoData       Rejection = "noData"       // no sample is kept
	Conflict     Rejection = "conflict"     // no function within Γ fits the samples
	ZeroGradient Rejection = "zeroGradient" // the model is flat at θ
	NoDescent    Rejection = "noDescent"    // some function that fits rises along the direction
	NoGain       Rejection = "noGain"       // no step tried lowers every function that fits
	Undecided    Rejection = "undecided"    // the solver could not tell
	AtLimit      Rejection = "atLimit"      // the model falls only beyond the limits
	Unsafe       Rejection = "unsafe"       // no step that lowers the cost is proved to keep the constraints
)

// A Decision says why an update went as it did. Points and the gradient are in
// the caller's units and sign; norms, bounds and certificates concern the
// minimised cost f = ±(y − Offset). A field that does not apply is left empty,
// as all are for the standard controller.
type Decision struct {
	// Method is the algorithm that a probing controller had chosen.
	Method Method `json:"method,omitempty"`
	// Estimates are the settings in force under Settings.Auto.
	Estimates *Estimates `json:"estimates,omitempty"`

	// Forgotten lists the samples dropped before deciding, to honour
	// Settings.Keep or to end a conflict. Conflicting counts the latter, which
	// come last. Only under ForgetRecheck need they not be the oldest.
	Forgotten   []int `json:"forgotten,omitempty"`
	Conflicting int   `json:"conflicting,omitempty"`

	// The model is m = Σ ModelWeights[i].Weight·κ(·, θᵢ). In a conflict there is
	// no gradient, the norm is an estimate from below, and the weights name
	// samples that conflict among themselves.
	ModelNorm     *float64  `json:"modelNorm,omitempty"`
	ModelWeights  []Term    `json:"modelWeights,omitempty"`
	ModelGradient []float64 `json:"modelGradient,omitempty"`

	// Direction d is the model's steepest descent in scaled units, without the
	// components that a limit blocks. With no scale and no limits it is −∇m.
	// The step of gain μ ends at θ + μd, cut short at the limits.
	Direction []float64 `json:"direction,omitempty"`
	// DescentBound is a lower bound on −∇f·d. It is minus the upper bound on
	// the slope ∇f·d that DescentCertificate proves.
	DescentBound       *float64     `json:"descentBound,omitempty"`
	DescentCertificate *Certificate `json:"descentCertificate,omitempty"`
	// Trials are the gains tried, in order. ArmijoCertificate belongs to the last.
	Trials            []Trial      `json:"trials,omitempty"`
	ArmijoCertificate *Certificate `json:"armijoCertificate,omitempty"`
	// Mu is the accepted gain.
	Mu float64 `json:"mu,omitempty"`

	// Candidates are the moves that a probing controller considered.
	Candidates []Candidate `json:"candidates,omitempty"`
	// DecreaseBound is a negative upper bound on f(θ⁺) − f(θ) for the move that
	// a probing controller made.
	DecreaseBound       *float64     `json:"decreaseBound,omitempty"`
	DecreaseCertificate *Certificate `json:"decreaseCertificate,omitempty"`
	// Margin says how far a certified step rests on Γ, under Settings.Auto.
	Margin *Margin `json:"margin,omitempty"`
	// Probable stands in for the certificate of a move that rests on the fitted model.
	Probable *Probable `json:"probable,omitempty"`
	// Probe says why a single measurement was made where it was.
	Probe *Probe `json:"probe,omitempty"`
	// Tracking is what a tracker believes.
	Tracking *Tracking `json:"tracking,omitempty"`
	// Drift says that the plant is not still, so that no bound or margin here proves anything.
	Drift *Drift `json:"drift,omitempty"`

	// Safety proves each constraint at the point measured or moved to.
	Safety []SafetyProof `json:"safety,omitempty"`
	// Veto is a better point that could not be proved to keep a constraint.
	Veto *Veto `json:"veto,omitempty"`
	// Alarm says that a constraint is broken.
	Alarm *Alarm `json:"alarm,omitempty"`

	Rejection Rejection `json:"rejection,omitempty"`
}

// Probable holds how far the fitted model expects the cost to fall in a move, and the
// standard deviation of that, in units of the output. It proves nothing.
type Probable struct {
	Gain      float64 `json:"gain"`
	Deviation float64 `json:"deviation"`
}

// A Margin holds the norm bounds for which a certified step is proved.
type Margin struct {
	// Least is the least norm of a function that fits the samples.
	Least float64 `json:"least"`
	// Greatest is a Γ at which Certificate still proves a decrease: the greatest,
	// as far as float64 can tell. Both are absent if the step is between two
	// samples whose readings prove it for any Γ.
	Greatest    *float64     `json:"greatest,omitempty"`
	Certificate *Certificate `json:"certificate,omitempty"`
}

// A Trial is one gain of a line search. ArmijoBound is an upper bound on
// f(Theta) − f(θ) − c·Mu·∇f(θ)·d; the step is accepted if it is not positive.
type Trial struct {
	Mu          float64   `json:"mu"`
	ArmijoBound float64   `json:"armijoBound"`
	Theta       []float64 `json:"theta"`
}

// A Candidate is a move with its upper bound on f(Theta) − f(θ).
type Candidate struct {
	Theta []float64 `json:"theta"`
	Bound float64   `json:"bound"`
}

// Purpose says what a probe is for.
type Purpose string

// The purposes of a probe.
const (
	// First is the measurement at θ with which a controller without data begins.
	First Purpose = "first"
	// Improve measures where it best locates the optimum that the samples suggest.
	Improve Purpose = "improve"
	// Prove measures where it most narrows the bound on a promising move.
	Prove Purpose = "prove"
	// Refute measures where a lower cost could still hide.
	Refute Purpose = "refute"
	// Watch measures around θ, with nothing left to learn, in case the cost has moved.
	Watch Purpose = "watch"
	// Seek measures where it expects the greatest improvement.
	Seek Purpose = "seek"
	// Explore measures along an input that has not been varied yet, or far away
	// while all readings are alike.
	Explore Purpose = "explore"
	// Confirm measures at θ, to test the move there or the reading there.
	Confirm Purpose = "confirm"
	// Repeat measures a point again, to learn how far off a reading can be.
	Repeat Purpose = "repeat"
	// Recheck measures at an earlier sample, to tell a bad reading from a moved cost.
	Recheck Purpose = "recheck"
)

// A Probe is the reason for a single measurement.
type Probe struct {
	Purpose Purpose   `json:"purpose"`
	Theta   []float64 `json:"theta"`
	// Score is what Belief.ProbeScore gives there, in units of the output.
	Score float64 `json:"score"`
	// Target is the point that the controller would like to move to, if any.
	Target []float64 `json:"target,omitempty"`
}

// A Certificate proves an upper bound on a linear functional with representer
// g: for any multipliers ν, every function that fits satisfies
//
//	⟨g, f⟩ ≤ Γ‖g − Σ νᵢ κ(·, θᵢ)‖ + Σ νᵢ yᵢ + Σ δᵢ |νᵢ|,
//
// where yᵢ is sample i's cost and δᵢ = Delta + DriftRate·(its age). Under random errors
// δᵢ has a further term, and i may be a pool of samples.
type Certificate struct {
	Multipliers []Term `json:"multipliers"`
	// Worst is the t for which t·(g − Σ νᵢ κ(·, θᵢ)) is the function that fits
	// the samples and attains the bound. If it is 0, that function is the model.
	Worst float64 `json:"worst"`
}

// A Term gives a weight to the sample with this ID.
type Term struct {
	Sample int     `json:"sample"`
	Weight float64 `json:"weight"`
	// Pool, from 1 to 4, gives the weight to the mean of that sample and of each later one
	// that is kept within 0, 1/64, 1/16 or 1/4 length scales of it.
	Pool int `json:"pool,omitempty"`
}

// A Conclusion is what a probing controller has established when it stops.
type Conclusion struct {
	Message string    `json:"message"`
	Theta   []float64 `json:"theta"`
	// Cause is given by MethodBayes: "settled" (no reading is worth taking), "alike" (the
	// inputs show no effect) or "limit" (no step is shown to keep the constraints).
	Cause string `json:"cause,omitempty"`
	// Output brackets the steady-state output at Theta.
	Output *[2]float64 `json:"output,omitempty"`
	// Remaining, if the controller could find one, is an upper bound on
	// f(Theta) − f(θ) for every θ within Reach of Theta and within the limits.
	// Method says how it was obtained.
	Remaining *float64 `json:"remaining,omitempty"`
	Reach     float64  `json:"reach"`
	Method    string   `json:"method,omitempty"`
	// Estimates are the settings in force under Settings.Auto, on which both bounds rest.
	Estimates *Estimates `json:"estimates,omitempty"`
	// Veto and Alarm say how a constraint brought the stop about, if one did.
	Veto  *Veto  `json:"veto,omitempty"`
	Alarm *Alarm `json:"alarm,omitempty"`
	// Drift says that the plant is not still. There is then no Output and no Remaining.
	Drift *Drift `json:"drift,omitempty"`
}
