// Command kbesc runs, checks, compares and draws scenarios of kernel-based
// extremum-seeking control, and serves the laboratory.
package main

import (
	"os"

	"github.com/kbesc/kbesc/internal/cli"
)

func main() {
	os.Exit(cli.Main(os.Args[1:], os.Stdin, os.Stdout, os.Stderr))
}
