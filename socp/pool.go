package socp

import (
	"math"
	"slices"
)

const (
	// A problem with at most smallProblem samples has them all in its pool.
	smallProblem = 128
	// A pool is pruned when it outgrows smallProblem + poolPerActive·support.
	poolPerActive = 4
	columnsAtOnce = 4 // allocated together
)

// candidate is a sample in the pool.
type candidate struct {
	index, place int // in the problem and in the pool
	y, delta     float64
	active       bool
	seen         int       // the pool's clock when it was admitted or last active
	entries      []float64 // its Gram entries with the pool, filled on demand
}

// pool holds the samples that have lately mattered. Pivots are chosen among
// them, and all samples are scanned only when none of them is violated, so the
// cost of a pivot does not grow with the problem.
type pool struct {
	gram       Gram
	candidates []*candidate
	clock      int
	// columns is set if the pool has every sample, in order, and gram can give their columns.
	columns columnGram
	spare   []float64 // room for some of those
	// volume sums the sizes of the Gram entries read, to notice one that is not finite.
	volume float64
}

func (p *pool) admit(problem *Problem, indices []int) {
	p.clock++
	block := make([]candidate, len(indices))
	p.candidates = slices.Grow(p.candidates, len(indices))
	for k, i := range indices {
		block[k] = candidate{index: i, place: len(p.candidates), y: problem.Y[i], delta: problem.Delta[i], seen: p.clock}
		p.candidates = append(p.candidates, &block[k])
	}
}

// admitAll fills the pool of a small problem. If columns can be read whole, a candidate is made
// only when it first matters, which few do.
func (p *pool) admitAll(problem *Problem) {
	p.candidates = make([]*candidate, len(problem.Y))
	if p.columns, _ = p.gram.(columnGram); p.columns == nil {
		for i := range p.candidates {
			p.sample(problem, i)
		}
	}
}

// sample returns a candidate of a small problem.
func (p *pool) sample(problem *Problem, i int) *candidate {
	if p.candidates[i] == nil {
		p.candidates[i] = &candidate{index: i, place: i, y: problem.Y[i], delta: problem.Delta[i]}
	}
	return p.candidates[i]
}

func (p *pool) release(c *candidate) {
	p.clock++
	c.active, c.seen = false, p.clock
}

// column returns the Gram entries of c with the pool, by place.
func (p *pool) column(c *candidate) []float64 {
	if len(c.entries) < len(p.candidates) {
		p.complete(c)
	}
	return c.entries
}

func (p *pool) complete(c *candidate) {
	known, n := len(c.entries), len(p.candidates)
	if p.columns != nil {
		if len(p.spare) < n {
			p.spare = make([]float64, columnsAtOnce*n)
		}
		c.entries, p.spare = p.spare[:n:n], p.spare[n:]
		p.columns.Column(c.entries, c.index)
		return
	}
	entries := slices.Grow(c.entries, n-known)[:n]
	for _, other := range p.candidates[known:] {
		if c.place < len(other.entries) {
			entries[other.place] = other.entries[c.place]
		} else {
			entries[other.place] = p.gram.At(other.index, c.index)
			p.volume += math.Abs(entries[other.place])
		}
	}
	c.entries = entries
}

// prune drops the older half of the inactive candidates of an overgrown pool.
func (p *pool) prune(support int) {
	if len(p.candidates) <= smallProblem+poolPerActive*support {
		return
	}
	ages := make([]int, 0, len(p.candidates))
	for _, c := range p.candidates {
		if !c.active {
			ages = append(ages, c.seen)
		}
	}
	slices.Sort(ages)
	median := ages[len(ages)/2]
	p.candidates = slices.DeleteFunc(p.candidates, func(c *candidate) bool {
		stale := !c.active && c.seen <= median
		if stale {
			c.entries = nil
		}
		return stale
	})
	for _, c := range p.candidates {
		kept := c.entries[:0]
		for _, other := range p.candidates {
			if other.place >= len(c.entries) {
				break
			}
			kept = append(kept, c.entries[other.place])
		}
		c.entries = kept
	}
	for place, c := range p.candidates {
		c.place = place
	}
}

func (p pool) clone() pool {
	p.candidates, p.spare = slices.Clone(p.candidates), nil
	for place, c := range p.candidates {
		if c != nil {
			copied := *c
			copied.entries = slices.Clone(c.entries)
			p.candidates[place] = &copied
		}
	}
	return p
}
