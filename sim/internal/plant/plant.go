// Package plant simulates the systems that a controller tunes: the paper's, a
// gallery of others, and those typed in as formulas.
package plant

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"sync/atomic"

	"github.com/kbesc/kbesc/sim/internal/ode"
)

// Limits on a plant.
const (
	MaxInputs    = 100
	MaxStates    = 32
	MaxConstants = 100
	MaxSteps     = ode.MaxSteps // of the integrator, in one hold
)

// A Spec describes a plant, as a scenario does.
type Spec struct {
	Kind string `json:"kind"`
	// Optimum displaces a gallery plant so that its optimum lies there (for the
	// solar panel, under a clear sky; for the wheel, on a dry road). A formula plant ignores it.
	Optimum []float64 `json:"optimum,omitempty"`
	// Inputs, Output and States define a formula plant.
	Inputs int     `json:"inputs,omitempty"`
	Output string  `json:"output,omitempty"`
	States []State `json:"states,omitempty"`
	// Constants are the named numbers of a formula plant.
	Constants map[string]float64 `json:"constants,omitempty"`
	// Cloud is the part of the sunlight that the solar panel loses, from 0 to 1.
	Cloud float64 `json:"cloud,omitempty"`
	// Wet is how wet the road is under the braking wheel, from 0 to 1.
	Wet float64 `json:"wet,omitempty"`
	// Names are those by which formulas may call the inputs.
	Names []string `json:"-"`
	// Constrained are the formulas of further outputs.
	Constrained []string `json:"-"`
	// System defines a plant of the kind Own.
	System *System `json:"-"`
}

// A State is one differential equation of a formula plant.
type State struct {
	Rate    string  `json:"rate"`
	Initial float64 `json:"initial"`
	Name    string  `json:"name,omitempty"`
	Unit    string  `json:"unit,omitempty"`
}

// An Error is a mistake in a Spec.
type Error struct {
	Field    string // the JSON path within the Spec, such as "states[1].rate"
	Position int    // within a formula, in runes from 1; otherwise 0
	Message  string
}

func (e *Error) Error() string {
	if e.Position > 0 {
		return fmt.Sprintf("%s, at character %d: %s", e.Field, e.Position, e.Message)
	}
	return e.Field + ": " + e.Message
}

// dynamics is a system x′ = f(x, u), y = h(x, u) under a constant input u. The
// other methods refer to the input last applied.
type dynamics interface {
	apply(u []float64)
	rates(rate, x []float64)
	output(x []float64) float64
	// steady returns the limit of the output, or NaN.
	steady() float64
}

// An attracting system knows how far a state is from its attractor.
type attracting interface {
	distance(x []float64) float64
}

// A solvable system can do without the integrator.
type solvable interface {
	// solves reports whether advance is quick for so long a time.
	solves(duration float64) bool
	// advance moves x on by a time t.
	advance(x []float64, t float64)
}

// A model is a system before any displacement.
type model struct {
	dynamics
	inputs  int
	initial []float64
	optimum []float64 // nil if unknown
	// anchor is the point that Spec.Optimum places, where that is not optimum.
	anchor []float64
	// bumps sum to the steady-state output, where it has that form.
	bumps []bump
	// manyRates, if not nil, is rates for any number of states, one after another.
	manyRates ode.Rates
	// stateNames are for the formulas of constrained outputs.
	stateNames []string
}

// A Plant is a system to hold at constant inputs. It keeps no state between
// calls, but shares scratch space with its Shifted copies, so neither it nor
// they are safe for concurrent use. Every θ must have Inputs elements, and every
// state as many as Initial.
type Plant struct {
	model
	spec      Spec
	shift     []float64 // the system receives θ − shift
	u         []float64
	solver    *ode.Solver
	f         ode.Rates
	gauges    []*gauge
	id        string // before any displacement
	shiftedID string // made when first asked for
}

// New builds a plant; the empty Spec gives the paper's. Its error is an *Error.
func New(spec Spec) (*Plant, error) {
	if spec.Kind == "" {
		spec.Kind = "paper"
	}
	k, ok := findKind(spec.Kind)
	if !ok {
		return nil, &Error{Field: "kind", Message: fmt.Sprintf("%q is not one of %s", spec.Kind, strings.Join(Kinds(), ", "))}
	}
	m, err := k.build(spec)
	if err != nil {
		return nil, err
	}
	p := &Plant{model: m, spec: spec, shift: make([]float64, m.inputs), u: make([]float64, m.inputs), f: m.rates}
	if len(m.initial) > 0 {
		p.solver = ode.New(len(m.initial))
	}
	if m.manyRates != nil {
		p.f, p.solver.Stages = m.manyRates, m.manyRates
	}
	if err := p.attachGauges(k.Inputs); err != nil {
		return nil, err
	}
	p.id = fmt.Sprintf("%s %d %q %#v %#v %v %v %q %q", spec.Kind, m.inputs, spec.Output, spec.States, spec.Constants, spec.Cloud, spec.Wet, spec.Names, spec.Constrained)
	if spec.System != nil {
		p.id += fmt.Sprint(" ", ownPlants.Add(1))
	}
	if m.optimum == nil {
		p.spec.Inputs = m.inputs
		return p, nil
	}
	if err := p.place(); err != nil {
		return nil, err
	}
	return p, nil
}

// place displaces the plant to the optimum of its Spec.
func (p *Plant) place() error {
	anchor := p.anchor
	if anchor == nil {
		anchor = p.optimum
	}
	if p.spec.Optimum == nil {
		p.spec.Optimum = anchor
	}
	p.spec.Optimum = slices.Clone(p.spec.Optimum)
	if n := len(p.spec.Optimum); n != p.inputs {
		return &Error{Field: "optimum", Message: fmt.Sprintf("needs one number for each input: %d, not %d", p.inputs, n)}
	}
	for i, v := range p.spec.Optimum {
		if !isFinite(v) {
			return &Error{Field: "optimum", Message: "must be finite"}
		}
		p.shift[i] = v - anchor[i]
	}
	return nil
}

// Spec returns what the plant was built from, with defaults filled in.
func (p *Plant) Spec() Spec { return p.spec }

// ownPlants numbers the plants given as functions, which cannot be compared.
var ownPlants atomic.Int64

// ID is the same for two plants only if they have the same outputs.
func (p *Plant) ID() string {
	if p.shiftedID == "" {
		p.shiftedID = fmt.Sprint(p.id, p.shift)
	}
	return p.shiftedID
}

// Inputs returns the number of inputs.
func (p *Plant) Inputs() int { return p.inputs }

// Initial returns the state at the start of a run. A static plant's is empty.
func (p *Plant) Initial() []float64 { return slices.Clone(p.initial) }

// Shifted returns the plant with its whole cost moved by a further vector.
func (p *Plant) Shifted(by []float64) *Plant {
	moved := *p
	moved.shift, moved.shiftedID = slices.Clone(p.shift), ""
	for i, v := range by {
		moved.shift[i] += v
	}
	return &moved
}

func (p *Plant) set(theta []float64) {
	for i := range p.u {
		p.u[i] = theta[i] - p.shift[i]
	}
	p.apply(p.u)
}

// Steady returns the output that holding θ for ever would give, or NaN if it has
// no finite limit. For a formula plant it is the limit from the Initial state.
func (p *Plant) Steady(theta []float64) float64 {
	p.set(theta)
	if y := p.steady(); isFinite(y) {
		return y
	}
	return math.NaN()
}

// Distance returns the distance from a state to the attractor of θ, if known.
func (p *Plant) Distance(state, theta []float64) (distance float64, known bool) {
	a, known := p.dynamics.(attracting)
	if !known {
		return 0, len(state) == 0
	}
	p.set(theta)
	return a.distance(state), true
}

// Optimum returns the best input and its steady-state output, if known.
func (p *Plant) Optimum() (theta []float64, best float64, known bool) {
	if p.optimum == nil {
		return nil, 0, false
	}
	theta = make([]float64, p.inputs)
	for i, v := range p.optimum {
		// Start from the Spec's own numbers, which v + shift could round.
		anchor := v
		if p.anchor != nil {
			anchor = p.anchor[i]
		}
		placed := p.spec.Optimum[i]
		theta[i] = placed + (v - anchor) + (p.shift[i] - (placed - anchor))
	}
	p.apply(p.optimum)
	return theta, p.steady(), true
}

func isFinite(v float64) bool { return math.Abs(v) <= math.MaxFloat64 }
