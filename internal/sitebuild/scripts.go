package sitebuild

import (
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/evanw/esbuild/pkg/api"
	"github.com/kbesc/kbesc/render"
	"github.com/kbesc/kbesc/sim"
)

// A bundler bundles the sources in site/src.
type bundler struct {
	root      string
	goRuntime string // wasm_exec.js, which must come from the toolchain that built the modules
	err       error
}

// bundle returns one entry point with all that it imports. After an error it does nothing.
func (b *bundler) bundle(entry string, format api.Format, define map[string]string) []byte {
	if b.err != nil {
		return nil
	}
	result := api.Build(api.BuildOptions{
		AbsWorkingDir: b.root, EntryPoints: []string{"./site/src/" + entry}, Bundle: true, Format: format, Target: api.ES2022,
		MinifyWhitespace: true, MinifyIdentifiers: true, MinifySyntax: true, LegalComments: api.LegalCommentsNone,
		Alias: map[string]string{"go-runtime": b.goRuntime}, External: []string{"node:*"}, Define: define,
		Charset: api.CharsetASCII, // right whatever encoding a host declares
	})
	if len(result.Errors) > 0 {
		b.err = errors.New(strings.Join(api.FormatMessages(result.Errors, api.FormatMessagesOptions{Kind: api.ErrorMessage}), ""))
		return nil
	}
	return result.OutputFiles[0].Contents
}

func (s site) addScripts(root string) error {
	goroot, err := goTool(root, "env", "GOROOT")
	if err != nil {
		return err
	}
	lessonTitles, err := s.addLessons(root)
	if err != nil {
		return err
	}
	presets, err := readPresets(root)
	if err != nil {
		return err
	}
	b := bundler{root: root, goRuntime: filepath.Join(goroot, "lib", "wasm", "wasm_exec.js")}
	s["stage.js"] = b.bundle("runtime/stage-frame.ts", api.FormatIIFE, nil)
	define := map[string]string{}
	for name, value := range map[string]any{
		"files":        s.fingerprints(),
		"workerSource": string(b.bundle("runtime/worker.ts", api.FormatIIFE, nil)),
		"styles":       themeStyles() + string(b.bundle("styles/index.css", api.FormatDefault, nil)),
		"parameters":   sim.Parameters(), "presets": presets, "lessonTitles": lessonTitles,
	} {
		text, err := json.Marshal(value)
		if err != nil {
			return err
		}
		define["BUILD."+name] = string(text)
	}
	// A classic script, which also works as a module, needs neither a MIME type nor CORS headers.
	s["kbesc.js"] = b.bundle("kbesc.ts", api.FormatIIFE, define)
	s["page.js"] = b.bundle("page.ts", api.FormatIIFE, nil)
	s["node.mjs"] = b.bundle("node.ts", api.FormatESModule, nil)
	s["browser.mjs"] = b.bundle("browser.ts", api.FormatESModule, nil)
	s["page.css"] = b.bundle("styles/page.css", api.FormatDefault, nil)
	// The public types are written as declarations only, so they need no compiler.
	for _, name := range []string{"formats.d.ts", "index.d.ts"} {
		if s[name], err = os.ReadFile(filepath.Join(root, "site", "src", name)); err != nil {
			return err
		}
	}
	return b.err
}

// fingerprints describes the files that kbesc.js loads, for its progress bar and against stale caches.
func (s site) fingerprints() map[string]any {
	files := map[string]any{}
	for name, content := range s {
		hash := sha256.Sum256(content)
		if _, isTwin := s[strings.TrimSuffix(name, ".js")]; !isTwin || !strings.HasSuffix(name, ".js") {
			files[name] = map[string]any{"size": len(content), "hash": fmt.Sprintf("%x", hash[:4])}
		}
	}
	return files
}

// themeStyles gives the page the colours of the figures.
func themeStyles() string {
	var css strings.Builder
	palettes := render.Palettes()
	for _, theme := range slices.Sorted(maps.Keys(palettes)) {
		fmt.Fprintf(&css, "[data-theme=%s]{", theme)
		for _, name := range slices.Sorted(maps.Keys(palettes[theme])) {
			c := palettes[theme][name]
			fmt.Fprintf(&css, "--%s:#%02x%02x%02x;", name, c.R, c.G, c.B)
		}
		css.WriteString("}")
	}
	return css.String()
}
