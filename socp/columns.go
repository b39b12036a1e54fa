package socp

import "gonum.org/v1/gonum/floats"

// The cache of whole Gram columns holds the support and some to spare. It takes
// more, up to cachedColumns, while that costs under cheapEntries entries, and
// never more than mostEntries.
const (
	spareColumns  = 16
	cachedColumns = 256
	cheapEntries  = 1 << 20
	mostEntries   = 1 << 24
)

type cachedColumn struct {
	index, used int
	entries     []float64
}

// columnCache keeps the most recently used columns of the Gram matrix.
type columnCache struct {
	columns []cachedColumn
	slot    map[int]int // by index
	clock   int
}

// wholeColumn returns column j of the Gram matrix. It stays valid for the next
// spareColumns calls.
func (s *Solver) wholeColumn(j int) []float64 {
	c := &s.cache
	c.clock++
	if slot, ok := c.slot[j]; ok {
		c.columns[slot].used = c.clock
		return c.columns[slot].entries
	}
	n := len(s.problem.Y)
	capacity := min(mostEntries/n, max(len(s.members)+spareColumns, min(cachedColumns, cheapEntries/n)))
	slot := c.vacate(capacity, n)
	column := &c.columns[slot]
	column.index, column.used, c.slot[j] = j, c.clock, slot
	if gram, ok := s.problem.Gram.(columnGram); ok {
		gram.Column(column.entries, j)
	} else {
		for i := range column.entries {
			column.entries[i] = s.problem.Gram.At(i, j)
		}
		s.pool.volume += floats.Norm(column.entries, 1)
	}
	s.work += gramWork * float64(n)
	return column.entries
}

// vacate returns a free slot for a column of n entries.
func (c *columnCache) vacate(capacity, n int) int {
	if c.slot == nil {
		c.slot = map[int]int{}
	}
	if len(c.columns) < capacity {
		c.columns = append(c.columns, cachedColumn{entries: make([]float64, n)})
		return len(c.columns) - 1
	}
	oldest := 0
	for slot, column := range c.columns {
		if column.used < c.columns[oldest].used {
			oldest = slot
		}
	}
	delete(c.slot, c.columns[oldest].index)
	return oldest
}
