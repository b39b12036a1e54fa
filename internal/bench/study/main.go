// Command study prints, one a line, the flags with which the site's engine is built, so that
// bench.mjs times the same code.
package main

import (
	"fmt"
	"strings"

	"github.com/kbesc/kbesc/internal/sitebuild"
)

func main() { fmt.Print(strings.Join(sitebuild.EngineFlags(), "\n")) }
