package playback

import (
	"github.com/kbesc/kbesc/esc"
	"github.com/kbesc/kbesc/internal/pooling"
	"github.com/kbesc/kbesc/render/internal/plot"
)

// Words say how sure a controller is. What rests on chance, an estimate or a fitted model is never called proved.
type Words struct {
	Proved     string // as in "descent proved?"
	Step       string // a move without measuring
	Seeking    string // what the controller does before such a move
	Region     string // where such moves may end
	Better     string // one move that could be made
	Safe, Band string
	// Worst names the function that does worst on a move, and EvenWorst begins a sentence on it.
	Worst, EvenWorst string
}

// WordsFor returns those for a model under some settings. A fitted one is a Gaussian process.
func WordsFor(s *esc.Settings, fitted bool) Words {
	w := Words{
		Proved: "proved", Step: "certified", Seeking: "seeking a proof", Region: "provably better", Better: "proved better",
		Safe: "proved safe", Band: "all that fits", Worst: "worst that fits", EvenWorst: "even the worst",
	}
	if s.Auto || s.Errors == esc.ErrorsRandom {
		ground := "by estimate"
		if !s.Auto {
			ground = AtRisk(s)
		}
		w.Proved, w.Seeking, w.Better = "certified", "weighing a move", "certified better"
		w.Region, w.Safe = "better, "+ground, "safe, "+ground
	}
	if fitted {
		w.Proved, w.Step, w.Region, w.Better = "probable", "probable", "probably better", "probably better"
		w.Band, w.Worst, w.EvenWorst = "95% band", "pessimistic fit", "even this fit"
	}
	return w
}

// Words returns those for the model of the cost.
func (m Moment) Words() Words { return WordsFor(&m.Controller, m.Fitted()) }

// Fitted reports whether a Gaussian process stands for the cost, so that no norm or error bound is promised.
func (m Moment) Fitted() bool { return m.Estimates != nil && m.Estimates.Fitted }

// AtRisk words the chance that some certificate of a run is false.
func AtRisk(s *esc.Settings) string { return "at " + plot.Number(100*s.Risk) + "% risk" }

// ErrorBound returns how far the sample with an ID is taken to be off at most.
func ErrorBound(s *esc.Settings, id int) float64 {
	if s.Errors != esc.ErrorsRandom {
		return s.Delta
	}
	return s.Delta + s.Scatter*pooling.Deviations(pooling.Share(s.Risk, 0), id, 1)
}
