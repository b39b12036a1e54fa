package render

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/kbesc/kbesc/esc"
	"github.com/kbesc/kbesc/render/scene"
	"github.com/kbesc/kbesc/sim"
)

const (
	scatteredOven = `{"plant":{"kind":"formula","output":"70-(temp-210)^2/200-(time-25)^2/10","scatter":0.5,"constrained":[{"name":"soot","output":"(temp-150)/20+time/10","scatter":0.02}]},
		"controller":{"auto":true,"errors":"random","maximize":true,"start":[180,15],"lower":[150,10],"upper":[250,40],"constraints":[{"atMost":5}]},"measurements":20}`
	scatteredLine  = `{"plant":{"kind":"formula","output":"(x-1)^2","scatter":0.3},"controller":{"auto":true,"errors":"random","start":[4],"lower":[-5],"upper":[5]},"measurements":10}`
	scatteredPaper = `{"plant":{"scatter":0.001},"controller":{"errors":"random","scatter":0.001,"delta":0.0001,"dither":0.5},"updates":8}`
)

// said returns every label of every figure at every update, and what can be picked, with a move pointed at and without.
func said(t *testing.T, run *sim.Loop) string {
	var words []string
	for i, u := range run.Trace().Updates {
		var c Composer
		view := View{Update: u.Update, Slots: slots(500, 400, FigureNames()...)}
		if i%2 == 0 {
			view.Point = run.Trace().Updates[len(run.Trace().Updates)-1].Theta
		}
		if u.Kind != esc.KernelUpdate && i%5 != 0 {
			continue
		}
		composed, _, err := c.Compose(run, nil, view)
		if err != nil {
			t.Fatal(err)
		}
		for _, p := range composed.Panels {
			for _, s := range p.Shapes {
				words = append(words, s.Text)
			}
		}
		for _, mark := range c.marks {
			words = append(words, mark.Lines()...)
		}
	}
	slices.Sort(words)
	return strings.Join(slices.Compact(words), "\n")
}

func TestNothingIsCalledProvedThatRestsOnChanceOrAnEstimate(t *testing.T) {
	const proof, fitted = `(?i)\bprov|proof|δ̄`, `|certif|Γ|that fits|worst case`
	for _, c := range []struct {
		scenario, never string
		wanted          []string
	}{
		{scatteredOven, proof + fitted, []string{"probably better", "safe, by estimate", "95% band", "probable: no wait", "±2 × scatter", "expected gain"}},
		{scatteredLine, proof + fitted, []string{"probably better", "95% band"}},
		{`{"controller": {"kind": "probing", "auto": true, "lower": [-5, -5], "upper": [5, 5]}, "updates": 12}`, `(?i)\bprov|proof`, []string{"better, by estimate", "certified step"}},
		{scatteredPaper, proof + `|probabl`, []string{"better, at 5% risk", "certified step", "bound at 5% risk"}},
	} {
		text := said(t, finished(t, c.scenario))
		if found := regexp.MustCompile(`.*(`+c.never+`).*`).FindAllString(text, -1); found != nil {
			t.Errorf("%s says %q", c.scenario, found)
		}
		for _, want := range c.wanted {
			if !strings.Contains(text, want) {
				t.Errorf("%s never says %q", c.scenario, want)
			}
		}
	}
}

func TestScatterWithinItsPromiseIsNotMarkedAsBeyond(t *testing.T) {
	for scatter, beyond := range map[string]bool{"0.001": false, "0.02": true} {
		run := finished(t, strings.Replace(scatteredPaper, "0.001", scatter, 1))
		composed, _ := compose(t, run, View{Update: 8, Resting: true, Slots: slots(600, 300, "plant")})
		errors := composed.Panels[len(composed.Panels)-1]
		if ringed := slices.ContainsFunc(errors.Shapes, func(s scene.Shape) bool { return s.Clip && s.Ring > 0 }); ringed != beyond {
			t.Errorf("with a scatter of %s, a reading is ringed: %v", scatter, ringed)
		}
	}
}

func TestTheResultFigureDrawsTheResultInTheUsersNames(t *testing.T) {
	for scenario, want := range map[string]string{scatteredOven: "temp = ", `{}`: "input 1 = "} {
		run := finished(t, scenario)
		_, layout := compose(t, run, View{Slots: slots(348, 100, "result")})
		composed, fitting := compose(t, run, View{Slots: slots(348, layout.Height, "result")})
		text, result := strings.Join(wordsOf(composed), " "), run.Result()
		_, after, _ := strings.Cut(strings.ReplaceAll(text, "−", "-"), want)
		var setting float64
		_, _ = fmt.Sscan(after, &setting)
		if math.Abs(setting/result.Theta[0]-1) > 0.005 || !strings.Contains(text, fmt.Sprint(result.Readings, " readings")) ||
			!strings.Contains(text, "The gain over the start is") || strings.ContainsAny(text, "θΓδ") {
			t.Errorf("for %v it says %q", result.Theta, text)
		}
		if layout.Lacking == "" || fitting.Lacking != "" {
			t.Errorf("too low, it lacks %q, and at its own height %q", layout.Lacking, fitting.Lacking)
		}
	}
}
