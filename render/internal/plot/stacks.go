package plot

import "github.com/kbesc/kbesc/render/scene"

// Stacks lays plots out in columns. Those of a column share the x axis of the lowest.
type Stacks struct {
	Cells         int // as many of those asked for as can be read, and at least one
	box           scene.Rect
	columns, rows int
	axis          float64 // the height that the lowest has beyond the others
}

// NewStacks uses as few columns as leave the plots a comfortable height.
func NewStacks(t *Theme, box scene.Rect, count int) Stacks {
	const leastWidth, leastHeight, comfortable = 18, 5.9, 8 // ems
	s := Stacks{box: box, axis: (bottomMargin - 0.6) * t.Em}
	rowsOf := func(height float64) int { return max(1, int((box.H-s.axis)/(height*t.Em))) }
	mostColumns := max(1, int(box.W/(leastWidth*t.Em)))
	s.Cells = min(count, mostColumns*rowsOf(leastHeight))
	s.columns = min(mostColumns, (s.Cells-1)/rowsOf(comfortable)+1)
	s.rows = (s.Cells-1)/s.columns + 1
	s.columns = (s.Cells-1)/s.rows + 1
	return s
}

// Cell returns the box of a plot, counted down each column in turn, and whether it is its column's lowest.
func (s Stacks) Cell(i int) (box scene.Rect, lowest bool) {
	across := Between(s.box.X, s.box.X+s.box.W).Share(i/s.rows, s.columns)
	down := Between(s.box.Y, s.box.Y+s.box.H-s.axis).Share(i%s.rows, s.rows)
	if lowest = i%s.rows == s.rows-1 || i == s.Cells-1; lowest {
		down.Hi += s.axis
	}
	return Whole(across, down), lowest
}
