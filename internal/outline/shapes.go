package outline

import "github.com/kbesc/kbesc/render/scene"

// IsoLine is the width in pixels of the lines between a field's bands.
const IsoLine = 0.8

// OfBands returns, for each of a field's colours, the borders of the region at or above its level.
// Painted in that order, they make the contour map.
func OfBands(f *scene.Field, plot scene.Rect) (bands [][][]scene.Point) {
	grid, negated := Grid{Columns: f.Columns, Rows: f.Rows, Box: plot}, make([]float64, len(f.Levels))
	for i, level := range f.Levels {
		negated[i] = -float64(level)
	}
	for k := range f.Colors {
		bands = append(bands, grid.Below(1e-9-float64(k), negated))
	}
	return bands
}

// OfStrip returns the border of a triangle strip.
func OfStrip(strip []scene.Point) (border []scene.Point) {
	for i := 0; i < len(strip); i += 2 {
		border = append(border, strip[i])
	}
	for i := len(strip) - 1 - len(strip)%2; i > 0; i -= 2 {
		border = append(border, strip[i])
	}
	return border
}
