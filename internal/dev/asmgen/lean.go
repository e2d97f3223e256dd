package main

import (
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// A leanUnit is a limbUnit for AVX2 and points of one limb, in 34 operations a column.
//
// A limb x stays 2^52 + x, and the constants take away y·2^52: all are multiples of 2^52
// below 2^105, and so exact. A high half waits in its register for the next column. A
// sign is an exclusive or, and a carry a logical shift of the sum plus 2^63. What these
// leave over is the same in each column, and one constant makes up for it.
type leanUnit struct {
	*limbUnit
	y         limbParts
	high, low [2]operand.Op // 2^104 and the offset, less y·2^52
	constant  [2]operand.Op
	noCarry   operand.Op
}

func newLeanUnit(unit *limbUnit, y limbParts) *leanUnit {
	u := &leanUnit{limbUnit: unit, y: y, noCarry: unit.spare(unit.bits(1 << 11))}
	for part := range 2 {
		excess := u.apply(u.VMULPD, y[part], u.two52)
		u.high[part] = u.spare(u.apply(u.VSUBPD, u.load(u.two104), excess))
		u.low[part] = u.spare(u.apply(u.VSUBPD, u.load(u.offset), excess))
		constant := u.bits(1<<63 - 1<<11)
		for _, s := range u.shares(part) {
			u.VPSUBQ(u.apply(u.VXORPD, u.load(u.bias), s.sign), constant, constant)
		}
		u.constant[part] = u.spare(constant)
	}
	return u
}

// biased loads both parts of a limb, plus 2^52.
func (u *leanUnit) biased(limb reg.Register, offset int) (x limbParts) {
	for part := range x {
		x[part] = u.load(at(limb, offset+part*imagOffset))
		u.VANDPD(u.mask, x[part], x[part])
		u.VORPD(u.two52, x[part], x[part])
	}
	return x
}

// column starts a step, and emits its loop up to the storing of a limb.
func (u *leanUnit) column(limb, coefficient reg.Register, label string) {
	var highs [4]reg.VecVirtual
	multiply := func(i int, x limbParts) {
		u.VMOVUPD(u.high[i/2], highs[i])
		u.VFMADD231PD(u.y[i/2], x[i%2], highs[i])
	}
	x := u.biased(limb, 0)
	for i := range highs {
		if u.needs(i) {
			highs[i] = u.vector()
			multiply(i, x)
		}
	}
	carries := limbParts{u.load(u.noCarry), u.load(u.noCarry)}

	u.Label(label)
	x = u.biased(limb, limbSize)
	for part := range 2 {
		sum := u.apply(u.VPADDQ, u.digit(coefficient, part), u.constant[part])
		for _, s := range u.shares(part) {
			product := u.load(highs[s.i])
			multiply(s.i, x)
			rest := u.apply(u.VSUBPD, u.load(u.low[s.i/2]), highs[s.i])
			u.VFMADD231PD(u.y[s.i/2], x[s.i%2], rest)
			u.VPADDQ(rest, product, product)
			u.VXORPD(s.sign, product, product)
			u.VPADDQ(product, sum, sum)
		}
		u.VPADDQ(carries[part], sum, sum)
		u.VMOVUPD(sum, at(limb, part*imagOffset))
		u.VPSRLQ(operand.U8(52), sum, carries[part])
	}
}
