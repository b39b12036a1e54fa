package studyplot

import (
	"math"

	"github.com/kbesc/kbesc/internal/study"
	"github.com/kbesc/kbesc/render/internal/plot"
	"github.com/kbesc/kbesc/render/scene"
)

// A grid has the spread of each cell of one controller's map, by column and row.
type grid [][]study.Spread

func (f figure) grid(controller int) grid {
	t := f.table
	g := make(grid, len(t.Axes[0].Values))
	for i := range g {
		g[i] = make([]study.Spread, len(t.Axes[1].Values))
		for j := range g[i] {
			g[i][j] = t.Spread(t.RowsOf(controller, i, j), f.measure)
		}
	}
	return g
}

// maps draws one for each controller, on one scale. The layout is the first one's.
func (f figure) maps(box scene.Rect, controllers []int, named bool) (plots []*plot.Plot, first Layout) {
	var (
		grids  []grid
		values []float64
	)
	for _, controller := range controllers {
		g := f.grid(controller)
		for _, column := range g {
			for _, cell := range column {
				values = append(values, f.inUnits(cell.Median))
			}
		}
		grids = append(grids, g)
	}
	colors := f.newScale(values)
	heading, rest := f.mapHeading(box, colors, controllers)
	plots = append(plots, heading)
	columns := int(math.Ceil(math.Sqrt(float64(len(grids)))))
	if rest.W/rest.H > 0.8*float64(len(grids)) {
		columns = len(grids)
	}
	rows := (len(grids)-1)/columns + 1
	for k, g := range grids {
		room := plot.Whole(plot.Between(rest.X, rest.X+rest.W).Share(k%columns, columns), plot.Between(rest.Y, rest.Y+rest.H).Share(k/columns, rows))
		name := ""
		if named {
			name = f.table.Controllers[controllers[k]]
		}
		p, layout := f.drawMap(room, g, colors, name)
		if plots = append(plots, p); k == 0 {
			first = layout
		}
	}
	return plots, first
}

// mapHeading has the title, and below it the colour bar and the keys.
func (f figure) mapHeading(box scene.Rect, colors *scale, controllers []int) (*plot.Plot, scene.Rect) {
	p := plot.Blank(f.Theme, box)
	left, right := math.Round(plot.New(f.Theme, box).Plot.X), box.X+box.W
	title := f.title()
	if f.table.Seeds > 1 {
		title += ", median of " + plot.Number(float64(f.table.Seeds)) + " seeds"
	}
	p.Write(p.Label(p.Ink, title, 0).Fitted(right-left), plot.Pt(left, box.Y+0.8*f.Em))
	keys := append([]key{{text: f.missed(), swatch: func(p *plot.Plot, in scene.Rect) {
		p.Free(plot.Fill(f.missFill()), plot.Corners(in)...)
		f.hatch(p, in)
	}}}, f.faultKeys(controllers)...)
	top := box.Y + 1.5*f.Em
	bar := plot.Whole(plot.Between(left, left+min(16*f.Em, 0.42*(right-left))), plot.Between(top+0.35*f.Em, top+1.1*f.Em))
	colors.drawBar(p, bar)
	left = bar.X + bar.W + 1.4*f.Em
	lastRow := f.writeKeys(p, keys, left, plot.Pt(left, top))
	return p, cutOff(p, max(bar.Y+bar.H+3+1.3*f.Em, lastRow+legendRow*f.Em))
}

func (f figure) drawMap(box scene.Rect, g grid, colors *scale, name string) (*plot.Plot, Layout) {
	p := plot.New(f.Theme, box)
	if name != "" {
		p.Write(p.Label(p.Ink, name, 0), plot.Pt(p.Plot.X, p.Plot.Y+0.5*f.Em))
		_, p.Plot = plot.Rows(p.Plot, 1.3*f.Em)
	}
	p.Plot = plot.Whole(plot.Between(p.Plot.X, p.Plot.X+p.Plot.W), plot.Between(p.Plot.Y, math.Floor(p.Plot.Y+p.Plot.H)))
	x, y := newRuler(f.table.Axes[0]), newRuler(f.table.Axes[1])
	area := p.Plot
	layout := Layout{Plot: area, Across: x.pixels(area.X, area.X+area.W), Up: y.pixels(area.Y+area.H, area.Y)}
	cellAt := func(i, j int) scene.Rect {
		across, up := layout.Across[i], layout.Up[j]
		return scene.Rect{X: across[0], Y: up[0], W: across[1] - across[0], H: up[1] - up[0]}
	}
	standIns := f.table.StandIns(func(at []int) bool { return g[at[0]][at[1]].Known > 0 })
	marks := plot.Blank(f.Theme, box)
	// Each cell reaches a little under those that follow it, or a hairline of ground would show between them.
	for _, i := range x.order {
		for _, j := range y.order {
			at, known := standIns([]int{i, j})
			if !known {
				continue
			}
			cell, spread := cellAt(i, j), g[at[0]][at[1]]
			fill := f.Wash
			switch {
			case math.IsInf(spread.Median, 0):
				fill = f.missFill()
				f.hatch(marks, cell)
			case !math.IsNaN(spread.Median):
				fill = colors.color(f.inUnits(spread.Median))
			}
			pen := plot.Fill(fill)
			pen.Clip = true
			p.Free(pen, plot.Corners(scene.Rect{X: cell.X, Y: cell.Y - 1, W: cell.W + 1, H: cell.H + 1})...)
			f.markFaults(marks, g[i][j], alarmOn(fill), middle(cell), plot.Between(1, 4*f.Weight).Clamp(0.2*min(cell.W, cell.H)))
		}
	}
	p.Shapes = append(p.Shapes, marks.Shapes...)
	p.Axes(x.Axis, y.Axis)
	return p, layout
}
