// Declare prints the public formats and the engine's calls as JSON Schema, which declare.mjs turns
// into the page's TypeScript declarations. It runs in the root of a checkout.
package main

import (
	"encoding/json"
	"log"
	"maps"
	"os"
	"path"
	"reflect"
	"slices"
	"strings"

	"github.com/invopop/jsonschema"

	"github.com/kbesc/kbesc/esc"
	"github.com/kbesc/kbesc/internal/engine"
	"github.com/kbesc/kbesc/internal/textfile"
	"github.com/kbesc/kbesc/render"
	"github.com/kbesc/kbesc/render/chaseplot"
	"github.com/kbesc/kbesc/sim"
)

const module = "github.com/kbesc/kbesc"

// publishedNames are the names in TypeScript that differ from Go's.
var publishedNames = map[reflect.Type]string{
	reflect.TypeFor[esc.Kind]():         "ControllerKind",
	reflect.TypeFor[esc.Settings]():     "ControllerSettings",
	reflect.TypeFor[esc.Update]():       "ControllerUpdate",
	reflect.TypeFor[sim.Event]():        "ScenarioEvent",
	reflect.TypeFor[sim.PlantInfo]():    "PlantInfo",
	reflect.TypeFor[textfile.Choice]():  "ColumnChoice",
	reflect.TypeFor[render.Pick]():      "Picked", // TypeScript has a Pick of its own
	reflect.TypeFor[chaseplot.View]():   "ChaseView",
	reflect.TypeFor[chaseplot.Layout](): "ChaseLayout",
}

// A describer gathers the schemas of Go types under their names in TypeScript.
type describer struct {
	reflector   jsonschema.Reflector
	types       map[string]reflect.Type
	definitions jsonschema.Definitions
}

func main() {
	d := newDescriber()
	d.describeFormats()
	formats := slices.Sorted(maps.Keys(d.definitions))
	d.describeCalls()
	if err := json.NewEncoder(os.Stdout).Encode(map[string]any{"formats": formats, "definitions": d.definitions}); err != nil {
		log.Fatal(err)
	}
}

func newDescriber() *describer {
	d := &describer{types: map[string]reflect.Type{}, definitions: jsonschema.Definitions{}}
	d.reflector = jsonschema.Reflector{Anonymous: true, Namer: d.name, KeyNamer: key, Mapper: d.special}
	for _, folder := range sourceFolders {
		if err := d.reflector.AddGoComments(module, folder); err != nil {
			log.Fatal(err)
		}
	}
	return d
}

// name gives the second of two types of one name its package's name too.
func (d *describer) name(t reflect.Type) string {
	name := publishedNames[t]
	if name == "" {
		name = capitalised(t.Name())
	}
	if strings.HasPrefix(path.Base(t.PkgPath()), "study") && name != "Study" {
		name = "Study" + name
	}
	if other, taken := d.types[name]; taken && other != t && name != "" {
		name = capitalised(path.Base(t.PkgPath())) + name
	}
	d.types[name] = t
	return name
}

func capitalised(word string) string {
	first := min(len(word), 1)
	return strings.ToUpper(word[:first]) + word[first:]
}

// key spells a request's untagged field as the page does. Go ignores the case when it decodes.
func key(field string) string {
	switch {
	case field == "V" || field == "W": // the audit's, which are tagged so
		return field
	case field == strings.ToUpper(field):
		return strings.ToLower(field)
	}
	return strings.ToLower(field[:1]) + field[1:]
}

// written is a type given in TypeScript.
func written(source string) *jsonschema.Schema {
	return &jsonschema.Schema{Extras: map[string]any{"tsType": source}}
}

// special describes the types whose JSON does not follow from their fields.
func (d *describer) special(t reflect.Type) *jsonschema.Schema {
	switch t {
	case reflect.TypeFor[esc.LengthScales]():
		return written("number | number[]")
	case reflect.TypeFor[esc.Sample]():
		return written("Sample")
	case reflect.TypeFor[sim.Scenario]():
		if d.definitions["Scenario"] != nil { // one that the engine returns
			return written(`Scenario & Required<Pick<Scenario, "plant" | "controller" | "data" | "events">>`)
		}
	}
	if values := constants()[t.PkgPath()+"."+t.Name()]; values != nil {
		d.definitions[d.name(t)] = &jsonschema.Schema{Type: "string", Enum: values}
		return written(d.name(t))
	}
	return nil
}

// describe adds the types that t needs, and returns a schema that refers to them.
func (d *describer) describe(t reflect.Type) *jsonschema.Schema {
	schema := d.reflector.ReflectFromType(t)
	for name, definition := range schema.Definitions {
		if d.definitions[name] == nil {
			d.definitions[name] = definition
		}
	}
	schema.Definitions, schema.Version = nil, ""
	if t.Kind() == reflect.Pointer {
		return &jsonschema.Schema{OneOf: []*jsonschema.Schema{schema, {Type: "null"}}}
	}
	return schema
}

func (d *describer) describeCalls() {
	calls, methods := object(), engine.Methods()
	for _, name := range slices.Sorted(maps.Keys(methods)) {
		method, call := methods[name], object()
		require(call, "request", d.describe(method.Request))
		require(call, "reply", d.describe(method.Reply))
		if method.Reply.Implements(reflect.TypeFor[engine.Carrier]()) {
			d.definitions[d.name(method.Reply)].Properties.Set("bytes", written("Uint8Array<ArrayBuffer>"))
		}
		require(calls, name, call)
	}
	d.definitions["Calls"] = calls
	d.describe(reflect.TypeFor[engine.Failure]())
	d.describe(reflect.TypeFor[sim.Parameter]())
	d.definitions[d.name(reflect.TypeFor[render.View]())].Required = nil // its zero value is a view
	// A scenario may leave a name or a unit out, but a description has them all.
	plant := d.definitions["PlantInfo"].Properties
	plant.Set("inputs", written("Required<Quantity>[]"))
	plant.Set("output", written("Required<Quantity>"))
	plant.Set("constrained", written("Required<Quantity>[]"))
}

func object() *jsonschema.Schema {
	return &jsonschema.Schema{Type: "object", Properties: jsonschema.NewProperties(), AdditionalProperties: jsonschema.FalseSchema}
}

func require(object *jsonschema.Schema, name string, property *jsonschema.Schema) {
	object.Properties.Set(name, property)
	object.Required = append(object.Required, name)
}
