package textfile

import (
	"strconv"
	"strings"
)

// A number is a cell that is written as one.
type number struct {
	plain string // for strconv, with mark taken as the decimal mark
	mark  byte   // the decimal mark: '.', ',' or 0 for none
	// doubtful is set where the mark could also separate thousands, as in 1,234.
	doubtful bool
}

const (
	digits     = "0123456789"
	minusSigns = "−‐‑‒–—﹣"
	// groupMarks separate thousands and never mark decimals.
	groupMarks = "\u00a0\u2009\u202f'’"
)

func allDigits(s string) bool { return strings.Trim(s, digits) == "" }

func plainMinus(r rune) rune {
	if strings.ContainsRune(minusSigns, r) {
		return '-'
	}
	return r
}

func cutSign(s string) (sign, rest string) {
	if s != "" && (s[0] == '-' || s[0] == '+') {
		return s[:1], s[1:]
	}
	return "", s
}

// readNumber recognises a decimal number. Thousands may be grouped only where
// the cell itself shows it, as 1,234.5 and 1'234 do; by plain spaces only if
// spaced.
func readNumber(cell string, spaced bool) (n number, ok bool) {
	sign, body := cutSign(strings.Map(plainMinus, cell))
	exponent := ""
	if i := strings.IndexAny(body, "eE"); i >= 0 {
		body, exponent = body[:i], body[i:]
		if _, power := cutSign(exponent[1:]); power == "" || !allDigits(power) {
			return n, false
		}
	}
	whole, fraction := body, ""
	if i := strings.LastIndexAny(body, ".,"); i >= 0 {
		whole, n.mark, fraction = body[:i], body[i], body[i+1:]
	}
	// A comma with a digit on one side only is a separator, as in "1, 2".
	if !allDigits(fraction) || whole+fraction == "" || n.mark == ',' && (whole == "" || fraction == "") {
		return n, false
	}
	if allDigits(whole) {
		n.doubtful = exponent == "" && len(fraction) == 3 && leadsGroups(whole)
	} else if whole, ok = ungroup(whole, n.mark, spaced); !ok {
		return n, false
	}
	n.plain = sign + whole + "." + fraction + exponent
	return n, true
}

func leadsGroups(s string) bool { return len(s) >= 1 && len(s) <= 3 && s[0] != '0' && allDigits(s) }

// ungroup removes the marks between groups of three digits.
func ungroup(whole string, decimalMark byte, spaced bool) (string, bool) {
	mark := []rune(strings.TrimLeft(whole, digits))[0]
	switch {
	case strings.ContainsRune(groupMarks, mark), mark == ' ' && spaced:
	case (mark == '.' || mark == ',') && mark != rune(decimalMark):
	default:
		return "", false
	}
	groups := strings.Split(whole, string(mark))
	for _, group := range groups[1:] {
		if len(group) != 3 || !allDigits(group) {
			return "", false
		}
	}
	return strings.Join(groups, ""), leadsGroups(groups[0])
}

// value returns the number, and whether it is within the range of float64.
func (n number) value() (float64, bool) {
	v, err := strconv.ParseFloat(n.plain, 64)
	return v, err == nil
}

// resemblesNumber reports whether a cell was probably meant as a value.
func resemblesNumber(cell string) bool {
	_, rest := cutSign(strings.Map(plainMinus, cell))
	switch strings.ToLower(rest) {
	case "nan", "inf", "infinity", "∞", "na", "n/a", "null", "none":
		return true
	}
	rest = strings.TrimLeft(rest, "([.")
	return rest != "" && allDigits(rest[:1]) || isSpreadsheetError(cell)
}

// isSpreadsheetError reports whether text begins with what a spreadsheet writes
// for a failed cell, which must not pass for a comment.
func isSpreadsheetError(text string) bool {
	rest, ok := strings.CutPrefix(text, "#")
	if !ok {
		return false
	}
	after := strings.TrimLeft(rest, "ABCDEFGHIJKLMNOPQRSTUVWXYZ/0")
	switch word := rest[:len(rest)-len(after)]; word {
	case "N/A", "NV", "NAME":
		return true
	default:
		return word != "" && strings.HasPrefix(after, "!")
	}
}

// A convention checks that a table marks its decimals in one, certain way.
type convention struct {
	mark    byte
	line    int // of the first number with the mark
	cell    string
	certain bool
}

func (c *convention) observe(n number, cell string, line int) error {
	switch {
	case n.mark == 0:
		return nil
	case c.mark == 0:
		c.mark, c.line, c.cell = n.mark, line, cell
	case c.mark != n.mark:
		return errorAt(line, "%s and, in line %d, %s mix points and commas; use one decimal mark, and no separator of thousands", quote(cell), c.line, quote(c.cell))
	}
	c.certain = c.certain || !n.doubtful
	return nil
}

// check refuses a table whose every mark could separate thousands, unless the
// mark is the usual decimal one beside its separator of columns.
func (c *convention) check(separator rune) error {
	usual := byte('.')
	if separator == ';' {
		usual = ','
	}
	if c.mark == 0 || c.certain || c.mark == usual {
		return nil
	}
	decimal, thousands := strings.Replace(c.cell, ",", ".", 1), strings.Replace(c.cell, string(rune(c.mark)), "", 1)
	return errorAt(c.line, "%s is ambiguous: it could be %s or %s; write %s0 or %s", quote(c.cell), decimal, thousands, c.cell, thousands)
}

// quote quotes a piece of the file, cut to a readable length.
func quote(text string) string {
	if runes := []rune(text); len(runes) > 40 {
		text = string(runes[:40]) + "…"
	}
	return strconv.Quote(text)
}
