package render

import (
	"github.com/kbesc/kbesc/render/internal/plot"
	"github.com/kbesc/kbesc/render/scene"
)

// A Slot is a figure and the box that it fills.
type Slot struct {
	Name string     `json:"name"`
	Box  scene.Rect `json:"box"`
}

// A View says what to show. Its zero value is the start of a run in the light theme.
type View struct {
	Slots []Slot `json:"slots"`
	Theme string `json:"theme"`
	// Update is the update on show; 0 is the start.
	Update int `json:"update"`
	// Resting shows the world as the next update will find it, and Preview the rest of the run.
	Resting bool `json:"resting"`
	Preview bool `json:"preview"`
	// Trial picks, from 1, the trial whose worst function is shown; 0 leaves it to the animation.
	Trial int `json:"trial"`
	// Point is an input to which a move is tried, in place of the controller's trials.
	Point []float64 `json:"point,omitempty"`

	// Models are the updates whose models that figure shows; none leaves the choice to it.
	Models []int `json:"-"`

	Layer     string `json:"layer"` // truth, model, difference or band
	HideTruth bool   `json:"hideTruth"`
	// HideProvable leaves out the region that is provably better than θ.
	HideProvable bool `json:"hideProvable,omitempty"`
	// Plain leaves the rejected trials, the rivals, the loupe and the preview off the map, and the sentences off the result.
	Plain   bool   `json:"plain,omitempty"`
	Axes    [2]int `json:"axes"`    // the inputs on the map
	Against string `json:"against"` // measurements or updates
	// Tolerance, if positive, takes the place of the score's in the convergence plot.
	Tolerance float64 `json:"tolerance,omitempty"`
	// Extent is the left, right, bottom and top of the map or the kernel figure; nil fits the run.
	// Along a logarithmic input it is in decades.
	Extent *[4]float64 `json:"extent"`
	// Exact keeps the map to Extent, though a circle then looks oval.
	Exact bool `json:"-"`
	// LimitRange holds the bottom and top of a plot still while the limit with the index Limit is dragged.
	Limit      int         `json:"limit,omitempty"`
	LimitRange *[2]float64 `json:"limitRange,omitempty"`
	// Follow keeps the optimizer in the middle. Lag, from 1 to 0, glides there from the update before.
	Follow bool    `json:"follow"`
	Lag    float64 `json:"lag"`

	Game *Game `json:"game,omitempty"`
}

// A Game says that a person plays the controller. The run that is drawn holds the player's turns as
// events before its first update; its rivals and the truth show only once Revealed.
type Game struct {
	Clicks   [][]float64 `json:"clicks"`
	Revealed bool        `json:"revealed"`
}

// A Layout tells a page how a scene is timed and where its parts lie.
type Layout struct {
	Update   int       `json:"update"`
	Seconds  float64   `json:"seconds"`
	HoldEnds []float64 `json:"holdEnds"`
	// Plots are the areas within all axes, each with the name of its figure.
	Plots  []Slot        `json:"plots,omitempty"`
	Map    *MapLayout    `json:"map,omitempty"`
	Kernel *KernelLayout `json:"kernel,omitempty"`
	Limits []LimitLayout `json:"limits,omitempty"`
	// Height is the one that would suit the result figure, at the width that it has.
	Height float64 `json:"height,omitempty"`
	// Lacking says why a figure shows nothing, or not all that it should.
	Lacking string `json:"-"`
}

// A MapLayout relates pixels on the map to inputs.
type MapLayout struct {
	Plot   scene.Rect `json:"plot"`
	Extent [4]float64 `json:"extent"`
	// Axes are the inputs along and up the map. With one input there is only the first.
	Axes []int `json:"axes"`
	// Logarithmic is the controller's. Along such an input, Extent is in decades.
	Logarithmic []bool `json:"logarithmic,omitempty"`
	// Slice gives the other inputs.
	Slice []float64 `json:"slice"`
	// Handles are the start, the optimizer and the optimum, where they are on show.
	Handles map[string]Handle `json:"handles"`
	// Provable says that some region is shown as provably better.
	Provable bool `json:"provable"`
}

// A Handle is a mark that can be dragged.
type Handle struct {
	X     float64   `json:"x"`
	Y     float64   `json:"y"`
	Theta []float64 `json:"theta"`
}

// A KernelLayout relates pixels in the kernel figure to its input and output.
type KernelLayout struct {
	Plot    scene.Rect     `json:"plot"`
	Extent  [4]float64     `json:"extent"`
	Samples []SampleHandle `json:"samples"`
	// Logarithmic is as in a MapLayout.
	Logarithmic []bool `json:"logarithmic,omitempty"`
	// Norm is the least of any function through the samples, 0 if there is none. Fits says that
	// it is within Γ.
	Norm float64 `json:"norm"`
	Fits bool    `json:"fits"`
}

// A SampleHandle is a sample that can be dragged.
type SampleHandle struct {
	X  float64 `json:"x"`
	Y  float64 `json:"y"`
	ID int     `json:"id"`
}

// A LimitLayout places the limit on a further output, which is a level line at pixel Y of a plot.
type LimitLayout struct {
	Constraint int        `json:"constraint"`
	Plot       scene.Rect `json:"plot"`
	Y          float64    `json:"y"`
	Range      [2]float64 `json:"range"` // the output at the plot's bottom and top
}

func extentOf(p *plot.Plot) [4]float64 { return [4]float64{p.X.Lo, p.X.Hi, p.Y.Lo, p.Y.Hi} }
