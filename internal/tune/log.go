// Package tune drives a real plant: it asks a controller where to measure, has a program
// or a person read the output there, and keeps each reading in a log from which it can
// go on at any time.
package tune

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/kbesc/kbesc/internal/csvfile"
	"github.com/kbesc/kbesc/internal/textfile"
	"github.com/kbesc/kbesc/sim"
)

// stampLayout has a fixed length and ends in a zone, so that no part of a stamp is a stamp.
const stampLayout = "2006-01-02T15:04:05.000Z07:00"

// A Log is a table on disk that one process at a time adds rows to. It keeps no row in
// memory, and opens the file for each, since an editor may have replaced it.
type Log struct {
	path    string
	unlock  func()
	seen    fs.FileInfo // as it was last read or written here
	changed bool        // by someone else, before a write from here

	// Read sets these, and Adopt uses them.
	content []byte
	sheet   *textfile.Sheet
	repair  string

	format format
	origin time.Time // of the readings' clock
}

// Open locks a log, which need not exist yet.
func Open(path string) (*Log, error) {
	if real, err := filepath.EvalSymlinks(path); err == nil {
		path = real
	}
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return nil, errors.New("a log must be an ordinary file")
	}
	if ending := strings.ToLower(filepath.Ext(path)); slices.Contains([]string{".xlsx", ".xls", ".ods"}, ending) {
		return nil, errors.New("rows can be added only to plain text, so a log must be a .csv file and no workbook")
	}
	unlock, err := lock(path + ".lock")
	return &Log{path: path, unlock: unlock}, err
}

// Close lets another process have the log.
func (l *Log) Close() { l.unlock() }

// Read returns the table as it will be once it is adopted, and writes nothing. A log that
// does not exist yet has the header with these names, and is nil without any. One that does
// exist gains a column for each limited output that it lacks, and for the times.
func (l *Log) Read(names, limited []string) (*textfile.Sheet, error) {
	l.seen, l.changed, l.content, l.repair = nil, false, nil, ""
	info, err := os.Stat(l.path)
	if err == nil {
		if err = textfile.CheckSize(info.Size()); err == nil {
			l.content, err = os.ReadFile(l.path)
		}
		l.seen = info
	}
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	// After a power cut a file may end in zeros.
	l.content = bytes.TrimRight(l.content, "\x00")
	if bytes.IndexByte(l.content, 0) >= 0 {
		return nil, errors.New("rows can be added only to plain text; save it as CSV in UTF-8")
	}
	if header := headerLine(names); bytes.HasPrefix(header, bytes.TrimSpace(l.content)) {
		if l.content = header; names == nil {
			return nil, nil
		}
	}
	if !endsLine(l.content) {
		l.content, l.repair = mendLastLine(l.content, info.ModTime())
	}
	if l.sheet, err = textfile.ReadLog(l.content); err != nil {
		return nil, err
	}
	if !l.sheet.HasHeader() {
		return nil, errors.New("a log needs a first line that names its columns, such as temp,time,yield")
	}
	added := slices.DeleteFunc(slices.Clone(limited), l.sheet.Has)
	for _, name := range added {
		l.repair = strings.TrimSpace(fmt.Sprintf("%s The log gains a column for %s.", l.repair, name))
	}
	if _, timed := l.sheet.Clock(); !timed {
		added = append(added, textfile.ClockHeader)
	}
	if len(added) == 0 {
		return l.sheet, nil
	}
	for _, name := range added {
		l.content = addColumn(l.content, l.sheet.Layout(), name)
	}
	l.sheet, err = textfile.ReadLog(l.content)
	return l.sheet, err
}

func headerLine(names []string) []byte {
	if names == nil {
		return nil
	}
	var line bytes.Buffer
	_ = csvfile.Write(&line, [][]string{append(slices.Clip(names), textfile.ClockHeader)}) // to memory
	return line.Bytes()
}

// Adopt makes the file what Read returned, with the columns in these roles. It returns a
// sentence if that mended a torn line or added an output.
func (l *Log) Adopt(choice textfile.Choice) (repair string, err error) {
	clock, _ := l.sheet.Clock()
	l.format = format{l.sheet.Layout(), choice, clock, lineEnd(l.content)}
	if err := l.format.check(l.content); err != nil {
		return "", err
	}
	l.origin = l.sheet.Origin()
	if before, _ := os.ReadFile(l.path); !bytes.Equal(before, l.content) {
		if err := l.replace(); err != nil {
			return "", err
		}
	}
	l.content, l.sheet = nil, nil
	// Better to learn now than after a reading.
	file, err := os.OpenFile(l.path, os.O_WRONLY|os.O_APPEND, 0)
	if err != nil {
		return "", err
	}
	return l.repair, file.Close()
}

// replace leaves either the old file or the new, whenever it is cut off.
func (l *Log) replace() error {
	mode := fs.FileMode(0o666)
	if l.seen != nil {
		mode = l.seen.Mode().Perm()
	}
	draft := l.path + ".new~"
	_ = os.Remove(draft)
	file, err := os.OpenFile(draft, os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
	if err != nil {
		return err
	}
	defer os.Remove(draft)
	if mode&0o200 == 0 {
		return errors.Join(errors.New("the log is read-only"), file.Close())
	}
	if err := l.write(file, l.content); err != nil {
		return err
	}
	if err := os.Rename(draft, l.path); err != nil {
		return err
	}
	if folder, err := os.Open(filepath.Dir(l.path)); err == nil {
		_ = folder.Sync() // not every system can
		folder.Close()
	}
	return nil
}

// write returns once the bytes are on the disk, and closes the file.
func (l *Log) write(file *os.File, text []byte) error {
	_, err := file.Write(text)
	l.seen, _ = file.Stat()
	return cmp.Or(err, file.Sync(), file.Close())
}

// Changed reports whether someone else has written the file since it was read.
func (l *Log) Changed() bool {
	now, err := os.Stat(l.path)
	return l.changed || err != nil || l.seen == nil || now.Size() != l.seen.Size() || !now.ModTime().Equal(l.seen.ModTime())
}

// Append adds a row, and returns its time on the readings' clock.
func (l *Log) Append(r sim.Reading, at time.Time) (seconds float64, err error) {
	row := l.format.row(r, at)
	if l.changed = l.Changed(); l.changed {
		if content, _ := os.ReadFile(l.path); !endsLine(content) {
			row = l.format.lineEnd + row
		}
	}
	file, err := os.OpenFile(l.path, os.O_WRONLY|os.O_APPEND, 0)
	if err == nil {
		err = l.write(file, []byte(row))
	}
	if err != nil {
		return 0, fmt.Errorf("the row %q could not be added to the log: %w", strings.TrimSpace(row), err)
	}
	if at = at.Truncate(time.Millisecond); l.origin.IsZero() {
		l.origin = at
	}
	return float64(at.Sub(l.origin).Milliseconds()) / 1000, nil
}

// size marks a place to which takeBack can return.
func (l *Log) size() int64 { return l.seen.Size() }

// takeBack removes the rows that were appended from a mark on.
func (l *Log) takeBack(mark int64) error {
	if l.Changed() {
		return errors.New("the log has been edited meanwhile")
	}
	return os.Truncate(l.path, mark)
}
