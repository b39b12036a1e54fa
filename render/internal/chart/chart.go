// Package chart draws the map: a contour over two inputs, or a curve over one, with a run on it.
package chart

import (
	"math"

	"github.com/kbesc/kbesc/esc"
	"github.com/kbesc/kbesc/render/internal/playback"
	"github.com/kbesc/kbesc/render/internal/plot"
	"github.com/kbesc/kbesc/render/scene"
	"github.com/kbesc/kbesc/sim"
)

// A Map holds all that the map shows.
type Map struct {
	Inputs   []int // the one along the map, and the one up it unless the plant has no other
	Camera   Camera
	Layer    Layer
	Captions playback.Captioner
	Memo     *playback.Memo

	// Shown is the update on show. Present is what it found, or at rest what the next will find.
	// Moves are judged from Deciding.
	Shown             playback.Decision
	Present, Deciding playback.Moment
	Pointed           *playback.Decision // the move to the pointer

	Path       Path
	Rivals     []Rival
	Readings   []sim.Sample // all before the update that is playing
	Violations Violations
	Awaited    []float64 // where an experiment waits for a reading
	Game       *Game
	Wobble     *Wobble // if the update on show is the sinusoid's

	Resting, Plain, HideProvable bool
	BesideSection                bool // a cross-section is on show too
	Deletes                      bool // at some time, the run has a sample deleted
}

// A Path is a whole run, of which some updates are on show.
type Path struct {
	Start   []float64
	Updates []sim.Update
	Shown   int
	Preview bool // the rest is drawn faintly
}

// A Rival is as much of another controller's run as is on show.
type Rival struct {
	Kind    esc.Kind
	Updates []sim.Update
}

// Violations are the points at which a limit has been broken.
type Violations struct {
	Points  [][]float64
	Earlier int  // how many of them came before the update on show
	Ever    bool // the whole run has some
	Read    bool // they are known only from readings, which may be off
}

// A Game holds the moves of a person who plays the controller.
type Game struct {
	Moves    [][]float64
	Revealed bool
}

// A Drawing is a map's plot, and what a page must know of it.
type Drawing struct {
	Plot     *plot.Plot
	Handles  []Handle
	Provable bool // some region is shown as provably better
}

// A Handle is a mark that can be dragged.
type Handle struct {
	Name  string
	At    scene.Point
	Theta []float64
}

// A chart is a map while it is drawn.
type chart struct {
	Map
	*plot.Plot
	height func(theta []float64) float64 // puts a point on the curve of a single input
}

// Draw fills a box with the map.
func Draw(m Map, t *plot.Theme, box scene.Rect) Drawing {
	c := &chart{Map: m}
	if len(c.Inputs) == 1 {
		c.drawCurveGround(t, box)
	} else {
		c.drawContourGround(t, box)
	}
	c.veilBeyondRanges()
	petal, safe := c.proved()
	if c.provesLimits() {
		c.drawSafe(safe)
	}
	forbidden := c.drawForbidden()
	c.drawResolution()
	c.drawProvable(petal)
	c.drawProbeScores()
	c.drawTrail()
	c.drawPaths()
	c.drawRivals()
	c.drawSamples()
	c.drawUpdate()
	c.drawViolations()
	handles := c.drawLandmarks()
	// Labels come last, to keep clear of all that, and the more needed first.
	if c.Pointed != nil {
		c.drawPointed()
	} else {
		c.drawLoupe(petal)
	}
	c.nameLandmarks()
	c.nameRivals()
	c.nameForbidden(forbidden)
	c.nameRanges()
	return Drawing{c.Plot, handles, petal != nil}
}

func (c *chart) provesLimits() bool {
	return c.Deciding.Controller.Kind.Certifies() && len(c.Deciding.Controller.Constraints) > 0
}

// place returns the pixel of some inputs, and placeSample that of a reading there.
func (c *chart) place(theta []float64) scene.Point {
	if len(c.Inputs) == 1 {
		return c.At(c.along(0, theta), c.height(theta))
	}
	return c.At(c.along(0, theta), c.along(1, theta))
}

// along returns where a point lies on the map's first or second axis: in decades, if that is logarithmic.
func (c *chart) along(axis int, theta []float64) float64 {
	return c.Present.Decades().In(c.Inputs[axis], theta[c.Inputs[axis]])
}

func (c *chart) placeSample(theta []float64, y float64) scene.Point {
	if len(c.Inputs) == 1 && !math.IsNaN(y) {
		return c.At(c.along(0, theta), y)
	}
	return c.place(theta)
}

// ranges returns what the map shows of each of its inputs.
func (c *chart) ranges() []plot.Span { return []plot.Span{c.X.Span, c.Y.Span}[:len(c.Inputs)] }
