package studyplot

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/kbesc/kbesc/internal/study"
	"github.com/kbesc/kbesc/render/internal/plot"
	"github.com/kbesc/kbesc/render/scene"
	"github.com/kbesc/kbesc/sim"
)

func emptyTable(t *testing.T, seeds int, vary ...study.Variation) *study.Table {
	t.Helper()
	base, _ := sim.Parse([]byte(`{"plant":{"noise":0.001}}`))
	s, err := study.New(base, study.Options{Vary: vary, Seeds: seeds, Controllers: []string{"kernel", "standard"}})
	if err != nil {
		t.Fatal(err)
	}
	return study.NewTable(s)
}

func shapesAt(s scene.Scene, kind scene.Kind, cell scene.Rect) (found []scene.Shape) {
	for _, shape := range s.Panels[1].Shapes {
		if n := len(shape.Points); shape.Kind == kind && plot.Contains(plot.Grown(cell, -2), plot.Toward(shape.Points[0], shape.Points[n-1], 0.5)) {
			found = append(found, shape)
		}
	}
	return found
}

func TestAMapMarksFaultsByShapeAndFillsGapsFromTheCoarsePass(t *testing.T) {
	table := emptyTable(t, 1, study.Variation{Path: "controller.gamma", Values: "1:9:9"}, study.Variation{Path: "controller.delta", Values: "0.2,0.1"})
	set := func(i, j int, r study.Result) { table.Set(table.RowsOf(0, i, j)[0], r) }
	set(0, 0, study.Result{Reached: true, Measurements: new(10)})
	set(2, 0, study.Result{Reached: true, Measurements: new(90), FalseCertificates: 1})
	set(4, 0, study.Result{Measurements: new(100)})
	set(6, 0, study.Result{Reached: true, Measurements: new(10), Violations: 3})
	drawn, layout, err := Draw(table, View{Box: scene.Rect{W: 600, H: 400}})
	if err != nil || layout.Up[0][0] >= layout.Up[1][0] {
		t.Fatal(err, layout)
	}
	cell := func(i, j int) scene.Rect {
		return plot.Whole(plot.Between(layout.Across[i][0], layout.Across[i][1]), plot.Between(layout.Up[j][0], layout.Up[j][1]))
	}
	for i, want := range [][3]int{{1, 0, 0}, {1, 0, 0}, {1, 2, 0}, {1, 0, 0}, {1, 10, 0}, {1, 10, 0}, {1, 0, 1}, {1, 0, 0}, {0, 0, 0}} {
		got := [3]int{len(shapesAt(drawn, scene.Strip, cell(i, 0))), len(shapesAt(drawn, scene.Line, cell(i, 0))), len(shapesAt(drawn, scene.Dots, cell(i, 0)))}
		if i == 4 || i == 5 { // a miss is hatched at 45°, although its cell is not square
			for _, line := range shapesAt(drawn, scene.Line, cell(i, 0)) {
				if a, b := line.Points[0], line.Points[1]; math.Abs(a.X+a.Y-b.X-b.Y) > 1e-9 {
					t.Errorf("column %d has a stroke from %v to %v", i, a, b)
				}
			}
			got[1] = min(got[1], 10)
		}
		if got != want {
			t.Errorf("column %d has %v fills, strokes and rings, not %v", i, got, want)
		}
	}
	color := func(i int) int { return int(shapesAt(drawn, scene.Strip, cell(i, 0))[0].Color.R) }
	if color(0) != color(1) || color(0) >= color(2) {
		t.Error("fewer measurements must be deeper, and a gap like its neighbour")
	}
}

func TestAnyResultsDrawWithinTheBoxAndNameTheirAxes(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	pick := func(values ...string) string { return values[random.IntN(len(values))] }
	for trial := range 200 {
		vary := []study.Variation{
			{Path: "controller.gamma", Values: pick("2", "5,1.05,2", "1e-30:1e30:7:log", "1:1.000001:30")},
			{Path: "controller.keep", Values: pick("0", "0:100:11", "3,1")},
		}[:1+trial%2]
		table := emptyTable(t, 1+trial%3, vary...)
		size := math.Pow10(random.IntN(40) - 20)
		for _, row := range slices.Concat(table.Runs()...)[:trial%5*len(slices.Concat(table.Runs()...))/4] {
			r := study.Result{Reached: random.IntN(3) > 0, FalseCertificates: random.IntN(2)}
			if n := random.IntN(4); n > 0 {
				r.Measurements, r.PlantTime, r.FinalGap = new((n-1)*trial), new(float64(n-1)*size), new(float64(n-1)*size)
			}
			table.Set(row, r)
		}
		box := scene.Rect{X: 6, Y: 6, W: float64(330 + random.IntN(600)), H: float64(300 + random.IntN(300))}
		view := View{Box: box, Theme: pick("light", "dark", "projector"), Measure: study.Measures[trial/2%4]}
		drawn, _, err := Draw(table, view)
		if err != nil {
			t.Fatal(err)
		}
		named := 0
		for _, panel := range drawn.Panels {
			for _, shape := range panel.Shapes {
				if slices.ContainsFunc(shape.Points, func(p scene.Point) bool { return !plot.Contains(plot.Grown(box, 4), p) }) {
					t.Fatalf("%v, %+v: %+v lies outside", vary, view, shape)
				}
				if slices.ContainsFunc(table.Axes, func(a study.Axis) bool { return a.Label == shape.Text[:min(len(a.Label), len(shape.Text))] }) {
					named++
				}
			}
		}
		if named != len(vary) {
			t.Errorf("%v, %+v: %d axes are named", vary, view, named)
		}
	}
}
