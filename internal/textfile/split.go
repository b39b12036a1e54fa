package textfile

import (
	"slices"
	"strings"
	"unicode"
)

// A line is one that has more than spaces and separators.
type line struct {
	number  int
	text    string
	whole   string // with any comment
	comment bool
}

// contentLines returns the lines of a text without their trailing comments. A
// line near the top that is all comment is kept, as it may be the header. It
// stops at the first line that passes a limit.
func contentLines(text string) ([]line, error) {
	text = strings.Map(plainRune, text)
	var lines []line
	number, open := 0, false
	for s := range strings.SplitSeq(text, "\n") {
		number++
		l := line{number: number, text: s, whole: s}
		if i := commentStart(s); i >= 0 {
			if l.text = s[:i]; isBlank(l.text) {
				l.text, l.comment = strings.TrimLeft(s[i:], "# "), true
			}
		}
		if len(l.text) > MaxLineBytes {
			return nil, errorAt(number, "a line may have at most %d kB", MaxLineBytes>>10)
		}
		if l.comment && !open && len(lines) >= mostTitles {
			continue
		}
		// A lone quotation mark may close a note of several lines.
		if !isBlank(l.text) || open && strings.Count(s, `"`)%2 == 1 {
			open = open != (strings.Count(s, `"`)%2 == 1)
			lines = append(lines, l)
		}
		if err := CheckLines(len(lines)); err != nil {
			return nil, err
		}
	}
	return lines, nil
}

func plainRune(r rune) rune {
	switch r {
	case '\u0085', '\u2028', '\u2029':
		return '\n'
	case '\ufeff', '\u200b', '\u200e', '\u200f':
		return -1
	}
	if r >= '！' && r <= '～' { // the full-width forms of ASCII
		return r - '！' + '!'
	}
	return r
}

func isBlank(s string) bool {
	return strings.TrimFunc(s, func(r rune) bool { return unicode.IsSpace(r) || strings.ContainsRune(",;|\"`", r) }) == ""
}

// commentStart returns the place of a "#" that begins the line or a word, or −1.
func commentStart(s string) int {
	i := strings.IndexByte(s, '#')
	switch {
	case i < 0, isSpreadsheetError(s[i:]):
		return -1
	case strings.Trim(s[:i], ` "`) == "", s[i-1] == ' ', s[i-1] == '\t':
		return i
	}
	return -1
}

// separators are tried in this order. The space stands for any run of spaces
// and tabs.
var separators = [...]rune{'\t', ';', ',', '|', ' '}

// split cuts a line into trimmed, unquoted cells. Package encoding/csv knows
// neither runs of spaces nor spaces after a closing quote.
func split(text string, separator rune) []string {
	var cells []string
	start, quoted := 0, false
	cut := func(end int) {
		cell := strings.TrimSpace(text[start:end])
		if cell == "" && separator == ' ' {
			return
		}
		if len(cell) >= 2 && cell[0] == '"' && cell[len(cell)-1] == '"' {
			cell = strings.TrimSpace(cell[1 : len(cell)-1])
		}
		cells = append(cells, cell)
	}
	for i, r := range text {
		switch {
		case r == '"' && strings.HasPrefix(strings.TrimSpace(text[start:i+1]), `"`):
			quoted = !quoted
		case quoted:
		case r == separator, separator == ' ' && unicode.IsSpace(r):
			cut(i)
			start = i + len(string(r))
		}
	}
	cut(len(text))
	return cells
}

// census counts a line's cells that are not empty, and those that are numbers.
func census(cells []string, separator rune) (filled, numbers int) {
	for _, cell := range cells {
		if cell != "" {
			filled++
		}
		if _, ok := readNumber(cell, separator == ';'); ok {
			numbers++
		}
	}
	return filled, numbers
}

// findSeparator returns the separator that makes the most lines into rows of
// numbers, or failing that the most cells into numbers. A wrong choice cannot
// give wrong values: it leaves a line that is not a row, which is an error.
func findSeparator(lines []line) rune {
	const enoughRows = 200
	best, bestRows, bestNumbers := ',', 0, 0
	var rows, numbers [len(separators)]int
	for _, l := range lines {
		if l.comment {
			continue
		}
		for i, separator := range separators {
			filled, n := census(split(l.text, separator), separator)
			numbers[i] += n
			if n == filled && n >= 2 {
				rows[i]++
			}
		}
		if slices.Max(rows[:]) >= enoughRows {
			break
		}
	}
	for i, separator := range separators {
		if rows[i] > bestRows || bestRows == 0 && numbers[i] > bestNumbers {
			best, bestRows, bestNumbers = separator, rows[i], numbers[i]
		}
	}
	return best
}
