// Package textfile reads text and tables of numbers as people, editors and
// spreadsheets save them. What it cannot read in exactly one way, it refuses.
package textfile

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
)

// An Error says why a file cannot be read.
type Error struct {
	Line    int // from 1; 0 if the fault is not in one line
	Message string
}

func (e *Error) Error() string {
	if e.Line == 0 {
		return e.Message
	}
	return fmt.Sprintf("line %d: %s", e.Line, e.Message)
}

func errorAt(line int, format string, args ...any) error {
	return &Error{Line: line, Message: fmt.Sprintf(format, args...)}
}

// A doubled carriage return is what a CSV writer leaves in a Windows text file.
var lineEnds = strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n")

// Decode returns a file's text as UTF-8, without a byte-order mark and with "\n"
// for every line end. It reads UTF-8, UTF-16 with or without a mark and UTF-32
// with one, and takes other text for Windows-1252. Its error is an *Error.
func Decode(data []byte) (string, error) {
	text, err := toUTF8(data)
	if err != nil {
		return "", err
	}
	text = strings.TrimLeft(text, "\ufeff")
	text = strings.TrimSuffix(text, "\x1a") // the end-of-file mark of DOS
	if strings.Contains(text, "\r") {
		text = lineEnds.Replace(text)
	}
	if i := strings.IndexByte(text, 0); i >= 0 {
		return "", errorAt(lineOf(text[:i]), "this is not text: it has a zero byte")
	}
	return text, nil
}

// IsArchive reports whether a file begins as a ZIP archive, which an .xlsx workbook is.
func IsArchive(data []byte) bool { return bytes.HasPrefix(data, []byte("PK\x03\x04")) }

func toUTF8(data []byte) (string, error) {
	begins := func(mark string) bool { return bytes.HasPrefix(data, []byte(mark)) }
	switch {
	case IsArchive(data):
		return "", errorAt(0, "this is a workbook or an archive, not text; save the sheet as CSV")
	case begins("\xd0\xcf\x11\xe0"):
		return "", errorAt(0, "this is a workbook of the old kind (.xls), or one with a password; save the sheet as CSV or .xlsx")
	case begins("\xff\xfe\x00\x00"):
		return fromUTF32(data, binary.LittleEndian)
	case begins("\x00\x00\xfe\xff"):
		return fromUTF32(data, binary.BigEndian)
	case begins("\xff\xfe"):
		return fromUTF16(data, binary.LittleEndian)
	case begins("\xfe\xff"):
		return fromUTF16(data, binary.BigEndian)
	}
	// Numbers and JSON are mostly ASCII, whose high bytes in UTF-16 are zero.
	var zeros [2]int
	for i, b := range data {
		if b == 0 {
			zeros[i%2]++
		}
	}
	switch quarter := len(data) / 4; {
	case zeros[1] > quarter && zeros[1] > 4*zeros[0]:
		return fromUTF16(data, binary.LittleEndian)
	case zeros[0] > quarter && zeros[0] > 4*zeros[1]:
		return fromUTF16(data, binary.BigEndian)
	case utf8.Valid(data):
		return string(data), nil
	}
	// What is valid UTF-8 stays so, as two programs may have written one file.
	var text strings.Builder
	for len(data) > 0 {
		r, size := utf8.DecodeRune(data)
		if size == 1 {
			r = charmap.Windows1252.DecodeByte(data[0])
		}
		text.WriteRune(r)
		data = data[size:]
	}
	return text.String(), nil
}

func fromUTF16(data []byte, order binary.ByteOrder) (string, error) {
	units := make([]uint16, len(data)/2)
	for i := range units {
		units[i] = order.Uint16(data[2*i:])
	}
	text := string(utf16.Decode(units))
	if len(data)%2 != 0 {
		return "", errorAt(lineOf(text), "the UTF-16 text ends in the middle of a character")
	}
	return text, nil
}

func fromUTF32(data []byte, order binary.ByteOrder) (string, error) {
	runes := make([]rune, len(data)/4)
	for i := range runes {
		runes[i] = rune(order.Uint32(data[4*i:]))
	}
	if len(data)%4 != 0 {
		return "", errorAt(lineOf(string(runes)), "the UTF-32 text ends in the middle of a character")
	}
	return string(runes), nil
}

// lineOf returns the number of the line that follows the given text.
func lineOf(before string) int { return 1 + strings.Count(lineEnds.Replace(before), "\n") }
