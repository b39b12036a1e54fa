package workbook

import (
	"archive/zip"
	"bytes"
	_ "embed"
	"io"
	"strings"
	"testing"
)

// oven was saved by openpyxl. Its table begins at B3 of the second sheet, and its cells have formats.
//
//go:embed testdata/oven.xlsx
var oven []byte

// edited returns the workbook with some text of its parts replaced.
func edited(t *testing.T, oldAndNew ...string) []byte {
	archive, err := zip.NewReader(bytes.NewReader(oven), int64(len(oven)))
	if err != nil {
		t.Fatal(err)
	}
	var content bytes.Buffer
	out := zip.NewWriter(&content)
	for _, file := range archive.File {
		from, _ := file.Open()
		text, _ := io.ReadAll(from)
		to, _ := out.Create(file.Name)
		io.WriteString(to, strings.NewReplacer(oldAndNew...).Replace(string(text)))
	}
	out.Close()
	return content.Bytes()
}

func TestTheSheetWithSamplesKeepsItsRowNumbers(t *testing.T) {
	const want = `,Oven 2

,When,Temperature (°C),Time (min),Yield (%),Notes
,2026-03-02T10:00:00Z,180,20,61.5,"door open, ""2"" min"
,2026-03-02T11:30:00Z,200,25,70.25
,2026-03-03T09:00:00Z,240,35,failed,burnt
,2026-03-03T10:00:00Z,190,30,1e-07
`
	for name, content := range map[string][]byte{"as saved": oven, "with a formula": edited(t, "<v>70.25</v>", "<f>281/4</f><v>70.25</v>")} {
		table, err := Read(content)
		// A time of day is saved as a fraction, and may come back a second early.
		got := strings.NewReplacer("09:59:59", "10:00:00", "11:29:59", "11:30:00").Replace(string(table.Text))
		if err != nil || table.Sheet != "Runs" || got != want {
			t.Errorf("%s: sheet %q, %v:\n%s", name, table.Sheet, err, table.Text)
		}
	}
}

func TestAFormulaWithoutAValueIsAnEmptyCell(t *testing.T) {
	for _, value := range []string{"<v></v>", "<v/>", ""} {
		table, err := Read(edited(t, "<v>25</v>", "<f>5*5</f>"+value))
		if err != nil || !bytes.Contains(table.Text, []byte(",200,,70.25\n")) {
			t.Errorf("%q: %v:\n%s", value, err, table.Text)
		}
	}
}

func TestDamageIsRefused(t *testing.T) {
	for name, content := range map[string][]byte{
		"cut short":       oven[:len(oven)/2],
		"another archive": edited(t, "<workbook", "<!"),
		"a broken sheet":  edited(t, `<row r="6"`, `<<row r="6"`),
	} {
		if table, err := Read(content); err == nil {
			t.Errorf("%s gives\n%s", name, table.Text)
		}
	}
}
