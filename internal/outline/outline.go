// Package outline traces the borders of regions on a grid, by marching squares.
package outline

import (
	"math"

	"github.com/kbesc/kbesc/render/scene"
)

// A Grid spreads its points evenly over a box, and numbers them row by row from the top left.
type Grid struct {
	Columns, Rows int
	Box           scene.Rect
}

// A node is a grid point; an edge joins one inside the region to a neighbour outside it.
type (
	node struct{ x, y int }
	edge struct{ in, out node }
)

// Below returns the closed borders of the region in which every field is below a level. NaN, and
// all beyond the grid, is outside.
func (g Grid) Below(level float64, fields ...[]float64) (loops [][]scene.Point) {
	outside := make([]bool, g.Columns*g.Rows)
	for _, field := range fields {
		for i, v := range field {
			outside[i] = outside[i] || !(v < level)
		}
	}
	inside := func(n node) bool { return g.contains(n) && !outside[g.index(n)] }
	seen := map[edge]bool{}
	for i, out := range outside {
		if out || (i%g.Columns > 0 && !outside[i-1]) {
			continue
		}
		var loop []scene.Point
		start := node{i % g.Columns, i / g.Columns}
		for e := (edge{start, node{start.x - 1, start.y}}); !seen[e]; {
			seen[e], loop = true, append(loop, g.crossing(e, level, fields))
			dx, dy := e.out.x-e.in.x, e.out.y-e.in.y
			switch aheadIn, aheadOut := (node{e.in.x - dy, e.in.y + dx}), (node{e.out.x - dy, e.out.y + dx}); {
			case !inside(aheadIn):
				e = edge{e.in, aheadIn}
			case inside(aheadOut):
				e = edge{aheadOut, e.out}
			default:
				e = edge{aheadIn, aheadOut}
			}
		}
		if loop != nil {
			loops = append(loops, withoutStraightRuns(loop))
		}
	}
	return loops
}

func (g Grid) contains(n node) bool { return n.x >= 0 && n.y >= 0 && n.x < g.Columns && n.y < g.Rows }
func (g Grid) index(n node) int     { return n.y*g.Columns + n.x }

// crossing returns the pixel at which an edge first leaves the region, by linear interpolation.
func (g Grid) crossing(e edge, level float64, fields [][]float64) scene.Point {
	part := 0.0
	if g.contains(e.out) {
		part = 1
		for _, field := range fields {
			if in, out := field[g.index(e.in)], field[g.index(e.out)]; math.IsNaN(out) {
				part = min(part, 0.5)
			} else if out >= level {
				part = min(part, (level-in)/(out-in))
			}
		}
	}
	x, y := float64(e.in.x)+part*float64(e.out.x-e.in.x), float64(e.in.y)+part*float64(e.out.y-e.in.y)
	return scene.Point{X: g.Box.X + x*g.Box.W/float64(g.Columns-1), Y: g.Box.Y + y*g.Box.H/float64(g.Rows-1)}
}

// withoutStraightRuns drops points that lie within a twentieth of a pixel of their neighbours' chord.
func withoutStraightRuns(points []scene.Point) []scene.Point {
	kept := []scene.Point{points[0]}
	for i := 1; i < len(points); i++ {
		a, p, b := kept[len(kept)-1], points[i], points[(i+1)%len(points)]
		if math.Abs((p.X-a.X)*(b.Y-a.Y)-(p.Y-a.Y)*(b.X-a.X)) > 0.05*math.Hypot(b.X-a.X, b.Y-a.Y) {
			kept = append(kept, p)
		}
	}
	return kept
}

// Joined makes one polygon of loops. The edges between them are run twice, and so enclose nothing.
func Joined(loops [][]scene.Point) (polygon []scene.Point) {
	for _, loop := range loops {
		polygon = append(append(polygon, loop...), loop[0], loops[0][0])
	}
	return polygon
}
