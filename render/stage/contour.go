package stage

import (
	_ "embed"
	"image"
	"image/color"
	"math"

	"github.com/hajimehoshi/ebiten/v2"

	"github.com/kbesc/kbesc/render/scene"
)

//go:embed contour.kage
var contourSource []byte

// field shades a contour map over the plot area.
func (p *painter) field(dst *ebiten.Image, f *scene.Field, plot scene.Rect) {
	if len(f.Levels) == 0 {
		return
	}
	texels := packField(f)
	if p.grid == nil || p.grid.Bounds() != texels.Rect {
		if p.grid != nil {
			p.grid.Deallocate()
		}
		p.grid = ebiten.NewImage(texels.Rect.Dx(), texels.Rect.Dy())
	}
	p.grid.WritePixels(texels.Pix)

	area := pixels(plot, p.scale)
	var quad mesh
	var corners [4]ebiten.Vertex
	for i := range corners {
		right, down := i%2, i/2
		corners[i] = vertex(float64(area.Min.X+right*area.Dx()), float64(area.Min.Y+down*area.Dy()), color.NRGBA{})
		corners[i].Custom0, corners[i].Custom1 = float32(right*(f.Columns-1)), float32(down*(f.Rows-1))
	}
	quad.strip(corners[:]...)
	line := vertex(0, 0, f.Line)
	dst.DrawTrianglesShader32(quad.vertices, quad.indices, p.contour, &ebiten.DrawTrianglesShaderOptions{
		Images: [4]*ebiten.Image{p.grid},
		Uniforms: map[string]any{
			"Cell":      []float32{float32(area.Dx()) / float32(f.Columns-1), float32(area.Dy()) / float32(f.Rows-1)},
			"LineWidth": float32(0.8 * p.scale),
			"LineColor": []float32{line.ColorR, line.ColorG, line.ColorB, line.ColorA},
			"Bands":     float32(len(f.Colors)),
		},
	})
}

// packField lays a field out as contour.kage reads it.
func packField(f *scene.Field) *image.RGBA {
	texels := image.NewRGBA(image.Rect(0, 0, max(f.Columns, len(f.Colors)), f.Rows+1))
	for k, c := range f.Colors {
		texels.Set(k, 0, c)
	}
	for i, level := range f.Levels {
		if !math.IsNaN(float64(level)) {
			fixed := uint32(min(max(level, 0), 255) * 65536)
			texels.SetRGBA(i%f.Columns, 1+i/f.Columns, color.RGBA{uint8(fixed >> 16), uint8(fixed >> 8), uint8(fixed), 255})
		}
	}
	return texels
}
