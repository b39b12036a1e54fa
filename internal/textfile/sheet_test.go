package textfile

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
)

const ovenLog = `Date,Temperature (°C),Time (min),Yield (%),Notes
2026-03-01,180,20,61.5,first try
2026-03-02,200,25,70.2,"door open, 2 min"
2026-03-03,240,35,failed,burnt, batch #3, 5" tray
2026-03-04,210,15,66,
`

// guessed words what a sheet's guess reads: the roles, and then each row.
func guessed(text string, wanted Wanted) (string, error) {
	sheet, err := ReadSheet([]byte(text))
	if err != nil {
		return "", err
	}
	choice, err := sheet.Guess(wanted)
	if err != nil {
		return "", err
	}
	rows, err := sheet.Rows(choice)
	var words []string
	for _, i := range slices.Concat(choice.Inputs, []int{choice.Output}, choice.Constrained) {
		words = append(words, strings.TrimSuffix(sheet.Columns[i].Name+"/"+sheet.Columns[i].Unit, "/"))
	}
	if choice.Maximize {
		words = append(words, "↑")
	}
	for _, row := range rows {
		if row.Failed {
			words = append(words, fmt.Sprint(row.Theta, "✗"))
		} else {
			words = append(words, fmt.Sprint(slices.Concat(row.Theta, []float64{row.Y}, row.Constrained)))
		}
	}
	return strings.Join(words, " "), err
}

var logs = []struct {
	text   string
	wanted Wanted
	want   string
}{
	{ovenLog, Wanted{}, "Temperature/°C Time/min Yield/% ↑ [180 20 61.5] [200 25 70.2] [240 35]✗ [210 15 66]"},
	{ovenLog, Wanted{Inputs: []string{"time", "temp"}}, "Time/min Temperature/°C Yield/% ↑ [20 180 61.5] [25 200 70.2] [35 240]✗ [15 210 66]"},
	{"Versuch 7\nNr;T / K;p [bar];Ausbeute;Wer\n1;300,5;2;41 %;AB\n2;310;2,5;44,5 %;CD\n", Wanted{}, "T/K p/bar Ausbeute/% ↑ [300.5 2 41] [310 2.5 44.5]"},
	{"Run #\tflow\theat\tdrag\tnote\n\tl/h\tW\tN\t\n7\t1\t2\t3\t4 5 6 7 8\n9\t2\t3\t5\t\n", Wanted{}, "flow/l/h heat/W drag/N [1 2 3] [2 3 5]"},
	{"#,a,b,humidity,score,vibration\n1,1,5,40,3,9\n2,3,4,40,4,8\n", Wanted{}, "a b score ↑ [1 5 3] [3 4 4]"},
	{"a,b,score,score sd,vibration\n1,5,3,1,9\n3,4,4,2,8\n", Wanted{Inputs: []string{"", ""}, Constrained: []string{""}}, "a b score vibration ↑ [1 5 3 9] [3 4 4 8]"},
	{"1 2 3 4\n5 6 7 8\n", Wanted{Inputs: []string{"", ""}, Constrained: []string{""}}, "column 1 column 2 column 3 column 4 [1 2 3 4] [5 6 7 8]"},
	{"loss,rate,decay\n0.5,1e-3,0.9\n0.4,1e-2,0.8\n", Wanted{}, "rate decay loss [0.001 0.9 0.5] [0.01 0.8 0.4]"},
	{"x,y,z\n1,2,3\n2,4,5\n", Wanted{}, "x y z [1 2 3] [2 4 5]"},
	{"id,y,theta2,theta1,time\n1,2,3,4,10\n2,5,6,7,20\n", Wanted{}, "theta1 theta2 y [4 3 2] [7 6 5]"},
	{",a,b\n0,5,6\n1,7,9\n2,4,1\n", Wanted{}, "a b [5 6] [7 9] [4 1]"},
	{"| a | who | b |\n|---|---|---|\n| 1 | me | 2 |\n| 3 | you | 4 |\n", Wanted{}, "a b [1 2] [3 4]"},
	{"a,note,b\n1,\"two\n\nlines, 3, 4\",2\n3,x,4 # odd, very\n# 5,x,6\na,note,b\n7,\"\"\"q\"\"\",8\n", Wanted{}, "a b [1 2] [3 4] [7 8]"},
	{"a,b,note\n1,2,\"ends\n\"\n3,4,\n", Wanted{}, "a b [1 2] [3 4]"},
	{"# a b\n1,5 2,5\n3,5 4\n", Wanted{}, "a b [1.5 2.5] [3.5 4]"},
	{"when,heat,time,b\n1 May,180°C,20 min,3\n2 May,190 °C,25 min,4\n", Wanted{}, "heat/°C time/min b [180 20 3] [190 25 4]"},
	{"r,theta,power\n1,30,5\n2,60,7\n", Wanted{}, "r theta power [1 30 5] [2 60 7]"},
	{"r,theta,power\n1,30,5\n2,60,7\n3,40,6\n", Wanted{}, "r theta power [1 30 5] [2 60 7] [3 40 6]"},
	{"k,a,b\n1,1,1\n2,2,1\n3,1,1\n4,2,1\n5,1,1\n6,2,1\n7,1,1\n8,2,2\n", Wanted{}, "a b [1 1] [2 1] [1 1] [2 1] [1 1] [2 1] [1 1] [2 2]"},
	{"trial_index,trial_status,drag,x1,x2\n0,COMPLETED,5,1,2\n1,COMPLETED,6,3,4\n", Wanted{}, "x1 x2 drag [1 2 5] [3 4 6]"},
	{"param_C,split0_test_score,mean_test_score,rank_test_score\n1,0.7,0.8,2\n3,0.8,0.9,1\n", Wanted{}, "param_C mean_test_score ↑ [1 0.8] [3 0.9]"},
	{"Versuch;Druck;Ausbeute in %\n1;2;41\n2;3;44\n", Wanted{}, "Druck Ausbeute/% ↑ [2 41] [3 44]"},
	{"r,theta,y\n1,30,5\n2,60,7\n", Wanted{Inputs: []string{"", ""}}, "r theta y [1 30 5] [2 60 7]"},
	{"x1,x2,speed,wear\n1,2,3,4\n2,1,5,6\n", Wanted{}, "x1 x2 speed wear [1 2 3 4] [2 1 5 6]"},
	{"number,value,duration,params_a,params_b,state\n0,1.5,9,2,3,COMPLETE\n1,,8,4,5,FAIL\n2,0.5,7,6,7,COMPLETE\n", Wanted{}, "params_a params_b value [2 3 1.5] [4 5]✗ [6 7 0.5]"},
	{"mean_fit_time,param_C,param_gamma,mean_test_score,std_test_score\n0.1,1,2,0.8,0.01\n0.2,3,4,0.9,0.02\n", Wanted{}, "param_C param_gamma mean_test_score ↑ [1 2 0.8] [3 4 0.9]"},
	{"NAME,ligand,t,heat,ton,yld\nTYPE,DATA,DATA,DATA,DATA,DATA\n0,L1,60,30,1.1,0.6\n1,L2,90,40,2,7\n", Wanted{}, "t heat yld ↑ [60 30 0.6] [90 40 7]"},
	{"flow,wear\nl/h,mm\nfloat64,int\n1,2\n3,4\n", Wanted{}, "flow/l/h wear/mm [1 2] [3 4]"},
	{"Settings,,Results\nflow,heat,wear\n1,2,3\n4,5,6\n", Wanted{}, "flow heat wear [1 2 3] [4 5 6]"},
	{"pH,ionic strength,recovery time,yield\n1,2,3,4\n5,6,7,8\n", Wanted{}, "pH ionic strength recovery time yield ↑ [1 2 3 4] [5 6 7 8]"},
	{"a,k (measured) (W/(m K))\n1,2\n3,4\n", Wanted{}, "a k (measured)/W/(m K) [1 2] [3 4]"},
	{"heat,output\n180,failed\n", Wanted{}, "heat output [180]✗"},
	{"StdOrder,RunOrder,CenterPt,Blocks,heat,order,wear\n3,1,1,1,150,4,55\n1,2,0,2,200,2,50\n", Wanted{}, "heat order wear [150 4 55] [200 2 50]"},
	{"Std,Run,Factor 1,Response 1\n,,A:Heat,Wear\n,,K,mm\n3,1,400,5\n1,2,450,6\n", Wanted{}, "A:Heat/K Wear/mm [400 5] [450 6]"},
	{",a,b,\n7,5,6,1\n2,7,9,3\n", Wanted{}, "a b column 4 [5 6 1] [7 9 3]"},
	{"Day,a,b,c\nMon,1,2,3\n", Wanted{}, "a b c [1 2 3]"},
}

func TestLogsAreGuessed(t *testing.T) {
	for _, c := range logs {
		if got, err := guessed(c.text, c.wanted); err != nil || got != c.want {
			t.Errorf("%q:\n got %s, %v\nwant %s", c.text, got, err, c.want)
		}
	}
}

var damagedLogs = map[string]string{
	"day,a,b\nMon,1,\nTue,2,3\nWed,3,4\n":    `line 2: "b" is empty`,
	"day,a,b\nMon,1,n/a\nTue,2,3\nWed,3,4\n": `line 2: "n/a" under "b" is not a number`,
	"a,b,note\n1,2,ok\n3,4,ok\n1,5,2,5,ok\n": "line 4: found 5 cells, but line 1 has 3 (with decimal commas",
	"a,b,note\n1,2,\"open\n3,4,ok\n":         "line 2: a quotation mark is not closed",
	"a;b;note\n1,5;2;x\n2.5;3;y\n":           "mix points and commas",
	"day\ta\tb\nMon\t1,234\t2\nTue\t5\t3\n":  "ambiguous",
	"a (min),b\n20,1\n1 h,2\n":               `line 3: "1 h" under "a (min)" is not in "min"`,
	"day,a,b\nMon,1,2\nTotal,1,2\n":          `line 3: a row of "Total" is not a sample`,
	"a,b,yield\n1,2,\n3,4,\n":                `line 2: "yield" is empty`,
	"name,a\nfoo,1\n":                        "there are no samples",
	"a,b\n1,2\n3,1e999\n":                    "line 3: \"1e999\" is too large",
}

func TestDamagedLogsAreRefused(t *testing.T) {
	for text, says := range damagedLogs {
		if got, err := guessed(text, Wanted{}); err == nil || !strings.Contains(err.Error(), says) {
			t.Errorf("%q: got %s, %v; want …%s…", text, got, err, says)
		}
	}
	if _, err := guessed(ovenLog, Wanted{Inputs: make([]string, 3)}); err == nil || !strings.Contains(err.Error(), "found 3 columns of numbers") {
		t.Errorf("too few columns: %v", err)
	}
}

func TestFindAndRanges(t *testing.T) {
	sheet, err := ReadSheet([]byte(ovenLog))
	if err != nil {
		t.Fatal(err)
	}
	for name, want := range map[string]string{"Yield (%)": "3", "time": "2", "temp": "1", "5": "4", "t": "could be any of", "heat": `the columns are "Date", `} {
		if got := fmt.Sprint(sheet.Find(name)); got != want+" <nil>" && (len(want) == 1 || !strings.Contains(got, want)) {
			t.Errorf("%s: got %s, want %s", name, got, want)
		}
	}
	if c := sheet.Columns[1]; !c.Numeric || c.Min != 180 || c.Max != 240 || sheet.Columns[0].Numeric {
		t.Errorf("columns: %+v", sheet.Columns)
	}
	for _, choice := range []Choice{{}, {Inputs: []int{1}, Output: 1}, {Inputs: []int{1}, Output: 5}, {Inputs: []int{0}, Output: 3}} {
		if _, err := sheet.Rows(choice); err == nil {
			t.Errorf("%+v was read", choice)
		}
	}
}

func TestAHeaderAloneIsALog(t *testing.T) {
	for _, text := range []string{"Date,temp,time,yield,Notes", "Oven 2\ntemp;time;yield\n°C;min;%\n", "temp\ttime\tyield\n"} {
		sheet, err := ReadLog([]byte(text))
		if err != nil {
			t.Fatalf("%q: %v", text, err)
		}
		choice, err := sheet.Guess(Wanted{})
		if err != nil || len(choice.Inputs) != 2 || sheet.Columns[choice.Inputs[1]].Name != "time" || sheet.Columns[choice.Output].Name != "yield" {
			t.Errorf("%q: %+v, %v", text, choice, err)
		}
	}
	if sheet, err := ReadLog([]byte("temp,yield\n180,6l.5\n")); err == nil {
		t.Errorf("a damaged row was taken for a header: %+v", sheet.Columns)
	}
}

func TestRowsKeepTheirTimes(t *testing.T) {
	for text, want := range map[string]string{
		"time,y,timestamp\n20,1,\n25,2,2026-03-01T23:59:59.500+01:00\n30,3,2026-03-01T23:00:01Z\n": "- 0 1.5",
		"when,time,y\n2026-03-01 10:00,20,1\n2026-03-02 10:01,25,2\n":                              "0 86460",
		"time,y,timestamp\n20,1,7\n25,2,9.5\n":                                                     "7 9.5",
		"date,time,y\n2026-03-01,20,1\n":                                                           "-",
	} {
		sheet, _ := ReadSheet([]byte(text))
		choice, _ := sheet.Guess(Wanted{})
		rows, err := sheet.Rows(choice)
		var got []string
		for _, row := range rows {
			if got = append(got, "-"); row.Time != nil {
				got[len(got)-1] = fmt.Sprint(*row.Time)
			}
		}
		if err != nil || strings.Join(got, " ") != want || len(rows[0].Theta) != 1 || rows[0].Theta[0] != 20 {
			t.Errorf("%q: times %v in %v, %v", text, got, rows, err)
		}
	}
}

func TestAddedCellsReadBack(t *testing.T) {
	for _, text := range []string{"a,b\n", "a;b\n", "a;b\n1.5;2\n", "a\tb\n1,5\t2\n", "a,b\n\"1,5\",2\n"} {
		sheet, _ := ReadLog([]byte(text))
		layout := sheet.Layout()
		for _, v := range []float64{1.234, -1e-7, 2e6, 0.1 + 0.2, 1.5e22} {
			grown := text + layout.Cell(v) + string(layout.Separator) + "1\n"
			if rows, err := ReadTable([]byte(grown), 2); err != nil || rows[len(rows)-1][0] != v {
				t.Errorf("%q: %v, %v", grown, rows, err)
			}
		}
	}
}

func TestTypedNumbers(t *testing.T) {
	for _, c := range []struct {
		text  string
		count int
		want  string
	}{
		{" 69,5\r", 1, "[69.5]"}, {"69,5", 2, "[69 5]"}, {"69,5 0,3", 2, "[69.5 0.3]"}, {"69.5,−3e-1", 2, "[69.5 -0.3]"}, {"1, 2", 2, "[1 2]"},
		{"1, 2", 1, "has 2 numbers, not 1"}, {"6o.5", 1, "is not a number"}, {"1,234", 1, "ambiguous"}, {"", 1, "has 0 numbers"},
	} {
		if got := fmt.Sprint(ReadNumbers(c.text, c.count)); !strings.Contains(got, c.want) {
			t.Errorf("%q: %s, want %s", c.text, got, c.want)
		}
	}
}

// The line that is too long would be the fault if reading went on to it.
func TestReadingStopsAtTheRowLimit(t *testing.T) {
	text := strings.Repeat("1,2,3\n", MaxRows+2*mostTitles) + strings.Repeat("1,", MaxLineBytes)
	if _, err := ReadSheet([]byte(text)); err != errTooManyRows {
		t.Error(err)
	}
}

// FuzzSheet checks that a log gives finite rows of the chosen width, or an *Error.
func FuzzSheet(f *testing.F) {
	for _, c := range logs {
		f.Add([]byte(c.text), uint8(len(c.wanted.Inputs)))
	}
	for text := range damagedLogs {
		f.Add([]byte(text), uint8(0))
	}
	f.Fuzz(func(t *testing.T, data []byte, shape uint8) {
		var choice Choice
		var rows []Row
		sheet, err := ReadSheet(data)
		if err == nil {
			choice, err = sheet.Guess(Wanted{Inputs: make([]string, shape%4), Constrained: make([]string, shape/4%2)})
		}
		if err == nil {
			rows, err = sheet.Rows(choice)
		}
		if _, ok := errors.AsType[*Error](err); err != nil && !ok || err == nil && len(rows) == 0 {
			t.Fatalf("%d rows, %#v", len(rows), err)
		}
		for _, row := range rows {
			if len(row.Theta) != len(choice.Inputs) || slices.ContainsFunc(append(row.Theta, row.Y), func(x float64) bool { return math.IsNaN(x - x) }) {
				t.Fatalf("row %+v for %+v", row, choice)
			}
		}
	})
}
