package textfile

import (
	"slices"
	"strconv"
	"strings"
)

// The roles that a column's name can give it. An input's role is its number.
const (
	unknownRole = 0
	outputRole  = -1
)

// role reads a name such as "Theta_2", "θ₂ (mm)" or "y".
func role(name string) int {
	if i := strings.IndexAny(name, "([/"); i >= 0 {
		name = name[:i]
	}
	name = strings.Map(func(r rune) rune {
		switch {
		case r >= '₀' && r <= '₉':
			return r - '₀' + '0'
		case strings.ContainsRune(" _-\"\u00a0", r):
			return -1
		}
		return r
	}, strings.ToLower(name))
	stem := strings.TrimRight(name, digits)
	switch stem {
	case "y", "cost", "output":
		if stem == name {
			return outputRole
		}
	case "theta", "θ", "x", "input":
		if stem == name && stem != "x" {
			return 1
		}
		if n, err := strconv.Atoi(name[len(stem):]); err == nil {
			return n
		}
	}
	return unknownRole
}

// roleAmong is the role of a name in a table of so many inputs. Among several, a
// bare "theta" is an angle like any other, not the first.
func roleAmong(name string, inputs int) int {
	r := role(name)
	if r == 1 && inputs != 1 && !strings.ContainsAny(name, "1₁") {
		return unknownRole
	}
	return r
}

// A header names the columns.
type header struct {
	line  int
	names []string
	roles []int
}

// findHeader returns the last of the lines above a table that names columns as
// this package knows them, or nil. A comment's names need not be separated as
// the rows are.
func findHeader(above []line, separator rune, width int) *header {
	for _, l := range slices.Backward(above) {
		for _, s := range append([]rune{separator}, separators[:]...) {
			h := header{line: l.number, names: slices.DeleteFunc(split(l.text, s), func(name string) bool { return name == "" })}
			known := 0
			for _, name := range h.names {
				r := roleAmong(name, len(h.names)-1)
				if h.roles = append(h.roles, r); r != unknownRole {
					known++
				}
			}
			// Prose may have a known word, so it takes more to make a header of it.
			prose := s == ' ' && len(h.names) != width || s != separator || l.comment && len(h.names) != width
			if len(h.names) >= 2 && (known == len(h.names) || known > 0 && !prose) {
				return &h
			}
		}
	}
	return nil
}

// order returns, for each input and then y, the column that has it.
func (h *header) order() ([]int, error) {
	n := len(h.roles)
	order := make([]int, n)
	inPlace, complete := true, true
	for place := range n {
		want := place + 1
		if place == n-1 {
			want = outputRole
		}
		order[place] = slices.Index(h.roles, want)
		complete = complete && order[place] >= 0
		inPlace = inPlace && (h.roles[place] == want || h.roles[place] == unknownRole)
	}
	switch {
	case complete:
		return order, nil
	case inPlace, h.namesCoordinates():
		return nil, nil
	}
	return nil, errorAt(h.line, "the header %s is not inputs and then y; put the columns in that order, or name them theta1, theta2, … and y", quote(strings.Join(h.names, ", ")))
}

// namesCoordinates reports whether the header is in order by another custom:
// inputs counted from 0, or y as the second input, after x.
func (h *header) namesCoordinates() bool {
	if len(h.names) > 2 && strings.HasPrefix(strings.ToLower(h.names[0]), "x") && h.roles[0] == unknownRole && h.roles[1] == outputRole {
		return true
	}
	last := len(h.roles) - 1
	for place, r := range h.roles[:last] {
		if r != place {
			return false
		}
	}
	return strings.HasSuffix(h.names[0], "0") && h.roles[last] <= unknownRole
}

// dropOtherColumns empties the other columns, such as notes or row numbers,
// below a header that names all the wanted ones.
func dropOtherColumns(lines []line, columns int) {
	for i, l := range lines[:min(len(lines), mostTitles)] {
		for _, separator := range separators {
			// Spaces cannot tell a note's words from its columns.
			if separator == ' ' || l.comment {
				continue
			}
			others := otherColumns(split(l.text, separator), columns)
			if len(others) == 0 {
				continue
			}
			for j := i; j < len(lines); j++ {
				cells := split(lines[j].text, separator)
				for k, cell := range cells {
					if cells[k] = `"` + cell + `"`; others[k] || cell == "" {
						cells[k] = ""
					}
				}
				if len(cells) > 1 {
					lines[j].text = strings.Join(cells, string(separator))
				}
			}
			return
		}
	}
}

// otherColumns returns the places of the names without a role, if the rest are
// exactly the inputs and y of so many columns.
func otherColumns(names []string, columns int) map[int]bool {
	others, seen := map[int]bool{}, map[int]bool{}
	for i, name := range names {
		switch r := roleAmong(name, columns-1); {
		case r == unknownRole:
			others[i] = true
		case r >= columns || seen[r]:
			return nil
		default:
			seen[r] = true
		}
	}
	if len(seen) != columns || columns < 2 {
		return nil
	}
	return others
}
