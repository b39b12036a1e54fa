package plot

import (
	"math"

	"github.com/kbesc/kbesc/render/scene"
)

// A Key is one entry of a legend. One without a pen only keeps room, as wide as its text.
type Key struct {
	Pen  Pen
	Text string
}

// A placedKey has its distance from the legend's left, and its row.
type placedKey struct {
	Key
	x   float64
	row int
}

const legendRow = 1.4 // ems

// swatch returns the width of a key's sample of its pen.
func (p *Plot) swatch(k Key) float64 {
	if k.Pen.Kind == scene.Dots || k.Pen.Kind == scene.Strip {
		return 0.9 * p.Em
	}
	return 1.6 * p.Em
}

// flow sets keys in rows of some width.
func (p *Plot) flow(keys []Key, width float64) (placed []placedKey, rows int) {
	x := 0.0
	for _, k := range keys {
		need := p.swatch(k) + 4 + TextWidth(k.Text, p.Em)
		if rows == 0 || x+need > width {
			x, rows = 0, rows+1
		}
		placed = append(placed, placedKey{k, x, rows - 1})
		x += need + 0.7*p.Em
	}
	return placed, rows
}

// legend draws the keys at the top of the box, indented if that costs no row. Keys that would take
// more than a fifth of the box are left out, the last first.
func (p *Plot) legend(keys []Key, indent float64) {
	mostRows := max(1, int(p.Box.H/5/(legendRow*p.Em)))
	placed, rows := p.flow(keys, p.Box.W-4)
	if indented, n := p.flow(keys, p.Box.W-indent); n == rows {
		placed = indented
	} else {
		indent = 4
	}
	for _, k := range placed {
		if k.row >= mostRows {
			break
		}
		x, y := p.Box.X+indent+k.x, p.Box.Y+1+(float64(k.row)+0.5)*legendRow*p.Em
		p.top = 1 + float64(k.row+1)*legendRow*p.Em
		end := x + p.swatch(k.Key)
		switch {
		case k.Pen.Color.A == 0:
			p.spare = scene.Rect{X: x, Y: y - legendRow*p.Em/2, W: p.Box.X + p.Box.W - p.Em - x, H: legendRow * p.Em}
			continue
		case k.Pen.Kind == scene.Dots:
			p.Free(k.Pen, Pt((x+end)/2, y))
		case k.Pen.Kind == scene.Strip:
			p.Free(k.Pen, Corners(scene.Rect{X: x, Y: y - 0.4*p.Em, W: end - x, H: 0.8 * p.Em})...)
		case k.Pen.Tip == scene.CrossTip:
			p.Free(k.Pen, Pt(x, y), Pt(end-3-k.Pen.Size, y))
		default:
			p.Free(k.Pen, Pt(x, y), Pt(end-1, y))
		}
		p.Write(p.Label(p.Muted, k.Text, 0).Fitted(p.Box.X+p.Box.W-end-4), Pt(end+4, y))
	}
}

// Legend draws one that several plots share, at the top of their box, and returns the rest of that.
func Legend(t *Theme, box scene.Rect, keys ...Key) (legend *Plot, rest scene.Rect) {
	legend = Blank(t, box)
	legend.legend(keys, leftMargin*t.Em)
	legend.Box, rest = Rows(box, math.Ceil(legend.top))
	legend.Plot = legend.Box
	return legend, rest
}
