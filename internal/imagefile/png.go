package imagefile

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"image/color"
	"math"
	"slices"

	"github.com/fogleman/gg"
	"github.com/golang/freetype/truetype"
	"golang.org/x/image/font"

	"github.com/kbesc/kbesc/render/scene"
)

// mostPixels keeps a PNG's memory within about 400 MB.
const mostPixels = 6e7

func encodePNG(image Image) ([]byte, error) {
	scale := image.dpi() / PixelsPerInch
	width, height := math.Round(scale*image.Width), math.Round(scale*image.Height)
	if !(width >= 1 && height >= 1 && width*height <= mostPixels) {
		return nil, fmt.Errorf("a PNG cannot have %.0f × %.0f pixels: the most is %.0f million in all", width, height, mostPixels/1e6)
	}
	letters, err := goFont()
	if err != nil {
		return nil, err
	}
	r := raster{gg.NewContext(int(width), int(height)), scale, letters, map[float64]font.Face{}}
	if err := paint(r, image); err != nil {
		return nil, err
	}
	var file bytes.Buffer
	if err := r.EncodePNG(&file); err != nil {
		return nil, err
	}
	return withDensity(file.Bytes(), image.dpi()), nil
}

// withDensity adds the pHYs chunk, by which a document gives the image its true size. Package png writes none.
func withDensity(png []byte, dpi float64) []byte {
	const header = 33 // the signature and the IHDR chunk
	perMetre := binary.BigEndian.AppendUint32(nil, uint32(math.Round(dpi/0.0254)))
	body := slices.Concat([]byte("pHYs"), perMetre, perMetre, []byte{1})
	chunk := append(binary.BigEndian.AppendUint32(nil, uint32(len(body)-4)), body...)
	return slices.Insert(png, header, binary.BigEndian.AppendUint32(chunk, crc32.ChecksumIEEE(body))...)
}

// A raster scales by hand, as gg's own transform would leave widths alone and blur the text.
type raster struct {
	*gg.Context
	scale float64
	font  *truetype.Font
	faces map[float64]font.Face
}

func (r raster) clip(to scene.Rect) {
	r.DrawRectangle(r.scale*to.X, r.scale*to.Y, r.scale*to.W, r.scale*to.H)
	r.Clip()
}

func (r raster) unclip() { r.ResetClip() }

func (r raster) trace(points []scene.Point) {
	r.NewSubPath()
	for _, p := range points {
		r.LineTo(r.scale*p.X, r.scale*p.Y)
	}
}

func (r raster) fill(loops [][]scene.Point, with color.NRGBA) {
	for _, loop := range loops {
		r.trace(loop)
		r.ClosePath()
	}
	r.SetColor(with)
	r.SetFillRuleEvenOdd()
	r.Fill()
}

func (r raster) stroke(line scene.Shape) {
	r.trace(line.Points)
	if r.SetDash(); line.Dash > 0 {
		const shortest = 0.25 // gg drops a shorter dash, round ends and all
		r.SetDash(max(r.scale*line.Dash, shortest), r.scale*scene.DashGap(line))
	}
	r.SetColor(line.Color)
	r.SetLineWidth(r.scale * line.Size)
	r.Stroke()
}

func (r raster) dots(s scene.Shape) {
	r.SetColor(s.Color)
	r.SetFillRuleEvenOdd()
	for _, p := range s.Points {
		r.DrawCircle(r.scale*p.X, r.scale*p.Y, r.scale*(s.Size+s.Ring/2))
		if s.Ring > 0 {
			r.DrawCircle(r.scale*p.X, r.scale*p.Y, r.scale*max(s.Size-s.Ring/2, 0))
		}
		r.Fill()
	}
}

func (r raster) text(label scene.Shape, runs []run) {
	defer r.Identity()
	r.Translate(math.Round(r.scale*label.Points[0].X), math.Round(r.scale*label.Points[0].Y))
	if label.Upward {
		r.Rotate(-math.Pi / 2)
	}
	r.SetColor(label.Color)
	for _, part := range runs {
		if r.faces[part.size] == nil {
			r.faces[part.size] = truetype.NewFace(r.font, &truetype.Options{Size: r.scale * part.size, GlyphCacheEntries: 1})
		}
		r.SetFontFace(r.faces[part.size])
		r.DrawString(part.text, r.scale*part.x, math.Round(r.scale*part.y))
	}
}
