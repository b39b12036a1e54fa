package plot

import (
	"math"

	"github.com/kbesc/kbesc/render/scene"
)

// Pt returns the point (x, y).
func Pt(x, y float64) scene.Point { return scene.Point{X: x, Y: y} }

// Distance is measured in pixels.
func Distance(a, b scene.Point) float64 { return math.Hypot(a.X-b.X, a.Y-b.Y) }

// Toward returns the point at a part of the way from a to b.
func Toward(a, b scene.Point, part float64) scene.Point {
	return Pt(a.X+part*(b.X-a.X), a.Y+part*(b.Y-a.Y))
}

// NearestOnSegment returns the point of ab that is nearest to p. The ends may coincide.
func NearestOnSegment(p, a, b scene.Point) scene.Point {
	dx, dy := b.X-a.X, b.Y-a.Y
	return Toward(a, b, Span{0, 1}.Clamp(((p.X-a.X)*dx+(p.Y-a.Y)*dy)/max(dx*dx+dy*dy, 1e-12)))
}

// DistanceToPath returns that from a point to the nearest segment of a path, or +Inf if it has none.
func DistanceToPath(p scene.Point, path []scene.Point) float64 {
	least := math.Inf(1)
	for i := 1; i < len(path); i++ {
		least = min(least, Distance(p, NearestOnSegment(p, path[i-1], path[i])))
	}
	return least
}

// onTheWay reports whether p lies between a and b, to a hundredth of a pixel.
func onTheWay(a, p, b scene.Point) bool {
	inX, inY, outX, outY := p.X-a.X, p.Y-a.Y, b.X-p.X, b.Y-p.Y
	cross, dx, dy := inX*outY-inY*outX, b.X-a.X, b.Y-a.Y
	return inX*outX+inY*outY > 0 && cross*cross < 1e-4*(dx*dx+dy*dy)
}

// Corners returns a rectangle as a strip of two triangles.
func Corners(r scene.Rect) []scene.Point {
	return []scene.Point{Pt(r.X, r.Y), Pt(r.X, r.Y+r.H), Pt(r.X+r.W, r.Y), Pt(r.X+r.W, r.Y+r.H)}
}

// Grown moves each side of a rectangle outward.
func Grown(r scene.Rect, by float64) scene.Rect {
	return scene.Rect{X: r.X - by, Y: r.Y - by, W: r.W + 2*by, H: r.H + 2*by}
}

// Contains reports whether a point lies in a rectangle.
func Contains(r scene.Rect, p scene.Point) bool {
	return p.X >= r.X && p.X <= r.X+r.W && p.Y >= r.Y && p.Y <= r.Y+r.H
}

// Overlap reports whether two rectangles share some area.
func Overlap(a, b scene.Rect) bool {
	return a.X < b.X+b.W && b.X < a.X+a.W && a.Y < b.Y+b.H && b.Y < a.Y+a.H
}

func within(inner, outer scene.Rect) bool {
	outer = Grown(outer, 1e-6)
	return Contains(outer, Pt(inner.X, inner.Y)) && Contains(outer, Pt(inner.X+inner.W, inner.Y+inner.H))
}

// Columns cuts a box in two at a width, and Rows at a height.
func Columns(box scene.Rect, width float64) (left, right scene.Rect) {
	left, right = box, box
	left.W = math.Round(width)
	right.X, right.W = box.X+left.W, box.W-left.W
	return left, right
}

func Rows(box scene.Rect, height float64) (upper, lower scene.Rect) {
	upper, lower = box, box
	upper.H = math.Round(height)
	lower.Y, lower.H = box.Y+upper.H, box.H-upper.H
	return upper, lower
}

// ClipSegment returns the part of ab within r, by the method of Liang and Barsky.
func ClipSegment(a, b scene.Point, r scene.Rect) (from, to scene.Point, visible bool) {
	dx, dy := b.X-a.X, b.Y-a.Y
	if !Finite(dx) || !Finite(dy) {
		return a, b, false
	}
	enter, leave := 0.0, 1.0
	for _, side := range [4][2]float64{{-dx, a.X - r.X}, {dx, r.X + r.W - a.X}, {-dy, a.Y - r.Y}, {dy, r.Y + r.H - a.Y}} {
		switch rate, room := side[0], side[1]; {
		case rate < 0:
			enter = max(enter, room/rate)
		case rate > 0:
			leave = min(leave, room/rate)
		case room < 0:
			return a, b, false
		}
	}
	from, to = Toward(a, b, enter), Toward(a, b, leave)
	return from, to, enter <= leave && Contains(Grown(r, 1), from) && Contains(Grown(r, 1), to)
}

// Whole returns the rectangle of two spans of pixels, with its sides on whole pixels.
func Whole(across, down Span) scene.Rect {
	x, y := math.Round(across.Lo), math.Round(down.Lo)
	return scene.Rect{X: x, Y: y, W: math.Round(across.Hi) - x, H: math.Round(down.Hi) - y}
}
