//go:build !js

package stage

import (
	"go/ast"
	"go/parser"
	"go/token"
	"image"
	"image/color"
	"math"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/kbesc/kbesc/internal/lettering"
	"github.com/kbesc/kbesc/internal/outline"
	"github.com/kbesc/kbesc/render/scene"
	"github.com/kbesc/kbesc/sim"
)

// New also compiles both shaders. freetype draws a missing glyph without complaint, so every rune
// that a figure can hold is looked up. Tooltips, in pick.go, are set by the browser.
func TestTheFontHasEveryRuneOfEveryLabel(t *testing.T) {
	s, err := New()
	if err != nil {
		t.Fatal(err)
	}
	texts := []string{"₀₁₂₃₄₅₆₇₈₉", "°%‰µΩ²³·±€£¥åéñöß"}
	for _, plant := range sim.Gallery() {
		for _, q := range append(plant.Inputs, plant.Output) {
			texts = append(texts, q.Name, q.Unit, plant.TimeUnit)
		}
	}
	figures, _ := filepath.Glob("../*.go")
	toolkit, _ := filepath.Glob("../internal/plot/*.go")
	for _, name := range append(figures, toolkit...) {
		if strings.HasSuffix(name, "_test.go") || filepath.Base(name) == "pick.go" {
			continue
		}
		file, err := parser.ParseFile(token.NewFileSet(), name, nil, 0)
		if err != nil {
			t.Fatal(err)
		}
		for node := range ast.Preorder(file) {
			if literal, ok := node.(*ast.BasicLit); ok && literal.Kind == token.STRING {
				text, _ := strconv.Unquote(literal.Value)
				texts = append(texts, strings.ReplaceAll(text, "\n", ""))
			}
		}
	}
	if !strings.Contains(strings.Join(texts, " "), "gain μ") {
		t.Fatal("the labels were not found")
	}
	for _, text := range texts {
		for _, r := range text {
			if shown, _, _ := lettering.Substitute(r); s.painter.glyphs.font.Index(shown) == 0 {
				t.Errorf("the font lacks %q, in %q", r, text)
			}
		}
	}
}

func TestTrapezoidsCoverAPolygonWithAHole(t *testing.T) {
	square := []scene.Point{{X: 0, Y: 0}, {X: 10, Y: 0}, {X: 10, Y: 10}, {X: 0, Y: 10}}
	hole := []scene.Point{{X: 8, Y: 9}, {X: 2, Y: 7}, {X: 5, Y: 1}} // its bridge to the square crosses it
	area := 0.0
	for _, q := range trapezoids(outline.Joined([][]scene.Point{square, hole})) {
		area += (q[2].X - q[0].X + q[3].X - q[1].X) / 2 * (q[1].Y - q[0].Y)
	}
	if want := 100.0 - 21; math.Abs(area-want) > 1e-9 {
		t.Errorf("the area is %g, want %g", area, want)
	}
}

func TestOnlyWhatChangedIsRepainted(t *testing.T) {
	dot := func(x, y float64) scene.Shape {
		return scene.Shape{Kind: scene.Dots, Size: 3, Points: []scene.Point{{X: x, Y: y}}}
	}
	before, after := newLayer([]scene.Shape{dot(10, 10), dot(50, 60)}, 2), newLayer([]scene.Shape{dot(10, 10), dot(60, 50)}, 2)
	if area := after.changedSince(before); area != image.Rect(90, 90, 130, 130) || len(after.within(area)) != 1 {
		t.Errorf("repainted %v", area)
	}
	if area := after.changedSince(after); !area.Empty() {
		t.Errorf("repainted %v for nothing", area)
	}
}

func TestPackField(t *testing.T) {
	blue := color.NRGBA{0, 0, 255, 255}
	texels := packField(&scene.Field{Columns: 2, Rows: 1, Levels: []float32{3.5, float32(math.NaN())}, Colors: []color.NRGBA{blue}})
	for at, want := range map[[2]int]color.RGBA{{0, 0}: {0, 0, 255, 255}, {0, 1}: {3, 128, 0, 255}, {1, 1}: {}} {
		if got := texels.RGBAAt(at[0], at[1]); got != want {
			t.Errorf("texel %v is %v, want %v", at, got, want)
		}
	}
}
