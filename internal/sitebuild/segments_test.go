package sitebuild

import "testing"

func TestSegmentsAreJoinedAcrossShortGapsAlone(t *testing.T) {
	const header, other = "\x00asm\x01\x00\x00\x00", "\x00\x02\x01x"
	module := func(data string) []byte { return []byte(header + "\x0b" + string(rune(len(data))) + data + other) }
	// At 68, 64 and 16,384. The first two need a second byte, or they would be negative.
	const later, earlier, far = "\x00\x41\xc4\x00\x0b\x01c", "\x00\x41\xc0\x00\x0b\x02ab", "\x00\x41\x80\x80\x01\x0b\x01d"
	joined, err := joinSegments(module("\x03" + later + earlier + far))
	if want := module("\x02\x00\x41\xc0\x00\x0b\x05ab\x00\x00c" + far); err != nil || string(joined) != string(want) {
		t.Errorf("got %q, %v", joined, err)
	}
	for name, odd := range map[string][]byte{"overlapping": module("\x02" + earlier + earlier), "passive": module("\x01\x01\x01a"), "cut short": module("\x01" + far)[:14]} {
		if _, err := joinSegments(odd); err == nil {
			t.Errorf("a module that is %s was taken", name)
		}
	}
}
