package sim

import (
	"cmp"
	"maps"
	"math"
	"reflect"
	"slices"
	"strings"

	"github.com/kbesc/kbesc/esc"
)

// assign lays a decoded JSON value over target. It stands in for json.Unmarshal
// because that matches keys in any case, refuses 25.0 as an integer, and names
// neither the path of an unknown field nor the index of a bad element.
//
// Objects merge, and arrays replace without touching the old one. A null clears
// an array and leaves anything else as it is.
func assign(target reflect.Value, value any, path string) error {
	if value == nil {
		if target.Kind() == reflect.Slice {
			target.SetZero()
		}
		return nil
	}
	switch target.Kind() {
	case reflect.Pointer:
		fresh := reflect.New(target.Type().Elem())
		if !target.IsNil() {
			fresh.Elem().Set(target.Elem())
		}
		target.Set(fresh)
		return assign(target.Elem(), value, path)
	case reflect.Struct:
		return assignObject(target, value, path)
	case reflect.Slice:
		return assignArray(target, value, path)
	case reflect.Int, reflect.Int64:
		number, ok := value.(float64)
		if !ok || number != math.Trunc(number) {
			return mismatch(path, "a whole number", value)
		}
		if math.Abs(number) > maxExactInteger || target.OverflowInt(int64(number)) {
			return errorf(path, "%g is beyond the limit", number)
		}
		target.SetInt(int64(number))
		return nil
	}
	if numbers, ok := target.Addr().Interface().(*map[string]float64); ok {
		return assignNumbers(numbers, value, path)
	}
	given := reflect.ValueOf(value)
	if given.Kind() != target.Kind() {
		return mismatch(path, describeKind(target.Kind()), value)
	}
	target.Set(given.Convert(target.Type()))
	return nil
}

const maxExactInteger = 1 << 53

func assignNumbers(target *map[string]float64, value any, path string) error {
	object, ok := value.(map[string]any)
	if !ok {
		return mismatch(path, `an object, as in {"k": 2}`, value)
	}
	merged := map[string]float64{}
	maps.Copy(merged, *target)
	for _, name := range slices.Sorted(maps.Keys(object)) {
		if object[name] == nil {
			return errorf(join(path, printable(name)), "must not be null")
		}
		if merged[name], ok = object[name].(float64); !ok {
			return mismatch(join(path, printable(name)), "a number", object[name])
		}
	}
	*target = merged
	return nil
}

func assignArray(target reflect.Value, value any, path string) error {
	if number, ok := value.(float64); ok && target.Type() == reflect.TypeFor[esc.LengthScales]() {
		value = []any{number}
	}
	array, ok := value.([]any)
	if !ok {
		return mismatch(path, "an array", value)
	}
	target.Set(reflect.MakeSlice(target.Type(), len(array), len(array)))
	for i, item := range array {
		if item == nil {
			return errorf(element(path, i), "must not be null")
		}
		if err := assign(target.Index(i), item, ""); err != nil {
			return within(element(path, i), err)
		}
	}
	return nil
}

func assignObject(target reflect.Value, value any, path string) error {
	object, ok := value.(map[string]any)
	if !ok {
		return mismatch(path, "an object", value)
	}
	names := fieldNames(target.Type())
	for _, key := range slices.Sorted(maps.Keys(object)) {
		i := slices.Index(names, key)
		if i < 0 || key == "-" {
			// A trace's samples may be pasted in as data.
			if target.Type() == reflect.TypeFor[Reading]() && slices.Contains(fieldNames(reflect.TypeFor[Sample]()), key) {
				continue
			}
			return unknownField(path, key, names)
		}
		if err := assign(target.Field(i), object[key], join(path, key)); err != nil {
			return err
		}
	}
	for i, name := range names {
		need := target.Type().Field(i).Tag.Get("scenario")
		if object[name] == nil && (need == "required" || need == "unlessFailed" && object["failed"] != true) {
			return errorf(join(path, name), "is missing")
		}
	}
	return nil
}

func fieldNames(t reflect.Type) []string {
	names := make([]string, t.NumField())
	for i := range names {
		name, _, _ := strings.Cut(t.Field(i).Tag.Get("json"), ",")
		names[i] = cmp.Or(name, "-")
	}
	return names
}

func mismatch(path, want string, value any) error {
	if number, ok := value.(float64); ok {
		return errorf(path, "must be %s, not %v", want, number)
	}
	return errorf(path, "must be %s, not %s", want, describeKind(reflect.ValueOf(value).Kind()))
}

func describeKind(kind reflect.Kind) string {
	switch kind {
	case reflect.Bool:
		return "true or false"
	case reflect.String:
		return "text"
	case reflect.Slice:
		return "an array"
	case reflect.Map:
		return "an object"
	}
	return "a number"
}

// unknownField names the known field nearest in spelling, or the place of a
// parameter that was put in the wrong object.
func unknownField(path, key string, known []string) error {
	key = printable(key)
	nearest, least := "", math.MaxInt
	for _, name := range known {
		if distance := editDistance(strings.ToLower(key), strings.ToLower(name)); distance < least && name != "-" {
			nearest, least = name, distance
		}
	}
	for _, p := range Parameters() {
		if least > 1 && p.Path == key {
			return errorf(join(path, key), "unknown field; %q belongs at the top level", key)
		}
		if least > 1 && strings.HasSuffix(p.Path, "."+key) {
			nearest = p.Path
			break
		}
	}
	return errorf(join(path, key), "unknown field; the nearest known one is %q", nearest)
}

// editDistance counts insertions, deletions, replacements and swaps of neighbours.
func editDistance(a, b string) int {
	d := make([][]int, len(a)+1)
	for i := range d {
		d[i] = make([]int, len(b)+1)
		for j := range d[i] {
			switch {
			case i == 0 || j == 0:
				d[i][j] = i + j
			case a[i-1] == b[j-1]:
				d[i][j] = d[i-1][j-1]
			default:
				d[i][j] = 1 + min(d[i-1][j], d[i][j-1], d[i-1][j-1])
				if i > 1 && j > 1 && a[i-1] == b[j-2] && a[i-2] == b[j-1] {
					d[i][j] = min(d[i][j], 1+d[i-2][j-2])
				}
			}
		}
	}
	return d[len(a)][len(b)]
}
