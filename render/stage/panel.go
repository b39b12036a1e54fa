package stage

import (
	"image"
	"image/color"
	"math"
	"slices"

	"github.com/hajimehoshi/ebiten/v2"

	"github.com/kbesc/kbesc/render/scene"
)

// A panel keeps one figure's contour, and that with its still shapes, as images. It repaints only
// where a shape changed.
type panel struct {
	source        *scene.Panel
	contour       *ebiten.Image
	backdrop      *ebiten.Image
	still, moving layer
	// These parts of the screen and of the backdrop lack the latest still shapes.
	staleScreen, staleBackdrop image.Rectangle
}

func newPanel(box image.Rectangle) *panel {
	box.Max.X, box.Max.Y = max(box.Max.X, box.Min.X+1), max(box.Max.Y, box.Min.Y+1)
	return &panel{contour: ebiten.NewImageWithOptions(box, nil), backdrop: ebiten.NewImageWithOptions(box, nil)}
}

func (p *panel) free() {
	p.contour.Deallocate()
	p.backdrop.Deallocate()
}

func (p *panel) set(paint *painter, next *scene.Panel, ground color.NRGBA) {
	newContour := p.source == nil || p.source.Plot != next.Plot || !sameField(&p.source.Field, &next.Field)
	still := newLayer(next.StillShapes(), paint.scale)
	area := still.changedSince(p.still).Intersect(p.backdrop.Bounds())
	if newContour {
		p.contour.Fill(ground)
		paint.field(p.contour, &next.Field, next.Plot)
		area = p.backdrop.Bounds()
	}
	p.source, p.still, p.staleScreen, p.staleBackdrop = next, still, p.staleScreen.Union(area), p.staleBackdrop.Union(area)
}

func (p *panel) draw(paint *painter, screen *ebiten.Image, phase float64) {
	moving := newLayer(p.source.MovingAt(phase), paint.scale)
	area := p.staleScreen.Union(moving.changedSince(p.moving)).Intersect(p.backdrop.Bounds()).Intersect(screen.Bounds())
	switch {
	case area.Empty():
	case !p.staleScreen.Empty(): // under a slider each scene lasts one frame, so the backdrop can wait
		repaint(paint, screen, p.contour, area, p.source.Plot, p.still, moving)
	default:
		repaint(paint, p.backdrop, p.contour, p.staleBackdrop, p.source.Plot, p.still)
		repaint(paint, screen, p.backdrop, area, p.source.Plot, moving)
		p.staleBackdrop = image.Rectangle{}
	}
	p.moving, p.staleScreen = moving, image.Rectangle{}
}

// repaint draws layers over a background, within an area.
func repaint(paint *painter, dst, background *ebiten.Image, area image.Rectangle, plot scene.Rect, layers ...layer) {
	if area.Empty() {
		return
	}
	options := ebiten.DrawImageOptions{Blend: ebiten.BlendCopy}
	options.GeoM.Translate(float64(area.Min.X), float64(area.Min.Y))
	dst.DrawImage(background.SubImage(area).(*ebiten.Image), &options)
	for _, l := range layers {
		paint.shapes(dst.SubImage(area).(*ebiten.Image), l.within(area), plot)
	}
}

func sameField(a, b *scene.Field) bool {
	return a.Columns == b.Columns && slices.Equal(a.Colors, b.Colors) &&
		slices.EqualFunc(a.Levels, b.Levels, func(x, y float32) bool { return math.Float32bits(x) == math.Float32bits(y) })
}
