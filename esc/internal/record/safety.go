package record

// A SafetyProof bounds the excess of a constraint's steady-state output at Theta
// over its limit. Bound is not positive. Certificate bounds the value at Theta
// of ±(output − offset), the sign being negative for AtLeast.
type SafetyProof struct {
	Constraint  int          `json:"constraint"` // from 0
	Theta       []float64    `json:"theta"`
	Bound       float64      `json:"bound"`
	Certificate *Certificate `json:"certificate"`
	// BySlope says that the bound is the reading that Certificate names, with its error
	// bound and the most that the constraint's slope lets the output change from there.
	BySlope bool `json:"bySlope,omitempty"`
}

// A Veto is a point at which some function that fits breaks a constraint.
type Veto struct {
	Constraint int       `json:"constraint"`
	Theta      []float64 `json:"theta"`
}

// AlarmKind says how a constraint came to be broken.
type AlarmKind string

// The kinds of alarm.
const (
	// StartUnsafe means that θ is beyond a limit that was never proved there: it
	// is the start, or θ was shoved, or the limit was changed.
	StartUnsafe AlarmKind = "start"
	// ReadingUnsafe means that a reading broke a limit where it was proved to hold.
	ReadingUnsafe AlarmKind = "reading"
)

// An Alarm says that a constraint is broken, and which assumption failed, if any.
type Alarm struct {
	Kind       AlarmKind `json:"kind"`
	Constraint int       `json:"constraint"`
	Message    string    `json:"message"`
}
