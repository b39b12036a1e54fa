package esc

import (
	"cmp"
	"errors"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/floats"

	"github.com/kbesc/kbesc/esc/internal/estimate"
	"github.com/kbesc/kbesc/esc/internal/record"
	"github.com/kbesc/kbesc/internal/stable"
	"github.com/kbesc/kbesc/kernel"
)

// A Suggestion holds settings under which some samples agree. It is an estimate:
// samples can show that a norm bound is too small, never that it is large enough.
type Suggestion struct {
	Sigma  LengthScales `json:"sigma"`
	Offset float64      `json:"offset"`
	// Gamma is a few times Norm, the least norm of a function that fits the samples.
	Gamma float64 `json:"gamma"`
	Norm  float64 `json:"norm"`
}

// Suggest estimates the length scale, the offset and Γ from samples, as
// Settings.Auto would, for the kernel, error bound and input scales in settings.
// A new offset, or a length scale for each input, is suggested only if the samples
// clearly call for it.
func Suggest(settings Settings, samples []Sample) (Suggestion, error) {
	if err := cmp.Or(settings.Validate(), settings.checkSamples("samples", samples)); err != nil {
		return Suggestion{}, err
	}
	samples = settings.inwardSamples(record.Succeeded(samples))
	samples = samples[max(len(samples)-MaxSamples, 0):]
	resolved := settings.given().Resolve(samples, 0)
	settings = settings.With(resolved.Estimates)
	settings.DriftRate, resolved.DriftRate = 0, 0
	switch {
	case len(slices.CompactFunc(stable.Sorted(slices.Values(record.Points(samples)), slices.Compare), slices.Equal)) < 3:
		return Suggestion{}, errors.New("a suggestion needs samples at three different inputs at least")
	case record.Alike(samples, resolved.UsualError()):
		return Suggestion{}, errors.New("the samples differ by no more than their errors; measure further apart")
	}
	p := estimate.Problem{
		Samples: resolved.Scaled(samples, samples[0].Theta, 0),
		Kernel:  kernel.Kernel{Kind: kernel.Kind(settings.Kernel.Kind), Alpha: settings.Kernel.Alpha},
	}
	if p.Widths = resolved.Widths; !settings.Auto {
		p.Widths = explored(p.Samples)
	}
	a := p.Solve()
	if floats.Max(a.Sigma) < 1.5*floats.Min(a.Sigma) {
		a.Sigma = []float64{floats.Sum(a.Sigma) / float64(len(a.Sigma))}
	}

	// Settings have no slack, so the length scales shrink until none is needed.
	const attempts, shrink = 8, 0.7
	for range attempts {
		for i, sigma := range a.Sigma {
			a.Sigma[i] = rounded(sigma, 2)
		}
		offset, norm := a.Offset, p.LeastNorm(a.Sigma, a.Offset)
		if kept := p.LeastNorm(a.Sigma, settings.Offset); kept < 1.2*norm {
			offset, norm = settings.Offset, kept
		}
		if !math.IsInf(norm, 1) {
			settings.Kernel.Sigma, settings.Offset, settings.Gamma = a.Sigma, offset, rounded(estimate.GammaFactor*norm, 3)
			return Suggestion{Sigma: a.Sigma, Offset: offset, Gamma: settings.Gamma, Norm: norm}, settings.Validate()
		}
		floats.Scale(shrink, a.Sigma)
	}
	return Suggestion{}, errors.New("no smooth function fits the samples within the error bound; raise delta, or remove samples that disagree")
}

// explored gives every input the samples' greatest extent, to stand in for its range.
func explored(samples []kernel.Sample) []float64 {
	extent := 0.0
	for _, sample := range samples {
		extent = max(extent, floats.Norm(sample.Theta, math.Inf(1)))
	}
	return slices.Repeat([]float64{extent}, len(samples[0].Theta))
}

func rounded(x float64, digits int) float64 {
	x, _ = strconv.ParseFloat(strconv.FormatFloat(x, 'g', digits, 64), 64)
	return x
}
