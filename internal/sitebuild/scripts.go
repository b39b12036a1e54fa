package sitebuild

import (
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
)

func (s site) addScripts(root string, described map[string]module) error {
	lessonTitles, err := s.addLessons(root)
	b, bundlerErr := newBundler(root, lessonTitles)
	if err := errors.Join(err, bundlerErr); err != nil {
		return err
	}
	// A host may unpack these on the way, so it is their content that is checked.
	for constant, name := range map[string]string{"BUILD.engineChecksum": "engine.wasm.gz", "BUILD.lessonsChecksum": "lessons.json.gz"} {
		b.define(constant, checksum(gunzipped(s[name])))
	}
	s["stage.js"] = b.bundle("runtime/stage-frame.ts", api.FormatIIFE)
	s.addPacked("brotli.js.gz", b.bundle("runtime/brotli-worker.ts", api.FormatIIFE))
	s["page.js"] = b.bundleForAnyBrowser("page.ts", "")
	s["page.css"] = b.bundle("styles/page.css", api.FormatDefault)
	s["node.mjs"] = b.bundle("node.ts", api.FormatESModule)
	s["browser.mjs"] = b.bundle("browser.ts", api.FormatESModule)
	s["bundler/api.mjs"] = b.bundle("bundled-api.ts", api.FormatESModule)

	// As an object, esbuild would put it among the shared code, which comes before the first picture.
	worker, _ := json.Marshal(packText(string(b.bundle("runtime/worker.ts", api.FormatIIFE))))
	b.define("BUILD.workerSource", string(worker))
	b.define("BUILD.styles", packText(themeStyles()+string(b.bundle("styles/index.css", api.FormatDefault))+string(b.bundle("styles/guest.css", api.FormatDefault))))
	b.define("BUILD.modules", described)
	first, extras := b.split("kbesc.ts", "extras.ts")
	s["extras.js"] = extras
	version := s.version()
	extras = onlyFor(version, extras)
	s["extras.js"] = handOver("extras.js", extras)
	b.define("BUILD.version", version)
	// A classic script, which also works as a module, needs neither a MIME type nor CORS headers.
	s["kbesc.js"] = fmt.Appendf(nil, "(()=>{%sif(browser.supported)%s})();\n", b.bundleForAnyBrowser("outdated.ts", "browser"), b.join(first))
	s.addBundlerModules(extras)

	// The public types are written as declarations only, so they need no compiler.
	for _, name := range []string{"formats.d.ts", "index.d.ts", "element.d.ts"} {
		if s[name], err = os.ReadFile(filepath.Join(root, "site", "src", name)); err != nil {
			return err
		}
	}
	return b.err
}

// addBundlerModules adds "kbesc/element": kbesc.js, with what it loads as modules that a bundler
// follows. Without a document, as in server-side rendering, it does nothing.
func (s site) addBundlerModules(extras []byte) {
	module := func(file string, code []byte, names ...string) {
		text := append([]byte("export default {"), code...)
		for _, name := range names {
			text = fmt.Appendf(text, "%q:%s,\n", name, quoted(s[name]))
		}
		s["bundler/"+file+".mjs"] = append(text, "};\n"...)
	}
	imports := ""
	for _, own := range []struct{ file, name string }{{"engine", "engine.wasm.bin"}, {"stage", "stage.wasm.bin"}, {"workbook", workbookFile}, {"notices", "NOTICES.txt"}} {
		module(own.file, nil, own.name)
		imports += fmt.Sprintf("name===%q?import(%q):", own.name, "./"+own.file+".mjs")
	}
	module("api-engine", nil, "engine.wasm.gz")
	small := []string{"stage.js", "method.html"}
	for _, name := range slices.Sorted(maps.Keys(s)) {
		if strings.HasSuffix(name, ".gz") && !strings.HasSuffix(name, ".wasm.gz") {
			small = append(small, name)
		}
	}
	module("files", fmt.Appendf(nil, "%q:%s,\n", "extras.js", extras), small...)
	s["bundler/element.mjs"] = fmt.Appendf(nil, "if(typeof document!==\"undefined\"&&typeof customElements!==\"undefined\"){\n"+
		"const kbescImport=name=>%simport(\"./files.mjs\");\n%s}\nexport{};\n", imports, s["kbesc.js"])
}

// version changes with any file so far, so that a cache never mixes two builds.
func (s site) version() string {
	checksums := map[string]string{}
	for name, content := range s {
		checksums[name] = checksum(content)
	}
	listing, _ := json.Marshal(checksums)
	return checksum(listing)
}

// onlyFor returns a function that gives the code to a kbesc.js of this version. An earlier release
// calls it with something else, and shows the error.
func onlyFor(version string, code []byte) []byte {
	return fmt.Appendf(nil, `version=>{if(version!==%q)throw new Error("kbesc has been updated. Reload the page.");return %s}`, version, code)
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
