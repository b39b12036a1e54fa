package stage

import (
	"image"
	"image/draw"
	"math"

	"github.com/golang/freetype/truetype"
	"github.com/hajimehoshi/ebiten/v2"
	"golang.org/x/image/font"
	"golang.org/x/image/font/gofont/goregular"
	"golang.org/x/image/math/fixed"

	"github.com/kbesc/kbesc/internal/lettering"
	"github.com/kbesc/kbesc/render/scene"
)

const (
	sheetSize = 1024
	subpixels = 3 // horizontal positions of a glyph within a pixel, for even spacing
)

// An atlas keeps the glyphs that freetype has rasterised on one sheet. It stands in for
// Ebitengine's text/v2, whose shaping engine would add 0.2 MB to the download.
type atlas struct {
	font      *truetype.Font
	faces     map[float64]font.Face
	sheet     *ebiten.Image
	glyphs    map[glyphKey]glyph
	next      image.Point
	rowHeight int
	fallback  Rasterizer
}

// A Rasterizer returns the ink of a rune at a size in pixels, with the pen at (0, 0), and the pen's advance.
type Rasterizer func(r rune, size float64) (ink *image.Alpha, advance float64)

type glyphKey struct {
	r        rune
	size     float64
	subpixel int
}

type glyph struct {
	onSheet image.Rectangle
	offset  image.Point // from the pen to the top left corner
	advance float64
}

func newAtlas() (*atlas, error) {
	f, err := truetype.Parse(goregular.TTF)
	return &atlas{font: f, faces: map[float64]font.Face{}, glyphs: map[glyphKey]glyph{}, sheet: ebiten.NewImage(sheetSize, sheetSize)}, err
}

// makeRoom empties a sheet that is half full. It is called between layers, when no glyph is in use.
func (a *atlas) makeRoom() {
	if a.next.Y > sheetSize/2 {
		clear(a.glyphs)
		clear(a.faces)
		a.next, a.rowHeight = image.Point{}, 0
	}
}

func (a *atlas) glyph(key glyphKey) glyph {
	if g, ok := a.glyphs[key]; ok {
		return g
	}
	if a.faces[key.size] == nil {
		a.faces[key.size] = truetype.NewFace(a.font, &truetype.Options{Size: key.size, GlyphCacheEntries: 1, SubPixelsX: 64})
	}
	bounds, mask, maskAt, advance, _ := a.faces[key.size].Glyph(fixed.Point26_6{X: fixed.Int26_6(64 * key.subpixel / subpixels)}, key.r)
	if a.font.Index(key.r) == 0 && a.fallback != nil {
		ink, width := a.fallback(key.r, key.size)
		bounds, mask, maskAt, advance = ink.Rect, ink, ink.Rect.Min, fixed.Int26_6(64*width)
	}
	if a.next.X+bounds.Dx() > sheetSize {
		a.next, a.rowHeight = image.Pt(0, a.next.Y+a.rowHeight+1), 0
	}
	g := glyph{onSheet: bounds.Sub(bounds.Min).Add(a.next), offset: bounds.Min, advance: float64(advance) / 64}
	if !bounds.Empty() && g.onSheet.In(a.sheet.Bounds()) {
		ink := image.NewRGBA(g.onSheet)
		draw.DrawMask(ink, ink.Rect, image.White, image.Point{}, mask, maskAt, draw.Src)
		a.sheet.SubImage(g.onSheet).(*ebiten.Image).WritePixels(ink.Pix)
	}
	a.next.X, a.rowHeight = a.next.X+bounds.Dx()+1, max(a.rowHeight, bounds.Dy())
	a.glyphs[key] = g
	return g
}

// set adds a text's glyphs to a mesh.
func (a *atlas) set(m *mesh, s scene.Shape, scale float64) {
	type placed struct {
		key  glyphKey
		x, y float64
	}
	var run []placed
	size, width := s.Size*scale, 0.0
	for _, r := range s.Text {
		shown, part, drop := lettering.Substitute(r)
		p := placed{glyphKey{r: shown, size: size * part}, width, (scene.Baseline + drop) * size}
		if r == lettering.Overbar && len(run) > 0 {
			p.x = run[len(run)-1].x
		} else {
			width += a.glyph(p.key).advance
		}
		run = append(run, p)
	}
	originX, originY := math.Round(s.Points[0].X*scale), math.Round(s.Points[0].Y*scale)
	for _, p := range run {
		x := p.x - s.Anchor*width
		p.key.subpixel = int((x - math.Floor(x)) * subpixels)
		g := a.glyph(p.key)
		var corners [4]ebiten.Vertex
		for i := range corners {
			right, down := i%2*g.onSheet.Dx(), i/2*g.onSheet.Dy()
			dx, dy := math.Floor(x)+float64(g.offset.X+right), math.Round(p.y)+float64(g.offset.Y+down)
			if s.Upward {
				dx, dy = dy, -dx
			}
			corners[i] = vertex(originX+dx, originY+dy, s.Color)
			corners[i].SrcX, corners[i].SrcY = float32(g.onSheet.Min.X+right), float32(g.onSheet.Min.Y+down)
		}
		m.strip(corners[:]...)
	}
}
