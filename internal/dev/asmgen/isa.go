package main

import (
	"math"

	"github.com/mmcloughlin/avo/attr"
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// lanes is the number of points that a kernel handles in one call.
const lanes = 8

// An isa emits vector code for AVX-512, or for AVX2 in two halves.
type isa struct {
	*build.Context
	wide  bool
	frame *frame
}

// either returns the first for AVX-512, and the second for AVX2.
func either[T any](v isa, wide, narrow T) T {
	if v.wide {
		return wide
	}
	return narrow
}

// begin opens the function named name plus the instruction set. [assembly] closes it.
func (v isa) begin(name, signature string) {
	v.Function(name + either(v, "AVX512", "AVX2"))
	v.Attributes(attr.NOSPLIT)
	v.SignatureExpr(signature)
}

// halves returns the byte offsets of the vectors that make up the lanes.
func (v isa) halves() []int { return either(v, []int{0}, []int{0, 32}) }

func (v isa) vector() reg.VecVirtual { return either(v, v.ZMM, v.YMM)() }

func (v isa) param(name string) reg.Register { return v.Load(v.Param(name), v.GP64()) }

// base and length load the two parts of a parameter that is a slice.
func (v isa) base(name string) reg.Register   { return v.Load(v.Param(name).Base(), v.GP64()) }
func (v isa) length(name string) reg.Register { return v.Load(v.Param(name).Len(), v.GP64()) }

// repeat counts down, and jumps back until the count is 0.
func (v isa) repeat(count reg.Register, label string) {
	v.DECQ(count)
	v.JNZ(operand.LabelRef(label))
}

// stride adds step to an offset, compares it with the limit, and jumps back on that condition.
func (v isa) stride(offset reg.Register, step operand.U32, jump func(operand.Op), limit reg.Register, label string) {
	v.ADDQ(step, offset)
	v.CMPQ(offset, limit)
	jump(operand.LabelRef(label))
}

func (v isa) copyOf(r reg.Register) reg.Register {
	c := v.GP64()
	v.MOVQ(r, c)
	return c
}

func (v isa) zero() reg.VecVirtual {
	x := v.vector()
	v.VXORPD(x, x, x)
	return x
}

func (v isa) load(from operand.Op) reg.VecVirtual {
	x := v.vector()
	v.VMOVUPD(from, x)
	return x
}

func (v isa) broadcast(from operand.Op) reg.VecVirtual {
	x := v.vector()
	v.VBROADCASTSD(from, x)
	return x
}

func (v isa) bits(pattern uint64) reg.VecVirtual {
	r := v.GP64()
	v.MOVQ(operand.U64(pattern), r)
	return v.spread(r)
}

// spread puts a word in every lane.
func (v isa) spread(r reg.Register) reg.VecVirtual {
	x := v.XMM()
	v.VMOVQ(r, x)
	return v.broadcast(x)
}

func (v isa) float(x float64) reg.VecVirtual { return v.bits(math.Float64bits(x)) }

// A frame is the stack space of a kernel. Go aligns it to 8 bytes only, and a
// vector that is not aligned to its size takes twice as long to load.
type frame struct {
	base reg.Register
	used int
}

// local reserves space for vectors of AVX2. The first call must be on every path to a later one.
func (v isa) local(vectors int) operand.Mem {
	f := v.frame
	if f.base == nil {
		f.base = v.GP64()
		v.LEAQ(v.AllocLocal(ymmSize).Offset(ymmSize-1), f.base)
		v.ANDQ(operand.I8(-ymmSize), f.base)
	}
	v.AllocLocal(vectors * ymmSize)
	f.used += vectors
	return at(f.base, (f.used-vectors)*ymmSize)
}

// keep moves a vector of AVX2 to the stack.
func (v isa) keep(x operand.Op) operand.Mem {
	slot := v.local(1)
	v.VMOVUPD(x, slot)
	return slot
}

// spare keeps x in a register if there are 32, and on the stack otherwise.
func (v isa) spare(x reg.VecVirtual) operand.Op {
	if v.wide {
		return x
	}
	return v.keep(x)
}

// apply returns a new vector that holds a op b.
func (v isa) apply(op func(...operand.Op), a, b operand.Op) reg.VecVirtual {
	x := v.vector()
	op(b, a, x)
	return x
}

func at(base reg.Register, offset int) operand.Mem { return operand.Mem{Base: base, Disp: offset} }
