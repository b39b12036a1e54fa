package sitebuild

import (
	"errors"
	"os"
	"path/filepath"

	"github.com/evanw/esbuild/pkg/api"
)

// BuildModel writes what the page's model needs to be tested under Node: each of its files and the
// engine's loader as a module, the engine and the lessons. Nothing is compressed, so it takes a moment.
func BuildModel(root, out string) error {
	s := site{}
	lessonTitles, err := s.addLessons(root)
	b, bundlerErr := newBundler(root, lessonTitles)
	if err := errors.Join(err, bundlerErr); err != nil {
		return err
	}
	b.readable = true
	options := api.BuildOptions{EntryPoints: entryPoints("model/**/*.ts", "runtime/go-engine.ts", "runtime/api.ts"), Format: api.FormatESModule, Splitting: true, Outbase: "site/src"}
	for name, code := range b.build(options, sources{"go-runtime": b.goRuntime}) {
		s[name] = []byte(code)
	}
	// The module of a file that has gone must not be found.
	if err := errors.Join(b.err, os.RemoveAll(filepath.Join(out, "model")), s.write(out)); err != nil {
		return err
	}
	_, err = goTool(root, "build", "-trimpath", "-buildvcs=false", "-o", filepath.Join(out, "engine.wasm"), "./wasm/engine")
	return err
}
