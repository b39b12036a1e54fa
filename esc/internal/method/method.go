// Package method says what a control method is given and what it returns. Each
// method is a package below this one, with its own constants and tests.
package method

import (
	"math/rand/v2"

	"github.com/kbesc/kbesc/esc/internal/certify"
	"github.com/kbesc/kbesc/esc/internal/inforce"
	"github.com/kbesc/kbesc/esc/internal/record"
	"github.com/kbesc/kbesc/esc/internal/screen"
)

// A Method only decides. The controller keeps the samples, resolves the settings,
// forgets and records. A plan may be withdrawn and asked for again, so Decide
// changes nothing.
type Method interface {
	Decide(Evidence) *Plan
}

// A Prober is a method that measures single points, and can say how it rates them.
type Prober interface {
	Method
	// Score rates a probe at an offset from θ, in units of the output.
	Score(Evidence) func(offset []float64) float64
}

// Evidence is all that a method knows. It must not change anything that this refers to.
type Evidence struct {
	Settings *inforce.Settings
	Theta    []float64
	Samples  []record.Sample // oldest first, less failures and those forgotten
	Time     float64
	Model    *certify.Model // nil without one; Findings.Rejection then says why
	Screen   screen.Screen
	Progress
	// Findings are the reasons so far. A method adds its own to a copy.
	Findings record.Decision
	// Drift, unless nil, looks for a change of the readings with time. It is dear, so ask only before a move.
	Drift func() *record.Drift
	// Memory is what this method last left in a plan that was carried out, or nil.
	Memory any
}

// Progress is how far a run has come.
type Progress struct {
	Updates, Measurements int
	LastID                int
	Unmeasured            int  // updates since the last that measured
	Unwatched             int  // watch probes to make before stopping
	Disturbed             int  // the last sample's ID when a conflict or the caller last changed something
	JustFailed            bool // the last update ended on a failed reading
}

// farCandidates random points are enough to find a far one.
const farCandidates = 16

// Furthest returns a permitted point within a radius of θ that is far from all
// readings, failed or not, or nil.
func (e Evidence) Furthest(radius float64) (best []float64) {
	inputs := e.Settings.Inputs
	region, distance := inputs.Around(e.Theta, radius, nil), 0.0
	random := rand.New(rand.NewPCG(1, uint64(e.Measurements)))
	known := append(record.Points(e.Samples), e.Screen.Fence.Failed...)
	for range farCandidates {
		offset := make([]float64, len(e.Theta))
		for i := range offset {
			offset[i] = region.Lower[i] + random.Float64()*(region.Upper[i]-region.Lower[i])
		}
		theta := inputs.Displaced(e.Theta, region.Confine(offset))
		if d := inputs.Nearest(known, theta); d > distance && e.Screen.Permits(theta) {
			best, distance = theta, d
		}
	}
	return best
}
