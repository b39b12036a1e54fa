package verify

import "encoding/json"

// The parts of a trace that are checked. They are declared again here, so that
// the check depends on the published format and on no code that wrote it.

type trace struct {
	Version  float64
	Scenario *scenario
	Updates  []update
	End      *end
}

type scenario struct {
	Plant                 plant
	Controller            json.RawMessage
	Data                  []sample
	Events                []event
	Updates, Measurements int
}

type plant struct {
	Kind     string
	Readings []reading
	noise
	Constrained []noise
}

type noise struct {
	Noise, Scatter float64
}

type event struct {
	AfterUpdate int
	Set         struct{ Plant, Controller json.RawMessage }
	Shove       []float64
	Measure     []float64
	Delete      int
	Corrupt     struct {
		Sample int
		By     float64
	}
}

type sample struct {
	ID          int
	Theta       []float64
	Y           float64
	Constrained []float64
	Failed      bool
	Time, Wait  float64
}

// A reading of a manual plant need not say when it was taken.
type reading struct {
	sample
	Time, Wait *float64
}

type end struct {
	Reason         string
	Events         []struct{ Index int }
	Extra, Samples []sample
	Next           []float64
	Decision       *update
	Established    *conclusion
}

type conclusion struct {
	Theta     []float64
	Output    []float64
	Remaining *float64
	Reach     float64
	Estimates *estimates
	Veto      *veto
	Alarm     *alarm
}

type veto struct {
	Constraint int
	Theta      []float64
}

type alarm struct{ Constraint int }

type update struct {
	Update         int
	Kind           string
	From, Theta    []float64
	Measurements   int
	Time           float64
	Events         []struct{ Index int }
	Extra, Samples []sample
	Forgotten      []int
	Conflicting    int
	Rejection      string
	Method         string
	Estimates      *estimates

	ModelNorm     *float64
	ModelWeights  []weight
	ModelGradient []float64

	Direction          []float64
	DescentBound       *float64
	DescentCertificate *certificate
	Trials             []trial
	ArmijoCertificate  *certificate
	Mu                 float64

	Candidates          []candidate
	DecreaseBound       *float64
	DecreaseCertificate *certificate
	Margin              *margin
	Probable            *struct{ Gain, Deviation float64 }
	Probe               struct {
		Purpose       string
		Theta, Target []float64
	}

	Safety []safetyProof
	Veto   *veto
	Alarm  *alarm
}

type estimates struct {
	Scale                             []float64
	Reach, Dither, Gain, MuMax, MuMin float64
	outputEstimates
	Constraints []outputEstimates
}

type outputEstimates struct {
	Sigma                       numbers
	Offset, Gamma, Delta, Slack float64
	Scatter                     float64
	Fitted                      bool
}

type margin struct {
	Least       float64
	Greatest    *float64
	Certificate *certificate
}

type safetyProof struct {
	Constraint  int
	Theta       []float64
	Bound       float64
	Certificate *certificate
	BySlope     bool
}

type trial struct {
	Mu, ArmijoBound float64
	Theta           []float64
}

type candidate struct {
	Theta []float64
	Bound float64
}

type certificate struct {
	Multipliers []weight
	Worst       float64
}

type weight struct {
	Sample, Pool int
	Weight       float64
}
