package formula

import (
	"math"
	"slices"
)

type operation uint8

const (
	add operation = iota
	subtract
	multiply
	divide
	negate
	call // call + i applies functions[i]
)

// An instruction sets register to from registers a and b.
type instruction struct {
	op       operation
	to, a, b int32
}

func execute(code []instruction, r []float64) {
	for i := range code {
		c := &code[i]
		a, b := r[c.a], r[c.b]
		switch c.op {
		case multiply:
			a *= b
		case add:
			a += b
		case subtract:
			a -= b
		case divide:
			a /= b
		case negate:
			a = -a
		default:
			if f := &functions[c.op-call]; f.unary != nil {
				a = f.unary(a)
			} else {
				a = f.binary(a, b)
			}
		}
		r[c.to] = a
	}
}

// A dependence says how often a register changes.
type dependence uint8

const (
	onNothing dependence = iota
	onInputs
	onStates
)

// A builder emits a Program, folding constants and sharing repeated terms.
type builder struct {
	Program
	names         []string // of the inputs, then the states
	constantNames []string
	values        map[string]float64 // by those names
	depends       []dependence
	emitted       map[instruction]int32
	constants     map[uint64]int32
}

func newBuilder(v Variables) *builder {
	inputs, states := len(v.Inputs), len(v.States)
	b := &builder{names: slices.Concat(v.Inputs, v.States), emitted: map[instruction]int32{}, constants: map[uint64]int32{}}
	b.inputs, b.states = inputs, states
	b.constantNames, b.values = v.constantNames(), v.Constants
	for range inputs {
		b.register(0, onInputs)
	}
	for range states {
		b.register(0, onStates)
	}
	return b
}

func (b *builder) register(value float64, d dependence) int32 {
	b.registers = append(b.registers, value)
	b.depends = append(b.depends, d)
	return int32(len(b.registers) - 1)
}

func (b *builder) constant(value float64) int32 {
	r, ok := b.constants[math.Float64bits(value)]
	if !ok {
		r = b.register(value, onNothing)
		b.constants[math.Float64bits(value)] = r
	}
	return r
}

// emit returns the register of op applied to x and y. A unary op takes x twice.
func (b *builder) emit(op operation, x, y int32) int32 {
	c := instruction{op: op, a: x, b: y}
	if r, ok := b.emitted[c]; ok {
		return r
	}
	d := max(b.depends[x], b.depends[y])
	r := b.register(0, d)
	b.emitted[c] = r
	c.to = r
	switch d {
	case onNothing:
		execute([]instruction{c}, b.registers)
	case onInputs:
		b.onInput = append(b.onInput, c)
	case onStates:
		b.onState = append(b.onState, c)
	}
	return r
}

// power returns the register of x^y. Small whole powers become products, which
// are many times quicker than math.Pow.
func (b *builder) power(x, y int32) int32 {
	if n := b.registers[y]; b.depends[y] == onNothing && n >= 1 && n <= 16 && n == math.Trunc(n) {
		return b.wholePower(x, int(n))
	}
	return b.emit(call+pow, x, y)
}

func (b *builder) wholePower(x int32, n int) int32 {
	if n == 1 {
		return x
	}
	half := b.wholePower(x, n/2)
	square := b.emit(multiply, half, half)
	if n%2 == 1 {
		return b.emit(multiply, square, x)
	}
	return square
}
