package svg

import (
	"fmt"
	"math"
	"strings"

	"github.com/kbesc/kbesc/render/scene"
)

// writeField paints, from the lowest level up, the region at or above each level.
func writeField(b *strings.Builder, f *scene.Field, plot scene.Rect) {
	dx, dy := plot.W/float64(f.Columns-1), plot.H/float64(f.Rows-1)
	for k, c := range f.Colors {
		var d strings.Builder
		for _, loop := range outlines(f, float64(k)) {
			for i, p := range loop {
				loop[i] = scene.Point{X: plot.X + p.X*dx, Y: plot.Y + p.Y*dy}
			}
			d.WriteString(path(withoutStraightRuns(loop)) + "Z")
		}
		if d.Len() > 0 {
			fmt.Fprintf(b, `<path d="%s" fill-rule="evenodd"%s%s stroke-width="0.8"/>`+"\n", d.String(), paint("fill", c), paint("stroke", f.Line))
		}
	}
}

// A node is a grid point; an edge joins one inside the region to a neighbour outside it.
type (
	node struct{ x, y int }
	edge struct{ in, out node }
)

// outlines traces the closed borders of the region at or above a level by marching squares,
// in grid coordinates. Beyond the grid everything is outside, which closes every border.
func outlines(f *scene.Field, level float64) (loops [][]scene.Point) {
	at := func(n node) float64 {
		if n.x < 0 || n.y < 0 || n.x >= f.Columns || n.y >= f.Rows {
			return math.NaN()
		}
		return float64(f.Levels[n.y*f.Columns+n.x])
	}
	seen := map[edge]bool{}
	for y := range f.Rows {
		for x := range f.Columns {
			e := edge{node{x, y}, node{x - 1, y}}
			if !(at(e.in) >= level) || at(e.out) >= level {
				continue
			}
			var loop []scene.Point
			for !seen[e] {
				seen[e] = true
				dx, dy := e.out.x-e.in.x, e.out.y-e.in.y
				t := (at(e.in) - level) / (at(e.in) - at(e.out))
				if math.IsNaN(t) {
					t = 0.5
				}
				loop = append(loop, scene.Point{X: float64(e.in.x) + t*float64(dx), Y: float64(e.in.y) + t*float64(dy)})
				aheadIn, aheadOut := node{e.in.x - dy, e.in.y + dx}, node{e.out.x - dy, e.out.y + dx}
				switch {
				case !(at(aheadIn) >= level):
					e = edge{e.in, aheadIn}
				case at(aheadOut) >= level:
					e = edge{aheadOut, e.out}
				default:
					e = edge{aheadIn, aheadOut}
				}
			}
			if loop != nil {
				loops = append(loops, loop)
			}
		}
	}
	return loops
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
