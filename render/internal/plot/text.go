package plot

import (
	"math"
	"strconv"
	"strings"
	"unicode"

	"github.com/kbesc/kbesc/render/scene"
)

// Number writes a value to three digits, and Digits to n.
func Number(v float64) string { return Digits(v, 3) }

func Digits(v float64, n int) string {
	if magnitude := math.Abs(v); magnitude >= math.Pow10(n)-0.5 && magnitude < 1e6 {
		return typeset(strconv.FormatFloat(v, 'f', 0, 64)) // 1250 reads better than 1.25e3
	}
	return typeset(strconv.FormatFloat(v, 'g', n, 64))
}

// Given writes a value that someone chose, such as a limit, as they did.
func Given(v float64) string { return Digits(v, 10) }

// Digits writes a value to n digits, and to more if the span's size begins at a later one: 2400.5
// keeps its half between 2400 and 2401.
func (s Span) Digits(v float64, n int) string { return Digits(v, min(n+s.Places(v), 15)) }

// Places returns by how many digits a value begins before the span's size does, if it does.
func (s Span) Places(v float64) int {
	if places := math.Floor(math.Log10(math.Abs(v))) - math.Floor(math.Log10(s.Size())); places > 0 && Finite(places) {
		return int(places)
	}
	return 0
}

// ToStep writes a value with just the digits that tell steps of this size apart.
func ToStep(v, step float64) string {
	place := math.Floor(math.Log10(step) + 1e-9)
	switch magnitude := math.Abs(v); {
	case magnitude < step/2:
		return "0"
	case magnitude >= 1e6 || (place >= 4 && magnitude >= 1e5) || (place < -3 && magnitude < 1e-3):
		return typeset(strconv.FormatFloat(v, 'e', int(math.Floor(math.Log10(magnitude)+1e-9)-place), 64))
	}
	return typeset(strconv.FormatFloat(v, 'f', int(max(0, -place)), 64))
}

var typeset = strings.NewReplacer("e+0", "e", "e+", "e", "e-0", "e−", "-", "−").Replace

// TextWidth estimates a label's width, a little generously: an SVG's font is the reader's.
func TextWidth(text string, size float64) (width float64) {
	for _, r := range text {
		switch {
		case r == '\u0304':
		case strings.ContainsRune(" \u00a0.,:;'’|fijlt", r):
			width += 0.31
		case strings.ContainsRune("()rI/", r):
			width += 0.38
		case strings.ContainsRune("MW%@…→—", r) || r >= 0x2e80: // East Asian scripts are square
			width += 1
		case r == 'm' || r == 'w' || unicode.IsUpper(r):
			width += 0.8
		default:
			width += 0.57
		}
	}
	return width * size
}

// Fitted makes a label fit a width: it shrinks it a little, and then cuts its middle out, which
// keeps a unit at its end.
func (p Pen) Fitted(width float64) Pen {
	p.Size *= Span{0.82, 1}.Clamp(width / max(TextWidth(p.Text, p.Size), 1))
	whole := []rune(p.Text)
	for kept := min(len(whole)-1, int(width)); kept >= 0 && TextWidth(p.Text, p.Size) > width+1e-6; kept-- {
		p.Text = string(whole[:kept-kept/3]) + "…" + string(whole[len(whole)-kept/3:])
	}
	return p
}

// textBox returns the room that a label takes at a point.
func textBox(label Pen, at scene.Point) scene.Rect {
	width, height := TextWidth(label.Text, label.Size), 1.15*label.Size
	if label.Upward {
		return scene.Rect{X: at.X - height/2, Y: at.Y - (1-label.Anchor)*width, W: height, H: width}
	}
	return scene.Rect{X: at.X - label.Anchor*width, Y: at.Y - height/2, W: width, H: height}
}

// Wrap breaks a text at its spaces into lines of at most some width.
func Wrap(text string, size, width float64) (lines []string) {
	for _, word := range strings.FieldsFunc(text, func(r rune) bool { return r == ' ' }) {
		if last := len(lines) - 1; last >= 0 && TextWidth(lines[last]+" "+word, size) <= width {
			lines[last] += " " + word
		} else {
			lines = append(lines, word)
		}
	}
	return lines
}
