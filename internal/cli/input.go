package cli

import (
	"fmt"
	"io"
	"os"
)

// maxInputBytes stops an endless stream. The longest traces are smaller.
const maxInputBytes = 1 << 30

// readInput reads the named file, or standard input for "-". Its errors are
// already marked as bad input.
func readInput(std streams, name string) ([]byte, error) {
	source := std.in
	if name != "-" {
		file, err := os.Open(name)
		if err != nil {
			return nil, badInput(err)
		}
		defer file.Close()
		source = file
	}
	content, err := io.ReadAll(io.LimitReader(source, maxInputBytes+1))
	if err != nil {
		return nil, badInput(err)
	}
	if len(content) > maxInputBytes {
		return nil, badInput(fmt.Errorf("%s: larger than the limit of 1 GiB", inputName(name)))
	}
	return content, nil
}

// inputName is how messages call the file.
func inputName(name string) string {
	if name == "-" {
		return "standard input"
	}
	return name
}
