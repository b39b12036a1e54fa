// Package workbook turns an .xlsx workbook into the text of a table, which package
// textfile then reads like any other. It stands apart so that the engine does not link it.
package workbook

import (
	"archive/zip"
	"bytes"
	"cmp"
	"encoding/csv"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/thedatashed/xlsxreader"

	"github.com/kbesc/kbesc/internal/textfile"
)

// maxUnpackedBytes leaves room for the markup around a table of the greatest size.
const maxUnpackedBytes = 4 * textfile.MaxTableBytes

// A Table is one sheet as CSV. Its lines have the numbers of the sheet's rows, a
// formula has the value that was saved with it, and a date is in ISO form.
type Table struct {
	Sheet string
	Text  []byte
}

// Read returns the first sheet that has samples, or else the first that has anything.
func Read(content []byte) (Table, error) {
	if err := textfile.CheckSize(int64(len(content))); err != nil {
		return Table{}, err
	}
	book, err := open(content)
	if err != nil {
		return Table{}, err
	}
	var first Table
	for _, sheet := range book.Sheets {
		text, err := write(book, sheet)
		if err != nil {
			return Table{}, fmt.Errorf("sheet %q: %w", sheet, err)
		}
		if _, err := textfile.ReadSheet(text); err == nil {
			return Table{sheet, text}, nil
		}
		if first.Text == nil && len(text) > 0 {
			first = Table{sheet, text}
		}
	}
	if first.Text == nil {
		return first, errors.New("the workbook is empty")
	}
	return first, nil
}

func open(content []byte) (*xlsxreader.XlsxFile, error) {
	damaged := func(err error) error {
		return fmt.Errorf("this archive is damaged, or no .xlsx workbook (%w); save the sheet as CSV or .xlsx", err)
	}
	archive, err := zip.NewReader(bytes.NewReader(content), int64(len(content)))
	if err != nil {
		return nil, damaged(err)
	}
	room := uint64(maxUnpackedBytes)
	for _, file := range archive.File {
		if file.UncompressedSize64 > room {
			return nil, fmt.Errorf("a workbook may unpack to at most %d MB", maxUnpackedBytes>>20)
		}
		room -= file.UncompressedSize64
		if err := checkWhole(file); err != nil {
			return nil, damaged(err)
		}
	}
	book, err := xlsxreader.NewReaderZip(archive)
	if err != nil {
		return nil, damaged(err)
	}
	return book, nil
}

// checkWhole is needed because the library takes a damaged sheet for one that ends early.
func checkWhole(file *zip.File) error {
	if !strings.HasPrefix(file.Name, "xl/worksheets/") || !strings.HasSuffix(file.Name, ".xml") {
		return nil
	}
	part, err := file.Open()
	for markup := xml.NewDecoder(part); err == nil; {
		_, err = markup.Token()
	}
	if err == io.EOF {
		return nil
	}
	return err
}

func write(book *xlsxreader.XlsxFile, sheet string) ([]byte, error) {
	const lastRow, lastColumn = 1 << 20, 1 << 14 // of the format
	rows := book.ReadRows(sheet)
	defer func() {
		go func() {
			for range rows { // lets the library's reader end
			}
		}()
	}()
	var text bytes.Buffer
	out, line, filled := csv.NewWriter(&text), 0, 0
	for row := range rows {
		if row.Error != nil {
			return nil, fmt.Errorf("row %d: %w", row.Index, row.Error)
		}
		for line++; line < min(row.Index, lastRow); line++ {
			text.WriteByte('\n')
		}
		var cells []string
		for _, cell := range row.Cells {
			for len(cells) < min(cell.ColumnIndex(), lastColumn) {
				cells = append(cells, "")
			}
			cells = append(cells, strings.Join(strings.Fields(cell.Value), " "))
		}
		filled++
		err := out.Write(cells)
		out.Flush()
		if err := cmp.Or(err, textfile.CheckSize(int64(text.Len())), textfile.CheckLines(filled)); err != nil {
			return nil, err
		}
	}
	return text.Bytes(), nil
}
