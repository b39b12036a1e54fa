package tune

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/kbesc/kbesc/internal/textfile"
)

// carriedRows of a full log begin the next, for a tracker that is restarted to learn from.
const carriedRows = 1000

// rotate copies a log of so many rows to the first free name of the form oven.1.csv, and then cuts the
// log down to its header and its latest rows. Whenever it is cut off, no row is lost.
func (l *Log) rotate(rows, carried int) (archive string, err error) {
	content, err := os.ReadFile(l.path)
	if err != nil {
		return "", err
	}
	end := []byte(l.format.lineEnd)
	lines := bytes.SplitAfter(bytes.TrimSuffix(content, end), end)
	l.content = append(bytes.Join(append(lines[:max(len(lines)-rows, 1)], lines[len(lines)-carried:]...), nil), end...)
	defer func() { l.content = nil }()
	if sheet, err := textfile.ReadLog(l.content); err != nil || !sheet.HasHeader() {
		return "", errors.New("the log is full, and its lines cannot be told apart; move it away, and run again")
	}
	extension := filepath.Ext(l.path)
	for number := 1; ; number++ {
		archive = fmt.Sprintf("%s.%d%s", strings.TrimSuffix(l.path, extension), number, extension)
		file, err := os.OpenFile(archive, os.O_WRONLY|os.O_CREATE|os.O_EXCL, l.seen.Mode().Perm())
		if errors.Is(err, fs.ErrExist) {
			continue
		} else if err != nil {
			return "", err
		}
		if err := l.write(file, content); err != nil {
			return "", err
		}
		return archive, l.replace()
	}
}
