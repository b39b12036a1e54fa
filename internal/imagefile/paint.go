package imagefile

import (
	"fmt"
	"image/color"
	"sync"
	"unicode"

	"github.com/golang/freetype/truetype"
	"golang.org/x/image/font/gofont/goregular"
	"golang.org/x/image/math/fixed"

	"github.com/kbesc/kbesc/internal/lettering"
	"github.com/kbesc/kbesc/internal/outline"
	"github.com/kbesc/kbesc/render/scene"
)

var goFont = sync.OnceValues(func() (*truetype.Font, error) { return truetype.Parse(goregular.TTF) })

// A surface is what PNG and PDF have in common. All lengths are CSS pixels.
type surface interface {
	clip(to scene.Rect)
	unclip()
	fill(loops [][]scene.Point, with color.NRGBA) // by the even–odd rule
	stroke(line scene.Shape)
	dots(dots scene.Shape)
	text(label scene.Shape, runs []run)
}

// A run is a part of a label that has one size, with the start of its baseline measured from the
// label's point, as if the label were level.
type run struct {
	text       string
	size, x, y float64
}

func paint(on surface, image Image) error {
	w, h := image.Width+1, image.Height+1 // a PNG's size is rounded
	on.fill([][]scene.Point{{{}, {X: w}, {X: w, Y: h}, {Y: h}}}, image.Scene.Ground)
	for i := range image.Scene.Panels {
		if err := paintPanel(on, &image.Scene.Panels[i]); err != nil {
			return err
		}
	}
	return nil
}

func paintPanel(on surface, p *scene.Panel) error {
	clipped := false
	confine := func(wanted bool) {
		if wanted && !clipped {
			on.clip(p.Plot)
		} else if clipped && !wanted {
			on.unclip()
		}
		clipped = wanted
	}
	defer confine(false)
	for k, loops := range outline.OfBands(&p.Field, p.Plot) {
		confine(true)
		on.fill(loops, p.Field.Colors[k])
		for _, loop := range loops {
			on.stroke(scene.Shape{Points: append(loop, loop[0]), Color: p.Field.Line, Size: outline.IsoLine})
		}
	}
	for _, s := range append(p.StillShapes(), p.MovingAt(1)...) {
		if len(s.Points) == 0 {
			continue
		}
		switch confine(s.Clip); s.Kind {
		case scene.Line:
			on.stroke(s)
		case scene.Strip:
			on.fill([][]scene.Point{outline.OfStrip(s.Points)}, s.Color)
		case scene.Area:
			on.fill([][]scene.Point{s.Points}, s.Color)
		case scene.Dots:
			on.dots(s)
		case scene.Text:
			runs, err := typeset(s)
			if err != nil {
				return err
			}
			on.text(s, runs)
		}
	}
	return nil
}

// typeset lays a label out as the stage does.
func typeset(label scene.Shape) (runs []run, err error) {
	font, err := goFont()
	if err != nil {
		return nil, err
	}
	var width, previous float64 // the pen, and where it stood before the last character
	for _, r := range label.Text {
		shown, part, drop := lettering.Substitute(r)
		if unicode.IsSpace(r) || unicode.IsControl(r) {
			shown = ' '
		}
		glyph := font.Index(shown)
		if glyph == 0 {
			return nil, fmt.Errorf("the font of PNG and PDF has no %q, as in %q: write SVG, or choose another name", r, label.Text)
		}
		next := run{string(shown), part * label.Size, previous, (scene.Baseline + drop) * label.Size}
		if r != lettering.Overbar {
			em := fixed.Int26_6(font.FUnitsPerEm())
			next.x, previous = width, width
			width += next.size * float64(font.HMetric(em, glyph).AdvanceWidth) / float64(em)
		}
		if last := len(runs) - 1; last >= 0 && runs[last].y == next.y && r != lettering.Overbar {
			runs[last].text += next.text
		} else {
			runs = append(runs, next)
		}
	}
	for i := range runs {
		runs[i].x -= label.Anchor * width
	}
	return runs, nil
}
