package plant

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/kbesc/kbesc/sim/internal/formula"
)

func TestTheEquationsOnShowAreThoseOfTheCode(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, kind := range Kinds()[:len(kinds)-1] {
		info, _ := Describe(kind, 0)
		for range 10 {
			share := random.Float64()
			p, written := mustNew(t, Spec{Kind: kind, Cloud: share, Wet: share}), equations[kind]
			if len(info.States) != len(p.initial) {
				t.Fatalf("%s names %d of %d states", kind, len(info.States), len(p.initial))
			}
			anywhere := func() (theta []float64) {
				for _, ends := range info.View {
					theta = append(theta, ends[0]+random.Float64()*(ends[1]-ends[0]))
				}
				return theta
			}
			held, err := p.Hold(p.Initial(), anywhere(), defaultSettings(t, info).Wait/10, nil)
			if err != nil {
				t.Fatal(err)
			}
			theta, want := anywhere(), make([]float64, len(p.initial))
			y := p.Respond(want, held.State, theta)

			known := map[string]float64{}
			switch kind {
			case "solar": // whose current is defined implicitly
				known["c"], known["I"] = share, y/held.State[0]
			case "braking":
				known["w"] = share
			}
			for i, name := range written.inputs {
				known[name] = theta[i]
			}
			for i, x := range held.State {
				name, _, _ := strings.Cut(written.laws[i], "'")
				known[name] = x
			}
			got := evaluate(t, info.Equations, known)
			for i, value := range append(want, y) {
				if !(math.Abs(got[i]-value) <= 1e-7*math.Abs(value)+1e-12) {
					t.Errorf("%s: %s gives %v, and the code %v", kind, info.Equations[i], got[i], value)
				}
			}
		}
	}
}

// evaluate returns each equation's right side. One whose left side is known already must agree with it.
func evaluate(t *testing.T, lines []string, known map[string]float64) []float64 {
	values := slices.Repeat([]float64{math.NaN()}, len(lines))
	for range lines {
		for i, line := range lines {
			name, right, _ := strings.Cut(strings.ReplaceAll(line, "'", "_rate"), " = ")
			program, err := formula.Variables{Constants: known}.Compile(right)
			if err != nil {
				continue
			}
			program.Eval(values[i:i+1], nil)
			if given, has := known[name]; !has {
				known[name] = values[i]
			} else if math.Abs(given-values[i]) > 1e-6*math.Abs(given) {
				t.Fatalf("%s gives %v, not %v", line, values[i], given)
			}
		}
	}
	return values
}
