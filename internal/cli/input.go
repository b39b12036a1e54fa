package cli

import (
	"bytes"
	"fmt"
	"io"
	"io/fs"
	"os"

	"github.com/kbesc/kbesc/sim"
)

// A sizeCheck refuses a file from its beginning and its size, as [sim.CheckSize]
// does a scenario or a trace.
type sizeCheck func(head []byte, size int64) error

// readInput reads the named file, or standard input for "-". Its errors are
// already marked as bad input.
func readInput(std streams, name string, check sizeCheck) ([]byte, error) {
	source := std.in
	if name != "-" {
		file, err := os.Open(name)
		if err != nil {
			return nil, badInput(err)
		}
		defer file.Close()
		source = file
	}
	// A file tells its size at once. A pipe is read only until it is too long.
	var size int64
	if info := stat(source); info != nil && info.Mode().IsRegular() {
		size = info.Size()
	}
	var parts [][]byte
	for read := int64(0); ; {
		part := make([]byte, sim.HeadBytes)
		if len(parts) > 0 {
			part = make([]byte, 1<<20)
		}
		n, err := io.ReadFull(source, part)
		if err != nil && err != io.EOF && err != io.ErrUnexpectedEOF {
			return nil, badInput(err)
		}
		parts, read = append(parts, part[:n]), read+int64(n)
		if err := check(parts[0], max(size, read)); err != nil {
			return nil, badInput(fmt.Errorf("%s: %w", inputName(name), err))
		}
		if n < len(part) {
			return bytes.Join(parts, nil), nil
		}
	}
}

// stat returns nil for a stream that is no file.
func stat(stream any) fs.FileInfo {
	if file, ok := stream.(interface{ Stat() (fs.FileInfo, error) }); ok {
		if info, err := file.Stat(); err == nil {
			return info
		}
	}
	return nil
}

// inputName is how messages call the file.
func inputName(name string) string {
	if name == "-" {
		return "standard input"
	}
	return name
}
