package main

import (
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"log"
	"path"
	"path/filepath"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/kbesc/kbesc/esc"
	"github.com/kbesc/kbesc/sim"
)

// sourceFolders hold the comments and the constants of the types described.
var sourceFolders = []string{"esc", "sim", "render", "internal/engine", "internal/study", "internal/textfile"}

// describeFormats describes the npm package's types: the scenario as it may be written, and the trace.
func (d *describer) describeFormats() {
	d.describe(reflect.TypeFor[sim.Scenario]())
	for name, definition := range d.definitions {
		definition.Required = requiredInScenario(d.types[name])
	}
	d.definitions["Scenario"].Description = "Every field is optional, and `{}` is the published example."
	for _, p := range sim.Parameters() {
		d.narrow(p)
	}
	changes := d.definitions["Changes"].Properties
	changes.Set("plant", written("PlantSettings"))
	changes.Set("controller", written("{ [Name in keyof ControllerSettings]?: ControllerSettings[Name] | null }"))

	for _, format := range []any{sim.Trace{}, sim.Activity{}, esc.Update{}} {
		d.describe(reflect.TypeOf(format))
	}
	for _, versioned := range []string{"Scenario", "Trace"} {
		d.definitions[versioned].Properties.Set("version", written(strconv.Itoa(sim.Version)))
	}
	// One name serves the simulation's samples and a controller's, which know less.
	sample := d.definitions["Sample"]
	sample.Required = slices.DeleteFunc(sample.Required, func(field string) bool { return field == "time" || field == "wait" })
}

func requiredInScenario(t reflect.Type) (names []string) {
	if t.Kind() != reflect.Struct {
		return nil
	}
	for field := range t.Fields() {
		if field.Tag.Get("scenario") == "required" {
			name, _, _ := strings.Cut(field.Tag.Get("json"), ",")
			names = append(names, name)
		}
	}
	return names
}

// narrow gives a setting what the parameter table knows: its help, its choices, and that null clears a vector.
func (d *describer) narrow(p sim.Parameter) {
	schema := d.definitions["Scenario"]
	for name := range strings.SplitSeq(p.Path, ".") {
		if schema.Ref != "" {
			schema = d.definitions[path.Base(schema.Ref)]
		}
		if schema = schema.Properties.Value(name); schema == nil {
			log.Fatalf("the parameter %s is no field of a scenario", p.Path)
		}
	}
	schema.Description = p.Help
	for _, choice := range p.Choices {
		schema.Enum = append(schema.Enum, choice.Value)
	}
	if p.Type == "vector" && p.Group != "plant" && p.Default == nil {
		schema.Extras = written("number[] | null").Extras
	}
}

// constants lists the values of each string type that has named ones, by the type's full name.
var constants = sync.OnceValue(func() map[string][]any {
	values := map[string][]any{}
	visit := func(name string, _ fs.DirEntry, err error) error {
		if err != nil || !strings.HasSuffix(name, ".go") || strings.HasSuffix(name, "_test.go") {
			return err
		}
		file, err := parser.ParseFile(token.NewFileSet(), name, nil, 0)
		if err != nil {
			return err
		}
		for node := range ast.Preorder(file) {
			if typeName, value, ok := typedString(node); ok {
				full := path.Join(module, filepath.ToSlash(filepath.Dir(name))) + "." + typeName
				values[full] = append(values[full], value)
			}
		}
		return nil
	}
	for _, folder := range sourceFolders {
		if err := filepath.WalkDir(folder, visit); err != nil {
			log.Fatal(err)
		}
	}
	return values
})

// typedString matches a declaration such as: Standard Kind = "standard".
func typedString(node ast.Node) (typeName, value string, ok bool) {
	spec, ok := node.(*ast.ValueSpec)
	if !ok || len(spec.Values) != 1 {
		return "", "", false
	}
	name, named := spec.Type.(*ast.Ident)
	literal, isLiteral := spec.Values[0].(*ast.BasicLit)
	if !named || !isLiteral || literal.Kind != token.STRING {
		return "", "", false
	}
	value, err := strconv.Unquote(literal.Value)
	return name.Name, value, err == nil
}
