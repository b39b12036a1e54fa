// Package sitebuild turns a checkout into the static site, with the Go toolchain alone.
package sitebuild

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
)

// A site is the files of dist/ by their slash-separated names.
type site map[string][]byte

// FindCheckout returns the checkout that holds dir.
func FindCheckout(dir string) (root string, ok bool) {
	for dir, _ = filepath.Abs(dir); ; dir = filepath.Dir(dir) {
		if _, err := os.Stat(filepath.Join(dir, "site", "src", "kbesc.ts")); err == nil {
			return dir, true
		}
		if dir == filepath.Dir(dir) {
			return "", false
		}
	}
}

// Build writes the site of the checkout at root into the folder out. With KBESC_QUICK set, it is Draft.
func Build(root, out string) error {
	if os.Getenv("KBESC_QUICK") != "" {
		return Draft(root, out)
	}
	return build(root, out, thorough)
}

// Draft is like Build, but spends no time on making the download small.
func Draft(root, out string) error {
	return build(root, out, quick)
}

func build(root, out string, e effort) error {
	if err := checkDestination(out); err != nil {
		return err
	}
	s := site{}
	described, err := s.addModules(root, e)
	if err != nil {
		return err
	}
	addScripts := func(root string) error { return s.addScripts(root, described) }
	for _, step := range []func(string) error{s.addPosters, s.addPages, s.addNotices, addScripts, s.addOfflinePage} {
		if err := step(root); err != nil {
			return err
		}
	}
	return s.write(out)
}

// retired are files of earlier releases that nothing loads.
var retired = []string{"engine.wasm.gz.js", "stage.wasm.gz", "stage.wasm.gz.js"}

// write deletes nothing else: people add lessons and host settings to the folder.
func (s site) write(out string) error {
	for _, name := range retired {
		if err := os.Remove(filepath.Join(out, name)); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return err
		}
	}
	for name, content := range s {
		path := filepath.Join(out, filepath.FromSlash(name))
		if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o755), os.WriteFile(path, content, 0o644)); err != nil {
			return err
		}
	}
	return nil
}

// checkDestination refuses a folder that holds anything but an earlier build, as it might have an index.html of its own.
func checkDestination(out string) error {
	entries, err := os.ReadDir(out)
	if errors.Is(err, fs.ErrNotExist) || (err == nil && len(entries) == 0) {
		return nil
	}
	if _, err := os.Stat(filepath.Join(out, "kbesc.js")); err != nil {
		return fmt.Errorf("%s is not an earlier build of the site, so it is left alone", out)
	}
	return nil
}
