package sitebuild

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/evanw/esbuild/pkg/api"
	"github.com/kbesc/kbesc/sim"
)

// oldestBrowsers get the prefixes that their style sheets need. eslint.config.js has the same list.
var oldestBrowsers = []api.Engine{{Name: api.EngineIOS, Version: "16.4"}, {Name: api.EngineSafari, Version: "16.4"}, {Name: api.EngineChrome, Version: "111"}, {Name: api.EngineFirefox, Version: "121"}}

// A bundler bundles the sources in site/src. After an error it does nothing.
type bundler struct {
	root      string
	goRuntime string
	constants map[string]string
	// readable keeps the names and the lines, for a test's stack.
	readable bool
	err      error
}

// goRuntimeWrapper gives wasm_exec.js an object to take for the global one, on which it defines Go,
// fs, process and path. It names fs once without that object.
const goRuntimeWrapper = "export function createGo(globalThis){let fs;%s;fs=globalThis.fs;return new globalThis.Go}"

// newBundler returns one that gives the sources the catalogue of parameters, presets and lessons.
func newBundler(root string, lessonTitles map[string]string) (*bundler, error) {
	root, err := filepath.Abs(root)
	goroot, toolErr := goTool(root, "env", "GOROOT")
	if err := errors.Join(err, toolErr); err != nil {
		return nil, err
	}
	// It must come from the toolchain that built the modules.
	runtime, err := os.ReadFile(filepath.Join(goroot, "lib", "wasm", "wasm_exec.js"))
	presets, presetsErr := readPresets(root)
	b := &bundler{root: root, goRuntime: fmt.Sprintf(goRuntimeWrapper, runtime), constants: map[string]string{}}
	catalogue, catalogueErr := json.Marshal(map[string]any{"parameters": sim.Parameters(), "presets": presets, "lessonTitles": lessonTitles})
	b.define("CATALOGUE", packText(string(catalogue)))
	return b, errors.Join(err, presetsErr, catalogueErr)
}

// define gives the sources a constant.
func (b *bundler) define(name string, value any) {
	text, err := json.Marshal(value)
	b.constants[name], b.err = string(text), errors.Join(b.err, err)
}

// sources are modules that lie in memory, by the name under which they are imported.
type sources map[string]string

func (s sources) plugin() api.Plugin {
	return api.Plugin{Name: "memory", Setup: func(build api.PluginBuild) {
		build.OnResolve(api.OnResolveOptions{Filter: "."}, func(args api.OnResolveArgs) (api.OnResolveResult, error) {
			if args.Path == "bundled-engine" {
				return api.OnResolveResult{Path: "./api-engine.mjs", External: true}, nil
			}
			if _, ok := s[args.Path]; ok {
				return api.OnResolveResult{Path: args.Path, Namespace: "memory"}, nil
			}
			return api.OnResolveResult{}, nil
		})
		build.OnLoad(api.OnLoadOptions{Filter: ".", Namespace: "memory"}, func(args api.OnLoadArgs) (api.OnLoadResult, error) {
			return api.OnLoadResult{Contents: new(s[args.Path])}, nil
		})
	}}
}

// build returns the files that esbuild makes, by their names as one imports another.
func (b *bundler) build(options api.BuildOptions, inMemory sources) sources {
	if b.err != nil {
		return nil
	}
	options.AbsWorkingDir, options.Outdir, options.Bundle, options.Define = b.root, "out", true, b.constants
	options.MinifyWhitespace, options.MinifyIdentifiers, options.MinifySyntax, options.LegalComments = !b.readable, !b.readable, !b.readable, api.LegalCommentsNone
	options.Charset = api.CharsetASCII // right whatever encoding a host declares
	options.Plugins, options.Engines = []api.Plugin{inMemory.plugin()}, oldestBrowsers
	// Safari 15 and 16 must be able to parse kbesc.js, to be told that they are too old.
	options.Supported = map[string]bool{"class-static-blocks": false, "regexp-lookbehind-assertions": false}
	result := api.Build(options)
	if len(result.Errors) > 0 {
		b.err = errors.New(strings.Join(api.FormatMessages(result.Errors, api.FormatMessagesOptions{Kind: api.ErrorMessage}), ""))
	}
	built := sources{}
	for _, file := range result.OutputFiles {
		name, _ := filepath.Rel(filepath.Join(b.root, "out"), file.Path)
		built["./"+filepath.ToSlash(name)] = inASCII(string(file.Contents))
	}
	return built
}

// inASCII escapes what esbuild leaves as it is: the letters of a regular expression.
func inASCII(script string) string {
	var escaped strings.Builder
	for _, unit := range utf16.Encode([]rune(script)) {
		if unit < utf8.RuneSelf {
			escaped.WriteByte(byte(unit))
		} else {
			fmt.Fprintf(&escaped, `\u%04x`, unit)
		}
	}
	return escaped.String()
}

func (s sources) only() []byte {
	for _, text := range s {
		return []byte(text)
	}
	return nil
}

func entryPoints(entries ...string) (paths []string) {
	for _, entry := range entries {
		paths = append(paths, "./site/src/"+entry)
	}
	return paths
}

// bundle returns one entry point with all that it imports.
func (b *bundler) bundle(entry string, format api.Format) []byte {
	return b.build(api.BuildOptions{EntryPoints: entryPoints(entry), Format: format, External: []string{"node:*"}}, sources{"go-runtime": b.goRuntime}).only()
}

// bundleForAnyBrowser returns a script in old syntax, whose exports go into a variable if one is named.
func (b *bundler) bundleForAnyBrowser(entry, variable string) []byte {
	return b.build(api.BuildOptions{EntryPoints: entryPoints(entry), Format: api.FormatIIFE, GlobalName: variable, Target: api.ES2017}, nil).only()
}

// split divides the code between two entry points, which esbuild can do only for ES modules. The first
// comes as modules for join. The second comes as a function from the code that they share to its exports.
func (b *bundler) split(first, second string) (sources, []byte) {
	parts := b.build(api.BuildOptions{
		EntryPoints: entryPoints(first, second), Format: api.FormatESModule, Splitting: true,
		EntryNames: "[name]", ChunkNames: "shared", External: []string{"shared-code"},
	}, sources{"go-runtime": b.goRuntime})
	output := func(entry string) string { return "./" + strings.TrimSuffix(entry, ".ts") + ".js" }
	later := b.build(api.BuildOptions{EntryPoints: []string{"second"}, Format: api.FormatCommonJS, External: []string{"./shared.js"}}, sources{"second": parts[output(second)]})
	// The name `require` would send a user's bundler looking for the file.
	body := strings.ReplaceAll(string(later.only()), `require("./shared.js")`, "sharedCode")
	body = unboundCall.ReplaceAllString(unboundCallAfterWord.ReplaceAllString(body, "$1 $2("), "$1(")
	return sources{"first": parts[output(first)], "./shared.js": parts["./shared.js"], "shared-code": `export * from "./shared.js"`},
		fmt.Appendf(nil, "sharedCode=>{var module={};%sreturn module.exports}", body)
}

// esbuild calls an import as (0,m.f)(…), to hide m from it. None of ours looks at "this", and
// there are hundreds of such calls.
var (
	unboundCall          = regexp.MustCompile(`\(0,([\w$]+\.[\w$]+)\)\(`)
	unboundCallAfterWord = regexp.MustCompile(`([\w$])` + unboundCall.String())
)

// join makes one script of the first part of a split.
func (b *bundler) join(first sources) []byte {
	return b.build(api.BuildOptions{EntryPoints: []string{"first"}, Format: api.FormatIIFE}, first).only()
}
