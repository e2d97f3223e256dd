package main

import (
	"fmt"
	"math"

	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

const (
	imagOffset = 8 * lanes      // of the imaginary parts in a Limb
	limbSize   = 2 * imagOffset // of a Limb
)

// A limbUnit multiplies 52-bit limbs. AVX-512 has instructions for that. AVX2
// uses doubles, rounding toward zero: x·y + 2^104 has the high half of the
// product as its mantissa, and taking that away exactly leaves the low half.
// The exponent fields add up to a known bias.
type limbUnit struct {
	isa
	real                              bool // the two parts are unrelated real numbers
	mask, two52, two104, offset, bias operand.Op
	signs                             [3]operand.Op // Re y < 0, Im y < 0, Im y ≥ 0
}

func newLimbUnit(v isa, negative operand.Mem) *limbUnit {
	u := &limbUnit{isa: v}
	if v.wide {
		for i := range 2 {
			u.signs[i] = v.K()
			v.VPMOVQ2M(v.load(negative.Offset(i*imagOffset)), u.signs[i])
		}
		u.signs[2] = v.K()
		v.KNOTB(u.signs[1], u.signs[2])
		return u
	}
	u.mask = v.spare(v.bits(1<<52 - 1))
	u.two52 = v.spare(v.float(0x1p52))
	u.two104 = v.spare(v.float(0x1p104))
	u.offset = v.spare(v.float(0x1p104 + 0x1p52))
	u.bias = v.spare(v.bits(math.Float64bits(0x1p104) + math.Float64bits(0x1p52)))
	u.signs[0], u.signs[1] = negative, negative.Offset(imagOffset)
	u.signs[2] = v.spare(v.apply(v.VXORPD, v.bits(math.MaxUint64), u.signs[1]))
	return u
}

// roundTowardZero opens a kernel that multiplies limbs in doubles, and returns what closes it.
func (v isa) roundTowardZero() (restore func()) {
	v.Attributes(0) // the frame is too large to go without a check of the stack
	saved, mode := v.local(1), v.GP32()
	v.VSTMXCSR(saved)
	v.MOVL(saved, mode)
	v.ORL(operand.U32(0x6000), mode)
	v.MOVL(mode, saved.Offset(4))
	v.VLDMXCSR(saved.Offset(4))
	return func() { v.VLDMXCSR(saved) }
}

// factor loads the low 52 bits of each lane in the form that multiplies.
func (u *limbUnit) factor(from operand.Mem) reg.VecVirtual { return u.asFactor(u.load(from)) }

func (u *limbUnit) asFactor(x reg.VecVirtual) reg.VecVirtual {
	if !u.wide {
		u.VANDPD(u.mask, x, x)
		u.VORPD(u.two52, x, x)
		u.VSUBPD(u.two52, x, x)
	}
	return x
}

func (u *limbUnit) factors(limb reg.Register) limbParts {
	return limbParts{u.factor(at(limb, 0)), u.factor(at(limb, imagOffset))}
}

// column adds the high half of y·below to high and the low half of y·above to
// low. On AVX2 the two must be one register.
func (u *limbUnit) column(high, low, y, below, above reg.VecVirtual) {
	if u.wide {
		u.VPMADD52HUQ(y, below, high)
		u.VPMADD52LUQ(y, above, low)
		return
	}
	t := u.load(u.two104)
	u.VFMADD231PD(y, below, t)
	u.VPADDQ(t, high, high)
	u.VMOVUPD(u.two104, t)
	u.VFMADD231PD(y, above, t)
	rest := u.apply(u.VSUBPD, u.load(u.offset), t)
	u.VFMADD231PD(y, above, rest)
	u.VPSUBQ(u.bias, rest, rest)
	u.VPADDQ(rest, low, low)
}

// addSigned adds x to sum, or subtracts it in the lanes that sign selects.
func (u *limbUnit) addSigned(sum, x reg.VecVirtual, sign operand.Op) {
	if u.wide {
		u.VPSUBQ(x, u.zero(), sign, x)
	} else {
		u.VXORPD(sign, x, x)
		u.VPSUBQ(sign, x, x)
	}
	u.VPADDQ(x, sum, sum)
}

// carry shifts a signed lane right by 52 bits.
func (u *limbUnit) carry(x, to reg.VecVirtual) {
	if u.wide {
		u.VPSRAQ(operand.U8(52), x, to)
		return
	}
	sign := u.negative(x)
	u.VPSLLQ(operand.U8(12), sign, sign)
	u.VPSRLQ(operand.U8(52), x, to)
	u.VORPD(sign, to, to)
}

// signOf returns all ones in the lanes whose limb has bit 51 set.
func (u *limbUnit) signOf(limb operand.Mem) reg.VecVirtual {
	x := u.load(limb)
	u.VPSLLQ(operand.U8(12), x, x)
	u.VPSRLQ(operand.U8(63), x, x)
	return u.apply(u.VPSUBQ, u.zero(), x)
}

// A share is product i, as it enters a part with a sign.
type share struct {
	i    int
	sign operand.Op
}

func (u *limbUnit) shares(part int) []share {
	if u.real {
		return []share{{3 * part, u.signs[part]}}
	}
	return []share{{part, u.signs[0]}, {3 - part, u.signs[2-part]}}
}

// digit loads the part of a coefficient that goes into a part of the sum.
func (u *limbUnit) digit(coefficient reg.Register, part int) reg.VecVirtual {
	if u.real {
		part = 0
	}
	return u.broadcast(at(coefficient, 8*part))
}

// finish combines the products Re y·Re x, Re y·Im x, Im y·Re x and Im y·Im x
// of one column with the coefficient and the carries, and stores the limb.
func (u *limbUnit) finish(p [4]reg.VecVirtual, carries limbParts, coefficient, limb reg.Register) {
	for part := range 2 {
		sum := u.digit(coefficient, part)
		for _, s := range u.shares(part) {
			u.addSigned(sum, p[s.i], s.sign)
		}
		u.VPADDQ(carries[part], sum, sum)
		u.VMOVUPD(sum, at(limb, part*imagOffset))
		u.carry(sum, carries[part])
	}
}

func hornerShort(v isa) { horner(v, "hornerShort", true, false) }
func hornerLong(v isa)  { horner(v, "hornerLong", false, false) }
func hornerReal(v isa)  { horner(v, "hornerReal", true, true) }

// horner emits the kernel described at kernel.Horner. The short form takes
// points of one limb.
func horner(v isa, name string, short, isReal bool) {
	v.begin(name, "func(acc, point []uint64, negative *uint64, coefficients []int64, stride, steps int)")
	if !v.wide {
		defer v.roundTowardZero()()
	}
	for _, half := range v.halves() {
		hornerSteps(v, half, short, isReal)
	}
}

func hornerSteps(v isa, half int, short, isReal bool) {
	label := func(name string) string { return fmt.Sprint(name, half) }
	acc, point, row, steps := v.base("acc"), v.base("point"), v.base("coefficients"), v.param("steps")
	v.ADDQ(operand.U8(half), acc)
	v.ADDQ(operand.U8(half), point)
	u := newLimbUnit(v, at(v.param("negative"), half))
	u.real = isReal
	end := v.length("acc")
	v.SHLQ(operand.U8(7), end)
	v.ADDQ(acc, end)
	var y, below limbParts
	if short {
		y = u.factors(point)
	}
	var lean *leanUnit
	if short && !v.wide {
		lean = newLeanUnit(u, y)
	}

	v.Label(label("step"))
	var signs [2]operand.Op
	for part := range 2 {
		// The limb above the top. For a short point the sign extension there
		// corrects the top limb; a long point is corrected column by column.
		sign := u.signOf(at(end, part*imagOffset-limbSize))
		if !short {
			signs[part], sign = v.spare(sign), v.zero()
		}
		v.VMOVUPD(sign, at(end, part*imagOffset))
	}
	limb, coefficient := v.copyOf(acc), v.copyOf(row)
	if lean != nil {
		lean.column(limb, coefficient, label("limb"))
	} else {
		carries := limbParts{v.zero(), v.zero()}
		if short {
			below = u.factors(limb)
		}
		v.Label(label("limb"))
		var p [4]reg.VecVirtual
		for i := range p {
			if u.needs(i) {
				p[i] = v.zero()
			}
		}
		if short {
			u.columns(p, p, y, below, limb)
		} else {
			u.longColumn(p, limb, end, point, signs, label)
		}
		u.finish(p, carries, coefficient, limb)
	}
	v.ADDQ(operand.U8(16), coefficient)
	v.stride(limb, limbSize, v.JB, end, label("limb"))

	stride := v.param("stride")
	v.SHLQ(operand.U8(4), stride)
	v.ADDQ(stride, row)
	v.repeat(steps, label("step"))
}

// needs reports whether product i of the four is used.
func (u *limbUnit) needs(i int) bool { return !u.real || i%3 == 0 }

// columns adds the four products of one limb of the point, and moves below up
// to the limb after limb.
func (u *limbUnit) columns(high, low [4]reg.VecVirtual, y, below limbParts, limb reg.Register) {
	for part := range 2 {
		above := u.factor(at(limb, limbSize+part*imagOffset))
		for i := part; i < len(high); i += 2 {
			if u.needs(i) {
				u.column(high[i], low[i], y[i/2], below[part], above)
			}
		}
		u.VMOVUPD(above, below[part])
	}
}

// longColumn sums one column over the limbs of the point.
func (u *limbUnit) longColumn(p [4]reg.VecVirtual, limb, end, point reg.Register, signs [2]operand.Op, label func(string) string) {
	low := p
	if u.wide { // eight chains keep both multipliers busy
		low = [4]reg.VecVirtual{u.zero(), u.zero(), u.zero(), u.zero()}
	}
	source, digit, stop := u.copyOf(limb), u.copyOf(point), u.length("point")
	u.SHLQ(operand.U8(7), stop)
	u.ADDQ(limb, stop)
	u.CMPQ(stop, end)
	u.CMOVQHI(end, stop)
	below := u.factors(limb)

	u.Label(label("digit"))
	u.columns(p, low, u.factors(digit), below, source)
	u.ADDQ(operand.U32(limbSize), digit)
	u.stride(source, limbSize, u.JB, stop, label("digit"))

	u.CMPQ(source, end)
	u.JB(operand.LabelRef(label("summed")))
	for i := range p {
		last := u.load(at(digit, i/2*imagOffset-limbSize))
		u.VPSUBQ(u.apply(u.VANDPD, last, signs[i%2]), p[i], p[i])
	}
	u.Label(label("summed"))
	if u.wide {
		for i := range p {
			u.VPADDQ(low[i], p[i], p[i])
		}
	}
}
