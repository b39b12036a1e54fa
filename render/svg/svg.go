// Package svg writes a scene as a self-contained SVG image.
//
// It uses presentation attributes alone, so the image may be inlined under a strict content
// security policy.
package svg

import (
	"fmt"
	"image/color"
	"strconv"
	"strings"

	"github.com/kbesc/kbesc/internal/outline"
	"github.com/kbesc/kbesc/render/scene"
)

// Write returns the scene at a phase as an image of the given size in CSS pixels.
func Write(s *scene.Scene, phase, width, height float64, title string) string {
	var b strings.Builder
	fmt.Fprintf(&b, `<svg xmlns="http://www.w3.org/2000/svg" width="%[1]s" height="%[2]s" viewBox="0 0 %[1]s %[2]s" role="img"`+
		` font-family="Go, 'Helvetica Neue', Arial, sans-serif" stroke-linecap="round" stroke-linejoin="round"><title>%s</title>`+"\n",
		number(width), number(height), escape(title))
	fmt.Fprintf(&b, `<rect width="100%%" height="100%%"%s/>`+"\n", paint("fill", s.Ground))
	for i := range s.Panels {
		writePanel(&b, &s.Panels[i], phase)
	}
	b.WriteString("</svg>\n")
	return b.String()
}

func writePanel(b *strings.Builder, p *scene.Panel, phase float64) {
	// A nested viewport clips without an id, which could collide with another figure's.
	clipped := false
	clip := func(on bool) {
		if on && !clipped {
			fmt.Fprintf(b, `<svg x="%[1]s" y="%[2]s" width="%[3]s" height="%[4]s" viewBox="%[1]s %[2]s %[3]s %[4]s">`+"\n",
				number(p.Plot.X), number(p.Plot.Y), number(p.Plot.W), number(p.Plot.H))
		} else if clipped && !on {
			b.WriteString("</svg>\n")
		}
		clipped = on
	}
	if len(p.Field.Levels) > 0 {
		clip(true)
		writeField(b, &p.Field, p.Plot)
	}
	for _, s := range append(p.StillShapes(), p.MovingAt(phase)...) {
		if len(s.Points) > 0 {
			clip(s.Clip)
			writeShape(b, s)
		}
	}
	clip(false)
}

func writeShape(b *strings.Builder, s scene.Shape) {
	switch s.Kind {
	case scene.Line:
		dash := ""
		if s.Dash > 0 {
			dash = fmt.Sprintf(` stroke-dasharray="%s %s"`, number(s.Dash), number(scene.DashGap(s)))
		}
		fmt.Fprintf(b, `<path d="%s" fill="none"%s stroke-width="%s"%s/>`, path(s.Points), paint("stroke", s.Color), number(s.Size), dash)
	case scene.Strip:
		fmt.Fprintf(b, `<path d="%sZ"%s/>`, path(outline.OfStrip(s.Points)), paint("fill", s.Color))
	case scene.Area:
		fmt.Fprintf(b, `<path d="%sZ" fill-rule="evenodd"%s/>`, path(s.Points), paint("fill", s.Color))
	case scene.Dots:
		style := paint("fill", s.Color)
		if s.Ring > 0 {
			style = fmt.Sprintf(` fill="none"%s stroke-width="%s"`, paint("stroke", s.Color), number(s.Ring))
		}
		fmt.Fprintf(b, "<g%s>", style)
		for _, p := range s.Points {
			fmt.Fprintf(b, `<circle cx="%s" cy="%s" r="%s"/>`, number(p.X), number(p.Y), number(s.Size))
		}
		b.WriteString("</g>")
	case scene.Text:
		turn := ""
		if s.Upward {
			turn = " rotate(-90)"
		}
		fmt.Fprintf(b, `<text transform="translate(%s %s)%s" y="%s" font-size="%s" text-anchor="%s"%s>%s</text>`,
			number(s.Points[0].X), number(s.Points[0].Y), turn, number(scene.Baseline*s.Size), number(s.Size),
			[]string{"start", "middle", "end"}[int(2*s.Anchor)], paint("fill", s.Color), escape(s.Text))
	}
	b.WriteByte('\n')
}

func path(points []scene.Point) string {
	d := []byte{'M'}
	for i, p := range points {
		if i > 0 {
			d = append(d, ' ')
		}
		d = append(append(append(d, number(p.X)...), ' '), number(p.Y)...)
	}
	return string(d)
}

func number(v float64) string { return strings.TrimSuffix(strconv.FormatFloat(v, 'f', 1, 64), ".0") }

func paint(attribute string, c color.NRGBA) string {
	s := fmt.Sprintf(` %s="#%02x%02x%02x"`, attribute, c.R, c.G, c.B)
	if c.A < 255 {
		s += fmt.Sprintf(` %s-opacity="%.2f"`, attribute, float64(c.A)/255)
	}
	return s
}

// escape keeps a text a text, and replaces the characters that XML cannot hold.
func escape(text string) string {
	return markup.Replace(strings.Map(func(r rune) rune {
		if r < ' ' || r == 0xfffe || r == 0xffff {
			return ' '
		}
		return r
	}, text))
}

var markup = strings.NewReplacer("&", "&amp;", "<", "&lt;", ">", "&gt;")
