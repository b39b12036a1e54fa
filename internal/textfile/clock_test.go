package textfile

import (
	"math/rand/v2"
	"testing"
	"time"
)

func TestInstantsAreReadAsPackageTimeWritesThem(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 500 {
		instant := time.Unix(random.Int64N(1e10), random.Int64N(1e9)).In(time.FixedZone("", 900*(random.IntN(97)-48)))
		for _, layout := range []string{time.RFC3339, time.RFC3339Nano, time.DateTime, "2006-01-02T15:04", "2006-01-02 15:04:05,000", "2006-01-02 3:04"} {
			text := instant.Format(layout)
			want, _ := time.Parse(layout, text)
			if got, ok := readInstant(text); !ok || !got.Equal(want) {
				t.Fatalf("%s is read as %v, %v", text, got, ok)
			}
		}
	}
	for _, text := range []string{"", "2026", "2026-03-02", "2026-02-30 10:00", "2026-00-02 10:00", "2026-03-02 24:00", "2026-03-02 10:60", "2026-03-02 10:00:0", "2026-03-02 10:00:00.", "2026-03-02 10:00:00+01:0", "2026-03-02 10:00 pm", "02/03/2026 10:00"} {
		if got, ok := readInstant(text); ok {
			t.Errorf("%q is read as %v", text, got)
		}
	}
}
