package sitebuild

import (
	"bytes"
	"errors"
	"os"
	"path/filepath"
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
	if err := errors.Join(site{"kbesc.js": nil}.write(dir), checkDestination(dir)); err != nil {
		t.Error(err)
	}
	if _, err := os.Stat(thesis); err != nil {
		t.Error(err)
	}
}

func TestInlinedScriptsCannotEndEarly(t *testing.T) {
	s := site{
		"index.html": []byte(`<link rel="stylesheet" href="page.css"><script src="kbesc.js"></script><script src="page.js"></script>`),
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
