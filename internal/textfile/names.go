package textfile

import (
	"slices"
	"strings"
)

// findHeader returns the line of names above the rows, and any row of units.
func (s *Sheet) findHeader(above []record, first record) (header, units record) {
	var plain, commented []record
	for _, r := range above {
		filled, _ := census(r.cells, s.separator)
		switch {
		case r.comment && len(r.cells) == len(first.cells):
			commented = append(commented, r)
		case !r.comment && (filled >= s.values(first) || len(r.cells) >= len(first.cells) && filled >= 2 || isUnitRow(r.cells)):
			plain = append(plain, r)
		}
	}
	if len(plain) == 0 {
		plain = commented
	}
	return pickHeader(plain)
}

// pickHeader takes the last of some lines for the names, unless it only says more of
// those above it: their units, types or roles.
func pickHeader(lines []record) (header, units record) {
	for i, r := range slices.Backward(lines) {
		switch {
		case i > 0 && isUnitRow(r.cells):
			units = r
		case i > 0 && isRowOfKinds(r.cells, lines[i-1].cells):
		default:
			return r, units
		}
	}
	return record{}, record{}
}

var kinds = strings.Fields("type data metadata input output factor response parameter objective feature target " +
	"int integer float double real number numeric string text date continuous discrete categorical")

// isRowOfKinds is true of "TYPE, DATA, DATA" and "float, int". Names tell columns apart, and kinds do not.
func isRowOfKinds(cells, above []string) bool {
	known := countFunc(cells, func(cell string) bool {
		return cell == "" || slices.Contains(kinds, strings.TrimSuffix(strings.TrimSuffix(strings.ToLower(cell), "64"), "32"))
	})
	return distinct(above) >= distinct(cells) && known == len(cells) ||
		distinct(above) > distinct(cells) && distinct(cells) < countFunc(cells, func(cell string) bool { return cell != "" })
}

func distinct(cells []string) int {
	return countFunc(slices.Compact(slices.Sorted(slices.Values(cells))), func(cell string) bool { return cell != "" })
}

// findLoneHeader returns the header of a table without rows, and sets the separator,
// of which there are no numbers to tell.
func (s *Sheet) findLoneHeader(lines []line) (header, units record) {
	lines = slices.DeleteFunc(lines, func(l line) bool { return l.comment })
	if len(lines) == 0 || len(lines) > mostTitles {
		return record{}, record{}
	}
	last := lines[len(lines)-1].whole
	i := slices.IndexFunc(separators[:], func(separator rune) bool { return distinct(split(last, separator)) >= 2 })
	if i < 0 {
		return record{}, record{}
	}
	s.separator = separators[i]
	var wide []record
	for _, l := range lines {
		if r := (record{line: l.number, cells: split(l.whole, s.separator)}); len(r.cells) >= len(split(last, s.separator)) {
			if s.numbers(r) > 0 {
				return record{}, record{} // a damaged row
			}
			wide = append(wide, r)
		}
	}
	return pickHeader(wide)
}
