package csvfile

import (
	"encoding/csv"
	"math"
	"reflect"
	"strings"
	"testing"
)

func TestCellsAreReadAgainAsTheyWere(t *testing.T) {
	rows := [][]string{{`Time, "hot"`, "a;b", "# 1", " pad", "two\nlines"}, {Text("=1+1"), Text("plain"), Number(-0.1), Number(math.NaN()), Number(1e-7)}}
	var text strings.Builder
	if err := Write(&text, rows); err != nil {
		t.Fatal(err)
	}
	if want := "\"Time, \"\"hot\"\"\",\"a;b\",\"# 1\",\" pad\",\"two\nlines\"\n'=1+1,plain,-0.1,,1e-07\n"; text.String() != want {
		t.Errorf("got %q, want %q", &text, want)
	}
	if read, err := csv.NewReader(strings.NewReader(text.String())).ReadAll(); err != nil || !reflect.DeepEqual(read, rows) {
		t.Errorf("read %q, %v", read, err)
	}
}

func TestOnlyMoreThanASCIIIsMarked(t *testing.T) {
	if plain, marked := ForExcel("T (K)\n"), ForExcel("T (°C)\n"); plain != "T (K)\n" || marked != "\ufeffT (°C)\n" {
		t.Errorf("got %q and %q", plain, marked)
	}
}
