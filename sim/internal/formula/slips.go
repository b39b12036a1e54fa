package formula

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// slip returns what was probably meant by a name that is more likely a mistake
// than a variable beside the others, or "".
func slip(name string, others []string) string {
	lower := strings.ToLower(key(name))
	switch stem, _ := cutNumber(lower); {
	case slices.Contains([]string{"pii", "ppi", "pie"}, lower):
		return "pi"
	case slices.Contains([]string{"tua", "taau", "tauu"}, lower):
		return "tau"
	case slices.Contains([]string{"inf", "infinity"}, lower):
		return "1e30"
	case !isInputStem(stem) && nearest(stem, []string{"theta"}) != "":
		return "theta" + lower[len(stem):]
	}
	for i := range name {
		head, tail := name[:i], name[i:]
		// "cost" and "tank" are words, even beside a t or a k.
		argument := findName(others, tail) >= 0 && !isSymbol(tail) || slices.Contains([]string{"x", "y", "z", "θ"}, tail)
		if f := findFunction(strings.ToLower(head)); f >= 0 && functions[f].unary != nil && argument {
			return head + "(" + tail + ")"
		}
		if isSymbol(tail) && findName(others, tail) >= 0 && (head == "pi" || head == "π" || isSymbol(head) && findName(others, head) >= 0) {
			return head + "*" + tail
		}
	}
	return ""
}

// whyUnknown explains a name that is neither a variable nor a constant.
func (b *builder) whyUnknown(name token) string {
	stem, number := cutNumber(name.text)
	noun, count := "input", b.inputs
	if stem == "x" {
		noun, count = "state", b.states
	}
	switch numbered := isInputStem(stem) || stem == "x" && count > 0; {
	case name.spelled == "t":
		return `a plant cannot depend on the time "t"; for a clock, add a state with rate 1`
	case numbered && number == unnumbered:
		return fmt.Sprintf("%q needs the number of the %s, as in %s1", name.text, noun, name.text)
	case numbered:
		return fmt.Sprintf("there is no %s %s; this plant has %s", noun, quote(name.text), b.variables())
	}
	known := slices.Concat(b.names, b.constantNames)
	meant := slip(name.spelled, known)
	if meant == "" {
		meant = nearest(name.text, append(slices.DeleteFunc(known, isSymbol), "pi"))
	}
	if meant != "" {
		return fmt.Sprintf("unknown name %s; did you mean %s?", quote(name.spelled), quote(meant))
	}
	return fmt.Sprintf("unknown name %s; this plant has %s, and no constant of that name", quote(name.spelled), b.variables())
}

func (b *builder) variables() string {
	list := func(noun, stem string, names []string) string {
		switch n := len(names); {
		case n == 0:
			return "no " + noun + "s"
		case n <= 8 && !slices.ContainsFunc(names, func(name string) bool { return !isName(name) }):
			return "the " + noun + strings.Repeat("s", min(n-1, 1)) + " " + strings.Join(names, ", ")
		case n == 1:
			return "the " + noun + " " + stem + "1"
		}
		return fmt.Sprintf("the %ss %s1 to %s%d", noun, stem, stem, len(names))
	}
	return list("input", "theta", b.names[:b.inputs]) + " and " + list("state", "x", b.names[b.inputs:])
}

func unknownFunction(name string) string {
	if isSymbol(name) {
		return fmt.Sprintf("unknown function %s; write * to multiply", quote(name))
	}
	var known []string
	for _, f := range functions {
		known = append(known, f.name)
	}
	if near := nearest(name, known); near != "" {
		return fmt.Sprintf("unknown function %s; did you mean %q?", quote(name), near)
	}
	return fmt.Sprintf("unknown function %s; the functions are %s", quote(name), strings.Join(known, ", "))
}

// nearest returns the first known name that is one slip of the fingers from
// name (a letter wrong, missing, extra, or two swapped), or "".
func nearest(name string, known []string) string {
	for _, k := range known {
		a, b := name, k
		for a != "" && b != "" && a[0] == b[0] {
			a, b = a[1:], b[1:]
		}
		for a != "" && b != "" && a[len(a)-1] == b[len(b)-1] {
			a, b = a[:len(a)-1], b[:len(b)-1]
		}
		swapped := len(a) == 2 && len(b) == 2 && a[0] == b[1] && a[1] == b[0]
		if len(name) > 1 && (swapped || len(a) <= 1 && len(b) <= 1) {
			return k
		}
	}
	return ""
}

// quote quotes a piece of the user's text, cut to a readable length.
func quote(text string) string {
	if runes := []rune(text); len(runes) > 30 {
		text = string(runes[:30]) + "…"
	}
	return strconv.Quote(text)
}
