package verify

import "encoding/json"

// The parts of a trace that are checked. They are declared again here, so that
// the check depends on the published format and on no code that wrote it.

type trace struct {
	Version  float64
	Scenario *scenario
	Updates  []update
}

type scenario struct {
	Plant struct {
		Kind     string
		Readings []sample
	}
	Controller *settings
	Data       []sample
	Events     []event
}

type event struct {
	AfterUpdate int
	Set         struct{ Controller json.RawMessage }
	Shove       []float64
	Measure     []float64
	Delete      int
	Corrupt     struct {
		Sample int
		By     float64
	}
}

type sample struct {
	ID         int
	Theta      []float64
	Y          float64
	Time, Wait float64
}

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
	Probe               struct{ Theta []float64 }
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
	Sample int
	Weight float64
}
