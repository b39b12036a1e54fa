package formula

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"unicode/utf8"
)

const maxNameLength = 40

func (v Variables) constantNames() []string { return slices.Sorted(maps.Keys(v.Constants)) }

// CheckStateName says why a formula could not call the ith state by its name, if it has one.
func (v Variables) CheckStateName(i int) error {
	if name := v.States[i]; name != "" && key(name) != fmt.Sprint("x", i+1) {
		return Variables{Inputs: v.Inputs, States: v.States[:i]}.checkFree(name, nil)
	}
	return nil
}

// CheckConstantName does the same for a constant.
func (v Variables) CheckConstantName(name string) error {
	return v.checkFree(name, slices.DeleteFunc(v.constantNames(), func(other string) bool { return other == name }))
}

func (v Variables) checkFree(name string, constants []string) error {
	stem, number := cutNumber(strings.ToLower(key(name)))
	switch {
	case !isName(name) || utf8.RuneCountInString(name) > maxNameLength:
		return fmt.Errorf("%s is no name: begin with a letter, and go on with letters, digits and _, to at most %d in all", quote(name), maxNameLength)
	case number != unnumbered && isInputStem(stem):
		return errors.New(quote(name) + " is how a formula calls an input by its number")
	case number > 0 && stem == "x":
		return errors.New(quote(name) + " is how a formula calls a state by its number")
	case findName(v.Inputs, name) >= 0:
		return errors.New(quote(name) + " is the name of an input too")
	case findName(v.States, name) >= 0:
		return errors.New(quote(name) + " is the name of a state too")
	case findName(constants, name) >= 0:
		return errors.New(quote(name) + " is the name of another constant too, as case is ignored in a word")
	}
	return nil
}
