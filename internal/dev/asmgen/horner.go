package main

import (
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

const (
	imagOffset = 8 * lanes      // of the imaginary parts in a Limb
	limbSize   = 2 * imagOffset // of a Limb
)

// A limbUnit multiplies 52-bit limbs with the instructions that AVX-512 has for that.
type limbUnit struct {
	isa
	real  bool          // the two parts are unrelated real numbers
	signs [3]operand.Op // Re y < 0, Im y < 0, Im y ≥ 0
}

func newLimbUnit(v isa, negative operand.Mem, isReal bool) *limbUnit {
	u := &limbUnit{isa: v, real: isReal}
	for i := range 2 {
		u.signs[i] = v.K()
		v.VPMOVQ2M(v.load(negative.Offset(i*imagOffset)), u.signs[i])
	}
	u.signs[2] = v.K()
	v.KNOTB(u.signs[1], u.signs[2])
	return u
}

func (u *limbUnit) factors(limb reg.Register) limbParts {
	return limbParts{u.load(at(limb, 0)), u.load(at(limb, imagOffset))}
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
func (v isa) digit(coefficient reg.Register, part int, isReal bool) reg.VecVirtual {
	if isReal {
		part = 0
	}
	return v.broadcast(at(coefficient, 8*part))
}

// finish combines the products Re y·Re x, Re y·Im x, Im y·Re x and Im y·Im x
// of one column with the coefficient and the carries, and stores the limb.
func (u *limbUnit) finish(p [4]reg.VecVirtual, carries limbParts, coefficient, limb reg.Register) {
	for part := range 2 {
		sum := u.digit(coefficient, part, u.real)
		for _, s := range u.shares(part) {
			u.VPSUBQ(p[s.i], u.zero(), s.sign, p[s.i])
			u.VPADDQ(p[s.i], sum, sum)
		}
		u.VPADDQ(carries[part], sum, sum)
		u.VMOVUPD(sum, at(limb, part*imagOffset))
		u.VPSRAQ(operand.U8(52), sum, carries[part])
	}
}

func hornerShort(v isa) { horner(v, "hornerShort", true, false) }
func hornerLong(v isa)  { horner(v, "hornerLong", false, false) }
func hornerReal(v isa)  { horner(v, "hornerReal", true, true) }

// horner emits the kernel described at kernel.Horner. The short form takes
// points of one limb.
func horner(v isa, name string, short, isReal bool) {
	v.begin(name, "func(acc, point []uint64, negative *uint64, coefficients []int64, stride, steps int)")
	switch {
	case v.wide:
		wideHorner(v, short, isReal)
	case short:
		narrowHorner(v, isReal, (*hornerHalf).short)
	default:
		narrowHorner(v, isReal, (*hornerHalf).long)
	}
}

func wideHorner(v isa, short, isReal bool) {
	acc, point, row, steps := v.base("acc"), v.base("point"), v.base("coefficients"), v.param("steps")
	u := newLimbUnit(v, at(v.param("negative"), 0), isReal)
	end := v.length("acc")
	v.SHLQ(operand.U8(7), end)
	v.ADDQ(acc, end)
	var y, below limbParts
	if short {
		y = u.factors(point)
	}

	v.Label("step")
	var signs [2]operand.Op
	for part := range 2 {
		// The limb above the top. For a short point the sign extension there
		// corrects the top limb; a long point is corrected column by column.
		sign := u.signOf(at(end, part*imagOffset-limbSize))
		if !short {
			signs[part], sign = sign, v.zero()
		}
		v.VMOVUPD(sign, at(end, part*imagOffset))
	}
	limb, coefficient := v.copyOf(acc), v.copyOf(row)
	carries := limbParts{v.zero(), v.zero()}
	if short {
		below = u.factors(limb)
	}
	v.Label("limb")
	var p [4]reg.VecVirtual
	for i := range p {
		if u.needs(i) {
			p[i] = v.zero()
		}
	}
	if short {
		u.columns(p, p, y, below, limb)
	} else {
		u.longColumn(p, limb, end, point, signs)
	}
	u.finish(p, carries, coefficient, limb)
	v.ADDQ(operand.U8(16), coefficient)
	v.stride(limb, limbSize, v.JB, end, "limb")

	v.nextStep(row, steps, "step")
}

// nextStep moves on to the next coefficient, and jumps back if there is one.
func (v isa) nextStep(row, steps reg.Register, label string) {
	stride := v.param("stride")
	v.SHLQ(operand.U8(4), stride)
	v.ADDQ(stride, row)
	v.repeat(steps, label)
}

// needs reports whether product i of the four is used.
func (u *limbUnit) needs(i int) bool { return !u.real || i%3 == 0 }

// columns adds the four products of one limb of the point, and moves below up
// to the limb after limb.
func (u *limbUnit) columns(high, low [4]reg.VecVirtual, y, below limbParts, limb reg.Register) {
	for part := range 2 {
		above := u.load(at(limb, limbSize+part*imagOffset))
		for i := part; i < len(high); i += 2 {
			if u.needs(i) {
				u.VPMADD52HUQ(y[i/2], below[part], high[i])
				u.VPMADD52LUQ(y[i/2], above, low[i])
			}
		}
		u.VMOVUPD(above, below[part])
	}
}

// longColumn sums one column over the limbs of the point.
func (u *limbUnit) longColumn(p [4]reg.VecVirtual, limb, end, point reg.Register, signs [2]operand.Op) {
	low := [4]reg.VecVirtual{u.zero(), u.zero(), u.zero(), u.zero()} // eight chains keep both multipliers busy
	source, digit, stop := u.copyOf(limb), u.copyOf(point), u.length("point")
	u.SHLQ(operand.U8(7), stop)
	u.ADDQ(limb, stop)
	u.CMPQ(stop, end)
	u.CMOVQHI(end, stop)
	below := u.factors(limb)

	u.Label("digit")
	u.columns(p, low, u.factors(digit), below, source)
	u.ADDQ(operand.U32(limbSize), digit)
	u.stride(source, limbSize, u.JB, stop, "digit")

	u.CMPQ(source, end)
	u.JB(operand.LabelRef("summed"))
	for i := range p {
		last := u.load(at(digit, i/2*imagOffset-limbSize))
		u.VPSUBQ(u.apply(u.VANDPD, last, signs[i%2]), p[i], p[i])
	}
	u.Label("summed")
	for i := range p {
		u.VPADDQ(low[i], p[i], p[i])
	}
}
