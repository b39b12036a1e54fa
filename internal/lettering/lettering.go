// Package lettering says how the Go font sets the characters that it lacks or draws badly.
package lettering

// Overbar is drawn over the character before it.
const Overbar = '\u0304'

// Substitute gives the glyph that stands for a rune, with its size and drop as parts of the text's
// size. The font has no combining overbar, and its subscripts are too small to read in a label.
func Substitute(r rune) (shown rune, size, drop float64) {
	switch {
	case r >= '₀' && r <= '₉':
		return '0' + r - '₀', 0.75, 0.2
	case r == Overbar:
		return '¯', 1, -0.08
	}
	return r, 1, 0
}
