package sim_test

import (
	"flag"
	"fmt"
	"os"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/kbesc/kbesc/sim"
)

var updateDocs = flag.Bool("update", false, "rewrite docs/reference/parameters.md")

// nested puts a JSON value at a path.
func nested(path, value string) string {
	for _, key := range slices.Backward(strings.Split(path, ".")) {
		value = `{"` + key + `":` + value + `}`
	}
	return value
}

func TestTableGivesTheDefaultsAndTheRanges(t *testing.T) {
	published := parse(t, `{}`)
	for _, p := range sim.Parameters() {
		if p.Path != "plant.inputs" && !reflect.DeepEqual(parse(t, nested(p.Path, marshal(t, p.Default))), published) {
			t.Errorf("%s: %v is not its default", p.Path, p.Default)
		}
		if p.Type != "number" && p.Type != "integer" || len(p.Plants) > 0 && !slices.Contains(p.Plants, "paper") {
			continue
		}
		for _, value := range []float64{p.SliderMin, p.SliderMax} {
			parse(t, nested(p.Path, fmt.Sprint(value)))
		}
		for _, value := range []float64{min(p.Min-1, 2*p.Min), 2 * p.Max} {
			if _, err := sim.Parse([]byte(nested(p.Path, fmt.Sprint(value)))); err == nil || !strings.HasPrefix(err.Error(), p.Path+": ") {
				t.Errorf("%s = %v: %v", p.Path, value, err)
			}
		}
	}
}

func TestParameterPageIsCurrent(t *testing.T) {
	const path = "../docs/reference/parameters.md"
	want := parameterPage(t)
	if *updateDocs {
		if err := os.WriteFile(path, []byte(want), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	if got, err := os.ReadFile(path); err != nil || string(got) != want {
		t.Errorf("%s is out of date (%v); run go test ./sim -run ParameterPage -update", path, err)
	}
}

func parameterPage(t *testing.T) string {
	var page strings.Builder
	page.WriteString(`# Parameters

<!-- Generated: go test ./sim -run ParameterPage -update -->

Every setting of a [scenario](scenario.md), with its value in the published example. Each [plant](plants.md) brings
defaults of its own, which ` + "`kbesc run --json`" + ` prints. An event may change any setting that is not marked "Fixed".
`)
	for _, group := range []string{"plant", "controller", "certificate", "search", "sinusoid", "run"} {
		title := map[string]string{"plant": "Plant", "controller": "Controller", "certificate": "Certificate", "search": "Line search", "sinusoid": "Sinusoid", "run": "Run"}[group]
		fmt.Fprintf(&page, "\n## %s\n\n| Field | Name | Default | Allowed | Meaning |\n| --- | --- | --- | --- | --- |\n", title)
		for _, p := range sim.Parameters() {
			if p.Group != group {
				continue
			}
			value, meaning := "none", p.Help
			if p.Default != nil {
				value = "`" + marshal(t, p.Default) + "`"
			}
			if len(p.Controllers) > 0 {
				meaning += " Controllers: " + strings.ReplaceAll(strings.Trim(fmt.Sprint(p.Controllers), "[]"), " ", ", ") + "."
			}
			if len(p.Plants) > 0 {
				meaning += " Plants: " + strings.Join(p.Plants, ", ") + "."
			}
			if !p.Live {
				meaning += " Fixed."
			}
			fmt.Fprintf(&page, "| `%s` | %s | %s | %s | %s |\n", p.Path, strings.TrimSpace(p.Label+" "+p.Symbol), value, allowed(p), meaning)
		}
	}
	return page.String()
}

func allowed(p sim.Parameter) string {
	span := fmt.Sprintf("[%.6g, %.6g]", p.Min, p.Max)
	if p.Open {
		span = fmt.Sprintf("(%.6g, %.6g)", p.Min, p.Max)
	}
	switch p.Type {
	case "boolean":
		return "`true`, `false`"
	case "choice":
		var values []string
		for _, choice := range p.Choices {
			values = append(values, "`"+choice.Value+"`")
		}
		return strings.Join(values, ", ")
	case "integer":
		return "whole, in " + span
	case "vector":
		if p.Min < -1e100 {
			return "a number for each input"
		}
		return "for each input, " + span
	}
	return span
}
