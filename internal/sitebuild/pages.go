package sitebuild

import (
	"bytes"
	"encoding/base64"
	"encoding/json"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"strings"
)

func (s site) addPages(root string) error {
	pages, err := readFolder(filepath.Join(root, "site", "pages"))
	maps.Copy(s, pages)
	return err
}

// addLessons adds each lesson as an example for a teacher to copy, and all of them as one file
// that the page loads when it first needs one. It returns their titles by name.
func (s site) addLessons(root string) (map[string]string, error) {
	files, err := readFolder(filepath.Join(root, "site", "lessons"))
	if err != nil {
		return nil, err
	}
	titles, lessons := map[string]string{}, map[string]json.RawMessage{}
	for file, text := range files {
		var lesson struct{ Title string }
		if err := json.Unmarshal(text, &lesson); err != nil {
			return nil, fmt.Errorf("site/lessons/%s: %w", file, err)
		}
		name := strings.TrimSuffix(file, ".json")
		s["lessons/"+file], titles[name], lessons[name] = text, lesson.Title, text
	}
	all, err := json.Marshal(lessons)
	s.addPacked("lessons.json.gz", all)
	return titles, err
}

// readFolder returns a folder's files by name, hidden ones left out.
func readFolder(dir string) (site, error) {
	entries, err := os.ReadDir(dir)
	files := site{}
	for _, entry := range entries {
		if err == nil && !strings.HasPrefix(entry.Name(), ".") {
			files[entry.Name()], err = os.ReadFile(filepath.Join(dir, entry.Name()))
		}
	}
	return files, err
}

// addOfflinePage writes index.html again with every file that it needs inside it.
func (s site) addOfflinePage(string) error {
	script := func(parts ...[]byte) []byte {
		source := bytes.ReplaceAll(bytes.Join(parts, nil), []byte("<!--"), []byte(`\x3c!--`))
		source = bytes.ReplaceAll(source, []byte("<script"), []byte(`\x3cscript`))
		return fmt.Appendf(nil, "<script>%s</script>", bytes.ReplaceAll(source, []byte("</script"), []byte(`<\/script`)))
	}
	files := [][]byte{s["extras.js"]}
	for _, name := range []string{"engine.wasm.bin", "stage.wasm.bin", workbookFile, "brotli.js.gz", "stage.js", "lessons.json.gz", "method.html", "NOTICES.txt"} {
		files = append(files, handOver(name, quoted(s[name])))
	}
	replacements := []struct {
		pattern string
		inlined []byte
	}{
		{`<link rel="stylesheet" href="page.css">`, fmt.Appendf(nil, "<style>%s</style>", s["page.css"])},
		{`posters/published.svg`, []byte("data:image/svg+xml;base64," + base64.StdEncoding.EncodeToString(s["posters/published.svg"]))},
		{`<script src="page.js"></script>`, script(s["page.js"])},
		{`(<!--.*-->\n)?<script src="kbesc.js"( onerror="[^"]*")?></script>`, script(append(files, s["kbesc.js"])...)},
	}
	page := s["index.html"]
	for _, r := range replacements {
		tag := regexp.MustCompile(r.pattern).Find(s["index.html"])
		if tag == nil {
			return fmt.Errorf("index.html lacks %s", r.pattern)
		}
		page = bytes.Replace(page, tag, r.inlined, 1)
	}
	s["offline.html"] = page
	return nil
}
