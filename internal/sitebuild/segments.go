package sitebuild

import (
	"cmp"
	"encoding/binary"
	"errors"
	"slices"
)

// The parts of WebAssembly's binary format that joinSegments reads.
const (
	headerSize                    = 8
	dataSection, dataCountSection = 11, 12
	activeSegment                 = 0x00
	i32Const, endOpcode           = 0x41, 0x0b
)

// widestGap is the most zeros that are written out to join two segments.
const widestGap = 4096

var errUnknownLayout = errors.New("the module's data is not laid out as Go's linker does it")

type segment struct {
	address uint64
	content []byte
}

// joinSegments returns a module that fills its memory alike, from a few long segments. Go's linker
// cuts the data at each run of zeros, and their 100,000 addresses compress far worse than the zeros do.
func joinSegments(module []byte) ([]byte, error) {
	r := reader{rest: module}
	joined := slices.Clone(r.take(headerSize))
	for len(r.rest) > 0 && !r.failed {
		id := r.number()
		content := r.take(r.number())
		if id == dataSection {
			segments, ok := readSegments(content)
			content, r.failed = writeSegments(segments), r.failed || !ok
		}
		r.failed = r.failed || id == dataCountSection
		joined = append(binary.AppendUvarint(append(joined, byte(id)), uint64(len(content))), content...)
	}
	if r.failed {
		return nil, errUnknownLayout
	}
	return joined, nil
}

// readSegments returns them in order, with near ones joined.
func readSegments(section []byte) (joined []segment, ok bool) {
	r := reader{rest: section}
	var all []segment
	for count := r.number(); count > 0 && !r.failed; count-- {
		r.expect(activeSegment, i32Const)
		address := r.number() // signed, but never negative
		r.expect(endOpcode)
		all = append(all, segment{address, r.take(r.number())})
	}
	slices.SortFunc(all, func(a, b segment) int { return cmp.Compare(a.address, b.address) })
	filled := uint64(0)
	for _, s := range all {
		if s.address < filled {
			return nil, false
		}
		if len(joined) == 0 || s.address-filled > widestGap {
			joined, filled = append(joined, segment{address: s.address}), s.address
		}
		last := &joined[len(joined)-1]
		last.content = append(append(last.content, make([]byte, s.address-filled)...), s.content...)
		filled = s.address + uint64(len(s.content))
	}
	return joined, !r.failed && len(r.rest) == 0
}

func writeSegments(segments []segment) []byte {
	section := binary.AppendUvarint(nil, uint64(len(segments)))
	for _, s := range segments {
		section = binary.AppendUvarint(append(section, activeSegment, i32Const), s.address)
		if last := len(section) - 1; section[last]&0x40 != 0 { // which would read as a minus sign
			section[last] |= 0x80
			section = append(section, 0)
		}
		section = append(binary.AppendUvarint(append(section, endOpcode), uint64(len(s.content))), s.content...)
	}
	return section
}

// A reader takes bytes and LEB128 numbers from the front, and notes when it cannot.
type reader struct {
	rest   []byte
	failed bool
}

func (r *reader) take(count uint64) (taken []byte) {
	if r.failed = r.failed || count > uint64(len(r.rest)); !r.failed {
		taken, r.rest = r.rest[:count], r.rest[count:]
	}
	return taken
}

func (r *reader) number() uint64 {
	value, size := binary.Uvarint(r.rest)
	r.failed = r.failed || size <= 0
	r.take(uint64(max(size, 0)))
	return value
}

func (r *reader) expect(wanted ...byte) {
	if !slices.Equal(r.take(uint64(len(wanted))), wanted) {
		r.failed = true
	}
}
