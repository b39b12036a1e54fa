package sitebuild

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
)

// addPages copies the pages, and the lessons as examples for a teacher to copy.
func (s site) addPages(root string) error {
	for folder, prefix := range map[string]string{"pages": "", "lessons": "lessons/"} {
		entries, err := os.ReadDir(filepath.Join(root, "site", folder))
		if err != nil {
			return err
		}
		for _, entry := range entries {
			if s[prefix+entry.Name()], err = os.ReadFile(filepath.Join(root, "site", folder, entry.Name())); err != nil {
				return err
			}
		}
	}
	return nil
}

// addOfflinePage writes index.html again with every file that it needs inside it.
func (s site) addOfflinePage(string) error {
	script := func(parts ...[]byte) []byte {
		source := bytes.ReplaceAll(bytes.Join(parts, nil), []byte("<!--"), []byte(`\x3c!--`))
		source = bytes.ReplaceAll(source, []byte("<script"), []byte(`\x3cscript`))
		return fmt.Appendf(nil, "<script>%s</script>", bytes.ReplaceAll(source, []byte("</script"), []byte(`<\/script`)))
	}
	files := [][]byte{asScript("stage.js", s["stage.js"]), asScript("NOTICES.txt", s["NOTICES.txt"])}
	for _, name := range []string{"engine.wasm.gz", "stage.wasm.gz"} {
		files = append(files, s[name+".js"])
	}
	page := s["index.html"]
	for tag, inlined := range map[string][]byte{
		`<link rel="stylesheet" href="page.css">`: fmt.Appendf(nil, "<style>%s</style>", s["page.css"]),
		`<script src="kbesc.js"></script>`:        script(append(files, s["kbesc.js"])...),
		`<script src="page.js"></script>`:         script(s["page.js"]),
	} {
		if !bytes.Contains(s["index.html"], []byte(tag)) {
			return fmt.Errorf("index.html lacks %s", tag)
		}
		page = bytes.Replace(page, []byte(tag), inlined, 1)
	}
	s["offline.html"] = page
	return nil
}
