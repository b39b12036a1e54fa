package sim

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/kbesc/kbesc/sim/internal/plant"
)

const (
	// maxNameLength is in characters, for a name or a unit.
	maxNameLength = 200
	// publishedInputs is the number of inputs where nothing else tells it.
	publishedInputs = 2
)

// Names are a user's own for the inputs and the output of a plant that is not
// from the gallery. An empty name stands for the usual one. A formula may call
// the inputs by these names.
type Names struct {
	// Title is what the experiment as a whole is called.
	Title  string     `json:"title,omitempty"`
	Inputs []Quantity `json:"inputs,omitempty"`
	Output Quantity   `json:"output,omitzero"`
}

// FormulaInputs names the inputs that the formulas of a formula plant use: its
// own variables, or else θ₁ up to the highest that occurs. It ignores p.Inputs,
// and takes only order and spelling from p.Names. Its error is an [*Error].
func FormulaInputs(p PlantSettings) ([]string, error) {
	p.Kind = formula
	spec := p.spec()
	numbered, own := spec.Infer()
	spec.Inputs, spec.Names = min(max(numbered, len(own), 1), plant.MaxInputs), own
	if _, err := plant.New(spec); err != nil {
		return nil, within("", err)
	}
	info, _ := plant.Describe(formula, spec.Inputs)
	names := (&Names{Inputs: info.Inputs}).inputs()
	copy(names, own)
	return names, nil
}

func (n *Names) inputs() []string {
	if n == nil {
		return nil
	}
	var names []string
	for _, input := range n.Inputs {
		names = append(names, input.Name)
	}
	return names
}

// withInferredNames gives the inputs of a formula plant the names of its own
// variables, unless they have names. They then keep their places when an event
// changes the formula.
func (p PlantSettings) withInferredNames() PlantSettings {
	named := slices.ContainsFunc(p.Names.inputs(), func(name string) bool { return name != "" })
	if p.Kind != formula || named || p.Inputs < 0 || p.Inputs > plant.MaxInputs {
		return p
	}
	_, own := p.spec().Infer()
	if len(own) == 0 {
		return p
	}
	names := *cmp.Or(p.Names, &Names{})
	if names.Inputs = slices.Clone(names.Inputs); len(names.Inputs) == 0 {
		names.Inputs = make([]Quantity, cmp.Or(p.Inputs, publishedInputs))
	}
	for i := range min(len(own), len(names.Inputs)) {
		names.Inputs[i].Name = own[i]
	}
	p.Names = &names
	return p
}

// countInputs returns the number of inputs of a formula or manual plant: the
// one given, or else what the rest of the scenario implies.
func countInputs(given Scenario) (int, error) {
	p, c := given.Plant, given.Controller
	stated := cmp.Or(p.Inputs, len(c.Start), len(p.Names.inputs()))
	numbered, own := p.spec().Infer()
	for _, given := range []struct {
		field string
		count int
	}{{"plant.inputs", p.Inputs}, {"controller.start", len(c.Start)}, {"controller.lower", len(c.Lower)}, {"controller.upper", len(c.Upper)}} {
		if given.count > 0 && len(own) > given.count && len(p.Names.inputs()) == 0 {
			return 0, errorf(given.field, "the formula has %d inputs (%s), not %d; a name is an input unless plant.constants gives it a value",
				len(own), printable(strings.Join(own, ", ")), given.count)
		}
	}
	// A formula in theta1 alone has the published two inputs, but one in theta has one.
	if numbered = min(numbered, plant.MaxInputs); numbered == 1 {
		if _, err := plant.New(p.spec()); err == nil {
			numbered = publishedInputs
		}
	}
	count := cmp.Or(stated, len(own), len(c.Lower), len(c.Upper), numbered, publishedInputs)
	return count, within("", parameter("plant.inputs").Check(count, 0))
}

// blewUp names the inputs of a typed plant with states, as a rate constant is easily left among them.
func (p *PlantSettings) blewUp(theta []float64, cause error) error {
	hint, names := "", p.Names.inputs()
	if len(p.States) > 0 && len(names) > 1 && len(p.Constants) == 0 && !slices.Contains(names, "") {
		hint = fmt.Sprintf(". Its inputs are %s; a name is an input unless plant.constants gives it a value", printable(strings.Join(names, ", ")))
	}
	return fmt.Errorf("the plant blew up at θ = %.6g: %w%s", theta, cause, hint)
}

func (n *Names) check(inputs int) error {
	if n == nil {
		return nil
	}
	if len(n.Inputs) > 0 && len(n.Inputs) != inputs {
		return errorf("plant.names.inputs", "needs one name for each input: %d, not %d", inputs, len(n.Inputs))
	}
	for i, input := range n.Inputs {
		path := element("plant.names.inputs", i)
		if err := checkQuantity(path, input); err != nil {
			return err
		}
		if input.Name != "" && slices.Contains(n.Inputs[:i], input) {
			return errorf(path, "another input is called %q too", printable(input.Name))
		}
	}
	return cmp.Or(checkQuantity("plant.names.output", n.Output), checkName("plant.names.title", n.Title))
}

func checkQuantity(path string, q Quantity) error {
	return cmp.Or(checkName(join(path, "name"), q.Name), checkName(join(path, "unit"), q.Unit))
}

func checkName(path, text string) error {
	if utf8.RuneCountInString(text) > maxNameLength || strings.ContainsFunc(text, unicode.IsControl) {
		return errorf(path, "must be one line of at most %d characters", maxNameLength)
	}
	return nil
}

// rename lays the names over those of a plant's kind.
func (n *Names) rename(info *PlantInfo) {
	if n == nil {
		return
	}
	info.Inputs = slices.Clone(info.Inputs)
	for i := range min(len(n.Inputs), len(info.Inputs)) {
		info.Inputs[i] = Quantity{Name: cmp.Or(n.Inputs[i].Name, info.Inputs[i].Name), Unit: n.Inputs[i].Unit}
	}
	if slices.ContainsFunc(n.Inputs, func(input Quantity) bool { return strings.EqualFold(input.Name, info.Output.Name) }) {
		info.Output.Name = "output" // y is taken
	}
	info.Output = Quantity{Name: cmp.Or(n.Output.Name, info.Output.Name), Unit: n.Output.Unit}
}
