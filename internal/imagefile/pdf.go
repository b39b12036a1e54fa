package imagefile

import (
	"bytes"
	"image/color"
	"slices"
	"time"

	"codeberg.org/go-pdf/fpdf"
	"golang.org/x/image/font/gofont/goregular"

	"github.com/kbesc/kbesc/render/scene"
)

// pt is the length of a CSS pixel in PDF's points.
const pt = 72.0 / PixelsPerInch

func encodePDF(image Image) ([]byte, error) {
	p := page{fpdf.NewCustom(&fpdf.InitType{UnitStr: "pt", Size: fpdf.SizeType{Wd: pt * image.Width, Ht: pt * image.Height}})}
	p.SetTitle(image.Title, true)
	p.SetCreator("kbesc", false)
	// The same figure gives the same bytes, so that a build need not be run again.
	p.SetCatalogSort(true)
	p.SetCreationDate(time.Unix(0, 0).UTC())
	p.SetModificationDate(time.Unix(0, 0).UTC())
	p.AddUTF8FontFromBytes("Go", "", slices.Clone(goregular.TTF))
	p.SetFont("Go", "", 10)
	p.AddPage()
	p.SetLineCapStyle("round")
	p.SetLineJoinStyle("round")
	if err := paint(p, image); err != nil {
		return nil, err
	}
	var file bytes.Buffer
	err := p.Output(&file)
	return file.Bytes(), err
}

type page struct{ *fpdf.Fpdf }

func (p page) clip(to scene.Rect) { p.ClipRect(pt*to.X, pt*to.Y, pt*to.W, pt*to.H, false) }
func (p page) unclip()            { p.ClipEnd() }

func (p page) use(c color.NRGBA) {
	r, g, b := int(c.R), int(c.G), int(c.B)
	p.SetDrawColor(r, g, b)
	p.SetFillColor(r, g, b)
	p.SetTextColor(r, g, b)
	p.SetAlpha(float64(c.A)/255, "Normal")
}

func (p page) trace(points []scene.Point) {
	p.MoveTo(pt*points[0].X, pt*points[0].Y)
	for _, q := range points[1:] {
		p.LineTo(pt*q.X, pt*q.Y)
	}
}

func (p page) fill(loops [][]scene.Point, with color.NRGBA) {
	if len(loops) == 0 {
		return
	}
	p.use(with)
	for _, loop := range loops {
		p.trace(loop)
		p.ClosePath()
	}
	p.DrawPath("F*")
}

func (p page) stroke(line scene.Shape) {
	var dashes []float64
	if line.Dash > 0 {
		dashes = []float64{pt * line.Dash, pt * scene.DashGap(line)}
	}
	p.use(line.Color)
	p.SetDashPattern(dashes, 0)
	p.SetLineWidth(pt * line.Size)
	p.trace(line.Points)
	p.DrawPath("D")
}

func (p page) dots(s scene.Shape) {
	style := "F"
	if p.use(s.Color); s.Ring > 0 {
		style = "D"
		p.SetDashPattern(nil, 0)
		p.SetLineWidth(pt * s.Ring)
	}
	for _, q := range s.Points {
		p.Circle(pt*q.X, pt*q.Y, pt*s.Size, style)
	}
}

func (p page) text(label scene.Shape, runs []run) {
	x, y := pt*label.Points[0].X, pt*label.Points[0].Y
	p.use(label.Color)
	if label.Upward {
		p.TransformBegin()
		defer p.TransformEnd()
		p.TransformRotate(90, x, y)
	}
	for _, part := range runs {
		p.SetFontSize(pt * part.size)
		p.Text(x+pt*part.x, y+pt*part.y, part.text)
	}
}
