package textfile

import (
	"slices"
	"strconv"
	"strings"
)

// label splits a header such as "Temperature (°C)", "flow [l/h]" or "T / K".
func (c *Column) label(header, unit string, index int) {
	header = strings.Join(strings.Fields(header), " ")
	if header == "" {
		header = "column " + strconv.Itoa(index+1)
	}
	c.Header, c.Name = header, header
	if name, unit, found := cutHeader(header); found {
		c.Name, c.Unit = strings.TrimSpace(name), strings.TrimSpace(unit)
		return
	}
	if name, found := strings.CutSuffix(header, "%"); found && name != "" {
		c.Name, c.Unit = strings.TrimSuffix(strings.TrimSpace(name), " in"), "%"
	}
	if unit = strings.Trim(unit, "()[]- "); unit != "" {
		c.Unit = unit
	}
}

// cutHeader takes the last brackets for the unit, as in "k (measured) (W/(m K))".
func cutHeader(header string) (name, unit string, found bool) {
	last := len(header) - 1
	opening := map[byte]byte{')': '(', ']': '['}[header[last]]
	for i, depth := last, 0; i > 0 && opening != 0; i-- {
		switch header[i] {
		case header[last]:
			depth++
		case opening:
			if depth--; depth == 0 {
				return header[:i], header[i+1 : last], true
			}
		}
	}
	return strings.Cut(header, " / ")
}

var commonUnits = strings.Fields("s ms min h d mm cm um nm g kg mg ml l k c v mv a ma w kw hz khz rpm bar pa kpa mpa psi n mol ppm db")

func isUnit(text string) bool {
	marked := len([]rune(text)) <= 8 && strings.ContainsAny(text, "°%/µΩ") && !strings.ContainsAny(text, "([ ")
	return marked && !resemblesNumber(text) || slices.Contains(commonUnits, strings.ToLower(text))
}

// isUnitRow reports whether at least half of the filled cells look like units.
func isUnitRow(cells []string) bool {
	units := countFunc(cells, func(cell string) bool { return isUnit(cell) || strings.IndexAny(cell, "([") == 0 })
	return units > 0 && 2*units >= countFunc(cells, func(cell string) bool { return cell != "" && cell != "-" })
}

// cutUnit splits a cell such as "20 min", "180°C" or "72%", less any remark.
func cutUnit(cell string) (value, unit string) {
	cell = bare(cell)
	for _, i := range []int{strings.LastIndexAny(cell, " \u00a0\u202f"), strings.IndexAny(cell, "°%")} {
		if i > 0 && isUnit(strings.TrimSpace(cell[i:])) {
			return strings.TrimSpace(cell[:i]), strings.TrimSpace(cell[i:])
		}
	}
	return cell, ""
}
