package stage

import (
	"image"
	"image/color"
	"math"
	"slices"

	"github.com/hajimehoshi/ebiten/v2"
	"github.com/kbesc/kbesc/render/scene"
)

// A panel keeps one figure's contour and still shapes as images, and repaints only the part of
// the screen in which a moving shape changed.
type panel struct {
	source        *scene.Panel
	contour       *ebiten.Image
	backdrop      *ebiten.Image
	still, moving []scene.Shape
	stale         image.Rectangle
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
	still := next.StillShapes()
	if newContour {
		p.contour.Fill(ground)
		paint.field(p.contour, &next.Field, next.Plot)
	}
	if newContour || !slices.EqualFunc(p.still, still, sameShape) {
		p.stale = p.backdrop.Bounds()
		copyArea(p.backdrop, p.contour, p.stale)
		paint.shapes(p.backdrop, still, next.Plot)
	}
	p.source, p.still = next, still
}

func (p *panel) draw(paint *painter, screen *ebiten.Image, phase float64) {
	moving := p.source.MovingAt(phase)
	for _, lists := range [][2][]scene.Shape{{moving, p.moving}, {p.moving, moving}} {
		for _, s := range lists[0] {
			if !slices.ContainsFunc(lists[1], func(other scene.Shape) bool { return sameShape(s, other) }) {
				p.stale = p.stale.Union(pixels(extent(s), paint.scale))
			}
		}
	}
	if area := p.stale.Intersect(p.backdrop.Bounds()).Intersect(screen.Bounds()); !area.Empty() {
		copyArea(screen, p.backdrop, area)
		paint.shapes(screen.SubImage(area).(*ebiten.Image), moving, p.source.Plot)
	}
	p.moving, p.stale = moving, image.Rectangle{}
}

func copyArea(dst, src *ebiten.Image, area image.Rectangle) {
	options := ebiten.DrawImageOptions{Blend: ebiten.BlendCopy}
	options.GeoM.Translate(float64(area.Min.X), float64(area.Min.Y))
	dst.DrawImage(src.SubImage(area).(*ebiten.Image), &options)
}

// extent returns a rectangle that surely holds the shape.
func extent(s scene.Shape) scene.Rect {
	margin := s.Size + s.Ring + 2
	if s.Kind == scene.Text {
		margin += s.Size * float64(len(s.Text))
	}
	left, top, right, bottom := math.Inf(1), math.Inf(1), math.Inf(-1), math.Inf(-1)
	for _, p := range s.Points {
		left, top, right, bottom = min(left, p.X), min(top, p.Y), max(right, p.X), max(bottom, p.Y)
	}
	if left > right {
		return scene.Rect{}
	}
	return scene.Rect{X: left - margin, Y: top - margin, W: right - left + 2*margin, H: bottom - top + 2*margin}
}

func sameShape(a, b scene.Shape) bool {
	return a.Kind == b.Kind && a.Color == b.Color && a.Size == b.Size && a.Ring == b.Ring && a.Dash == b.Dash &&
		a.Text == b.Text && a.Anchor == b.Anchor && a.Upward == b.Upward && a.Clip == b.Clip && slices.Equal(a.Points, b.Points)
}

func sameField(a, b *scene.Field) bool {
	return a.Columns == b.Columns && slices.Equal(a.Colors, b.Colors) &&
		slices.EqualFunc(a.Levels, b.Levels, func(x, y float32) bool { return math.Float32bits(x) == math.Float32bits(y) })
}
