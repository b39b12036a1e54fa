package record

// A Result is what the readings say of the best setting. It rests on a fitted model, and
// nothing in it is proved.
type Result struct {
	// Theta is the best estimate, which may be ahead of the optimizer state.
	Theta []float64 `json:"theta"`
	// Output is the steady-state output there, and Gain how much better that is than at the start.
	Output Estimate `json:"output"`
	Gain   Estimate `json:"gain"`
	// Readings counts those that it rests on, and Scatter is their deviation near Theta.
	Readings int     `json:"readings"`
	Scatter  float64 `json:"scatter"`
	// Alike says that the readings differ by no more than they scatter, so that Theta is
	// no better than any other setting, for all that they show.
	Alike bool `json:"alike,omitempty"`
	// Unsafe says that no setting is known to keep the constraints, nor is Theta.
	Unsafe bool `json:"unsafe,omitempty"`
	// Drift says that the readings change with time. The rest then allows for that trend, and
	// holds only for the time of the last reading.
	Drift *Drift `json:"drift,omitempty"`
	// Constrained has each constraint's output at Theta, as far as they were read.
	Constrained []Estimate `json:"constrained,omitempty"`
	// Near is how much worse than at Theta the output is at the ends of a span.
	Near   float64       `json:"near"`
	Inputs []InputEffect `json:"inputs"`
}

// An Estimate comes with the ends of its 95% interval.
type Estimate struct {
	Estimate float64 `json:"estimate"`
	Low      float64 `json:"low"`
	High     float64 `json:"high"`
}

// An InputEffect says what one input does to the output, with the others at their best.
type InputEffect struct {
	// Effect is how far the output varies over the input's range.
	Effect float64 `json:"effect"`
	// Idle says that the input was varied, and makes no difference that matters.
	Idle bool `json:"idle"`
	// Span is the interval over which the output stays near its best, and within the
	// constraints. It is a single value until the input has been varied enough.
	Span  [2]float64 `json:"span"`
	Slice Slice      `json:"slice"`
}

// A Slice has the estimate of the output, with its 95% interval, at each value of an input.
type Slice struct {
	At       []float64 `json:"at"`
	Estimate []float64 `json:"estimate"`
	Low      []float64 `json:"low"`
	High     []float64 `json:"high"`
	// Barred says of each value whether it may break a constraint. It is nil without constraints.
	Barred []bool `json:"barred,omitempty"`
}
