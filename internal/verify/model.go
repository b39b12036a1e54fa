package verify

import (
	"errors"
	"fmt"
	"math"

	"github.com/kbesc/kbesc/internal/verify/precise"
)

// The checks in this file make no step safer. They show that a trace has not
// been altered, by holding its functions against every sample, so they are in
// float64, where 10,000 samples cost little.

// agreement is the share of Γ by which a function may miss a sample.
const agreement = 2e-6

// checkModel verifies that the weights give the function of least norm that
// agrees with the samples, and that the norm and gradient are that function's.
func (r *replay) checkModel(u *update) error {
	support, err := r.support(u.ModelWeights, -1)
	if err != nil {
		return fmt.Errorf("the model: %w", err)
	}
	model := negated(support)
	if err := r.checkAgrees("the model", 1, model); err != nil {
		return err
	}

	// At the least norm, and only there, ‖m‖² = Σ αᵢyᵢ − Σ δᵢ|αᵢ|.
	square, dual := 0.0, dualSquare(support)
	for _, s := range support {
		square -= s.Nu * r.valueAt(model, s.Theta)
	}
	size, dataSize := sizes(support)
	allowed := r.squareAllowance(size) + 1e-12*dataSize + r.leeway(support)
	if !(math.Abs(square-dual) <= allowed && allowed < math.Inf(1)) {
		return errors.New("the model is not the least that agrees with the samples")
	}
	if u.ModelNorm == nil || *u.ModelNorm < 0 || *u.ModelNorm > r.Gamma || !(math.Abs(*u.ModelNorm**u.ModelNorm-square) <= allowed) {
		return errors.New("the model's norm does not follow from its weights, or exceeds Γ")
	}

	for i, sigma := range r.kernel.Sigma {
		var slope float64
		for _, t := range model {
			_, factor := r.profile(u.From, t.At)
			slope += t.Weight * factor * (u.From[i] - t.At[i]) / sigma / sigma
		}
		if !(math.Abs(r.sign()*u.ModelGradient[i]-slope) <= 1e-13*size/sigma) {
			return errors.New("the model's gradient does not follow from its weights")
		}
	}
	return nil
}

// dualSquare returns Σ αᵢyᵢ − Σ δᵢ|αᵢ| for the weights α = −ν.
func dualSquare(support []precise.Weighted) (sum float64) {
	for _, s := range support {
		sum -= s.Nu*s.Y + math.Abs(s.Nu)*s.Delta
	}
	return sum
}

// negated returns −Σ νᵢκ(·, θᵢ).
func negated(support []precise.Weighted) (terms []precise.Term) {
	for _, s := range support {
		terms = append(terms, precise.Term{Weight: -s.Nu, At: s.Theta})
	}
	return terms
}

// checkAgrees verifies that scale times the function of these terms is within
// the error bound of every sample held.
func (r *replay) checkAgrees(name string, scale float64, terms []precise.Term) error {
	var size float64
	for _, t := range terms {
		if t.Direction == nil {
			size += math.Abs(t.Weight)
		}
	}
	allowed := agreement*r.Gamma + float64(len(r.theta)+16)*unit*scale*size
	for _, held := range r.held {
		s := r.interval(held)
		if miss := math.Abs(scale*r.valueAt(terms, s.Theta)-s.Y) - s.Delta; !(miss <= allowed+4*unit*s.Delta+2*widening*r.chance(held.ID, 1)) {
			return fmt.Errorf("%s misses sample %d by %.3g more than its error bound", name, held.ID, miss)
		}
	}
	return nil
}

// valueAt returns the value at x of the function that represents the terms.
func (r *replay) valueAt(terms []precise.Term, x []float64) (sum float64) {
	for _, t := range terms {
		value, factor := r.profile(t.At, x)
		if t.Direction != nil {
			value = 0
			for i, sigma := range r.kernel.Sigma {
				value += factor * t.Direction[i] / sigma * (t.At[i] - x[i]) / sigma
			}
		}
		sum += t.Weight * value
	}
	return sum
}
