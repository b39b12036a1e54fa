// Package drawing pictures the plants of the gallery, and the knobs and the meter that all share.
//
// A drawing is a function of a pose. It must draw the same shapes with as many points in every
// pose, so that [Animate] can blend them.
package drawing

import (
	"image/color"
	"math"
	"slices"

	"github.com/kbesc/kbesc/render/internal/plot"
	"github.com/kbesc/kbesc/render/scene"
)

// A Pose is a plant at one instant.
type Pose struct {
	// Inputs and Output are parts of their ranges, from 0 to 1.
	Inputs []float64
	Output float64
	// State is the simulated one. It is nil before the plant has been driven.
	State []float64
	Cloud float64
	Wet   float64
	// Turn is an angle that grows while plant time passes, slowly enough to be seen.
	Turn float64
}

// stateOr returns the state, or one to show until there is any.
func (p Pose) stateOr(atRest ...float64) []float64 {
	if len(p.State) != len(atRest) || slices.ContainsFunc(p.State, func(v float64) bool { return !(math.Abs(v) < 1e9) }) {
		return atRest
	}
	return p.State
}

// byKind has the plants with a drawing of their own. Any other is a closed box.
var byKind = map[string]func(canvas, Pose){
	"reactor":                 vanDeVusse,
	"williamsOtto":            williamsOtto,
	"williamsOttoConstrained": williamsOtto,
	"solar":                   solar,
	"braking":                 braking,
	"absorber":                absorber,
	"fibre":                   fibre,
}

// HasOwn reports whether a kind of plant has a drawing of its own.
func HasOwn(kind string) bool { return byKind[kind] != nil }

// Plant draws a kind of plant in the middle of a box.
func Plant(p *plot.Plot, box scene.Rect, kind string, pose Pose) {
	draw := closedBox
	if HasOwn(kind) {
		draw = byKind[kind]
	}
	box = Fitted(box)
	draw(canvas{p, plot.Pt(box.X, box.Y), box.W / width}, pose)
}

// Fitted returns the part of a box that a plant's drawing takes.
func Fitted(box scene.Rect) scene.Rect {
	unit := min(box.W/width, box.H/height)
	return scene.Rect{X: box.X + (box.W-unit*width)/2, Y: box.Y + (box.H-unit*height)/2, W: unit * width, H: unit * height}
}

// Animate draws a picture in each pose, and lets it pass through them during some phases.
func Animate(p *plot.Plot, poses []Pose, phases plot.Span, draw func(*plot.Plot, Pose)) {
	frames := make([][]scene.Shape, len(poses))
	for i, pose := range poses {
		frame := plot.Blank(p.Theme, p.Box)
		draw(frame, pose)
		frames[i] = frame.Shapes
	}
	var overMoving scene.Cue // moving shapes lie above still ones, so all after the first must count as moving
	for k, shape := range frames[0] {
		if shape.Cue = overMoving; slices.ContainsFunc(frames, func(f []scene.Shape) bool { return !slices.Equal(f[k].Points, shape.Points) }) {
			shape.Points, shape.Frames, shape.Cue = nil, len(frames), phases.Cue(scene.Morph)
			for _, frame := range frames {
				shape.Points = append(shape.Points, frame[k].Points...)
			}
			overMoving = plot.From(0)
		}
		p.Shapes = append(p.Shapes, shape)
	}
}

// The size of a canvas, in its own units.
const width, height = 90.0, 60.0

// A canvas takes points as pairs of numbers in its own units, with y downward.
type canvas struct {
	*plot.Plot
	origin scene.Point
	unit   float64
}

func (c canvas) points(xy []float64) (points []scene.Point) {
	for pair := range slices.Chunk(xy, 2) {
		points = append(points, plot.Pt(c.origin.X+c.unit*pair[0], c.origin.Y+c.unit*pair[1]))
	}
	return points
}

func (c canvas) line(color color.NRGBA, width float64, xy ...float64) {
	c.Free(plot.Pen{Kind: scene.Line, Color: color, Size: max(width*c.unit, 1.05)}, c.points(xy)...)
}

// polygon fills a convex polygon and draws its edge.
func (c canvas) polygon(fill, edge color.NRGBA, xy ...float64) {
	c.Free(plot.Pen{Kind: scene.Area, Color: fill}, c.points(xy)...)
	c.line(edge, 0.8, append(xy, xy[0], xy[1])...)
}

func (c canvas) box(fill, edge color.NRGBA, left, top, right, bottom float64) {
	c.polygon(fill, edge, left, top, right, top, right, bottom, left, bottom)
}

func (c canvas) disc(color color.NRGBA, radius float64, xy ...float64) {
	c.Free(plot.Pen{Kind: scene.Dots, Color: color, Size: radius * c.unit}, c.points(xy)...)
}

func (c canvas) ring(color color.NRGBA, radius, x, y float64) {
	c.Free(plot.Pen{Kind: scene.Dots, Color: color, Size: radius * c.unit, Ring: max(0.8*c.unit, 1)}, c.points([]float64{x, y})...)
}

// rays draws spokes around a point, between two radii.
func (c canvas) rays(color color.NRGBA, width float64, count int, x, y, from, to, turn float64) {
	for i := range count {
		sin, cos := math.Sincos(turn + 2*math.Pi*float64(i)/float64(count))
		c.line(color, width, x+from*cos, y+from*sin, x+to*cos, y+to*sin)
	}
}

// part returns how far a value is from lo to hi, within 0 and 1.
func part(v, lo, hi float64) float64 { return plot.Between(0, 1).Clamp((v - lo) / (hi - lo)) }
