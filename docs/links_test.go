// Package docs tests the manual.
package docs

import (
	"io/fs"
	"os"
	"path"
	"regexp"
	"slices"
	"strings"
	"testing"
	"testing/fstest"
)

var (
	fenced   = regexp.MustCompile("(?ms)^```.*?^```")
	code     = regexp.MustCompile("`[^`\n]*`")
	link     = regexp.MustCompile(`\]\(([^)\s]+)\)`)
	heading  = regexp.MustCompile(`(?m)^#+ (.*)$`)
	unworded = regexp.MustCompile(`[^\p{L}\p{N} _-]`)
	// mention is a page of the manual named in the source, in a link or a comment.
	mention = regexp.MustCompile(`\bdocs/[\w/-]+\.md(#[\w-]+)?`)
)

func TestLinksResolve(t *testing.T) {
	for _, problem := range brokenLinks(t, os.DirFS("..")) {
		t.Error(problem)
	}
}

func TestBrokenLinksAreFound(t *testing.T) {
	file := func(text string) *fstest.MapFile { return &fstest.MapFile{Data: []byte(text)} }
	got := brokenLinks(t, fstest.MapFS{
		"README.md":      file("[a](docs/a.md#a-labs-log) [b](docs/b.md) `[c](c)` [d](https://example.org)"),
		"docs/a.md":      file("## A lab's `log`\n```\n# shell\n```\n[up](../README.md) [e](#shell)"),
		"docs/orphan.md": file(""),
		"site/page.html": file(`<a href="../docs/a.md#gone">`),
	})
	want := []string{"README.md: no docs/b.md", "docs/a.md: no docs/a.md#shell", "site/page.html: no docs/a.md#gone", "docs/orphan.md: the README does not list it"}
	if !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func brokenLinks(t *testing.T, root fs.FS) (problems []string) {
	var pages, listed []string
	err := fs.WalkDir(root, ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil {
			return err
		}
		if entry.IsDir() {
			// The browser tests build sites with docs of their own.
			if slices.Contains([]string{".git", "node_modules", "dist", "test", "hosts"}, entry.Name()) {
				return fs.SkipDir
			}
			return nil
		}
		if !slices.Contains([]string{".md", ".go", ".ts", ".mjs", ".html"}, path.Ext(name)) || name == "docs/links_test.go" {
			return nil
		}
		text, err := fs.ReadFile(root, name)
		if path.Ext(name) == ".md" && strings.HasPrefix(name, "docs/") {
			pages = append(pages, name)
		}
		for _, target := range targets(name, string(text)) {
			if name == "README.md" {
				page, _, _ := strings.Cut(target, "#")
				listed = append(listed, page)
			}
			if !resolves(root, target) {
				problems = append(problems, name+": no "+target)
			}
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	for _, page := range pages {
		if !slices.Contains(listed, page) {
			problems = append(problems, page+": the README does not list it")
		}
	}
	return problems
}

// targets returns what a file points to within the checkout, as paths from its root.
func targets(name, text string) (found []string) {
	if path.Ext(name) != ".md" {
		if !strings.Contains(text, "docs/") {
			return nil
		}
		return mention.FindAllString(text, -1)
	}
	for _, match := range link.FindAllStringSubmatch(code.ReplaceAllString(fenced.ReplaceAllString(text, ""), ""), -1) {
		switch target := match[1]; {
		case strings.HasPrefix(target, "#"):
			found = append(found, name+target)
		case !strings.Contains(target, "://"):
			found = append(found, path.Join(path.Dir(name), target))
		}
	}
	return found
}

func resolves(root fs.FS, target string) bool {
	name, anchor, anchored := strings.Cut(target, "#")
	if !anchored {
		_, err := fs.Stat(root, name)
		return err == nil
	}
	text, _ := fs.ReadFile(root, name)
	return slices.ContainsFunc(heading.FindAllStringSubmatch(fenced.ReplaceAllString(string(text), ""), -1), func(match []string) bool {
		return anchor == strings.ReplaceAll(unworded.ReplaceAllString(strings.ToLower(match[1]), ""), " ", "-")
	})
}
