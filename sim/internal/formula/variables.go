package formula

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/kbesc/kbesc/internal/stable"
)

// Variables list the inputs and the states, each by its name or "". Named or
// not, they are also theta1, theta2, … and x1, x2, ….
type Variables struct {
	Inputs, States []string
	// Constants have values of the user's own, and hide pi, tau or e.
	Constants map[string]float64
}

var constants = map[string]float64{"pi": math.Pi, "π": math.Pi, "tau": 2 * math.Pi, "e": math.E}

// resolve returns the register of a constant or variable, if the name is one.
func (b *builder) resolve(name token) (register int32, ok bool) {
	stem, number := cutNumber(name.text)
	first, count := 0, 0
	if isInputStem(stem) {
		count = b.inputs
	} else if stem == "x" {
		first, count = b.inputs, b.states
	}
	if number >= 1 && number <= count {
		return int32(first + number - 1), true
	}
	if i := findName(b.names, name.spelled); i >= 0 {
		return int32(i), true
	}
	if i := findName(b.constantNames, name.spelled); i >= 0 {
		return b.constant(b.values[b.constantNames[i]]), true
	}
	if number == unnumbered && count == 1 {
		return int32(first), true
	}
	if value, ok := constants[name.text]; ok {
		return b.constant(value), true
	}
	return 0, false
}

const unnumbered = -1

// cutNumber splits "theta_2" into "theta" and 2.
func cutNumber(name string) (stem string, number int) {
	stem = strings.TrimRight(name, "0123456789")
	if number = unnumbered; stem != name {
		number, _ = strconv.Atoi(name[len(stem):]) // the greatest int if too large
	}
	return strings.TrimSuffix(stem, "_"), number
}

func isInputStem(stem string) bool { return stem == "theta" || stem == "θ" || stem == "ϑ" }

// isSymbol reports whether a name is one letter, perhaps with a number.
func isSymbol(name string) bool {
	stem, _ := cutNumber(key(name))
	return utf8.RuneCountInString(stem) == 1
}

// key is the same for all spellings of a name. Case is ignored in a word, but T
// and t are two symbols. A space is typed as "_".
func key(name string) string {
	name = strings.Map(func(r rune) rune {
		switch {
		case isSubscript(r):
			return r - '₀' + '0'
		case unicode.IsSpace(r):
			return '_'
		}
		return plain(r)
	}, strings.TrimSpace(name))
	if stem, _ := cutNumber(name); utf8.RuneCountInString(stem) > 1 {
		return strings.ToLower(name)
	}
	return name
}

func findName(names []string, name string) int {
	wanted := key(name)
	return slices.IndexFunc(names, func(n string) bool { return n != "" && key(n) == wanted })
}

// Infer finds the inputs that formulas use, when only the states and constants are certain:
// the greatest n of any thetaN, or else the names of the user's own. Those that
// v lists come first, in its order and spelling. Symbols follow in alphabetical
// order, words in order of appearance.
//
// A name that looks like a slip is left out, so that Compile explains it.
func (v Variables) Infer(formulas ...string) (numbered int, own []string) {
	var listed []int
	var candidates []token
	capitalE := false
	declared := slices.Concat(v.States, v.constantNames())
	for _, name := range namesIn(formulas) {
		stem, number := cutNumber(name.text)
		_, constant := constants[name.text]
		switch i := findName(v.Inputs, name.spelled); {
		case isInputStem(stem) && number != unnumbered:
			numbered = max(numbered, number, 1)
		case findName(declared, name.spelled) >= 0:
		case i >= 0:
			listed = append(listed, i)
		case constant, findFunction(name.text) >= 0:
			capitalE = capitalE || name.spelled == "E"
		case len(v.States) > 0 && (stem == "x" && (number != unnumbered || slices.Contains(v.States, "")) || name.spelled == "t"):
		default:
			candidates, own = append(candidates, name), append(own, name.spelled)
		}
	}
	if numbered > 0 {
		return numbered, nil
	}
	if capitalE && len(listed)+len(candidates)+len(v.States) == 0 && !slices.ContainsFunc(v.Inputs, func(n string) bool { return n != "" }) {
		return 0, []string{"E"} // as Euler's number it would leave nothing to tune
	}
	if len(listed) == 0 && len(candidates) == 1 && isInputStem(candidates[0].text) {
		return 1, nil
	}
	all := slices.Concat(own, v.Inputs, declared)
	own = slices.DeleteFunc(own, func(name string) bool { return slip(name, all) != "" })
	if !slices.ContainsFunc(own, func(name string) bool { return !isSymbol(name) }) {
		stable.Sort(own, func(a, b string) int {
			stemA, numberA := cutNumber(strings.ToLower(key(a)))
			stemB, numberB := cutNumber(strings.ToLower(key(b)))
			return cmp.Or(cmp.Compare(stemA, stemB), cmp.Compare(numberA, numberB))
		})
	}
	slices.Sort(listed)
	for _, i := range slices.Backward(listed) {
		own = slices.Insert(own, 0, v.Inputs[i])
	}
	return 0, own
}

// maxNames bounds the work of Infer. No plant has so many variables.
const maxNames = 300

// namesIn lists, once each, the names that are not called as functions.
func namesIn(formulas []string) []token {
	var names []token
	seen := map[string]bool{}
	for _, text := range formulas {
		if utf8.RuneCountInString(text) > MaxLength {
			continue
		}
		s := scanner{text: []rune(text)}
		for previous := (token{}); previous.kind != endToken && len(names) < maxNames; {
			t, err := s.scan()
			if err != nil {
				t.kind = endToken
			}
			if previous.kind == nameToken && t.kind != '(' && !seen[key(previous.spelled)] {
				names, seen[key(previous.spelled)] = append(names, previous), true
			}
			previous = t
		}
	}
	return names
}
