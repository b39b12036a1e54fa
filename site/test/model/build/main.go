// Build prepares the page's model for its tests, in site/test/model/built.
package main

import (
	"log"
	"path/filepath"

	"github.com/kbesc/kbesc/internal/sitebuild"
)

func main() {
	root, ok := sitebuild.FindCheckout(".")
	if !ok {
		log.Fatal("run this inside a checkout")
	}
	if err := sitebuild.BuildModel(root, filepath.Join(root, "site", "test", "model", "built")); err != nil {
		log.Fatal(err)
	}
}
