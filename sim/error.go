package sim

import (
	"errors"
	"fmt"

	"github.com/kbesc/kbesc/esc"
	"github.com/kbesc/kbesc/sim/internal/plant"
)

// An Error is a mistake in a scenario. [Parse], [Start] and [Run] return no
// other kind of error.
type Error struct {
	Field    string `json:"field,omitempty"`    // its JSON path, such as "events[2].set.plant.noise"
	Line     int    `json:"line,omitempty"`     // of a syntax error, from 1
	Position int    `json:"position,omitempty"` // within a formula, in runes from 1
	Message  string `json:"message"`
}

func (e *Error) Error() string {
	switch {
	case e.Position > 0:
		return fmt.Sprintf("%s, position %d: %s", e.Field, e.Position, e.Message)
	case e.Field != "":
		return e.Field + ": " + e.Message
	case e.Line > 0:
		return fmt.Sprintf("line %d: %s", e.Line, e.Message)
	}
	return e.Message
}

func errorf(field, format string, args ...any) error {
	return &Error{Field: field, Message: fmt.Sprintf(format, args...)}
}

// within returns err as an *Error whose field lies under the given path.
func within(path string, err error) error {
	if err == nil {
		return nil
	}
	if e, ok := errors.AsType[*Error](err); ok {
		return &Error{Field: join(path, e.Field), Line: e.Line, Position: e.Position, Message: e.Message}
	}
	if e, ok := errors.AsType[*esc.FieldError](err); ok {
		return &Error{Field: join(path, e.Field), Message: e.Message}
	}
	if e, ok := errors.AsType[*plant.Error](err); ok {
		return &Error{Field: join(path, join("plant", e.Field)), Position: e.Position, Message: e.Message}
	}
	return &Error{Field: path, Message: err.Error()}
}

func join(path, field string) string {
	if path == "" || field == "" {
		return path + field
	}
	return path + "." + field
}

func element(path string, index int) string { return fmt.Sprintf("%s[%d]", path, index) }
