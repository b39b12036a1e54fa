package resolve_test

import (
	"math"
	"reflect"
	"slices"
	"testing"

	"github.com/kbesc/kbesc/esc/internal/certify"
	"github.com/kbesc/kbesc/esc/internal/inforce"
	"github.com/kbesc/kbesc/esc/internal/method/methodtest"
	"github.com/kbesc/kbesc/esc/internal/record"
	"github.com/kbesc/kbesc/esc/internal/resolve"
)

func allOpen() *resolve.Given {
	values := methodtest.Settings()
	values.Kernel.Sigma, values.Estimated = nil, inforce.Estimated{Offset: true, Sigma: true, Gamma: true, Delta: true}
	return &resolve.Given{Values: *values, Auto: true, Open: resolve.Open{Scale: true, Reach: true, Dither: true, Gain: true, MuMax: true, MuMin: true}}
}

func samples() []record.Sample {
	return methodtest.Read(methodtest.Well, methodtest.Cross([]float64{0, 0}, 3)...)
}

func TestTheEstimatesFitTheSamplesAndAreWhatIsRecorded(t *testing.T) {
	s := allOpen().Resolve(samples(), 0)
	m, why := certify.Fit(&s.Output, s.Start, samples(), 0, false)
	if m == nil || s.Gamma < 2*m.Norm() || !s.Adaptive || !s.Standard.FitGain || !slices.Equal(s.Widths, []float64{1, 1}) {
		t.Fatalf("%+v, under which the fit gives %+v", s, why)
	}
	recorded := record.Estimates{
		Scale: []float64{20, 20}, Reach: s.Reach, Dither: s.Standard.Dither, Gain: s.Standard.Gain, MuMax: s.LineSearch.MuMax, MuMin: s.LineSearch.MuMin,
		OutputEstimates: record.OutputEstimates{Offset: s.Offset, Sigma: s.Kernel.Sigma, Gamma: s.Gamma, Delta: s.Delta, Slack: s.Slack},
	}
	if !reflect.DeepEqual(*s.Estimates, recorded) {
		t.Errorf("%+v is in force, but %+v is recorded", recorded, *s.Estimates)
	}
}

func TestAGivenSettingWinsOverAnyEstimate(t *testing.T) {
	earlier, g := allOpen().Resolve(samples(), 0).Estimates, allOpen()
	g.Open.Reach, g.Open.Gain, g.Values.Estimated.Gamma = false, false, false
	for _, s := range []*inforce.Settings{g.Resolve(samples(), 0), g.With(earlier), g.With(nil)} {
		if s.Reach != 2 || s.Gamma != 1.05 || s.Standard.Gain != 5 || s.Standard.FitGain {
			t.Errorf("%+v", s)
		}
	}
	g = &resolve.Given{Values: *methodtest.Settings()}
	if s := g.With(earlier); s.Estimates != nil || s.Adaptive || s.Slack != 0 || !slices.Equal(s.Widths, []float64{10, 10}) {
		t.Errorf("without auto: %+v", s)
	}
}

func TestALimitIsEstimatedMoreCautiouslyThanTheCost(t *testing.T) {
	g := allOpen()
	g.Values.Limits = []inforce.Limit{{Output: g.Values.Output, Value: 0.95}}
	s := g.Resolve(samples(), 0)
	if limit := s.Limits[0]; limit.Gamma <= s.Gamma || limit.Gamma != s.Estimates.Constraints[0].Gamma || g.Values.Limits[0].Gamma != 1.05 {
		t.Errorf("Γ is %v for the limit and %v for the cost; the given one is now %v", limit.Gamma, s.Gamma, g.Values.Limits[0].Gamma)
	}
}

func TestTheLineSearchBeginsWhereTheModelIsLeast(t *testing.T) {
	g, theta := allOpen(), []float64{1, 1}
	samples := methodtest.Read(methodtest.Well, append(methodtest.Cross([]float64{3, 1}, 4), theta)...)
	s := g.Resolve(samples, 0)
	m, _ := certify.Fit(&s.Output, theta, samples, 0, false)
	before, fitted := *s.Estimates, g.FitLineSearch(s, m, theta)
	if end := theta[0] + fitted.LineSearch.MuMax*m.Direction(theta)[0]; math.Abs(end-3) > 0.4 || fitted.Estimates.MuMax != fitted.LineSearch.MuMax || s.Estimates.MuMax != before.MuMax {
		t.Errorf("the first trial ends at %v, with %+v", end, fitted.Estimates)
	}
}

func TestAnOpenErrorBoundNeedsTwoEqualReadingsOrThree(t *testing.T) {
	for _, c := range []struct {
		readings []float64
		lacks    bool
	}{{[]float64{1}, true}, {[]float64{1, 1}, false}, {[]float64{1, 1.1}, true}, {[]float64{1, 1.1, 0.9}, false}} {
		var samples []record.Sample
		for _, y := range c.readings {
			samples = append(samples, record.Sample{Theta: []float64{0, 0}, Y: y})
		}
		if allOpen().LacksRepeats(samples, false) != c.lacks {
			t.Errorf("%v lacks repeats: %v", c.readings, !c.lacks)
		}
	}
}
