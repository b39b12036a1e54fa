package plant

import (
	"encoding/json"
	"slices"
	"strconv"
	"strings"
)

// A Quantity names an input or the output. The unit is empty if it has none.
type Quantity struct {
	Name string `json:"name"`
	Unit string `json:"unit"`
}

// Info presents a kind of plant.
type Info struct {
	Kind  string `json:"kind"`
	Title string `json:"title"`
	// About says what is tuned, and why measuring is costly.
	About  string     `json:"about"`
	Inputs []Quantity `json:"inputs"`
	Output Quantity   `json:"output"`
	// Constrained are the further outputs, on which a controller may have limits.
	Constrained []Quantity `json:"constrained,omitempty"`
	TimeUnit    string     `json:"timeUnit"`
	// States name the plant's, in order.
	States []Quantity `json:"states,omitempty"`
	// Equations define a plant of the gallery before any displacement, in the syntax of formulas. A prime
	// marks a rate. Symbols says what the letters stand for.
	Equations []string `json:"equations,omitempty"`
	Symbols   string   `json:"symbols,omitempty"`
	// View is the range of each input worth drawing, where known.
	View [][2]float64 `json:"view,omitempty"`
	// Kick is a change of state that visibly disturbs the output, where known.
	Kick []float64 `json:"kick,omitempty"`
	// Defaults is a scenario with the settings that differ from the paper's.
	Defaults json.RawMessage `json:"defaults"`
	// Events is a perturbation typical of the plant, as a scenario's events.
	Events json.RawMessage `json:"events,omitempty"`
	// Sinusoid is the tuning that the sinusoidal controller has without auto, where there is one.
	Sinusoid json.RawMessage `json:"sinusoid,omitempty"`
}

// A kind is all there is to know of a plant in the gallery.
type kind struct {
	Info
	build func(Spec) (model, error)
}

// kinds is the gallery, in order. A new plant takes a file and a line here.
var kinds = []kind{
	paperKind,
	reactorKind,
	williamsOttoKind,
	williamsOttoConstrainedKind,
	solarKind,
	brakingKind,
	absorberKind,
	valleyKind,
	wellsKind,
	fibreKind,
	formulaKind,
}

func findKind(name string) (kind, bool) {
	if name == Own {
		return ownKind, true
	}
	i := slices.IndexFunc(kinds, func(k kind) bool { return k.Kind == name })
	if i < 0 {
		return kind{}, false
	}
	return kinds[i], true
}

// Kinds lists the kinds that New builds, the paper's first.
func Kinds() []string {
	names := make([]string, len(kinds))
	for i, k := range kinds {
		names[i] = k.Kind
	}
	return names
}

var manualInfo = Info{
	Kind:   "manual",
	Title:  "Your experiment",
	About:  "Nothing is simulated: the controller says where to measure, and you type the reading.",
	Output: Quantity{Name: "y"},
}

// Describe presents one of Kinds, Own or "manual". The number of inputs matters
// only outside the gallery, and 0 means 2. The caller must not change the
// slices of the result.
func Describe(name string, inputs int) (Info, bool) {
	k, ok := findKind(name)
	if tuning, has := sinusoids[name]; has {
		k.Sinusoid = json.RawMessage(tuning)
	}
	if e, has := equations[name]; has {
		k.States, k.Equations, k.Symbols = e.states, slices.Concat(e.laws, e.constants), e.symbols
	}
	if name == manualInfo.Kind {
		k.Info, ok = manualInfo, true
	}
	if !ok || k.Inputs != nil {
		return k.Info, ok
	}
	if inputs <= 0 || inputs > MaxInputs {
		inputs = 2
	}
	start := make([]string, inputs)
	for i := range inputs {
		k.Inputs = append(k.Inputs, Quantity{Name: inputName(i)})
		start[i] = []string{"-2", "-4"}[i%2]
	}
	k.Defaults = json.RawMessage(`{"controller":{"start":[` + strings.Join(start, ",") + `]}}`)
	return k.Info, true
}

// inputName returns θ₁ for 0, and so on.
func inputName(i int) string {
	return "θ" + strings.Map(func(r rune) rune { return r - '0' + '₀' }, strconv.Itoa(i+1))
}
