package verify

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"

	"github.com/kbesc/kbesc/internal/verify/precise"
)

// largestMultipliers, relative to the size of the functional, is far beyond any
// use in float64, and far below what the precision of package precise could hide.
const largestMultipliers = 1e15

// functional is f(to) − f(from) + slope·∇f(from)·direction. Either part may be absent.
// Or else it is f(value), less the cost that the output limit stands for.
type functional struct {
	from, to, direction []float64
	slope               float64

	value []float64
	limit float64
}

func (g functional) terms() (terms []precise.Term) {
	if g.value != nil {
		return []precise.Term{{Weight: 1, At: g.value}}
	}
	if g.to != nil && !slices.Equal(g.from, g.to) {
		terms = append(terms, precise.Term{Weight: -1, At: g.from}, precise.Term{Weight: 1, At: g.to})
	}
	if g.direction != nil {
		terms = append(terms, precise.Term{Weight: g.slope, At: g.from, Direction: g.direction})
	}
	return terms
}

// size is the order of magnitude of the norm of g before any cancellation.
func (g functional) size(sigma []float64) float64 {
	if g.value != nil {
		return 1
	}
	var step, slope float64
	for i := range g.to {
		step = math.Hypot(step, (g.to[i]-g.from[i])/sigma[i])
	}
	for i := range g.direction {
		slope = math.Hypot(slope, g.direction[i]/sigma[i])
	}
	return min(step, 1) + math.Abs(g.slope)*slope
}

// interval gives a sample as the cost that it stands for, with its error bound now.
func (r *replay) interval(s sample) precise.Weighted {
	return precise.Weighted{Theta: s.Theta, Y: r.cost(s.Y), Delta: r.Delta + r.chance(s.ID, 1) + r.slack + r.DriftRate*(r.time-s.Time)}
}

// errorBound is that of a sample now, without the model's slack.
func (r *replay) errorBound(s sample) float64 {
	return r.Delta + r.chance(s.ID, 1) + r.DriftRate*(r.time-s.Time)
}

// support looks up the samples that weights name, and gives each ν = sign·weight.
func (r *replay) support(weights []weight, sign float64) ([]precise.Weighted, error) {
	support := make([]precise.Weighted, len(weights))
	for j, w := range weights {
		i, held := r.find(w.Sample)
		if !held || j > 0 && cmp.Or(w.Pool-weights[j-1].Pool, w.Sample-weights[j-1].Sample) <= 0 {
			return nil, fmt.Errorf("it rests on sample %d, which is not held or is named out of order", w.Sample)
		}
		if support[j] = r.interval(r.held[i]); w.Pool != 0 {
			pool, err := r.pool(i, w.Pool)
			if err != nil {
				return nil, err
			}
			support[j] = precise.Weighted{Theta: pool.Theta, Y: r.cost(pool.Y), Delta: pool.Delta + r.slack}
		}
		support[j].Nu = sign * w.Weight
		if !(math.Abs(support[j].Y)+support[j].Delta < math.Inf(1)) {
			return nil, fmt.Errorf("sample %d is too large", w.Sample)
		}
	}
	return support, nil
}

// sizes returns Σ|νᵢ| and Σ|νᵢ|·(|yᵢ| + δᵢ).
func sizes(support []precise.Weighted) (nu, data float64) {
	for _, s := range support {
		nu += math.Abs(s.Nu)
		data += math.Abs(s.Nu) * (math.Abs(s.Y) + s.Delta)
	}
	return nu, data
}

// squareAllowance is more than a solver in float64 need allow for rounding in
// the squared norm of a sum whose terms have this total size.
func (r *replay) squareAllowance(size float64) float64 {
	return float64(32*len(r.theta)+640)*unit*size*size + 1e-270
}

// multipliers returns the samples of a certificate for g, each with its ν.
func (r *replay) multipliers(name string, g functional, c *certificate) ([]precise.Weighted, error) {
	if c == nil {
		return nil, fmt.Errorf("%s has no certificate", name)
	}
	support, err := r.support(c.Multipliers, 1)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	if size, _ := sizes(support); size > largestMultipliers*g.size(r.kernel.Sigma) {
		return nil, fmt.Errorf("the multipliers of %s are too large to check", name)
	}
	return support, nil
}

// checkBound verifies that c proves g(f) ≤ bound, and that bound is no higher
// than c and rounding account for. The first is what makes a step safe, and has
// no tolerance.
func (r *replay) checkBound(name string, g functional, bound float64, c *certificate) error {
	support, err := r.multipliers(name, g, c)
	if err != nil {
		return err
	}
	nuSize, dataSize := sizes(support)
	size := g.size(r.kernel.Sigma)
	proved, residual := r.kernel.Dual(g.terms(), r.Gamma, support)
	if g.value != nil {
		proved.Sub(proved, big.NewFloat(r.sign()*g.limit)).Add(proved, big.NewFloat(r.sign()*r.Offset))
		dataSize += math.Abs(r.cost(g.limit))
	}
	if proved.Cmp(big.NewFloat(bound)) > 0 {
		return fmt.Errorf("%s is stronger than its certificate proves, by %.3g", name, proved.Sub(proved, big.NewFloat(bound)))
	}
	norm := precise.Float(residual)
	widest := math.Sqrt(norm*norm + r.squareAllowance(size+nuSize))
	allowed := r.Gamma*(widest-norm) + 32*unit*(r.Gamma*widest+dataSize) + r.leeway(support)
	if excess := bound - precise.Float(proved); !(excess <= allowed && allowed < math.Inf(1)) {
		return fmt.Errorf("%s is weaker than its certificate proves, by %.3g", name, excess)
	}
	r.count()

	if c.Worst == 0 && len(support) == 0 {
		return nil // the model stands for the worst function
	}
	if !(c.Worst*norm <= r.Gamma*(1+agreement) && c.Worst*widest >= r.Gamma*(1-agreement)) {
		return fmt.Errorf("the worst function of %s does not have the norm Γ", name)
	}
	return r.checkAgrees("the worst function of "+name, c.Worst, append(g.terms(), negated(support)...))
}

// count notes a certificate that has passed.
func (r *replay) count() {
	if r.report.Certificates++; r.random() && r.Scatter > 0 {
		r.report.Risk = max(r.report.Risk, r.Risk)
	}
}

// checkConflict verifies that the zero functional has a negative upper bound, and
// that the norm is the one that the weights give.
func (r *replay) checkConflict(weights []weight, norm *float64) error {
	support, err := r.support(weights, -1)
	if err != nil {
		return fmt.Errorf("the conflict: %w", err)
	}
	if proved, _ := r.kernel.Dual(nil, r.Gamma, support); proved.Sign() >= 0 {
		return errors.New("the samples that it names are not shown to conflict")
	}
	if norm != nil && !r.conflictHasNorm(support, *norm) {
		return errors.New("the norm of its conflict does not follow from its weights, or is within Γ")
	}
	r.report.Certificates++
	return nil
}

// conflictHasNorm reports whether a norm is that of the function with these weights,
// and beyond Γ. Two readings at one point have no such function, and Γ stands in.
func (r *replay) conflictHasNorm(support []precise.Weighted, norm float64) bool {
	if len(support) == 2 && slices.Equal(support[0].Theta, support[1].Theta) && math.Abs(support[0].Nu) == 1 && support[0].Nu == -support[1].Nu {
		return norm == r.Gamma
	}
	// The weights meet their samples' limits exactly, so ‖m‖² = Σ αᵢyᵢ − Σ δᵢ|αᵢ|. That
	// keeps its digits for samples close together, where αᵀKα does not.
	size, dataSize := sizes(support)
	return norm >= r.Gamma && math.Abs(norm*norm-dualSquare(support)) <= 1e-11*(dataSize+size*math.Sqrt(dataSize))+r.leeway(support)
}
