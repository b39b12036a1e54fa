package sitebuild

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"testing"
)

func TestABuildLosesNoFileOfTheUsers(t *testing.T) {
	dir := t.TempDir()
	thesis := filepath.Join(dir, "thesis.tex")
	if err := os.WriteFile(thesis, nil, 0o644); err != nil {
		t.Fatal(err)
	}
	if checkDestination(dir) == nil {
		t.Error("the folder was taken for a build")
	}
	if err := errors.Join(site{"kbesc.js": nil, "stage.wasm.gz": nil}.write(dir), checkDestination(dir), site{}.write(dir)); err != nil {
		t.Error(err)
	}
	if _, err := os.Stat(filepath.Join(dir, "stage.wasm.gz")); err == nil {
		t.Error("a retired file is still there")
	}
	if _, err := os.Stat(thesis); err != nil {
		t.Error(err)
	}
}

func TestInlinedScriptsCannotEndEarly(t *testing.T) {
	s := site{
		"index.html": []byte(`<link rel="stylesheet" href="page.css"><img src="posters/published.svg"><script src="kbesc.js"></script><script src="page.js"></script>`),
		"kbesc.js":   []byte(`write("<!--<script></script>")`),
	}
	if err := s.addOfflinePage(""); err != nil {
		t.Fatal(err)
	}
	page := s["offline.html"]
	if bytes.Count(page, []byte("<script")) != 2 || bytes.Count(page, []byte("</script")) != 2 || bytes.Contains(page, []byte("<!--")) {
		t.Errorf("got %s", page)
	}
}

func squares() (content []byte) {
	for i := range 3000 {
		content = fmt.Appendf(content, "%d ", i*i)
	}
	return content
}

func TestALaterModuleBuildsOnAnEarlierOneThatStandsAlone(t *testing.T) {
	first, second := squares(), append([]byte("more "), squares()...)
	for _, e := range []effort{quick, thorough} {
		parts := brotlied([][]byte{first, second}, e.brotli)
		if !bytes.Equal(unpacked(parts[:1]), first) || !bytes.Equal(unpacked(parts), slices.Concat(first, second)) {
			t.Errorf("quality %d: the parts do not unpack", e.brotli)
		}
		if len(parts[1]) > len(parts[0])/10 {
			t.Errorf("quality %d: %d bytes repeat %d", e.brotli, len(parts[1]), len(parts[0]))
		}
	}
}

func TestTheCacheKeepsTheBestAndSurvivesDamage(t *testing.T) {
	c := cache(t.TempDir())
	pack := func(e effort) []byte { return bytes.Join(c.brotli([][]byte{squares(), []byte("more")}, e.brotli), nil) }
	draft, best := pack(quick), pack(thorough)
	if len(best) >= len(draft) {
		t.Fatalf("a draft of %d bytes was followed by %d", len(draft), len(best))
	}
	if !bytes.Equal(pack(quick), best) {
		t.Error("the best was not kept")
	}
	kept, _ := filepath.Glob(filepath.Join(string(c), "*"))
	if err := os.Truncate(kept[0], 100); err != nil {
		t.Fatal(err)
	}
	if !bytes.Equal(pack(thorough), best) {
		t.Error("a damaged file was taken from the cache")
	}
}
