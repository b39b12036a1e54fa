package stage

import (
	_ "embed"
	"image"
	"image/color"
	"math"

	"github.com/hajimehoshi/ebiten/v2"

	"github.com/kbesc/kbesc/render/scene"
)

//go:embed stroke.kage
var strokeSource []byte

// A painter turns shapes into triangles. Strokes and dots are quads shaded by their distance to a
// segment, so a whole layer is one draw call; Ebitengine's antialiased vector paths take several
// passes each, which halves the frame rate under software rendering.
type painter struct {
	scale           float64
	stroke, contour *ebiten.Shader
	glyphs          *atlas
	grid            *ebiten.Image
	marks, letters  mesh
}

type mesh struct {
	vertices []ebiten.Vertex
	indices  []uint32
}

func (m *mesh) strip(vertices ...ebiten.Vertex) {
	first := uint32(len(m.vertices))
	m.vertices = append(m.vertices, vertices...)
	for i := first + 2; i < uint32(len(m.vertices)); i++ {
		m.indices = append(m.indices, i-2, i-1, i)
	}
}

func newPainter() (p *painter, err error) {
	p = &painter{scale: 1}
	if p.stroke, err = ebiten.NewShader(strokeSource); err != nil {
		return nil, err
	}
	if p.contour, err = ebiten.NewShader(contourSource); err != nil {
		return nil, err
	}
	p.glyphs, err = newAtlas()
	return p, err
}

func (p *painter) shapes(dst *ebiten.Image, shapes []scene.Shape, plot scene.Rect) {
	p.glyphs.makeRoom()
	for i, s := range shapes {
		switch s.Kind {
		case scene.Line:
			p.line(s)
		case scene.Dots:
			for _, centre := range s.Points {
				p.capsule(centre, centre, s.Size, s.Ring, s.Color)
			}
		case scene.Strip:
			p.solid(s.Color, s.Points...)
		case scene.Area:
			for _, t := range trapezoids(s.Points) {
				p.solid(s.Color, t[:]...)
			}
		case scene.Text:
			p.glyphs.set(&p.letters, s, p.scale)
		}
		// Text may wait for the marks after it, but nothing may pass a filled area or a change of clip.
		if i+1 == len(shapes) || shapes[i+1].Clip != s.Clip || (fills(shapes[i+1]) && len(p.letters.indices) > 0) {
			area := dst.Bounds()
			if s.Clip {
				area = area.Intersect(pixels(plot, p.scale))
			}
			p.flush(dst, area)
		}
	}
}

func fills(s scene.Shape) bool { return s.Kind == scene.Strip || s.Kind == scene.Area }

func (p *painter) solid(c color.NRGBA, strip ...scene.Point) {
	corners := make([]ebiten.Vertex, len(strip))
	for i, q := range strip {
		corners[i] = vertex(q.X*p.scale, q.Y*p.scale, c)
		corners[i].Custom3 = 1 // wholly inside a stroke
	}
	p.marks.strip(corners...)
}

func (p *painter) flush(dst *ebiten.Image, area image.Rectangle) {
	if !area.Empty() {
		dst = dst.SubImage(area).(*ebiten.Image)
		if len(p.marks.indices) > 0 {
			dst.DrawTrianglesShader32(p.marks.vertices, p.marks.indices, p.stroke, nil)
		}
		if len(p.letters.indices) > 0 {
			dst.DrawTriangles32(p.letters.vertices, p.letters.indices, p.glyphs.sheet,
				&ebiten.DrawTrianglesOptions{ColorScaleMode: ebiten.ColorScaleModePremultipliedAlpha})
		}
	}
	for _, m := range []*mesh{&p.marks, &p.letters} {
		m.vertices, m.indices = m.vertices[:0], m.indices[:0]
	}
}

func (p *painter) line(s scene.Shape) {
	if len(s.Points) == 2 && s.Size <= 1 && s.Dash == 0 {
		s = p.onPixelGrid(s)
	}
	period, travelled := s.Dash+scene.DashGap(s), 0.0
	for i := 1; i < len(s.Points); i++ {
		a, b := s.Points[i-1], s.Points[i]
		length := math.Hypot(b.X-a.X, b.Y-a.Y)
		if s.Dash == 0 {
			p.capsule(a, b, s.Size/2, 0, s.Color)
			continue
		}
		along := func(d float64) scene.Point {
			return scene.Point{X: a.X + (b.X-a.X)*d/length, Y: a.Y + (b.Y-a.Y)*d/length}
		}
		for start := -math.Mod(travelled, period); start < length && length > 0; start += period {
			if end := min(start+s.Dash, length); end > 0 {
				p.capsule(along(max(start, 0)), along(end), s.Size/2, 0, s.Color)
			}
		}
		travelled += length
	}
}

// onPixelGrid moves an upright or level hairline onto whole pixels, which keeps axes sharp.
func (p *painter) onPixelGrid(s scene.Shape) scene.Shape {
	a, b := s.Points[0], s.Points[1]
	if a.X != b.X && a.Y != b.Y {
		return s
	}
	width := max(1, math.Round(s.Size*p.scale))
	snap := func(v float64) float64 { return (math.Round(v*p.scale-width/2) + width/2) / p.scale }
	s.Points, s.Size = []scene.Point{{X: snap(a.X), Y: snap(a.Y)}, {X: snap(b.X), Y: snap(b.Y)}}, width/p.scale
	return s
}

// capsule adds the points within a radius of the segment ab, or a ring of some width at that radius.
func (p *painter) capsule(a, b scene.Point, radius, ring float64, c color.NRGBA) {
	dx, dy := (b.X-a.X)*p.scale, (b.Y-a.Y)*p.scale
	length := math.Sqrt(dx*dx + dy*dy)
	ux, uy := 1.0, 0.0
	if length > 0 {
		ux, uy = dx/length, dy/length
	}
	radius, ring = radius*p.scale, ring*p.scale
	reach := radius + ring/2 + 1
	var corners [4]ebiten.Vertex
	for i, at := range [4][2]float64{{-reach, -reach}, {-reach, reach}, {length + reach, -reach}, {length + reach, reach}} {
		v := vertex(a.X*p.scale+at[0]*ux-at[1]*uy, a.Y*p.scale+at[0]*uy+at[1]*ux, c)
		v.Custom0, v.Custom1, v.Custom2, v.Custom3 = float32(at[0]), float32(at[1]), float32(length), float32(radius)
		if ring > 0 { // a ring has no length, so that slot carries its width
			v.Custom2 = float32(-ring)
		}
		corners[i] = v
	}
	p.marks.strip(corners[:]...)
}

func vertex(x, y float64, c color.NRGBA) ebiten.Vertex {
	alpha := float32(c.A) / 255
	return ebiten.Vertex{
		DstX: float32(x), DstY: float32(y), ColorA: alpha,
		ColorR: alpha * float32(c.R) / 255, ColorG: alpha * float32(c.G) / 255, ColorB: alpha * float32(c.B) / 255,
	}
}
