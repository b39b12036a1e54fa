package sim_test

import (
	"encoding/json"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/kbesc/kbesc/esc"
	"github.com/kbesc/kbesc/sim"
)

// A problem is a scenario with the best output that tuning can reach.
type problem struct {
	Scenario json.RawMessage
	Least    float64
}

func vectorJSON(v []float64) string {
	return strings.ReplaceAll(fmt.Sprint(v), " ", ",")
}

// freshProblems draws problems like those of suite.json: with two inputs every
// other one is the paper's plant, and the rest are noisy sums of three kernels
// with Γ half as large again as their norm. Each starts 5 to 8 from its optimum.
func freshProblems(seed uint64, count, inputs int) []problem {
	random := rand.New(rand.NewPCG(seed, uint64(inputs)))
	around := func(centre []float64, halfWidth float64) []float64 {
		point := slices.Clone(centre)
		for i := range point {
			point[i] += halfWidth * (2*random.Float64() - 1)
		}
		return point
	}
	startFor := func(optimum []float64) string {
		direction := make([]float64, inputs)
		for i := range direction {
			direction[i] = random.NormFloat64()
		}
		return vectorJSON(floats.AddScaledTo(direction, optimum, (5+3*random.Float64())/floats.Norm(direction, 2), direction))
	}
	var problems []problem
	for k := range count {
		middle := around(make([]float64, inputs), 3)
		if inputs == 2 && k%2 == 0 {
			problems = append(problems, problem{fmt.Appendf(nil, `{"plant":{"optimum":%s},"controller":{"start":%s},"measurements":120}`,
				vectorJSON(middle), startFor(middle)), -1})
			continue
		}
		var cost bumps
		for range 3 {
			cost.centres = append(cost.centres, around(middle, 2.5*math.Sqrt(2/float64(inputs))))
			cost.weights = append(cost.weights, -0.25-0.35*random.Float64())
		}
		optimum := cost.minimiser(middle)
		problems = append(problems, problem{fmt.Appendf(nil,
			`{"plant":{"kind":"formula","output":%q,"noise":0.002,"seed":%d},"controller":{"start":%s,"gamma":%v},"measurements":%d}`,
			cost.formula(), k, startFor(optimum), 1.5*cost.norm(), 60*inputs), cost.at(optimum)})
	}
	return problems
}

// bumps is a weighted sum of squared exponential kernels of length scale 5.
type bumps struct {
	centres [][]float64
	weights []float64
}

func bump(a, b []float64) float64 { return math.Exp(-math.Pow(floats.Distance(a, b, 2), 2) / 50) }

func (b bumps) at(theta []float64) (sum float64) {
	for i, centre := range b.centres {
		sum += b.weights[i] * bump(theta, centre)
	}
	return sum
}

func (b bumps) norm() (sum float64) {
	for i, centre := range b.centres {
		sum += b.weights[i] * b.at(centre)
	}
	return math.Sqrt(sum)
}

// minimiser iterates the mean shift, for weights that are all negative.
func (b bumps) minimiser(theta []float64) []float64 {
	for range 200 {
		next := make([]float64, len(theta))
		for i, centre := range b.centres {
			floats.AddScaled(next, b.weights[i]*bump(theta, centre)/b.at(theta), centre)
		}
		theta = next
	}
	return theta
}

func (b bumps) formula() string {
	var terms []string
	for i, centre := range b.centres {
		var squares []string
		for j, x := range centre {
			squares = append(squares, fmt.Sprintf("(theta%d-(%v))^2", j+1, x))
		}
		terms = append(terms, fmt.Sprintf("(%v)*exp(-(%s)/50)", b.weights[i], strings.Join(squares, "+")))
	}
	return strings.Join(terms, "+")
}

// never stands for the count of a run that does not end near the optimum.
const never = 9999

// measurementsNeeded counts the measurements after which the true output at the
// optimizer state stays within tolerance of best.
func measurementsNeeded(trace sim.Trace, best, tolerance float64) int {
	count := never
	for _, u := range slices.Backward(trace.Updates) {
		if math.Abs(*u.Audit.Cost-best) > tolerance {
			break
		}
		count = u.Measurements
	}
	return count
}

// A tally sums up the runs of one controller on some problems.
type tally struct {
	needed, made      []int // sorted
	falseCertificates int
}

func median(sorted []int) float64 {
	return float64(sorted[len(sorted)/2]+sorted[(len(sorted)-1)/2]) / 2
}

func probingWithReach(reach float64) func(*sim.Scenario) {
	return func(s *sim.Scenario) { s.Controller.Kind, s.Controller.Reach = esc.Probing, reach }
}

// withoutNoise spares a standard step the noise, which a dither of 0.01 and a
// gain of 5 would multiply by 250.
func withoutNoise(s *sim.Scenario) { s.Plant.Noise = 0 }

func solveAll(t testing.TB, problems []problem, adjust func(*sim.Scenario)) tally {
	var result tally
	for _, p := range problems {
		scenario := parse(t, string(p.Scenario))
		adjust(&scenario)
		trace := finished(t, scenario).Trace()
		result.needed = append(result.needed, measurementsNeeded(trace, p.Least, 2.5e-3))
		result.made = append(result.made, last(trace).Measurements)
		for _, u := range trace.Updates {
			if u.Audit.FalseCertificate {
				result.falseCertificates++
			}
		}
	}
	slices.Sort(result.needed)
	slices.Sort(result.made)
	return result
}
