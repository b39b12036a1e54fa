package textfile

import (
	"encoding/binary"
	"errors"
	"math"
	"reflect"
	"strconv"
	"strings"
	"testing"
	"unicode/utf16"
	"unicode/utf8"

	"pgregory.net/rapid"
)

var samples = [][]float64{{0, 1.5, -0.8}, {-2.25, 1200, 3e-5}}

var spellings = map[string]string{
	"commas":            "0,1.5,-0.8\n-2.25,1200,3e-5\n",
	"no last line end":  "0, 1.5, -.8\n-2.25, +1200., 3E-05",
	"header":            "theta1,theta2,y\n0,1.5,-0.8\n-2.25,1200,3e-5\n",
	"capital header":    "THETA1,Theta2,Y\n0,1.5,-0.8\n-2.25,1200,3e-5\n",
	"own names":         "Flow (1/h),\"Temperature, °C\",Yield\n0,1.5,-0.8\n-2.25,1200,3e-5\n",
	"coordinates":       "x,y,z\n0,1.5,-0.8\n-2.25,1200,3e-5\n",
	"counted from zero": "x0,x1,y\n0,1.5,-0.8\n-2.25,1200,3e-5\n",
	"commented header":  "# theta1 theta2 y\n0,1.5,-0.8\n-2.25,1200,3e-5\n",
	"other order":       "y;θ₂;theta_1\n-0,8;1,5;0\n3e-5;1200;-2,25\n",
	"commented order":   "#y theta1 theta2\n-0.8,0,1.5\n3e-5,-2.25,1200\n",
	"title":             "Run 3, 21 May 2025,,\n2025-05-21\n,,\ntheta1,theta2,y\n0,1.5,-0.8\n-2.25,1200,3e-5\n",
	"title alone":       "Reactor run 3\n0 1.5 -0.8\n-2.25 1200 3e-5\n",
	"title with a name": "Cost of my rig\n0 1.5 -0.8\n-2.25 1200 3e-5\n",
	"remark with names": "# inputs first, y last, cost, as measured\n0,1.5,-0.8\n-2.25,1200,3e-5\n",
	"units":             "theta1,theta2,y\n1/h,K,%\n0,1.5,-0.8\n-2.25,1200,3e-5\n",
	"semicolons":        "sep=;\n0;1,5;-0,8\n-2,25;1200;3,0E-05\n",
	"semicolons, point": "0; 1.5; -0.8;\n-2.25; 1200; 3e-5;\n",
	"tabs":              "a b\tc\td\n0\t1,5\t-0,8\n-2,25\t1200\t3e-5\n",
	"aligning tabs":     "0\t\t1.5\t-0.8\n-2.25\t1200\t3e-5\n",
	"spaces":            "  0     1.5  -0.8\n -2.25 1200 \t 3e-5 \n",
	"spaces, comma":     "0 1,5 -0,8\n-2,25 1200 3e-5\n",
	"quoted":            `"0","1,5","-0,8"` + "\n" + `"-2,25", "1200" ,"3e-5"`,
	"thousands":         "0;1,5;-0,8\n-2,25;1.200,0;3e-5\n",
	"spaced thousands":  "0;1,5;-0,8\n-2,25;1 200;3e-5\n",
	"empty rows":        "\n\n0,1.5,-0.8\n \n,,\n-2.25,1200,3e-5\n\n",
	"empty columns":     ";0;1,5;-0,8;;\n;-2,25;1200;3e-5;;\n",
	"remarks":           "0,1.5,-0.8 # first\n# 9,9,9\n-2.25,1200,3e-5\n# end\n",
	"joined files":      "a,b,c\n0,1.5,-0.8\na,b,c\n-2.25,1200,3e-5\n",
	"Unicode minus":     "0,1.5,−0.8\n–2.25,1200,3e−5\n",
	"fenced":            "```csv\n０,１.５,－０.８\n-2.25,1200,3e-5\n```\n",
	"Markdown":          "| a | b | y |\n|---|---|---|\n| 0 | 1.5 | -0.8 |\n| -2.25 | 1200 | 3e-5 |\n",
}

func inUTF16(text string, order binary.AppendByteOrder) (data []byte) {
	for _, unit := range utf16.Encode([]rune(text)) {
		data = order.AppendUint16(data, unit)
	}
	return data
}

func encodings(text string) map[string][]byte {
	var utf32 []byte
	for _, r := range "\ufeff" + text {
		utf32 = binary.LittleEndian.AppendUint32(utf32, uint32(r))
	}
	return map[string][]byte{
		"UTF-8":            []byte(text),
		"UTF-8, marked":    []byte("\ufeff" + text),
		"UTF-16LE":         inUTF16(text, binary.LittleEndian),
		"UTF-16BE":         inUTF16(text, binary.BigEndian),
		"UTF-16LE, marked": inUTF16("\ufeff"+text, binary.LittleEndian),
		"UTF-16BE, marked": inUTF16("\ufeff"+text, binary.BigEndian),
		"UTF-32LE, marked": utf32,
	}
}

func TestSpellingsAgree(t *testing.T) {
	for name, text := range spellings {
		for _, end := range []string{"\n", "\r\n", "\r", "\r\r\n"} {
			for encoding, data := range encodings(strings.ReplaceAll(text, "\n", end)) {
				for _, columns := range []int{0, 3} {
					if got, err := ReadTable(data, columns); err != nil || !reflect.DeepEqual(got, samples) {
						t.Fatalf("%s, %s, %q, %d columns: got %v, %v", name, encoding, end, columns, got, err)
					}
				}
			}
		}
	}
}

func TestOtherColumnsAreIgnoredByName(t *testing.T) {
	for _, text := range []string{
		"Run 3\ntheta1,theta2,y,note\n0,1.5,-0.8,\"checked, twice\"\n-2.25,1200,3e-5\n",
		",theta1,theta2,y\n0,0,1.5,-0.8\n1,-2.25,1200,3e-5\n",
		"Y;date;θ1;θ2\n-0,8;1.5.2025;0;1,5\n3e-5;;-2,25;1 200\n",
	} {
		if got, err := ReadTable([]byte(text), 3); err != nil || !reflect.DeepEqual(got, samples) {
			t.Errorf("%q: got %v, %v", text, got, err)
		}
	}
}

func TestWindows1252(t *testing.T) {
	if got, err := Decode([]byte("20 \xb0C \x96 5 \x80\r\n−1")); got != "20 °C – 5 €\n−1" || err != nil {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestThreeDecimals(t *testing.T) {
	for _, text := range []string{"1.234,2", "1.234\t2", "1,234;2", "1,234\t2,0", "1.234;2.0"} {
		if got, err := ReadTable([]byte(text), 2); err != nil || !reflect.DeepEqual(got, [][]float64{{1.234, 2}}) {
			t.Errorf("%q: got %v, %v", text, got, err)
		}
	}
}

var refusals = []struct {
	text          string
	columns, line int
	says          string
}{
	{"", 3, 0, "no samples"},
	{"theta1,theta2,y\n", 3, 0, "no samples"},
	{"PK\x03\x04", 3, 0, "save the sheet as CSV"},
	{"1,2,3\n4,\x005,6", 3, 2, "zero byte"},
	{"\xff\xfe1\x00\n\x002", 3, 2, "middle of a character"},
	{"1,2,3\r\n\r\n4,5\r\n", 3, 3, "found 2 numbers, but expected 3"},
	{"1,2,3\n4,5\n", 0, 2, "line 1 has 3"},
	{"1,2,3\n4,,6\n", 3, 2, "found 2 numbers"},
	{"1,2,3,\n4,,5,6\n", 3, 2, "empty cells"},
	{"1\n2\n", 0, 1, "at least one input"},
	{"1,2,abc\n4,5,6\n", 3, 1, `"abc" is not a number`},
	{"l,Z,3\n4,5,6\n", 3, 1, `"l" is not a number`},
	{"a,b,y\n1,2,NaN\n4,5,6\n", 3, 2, `"NaN"`},
	{"NaN,NaN,NaN\n4,5,6\n", 3, 1, `"NaN"`},
	{"1.O 2 3\n4 5 6\n", 3, 1, `"1.O"`},
	{"1,2,3\n#N/A,5,6\n", 3, 2, `"#N/A"`},
	{"1\t2\t3\n4\t5\t#DIV/0!\n", 3, 2, `"#DIV/0!"`},
	{"1,2,Inf", 3, 1, `"Inf"`},
	{"1,2,0x10", 3, 1, `"0x10"`},
	{"1,2,1_000", 3, 1, `"1_000"`},
	{"1,2,5%", 3, 1, `"5%"`},
	{"1,2,1e999", 3, 1, "too large"},
	{"1,2,3\n4,5,\"6\n", 3, 2, "not closed"},
	{"1,2,3\nTotal,5,6\n", 3, 2, `"Total"`},
	{"1;2;3\n4,5,6\n7,8,9\n", 3, 1, "in the same way"},
	{"1,5,2,5,0,3\n", 3, 1, "decimal commas"},
	{"theta1,theta2,y\n1,5,2,5,0,3\n", 0, 2, "names 3 columns"},
	{",theta1,theta2,y\n0,1,2,3\n", 0, 2, "names 3 columns"},
	{"1,5, 2,5\n", 0, 1, "could be decimal commas"},
	{"1\t2\t3\n1,234\t2\t3\n", 3, 2, "1.234 or 1234"},
	{"1.234;2;3\n", 3, 1, "1.234 or 1234"},
	{`"1,234",2,3`, 3, 1, "ambiguous"},
	{"0,5;2;3\n1.234;2;3\n", 3, 2, "mix points and commas"},
	{"y,flow,heat\n1,2,3\n", 3, 1, "not inputs and then y"},
	{"theta1,theta1,y\n1,2,3\n", 3, 1, "not inputs and then y"},
	{"theta1,theta2,theta3,y\n1,2,3,4\n", 3, 2, "found 4 numbers"},
	{"theta1,y,note\n1,5,2,5,fine\n", 2, 2, "not a number"},
	{"theta1,y,note\n1,2,fine\n3,,4\n", 2, 3, "found 1 number"},
	{"theta1,y,error\n1,2,3\n", 3, 1, "not inputs and then y"},
	{"1,2\n" + strings.Repeat("1,", MaxLineBytes), 0, 2, "at most"},
}

func TestRefusals(t *testing.T) {
	for _, c := range refusals {
		rows, err := ReadTable([]byte(c.text), c.columns)
		var e *Error
		if !errors.As(err, &e) || e.Line != c.line || !strings.Contains(e.Message, c.says) || rows != nil {
			t.Errorf("%.40q: got %v, %v; want line %d: …%s…", c.text, rows, err, c.line, c.says)
		}
	}
}

func export(rows [][]float64) []byte {
	var b []byte
	for i := range len(rows[0]) - 1 {
		b = append(b, "theta"+strconv.Itoa(i+1)+","...)
	}
	b = append(b, "y\n"...)
	for _, row := range rows {
		for _, v := range row {
			b = append(strconv.AppendFloat(b, v, 'g', -1, 64), ',')
		}
		b[len(b)-1] = '\n'
	}
	return b
}

func TestExportReadsBackExactly(t *testing.T) {
	table := rapid.Custom(func(t *rapid.T) [][]float64 {
		n := rapid.IntRange(2, 12).Draw(t, "columns")
		return rapid.SliceOfN(rapid.SliceOfN(rapid.Float64(), n, n), 1, 8).Draw(t, "rows")
	})
	for seed := range 300 {
		rows := table.Example(seed)
		if got, err := ReadTable(export(rows), 0); err != nil || !reflect.DeepEqual(got, rows) {
			t.Fatalf("%s: got %v, %v", export(rows), got, err)
		}
	}
}

func FuzzReadTable(f *testing.F) {
	for _, text := range spellings {
		f.Add([]byte(text), uint8(0))
	}
	for _, c := range refusals[:len(refusals)-1] {
		f.Add([]byte(c.text), uint8(c.columns))
	}
	f.Fuzz(func(t *testing.T, data []byte, columns uint8) {
		text, err := Decode(data)
		if err == nil && (!utf8.ValidString(text) || strings.Contains(text, "\r")) {
			t.Fatalf("decoded to %q", text)
		}
		rows, err := ReadTable(data, int(columns))
		if err != nil {
			if e := (*Error)(nil); !errors.As(err, &e) || e.Line < 0 || e.Line > len(data)+1 {
				t.Fatalf("error %#v", err)
			}
			return
		}
		for _, row := range rows {
			if len(row) < 2 || len(row) != len(rows[0]) || columns > 0 && len(row) != int(columns) {
				t.Fatalf("ragged table %v", rows)
			}
			for _, v := range row {
				if math.IsNaN(v) || math.IsInf(v, 0) {
					t.Fatalf("read %v", v)
				}
			}
		}
		if again, err := ReadTable(export(rows), 0); err != nil || !reflect.DeepEqual(again, rows) {
			t.Fatalf("%v came back as %v, %v", rows, again, err)
		}
	})
}
