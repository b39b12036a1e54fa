//go:build unix || js

package main

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/kbesc/kbesc/kernel"
)

// Eigenvalues of the Gram matrix below rankCutoff are left out, which moves no
// value of a function by more than its square root times Γ.
const rankCutoff = 1e-12

// lowRank is a problem in the coordinates of an orthonormal basis, as a general
// cone solver needs it: maximise Objective·x subject to ‖x‖ ≤ Gamma and
// |Features·x − Y| ≤ Delta. The last coordinate stands for all that is
// orthogonal to the samples, so the constraints are the same for every trial.
type lowRank struct {
	Features     [][]float64
	Y            []float64
	Delta, Gamma float64
	Trials       []trial
}

// trial is an Armijo functional scaled to norm 1, with our bound on it from a
// warm start and from a cold one.
type trial struct {
	Objective  []float64
	Warm, Cold float64
}

func (p *problem) lowRank() lowRank {
	n := len(p.samples)
	gram := mat.NewSymDense(n, nil)
	for i, a := range p.samples {
		for j, b := range p.samples[:i+1] {
			gram.SetSym(i, j, published.At(a.Theta, b.Theta))
		}
	}
	var eigen mat.EigenSym
	if !eigen.Factorize(gram, true) {
		panic("the eigendecomposition failed")
	}
	var vectors mat.Dense
	eigen.VectorsTo(&vectors)

	form := lowRank{Features: make([][]float64, n), Delta: delta, Gamma: p.gamma}
	var basis [][]float64 // each function as weights on the samples
	for j, value := range eigen.Values(nil) {
		if value > rankCutoff {
			vector := mat.Col(nil, j, &vectors)
			for i, v := range vector {
				form.Features[i] = append(form.Features[i], v*math.Sqrt(value))
			}
			basis = append(basis, floats.ScaleTo(vector, 1/math.Sqrt(value), vector))
		}
	}
	for _, s := range p.samples {
		form.Y = append(form.Y, s.Y)
	}

	values := make([]float64, n)
	for k, warm := range p.search(p.fit()) {
		g := p.armijo(p.gains[k])
		norm := published.Norm(g)
		for i, s := range p.samples {
			values[i] = published.Inner(g, kernel.Value(s.Theta)) / norm
		}
		var objective []float64
		for _, weights := range basis {
			objective = append(objective, floats.Dot(weights, values))
		}
		objective = append(objective, math.Sqrt(max(1-floats.Dot(objective, objective), 0)))
		form.Trials = append(form.Trials, trial{objective, warm / norm, upper(p.fit(), g) / norm})
	}
	return form
}
