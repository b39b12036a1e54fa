// Package csvfile writes every CSV file of the command and the page.
package csvfile

import (
	"io"
	"math"
	"strconv"
	"strings"
)

// Write writes rows of cells. Unlike encoding/csv, it also quotes what a reader that has to guess
// would take for another separator or for a comment.
func Write(w io.Writer, rows [][]string) error {
	var text strings.Builder
	for _, row := range rows {
		for i, cell := range row {
			if i > 0 {
				text.WriteByte(',')
			}
			if strings.ContainsAny(cell, "\",;#|\t\r\n") || cell != strings.TrimSpace(cell) {
				cell = `"` + strings.ReplaceAll(cell, `"`, `""`) + `"`
			}
			text.WriteString(cell)
		}
		text.WriteByte('\n')
	}
	_, err := io.WriteString(w, text.String())
	return err
}

// Text keeps a spreadsheet from taking a cell for a formula.
func Text(cell string) string {
	if trimmed := strings.TrimSpace(cell); trimmed != "" && strings.ContainsAny(trimmed[:1], "=+-@") {
		return "'" + cell
	}
	return cell
}

// Number has every digit. One that does not exist is empty.
func Number(v float64) string {
	if math.IsNaN(v) || math.IsInf(v, 0) {
		return ""
	}
	return strconv.FormatFloat(v, 'g', -1, 64)
}

// ForExcel adds the byte-order mark without which Excel misreads all but ASCII.
func ForExcel(text string) string {
	if strings.ContainsFunc(text, func(r rune) bool { return r > '~' }) {
		return "\ufeff" + text
	}
	return text
}
