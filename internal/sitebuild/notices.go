package sitebuild

import (
	"bytes"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

const noticesHead = `Third-party notices for kbesc

The WebAssembly modules and scripts in this folder contain the software below.

Portions of this software are copyright © The FreeType Project (www.freetype.org). All rights
reserved. They are used under the FreeType Licence.
`

// otherLicences are the licence files of a module beyond its LICENSE, as patterns.
var otherLicences = map[string][]string{
	"github.com/golang/freetype":       {"licenses/ftl.txt"},
	"github.com/hajimehoshi/ebiten/v2": {"NOTICE.md"},
	"golang.org/x/image":               {"font/gofont/ttfs/README"},
	"gonum.org/v1/gonum":               {"THIRD_PARTY_LICENSES/*"},
}

// addNotices gathers the licence of Go and of every module that the two programs link.
func (s site) addNotices(root string) error {
	listing, err := goTool(root, "list", "-deps", "-f", "{{with .Module}}{{if not .Main}}{{.Path}}\t{{.Dir}}{{end}}{{end}}", "./wasm/...")
	if err != nil {
		return err
	}
	goroot, err := goTool(root, "env", "GOROOT")
	if err != nil {
		return err
	}
	linked := slices.Compact(slices.Sorted(strings.FieldsFuncSeq(listing, func(r rune) bool { return r == '\n' })))
	// A distribution's package of Go may lack its LICENSE; x/image is under the same text.
	if _, err := os.Stat(filepath.Join(goroot, "LICENSE")); err != nil {
		i := slices.IndexFunc(linked, func(m string) bool { return strings.HasPrefix(m, "golang.org/x/image\t") })
		_, goroot, _ = strings.Cut(linked[i], "\t")
	}
	notices := bytes.NewBufferString("\uFEFF" + noticesHead)
	add := func(title string, text []byte) {
		fmt.Fprintf(notices, "\n%s\n%s\n\n%s", strings.Repeat("=", 78), title, text)
	}
	for _, module := range append([]string{"Go\t" + goroot}, linked...) {
		name, dir, _ := strings.Cut(module, "\t")
		for _, pattern := range append([]string{"LICENSE"}, otherLicences[name]...) {
			files, _ := fs.Glob(os.DirFS(dir), pattern)
			if len(files) == 0 {
				return fmt.Errorf("%s has no %s", name, pattern)
			}
			for _, file := range files {
				text, err := os.ReadFile(filepath.Join(dir, file))
				if err != nil {
					return err
				}
				add(name+": "+file, text)
			}
		}
	}
	for _, name := range []string{"brotli", "inflate"} {
		text, err := os.ReadFile(filepath.Join(root, "site", "third-party", name+".LICENSE"))
		if err != nil {
			return err
		}
		add(name+".js", text)
	}
	s["NOTICES.txt"] = notices.Bytes()
	return nil
}
