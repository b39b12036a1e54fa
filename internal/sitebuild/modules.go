package sitebuild

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
)

// goTool runs the go command for WebAssembly in the checkout, and returns what it printed.
func goTool(root string, args ...string) (string, error) {
	cmd := exec.Command("go", args...)
	cmd.Dir, cmd.Env = root, append(os.Environ(), "GOOS=js", "GOARCH=wasm")
	var complaints bytes.Buffer
	cmd.Stderr = &complaints
	out, err := cmd.Output()
	if err != nil {
		return "", fmt.Errorf("go %s: %w\n%s", args[0], err, &complaints)
	}
	return strings.TrimSpace(string(out)), nil
}

// modules are the programs in wasm/ that every page needs, in the order in which it does.
var modules = []string{"engine", "stage"}

// workbookFile is the reader of .xlsx files, which a page loads only to open one.
const workbookFile = "workbook.wasm.gz"

// buildModules returns the modules, and then the reader of workbooks.
func buildModules(root string) (built [][]byte, err error) {
	scratch, err := os.MkdirTemp("", "kbesc")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(scratch)
	build := []string{"build", "-trimpath", "-buildvcs=false", "-ldflags=-s -w -buildid=", "-o", scratch}
	for _, rest := range [][]string{append(EngineFlags(), "./wasm/engine"), {"./wasm/stage", "./wasm/workbook"}} {
		if _, err := goTool(root, slices.Concat(build, rest)...); err != nil {
			return nil, err
		}
	}
	for _, name := range append(slices.Clip(modules), "workbook") {
		module, err := os.ReadFile(filepath.Join(scratch, name))
		if err != nil {
			return nil, err
		}
		if module, err = joinSegments(module); err != nil {
			return nil, fmt.Errorf("%s: %w", name, err)
		}
		built = append(built, module)
	}
	return built, nil
}

// A module is described to the page for its progress bar, and so that it can tell another build's.
type module struct {
	Size     int    `json:"size"`
	Unpacked int    `json:"unpacked"`
	Checksum string `json:"checksum"`
}

// addModules adds each module as a part of one brotli stream for kbesc.js, and the engine as gzip
// for the JavaScript API.
func (s site) addModules(root string, e effort) (map[string]module, error) {
	built, err := buildModules(root)
	if err != nil {
		return nil, err
	}
	compressed := make(chan [][]byte)
	go func() { compressed <- userCache().brotli(built[:len(modules)], e.brotli) }()
	s["engine.wasm.gz"] = gzipped(built[0], e.gzip)
	s.addWithTwin(workbookFile, gzipped(built[len(modules)], e.gzip))
	described := map[string]module{}
	for i, part := range <-compressed {
		s.addWithTwin(modules[i]+".wasm.bin", part)
		described[modules[i]] = module{len(part), len(built[i]), checksum(part)}
	}
	return described, nil
}
