package sitebuild

import (
	"bytes"
	"compress/gzip"
	"encoding/base64"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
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

func (s site) addModules(root string) error {
	scratch, err := os.MkdirTemp("", "kbesc")
	if err != nil {
		return err
	}
	defer os.RemoveAll(scratch)
	for _, name := range []string{"engine", "stage"} {
		path := filepath.Join(scratch, name)
		args := []string{"build", "-trimpath", "-buildvcs=false", "-ldflags=-s -w", "-o", path}
		if _, err := goTool(root, append(args, "./wasm/"+name)...); err != nil {
			return err
		}
		module, err := os.ReadFile(path)
		if err != nil {
			return err
		}
		if err := s.addPacked(name+".wasm.gz", module); err != nil {
			return err
		}
	}
	return nil
}

// addPacked adds a gzipped file, which frees the host from compression and MIME settings, and its
// twin as a script, which frees it from CORS settings.
func (s site) addPacked(name string, content []byte) error {
	var packed bytes.Buffer
	w, _ := gzip.NewWriterLevel(&packed, gzip.BestCompression)
	_, err := w.Write(content)
	if err := errors.Join(err, w.Close()); err != nil {
		return err
	}
	s[name], s[name+".js"] = packed.Bytes(), asScript(name, packed.Bytes())
	return nil
}

func asScript(name string, content []byte) []byte {
	return fmt.Appendf(nil, "(globalThis.kbescFiles??={})[%q]=%q;\n", name, base64.StdEncoding.EncodeToString(content))
}
