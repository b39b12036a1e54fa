package textfile

import (
	"slices"
	"strings"
)

// findSheetSeparator is findSeparator where rows may have text. The words of a
// note may be numbers, so spaces separate only if nothing else does.
func findSheetSeparator(lines []line) rune {
	lines = slices.DeleteFunc(slices.Clone(lines[:min(len(lines), 300)]), func(l line) bool { return l.comment })
	best, most := ' ', 0
	for _, separator := range separators {
		s, rows, whole, numbers := Sheet{separator: separator}, 0, 0, 0
		for _, l := range lines {
			cells := split(l.text, separator)
			filled, _ := census(cells, separator)
			if n := s.values(record{cells: cells}); n >= 2 {
				rows, numbers = rows+1, numbers+n
				if n == filled {
					whole++
				}
			}
		}
		if rows > 0 && whole == rows && separator == findSeparator(lines) && 2*rows >= len(lines) && best != '\t' {
			return separator
		}
		if separator != ' ' && numbers > most {
			best, most = separator, numbers
		}
	}
	return best
}

// readRecords cuts lines into cells. A "#" within a line may be part of a name or
// a note, and a quoted note may run over several lines.
func readRecords(lines []line, separator rune) ([]record, error) {
	var records []record
	for i := 0; i < len(lines); i++ {
		l := lines[i]
		text := l.whole
		switch {
		case l.comment && strings.HasPrefix(l.whole, "#"+string(separator)) && separator != ' ' && len(records) == 0:
			l.comment = false // "#" heads the column of row numbers
		case l.comment, separator == ' ':
			text = l.text
		case strings.Trim(text, "|-: ") == "", strings.HasPrefix(text, "```"):
			continue // Markdown
		}
		const mostLines = 50
		cells := split(text, separator)
		for first := i; !l.comment && len(cells) > 0 && isUnclosed(cells[len(cells)-1]); cells = split(text, separator) {
			if i++; i == len(lines) || i > first+mostLines {
				return nil, errorAt(l.number, "a quotation mark is not closed")
			}
			text += " " + lines[i].whole
		}
		records = append(records, record{l.number, cells, l.comment})
	}
	return records, nil
}

func isUnclosed(cell string) bool {
	return strings.HasPrefix(cell, `"`) && strings.Count(cell, `"`)%2 == 1
}
