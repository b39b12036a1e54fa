package plot

import (
	"image/color"

	"github.com/kbesc/kbesc/render/scene"
)

// A Pen is the look of a mark: a shape without its points. Widths and radii are given for the
// light theme, and grow with a theme's weight.
type Pen scene.Shape

func (t *Theme) Stroke(c color.NRGBA, width float64) Pen {
	return Pen{Kind: scene.Line, Color: c, Size: width * t.Weight}
}

// Hairline is one pixel wide in every theme.
func (t *Theme) Hairline(c color.NRGBA) Pen { return Pen{Kind: scene.Line, Color: c, Size: 1} }

func (t *Theme) Dot(c color.NRGBA, radius float64) Pen {
	return Pen{Kind: scene.Dots, Color: c, Size: radius * t.Weight}
}

func (t *Theme) Ring(c color.NRGBA, radius float64) Pen {
	return Pen{Kind: scene.Dots, Color: c, Size: radius * t.Weight, Ring: 1.4 * t.Weight}
}

// Label writes a text with a part of it, 0, ½ or 1, before its point.
func (t *Theme) Label(c color.NRGBA, text string, anchor float64) Pen {
	return Pen{Kind: scene.Text, Color: c, Size: t.Em, Text: text, Anchor: anchor}
}

// Fill paints a triangle strip.
func Fill(c color.NRGBA) Pen { return Pen{Kind: scene.Strip, Color: c} }

func (p Pen) Dashed(length float64) Pen { p.Dash = length; return p }
func (p Pen) Dotted() Pen               { return p.Dashed(0.1) }
func (p Pen) Tipped(tip scene.Tip) Pen  { p.Tip = tip; return p }
func (p Pen) Cued(cue scene.Cue) Pen    { p.Cue = cue; return p }

// Means makes the pen an entry of a legend.
func (p Pen) Means(text string) Key { return Key{p, text} }

// The marks that mean the same in every figure.

func (t *Theme) AcceptedStep() Pen  { return t.Stroke(t.Accepted, 2.6).Tipped(scene.ArrowTip) }
func (t *Theme) MeasuredStep() Pen  { return t.Stroke(t.Measured, 1.4).Tipped(scene.ArrowTip) }
func (t *Theme) RejectedStep() Pen  { return t.Stroke(t.Rejected, 1.6).Dashed(4).Tipped(scene.CrossTip) }
func (t *Theme) SampleDot() Pen     { return t.Dot(t.Measured, 2.6) }
func (t *Theme) TruthLine() Pen     { return t.Stroke(t.Ink, 1.4) }
func (t *Theme) ModelLine() Pen     { return t.Stroke(t.Model, 1.8).Dotted() }
func (t *Theme) BandFill() Pen      { return Fill(t.Tint(t.Model, 0.13)) }
func (t *Theme) RetreatStep() Pen   { return t.Stroke(t.Ink, 1.4).Dashed(3).Tipped(scene.ArrowTip) }
func (t *Theme) LimitLine() Pen     { return t.Stroke(t.Rejected, 1.3) }
func (t *Theme) ForbiddenFill() Pen { return Fill(Faded(t.Rejected, 0.1)) }

func (t *Theme) ViolationRing() Pen {
	pen := t.Ring(t.Rejected, 5)
	pen.Ring *= 1.5
	return pen
}

// CrossOut marks a rejected attempt.
func (p *Plot) CrossOut(at scene.Point, cue scene.Cue) {
	p.Cross(p.Stroke(p.Rejected, 1.4).Cued(cue), at)
}

// MarkFailed marks a reading that failed, with a ring that is struck through.
func (p *Plot) MarkFailed(at scene.Point, cue scene.Cue) {
	r := 2.8 * p.Weight
	p.Draw(p.Ring(p.Ink, 4).Cued(cue), at)
	p.Draw(p.Stroke(p.Ink, 1.4).Cued(cue), Pt(at.X-r, at.Y+r), Pt(at.X+r, at.Y-r))
}
