package main

import (
	"fmt"
	"math"

	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// The kernels of kernel.Horner for AVX2, which multiplies limbs in doubles: see [narrowUnit].

// A hornerHalf is the operands of four lanes.
type hornerHalf struct {
	isa
	half                        int
	real                        bool // the two parts are unrelated real numbers
	acc, top, point, row, steps reg.Register
	negative                    [2]operand.Op // all ones where that part of the point is
	mask, two52                 operand.Op
}

func narrowHorner(v isa, isReal bool, run func(*hornerHalf)) {
	defer v.roundTowardZero()()
	for _, half := range v.halves() {
		h := &hornerHalf{isa: v, half: half, real: isReal, acc: v.base("acc"), top: v.length("acc"), point: v.base("point"), row: v.base("coefficients"), steps: v.param("steps")}
		v.ADDQ(operand.U8(half), h.acc)
		v.ADDQ(operand.U8(half), h.point)
		v.SHLQ(operand.U8(7), h.top)
		v.LEAQ(indexed(h.acc, h.top).Offset(-limbSize), h.top)
		for part := range h.negative {
			h.negative[part] = v.keep(v.load(at(v.param("negative"), half+part*imagOffset)))
		}
		run(h)
	}
}

func (h *hornerHalf) label(name string) string { return fmt.Sprint(name, h.half) }

// A limbTerm is a part of the point times a part of the accumulator, as it enters a part of the sum.
type limbTerm struct {
	y, x     int
	subtract bool
}

func (h *hornerHalf) terms(part int) []limbTerm {
	if h.real {
		return []limbTerm{{part, part, false}}
	}
	return []limbTerm{{0, part, false}, {1, 1 - part, part == 0}}
}

// add adds x to sum, or subtracts it.
func (h *hornerHalf) add(sum reg.VecVirtual, x operand.Op, subtract bool) {
	if subtract {
		h.VPSUBQ(x, sum, sum)
	} else {
		h.VPADDQ(x, sum, sum)
	}
}

// signed returns x, negated in the lanes where a part of the point is negative.
func (h *hornerHalf) signed(x operand.Op, part int) reg.VecVirtual {
	return h.apply(h.VPSUBQ, h.apply(h.VXORPD, x, h.negative[part]), h.negative[part])
}

// biased returns a limb plus 2^52, as a double.
func (h *hornerHalf) biased(limb operand.Op, to reg.VecVirtual) reg.VecVirtual {
	h.VANDPD(limb, h.mask, to)
	h.VORPD(h.two52, to, to)
	return to
}

// short emits the steps for a point of one limb, in 30 operations a column.
//
// A limb x stays x′ = 2^52 + x, and y has its sign. Let C = 2^104, plus |y|·2^52 if y < 0. Then
// C + y·x lies in [2^104, 2^105), so H = y·x′ + (C − y·2^52), rounded down, has the bits of C plus the high half of y·x.
// And y·x′ − (H − (C − y·2^52 − 2^53)) is the low half less 2^53, which has the bits of −2^53 minus that half. Both constants
// are multiples of 2^52 below 2^105, or of 2^53 below 2^106, and so exact, as is the inner difference.
//
// A carry is a logical shift of the sum plus 2^63. That and the bits of C and −2^53 leave the same excess in each column,
// and one constant makes up for it. The lowest product has its magnitude rounded down, as in the other kernels.
func (h *hornerHalf) short() {
	h.mask, h.two52 = h.bits(1<<52-1), h.float(0x1p52)
	var y limbParts
	var size, integer, lowest, high, low, highBits, start, constant, last [2]operand.Op
	for part := range y {
		magnitude := h.load(at(h.point, part*imagOffset))
		absolute := h.apply(h.VSUBPD, h.biased(magnitude, h.vector()), h.two52)
		size[part], integer[part] = h.keep(absolute), h.keep(h.signed(magnitude, part))
		lowest[part] = h.keep(h.apply(h.VSUBPD, h.float(0x1p104), h.apply(h.VMULPD, absolute, h.two52)))
		y[part] = h.apply(h.VORPD, absolute, h.apply(h.VANDPD, h.bits(1<<63), h.negative[part]))
		c := h.apply(h.VPADDQ, h.bits(highBias), h.apply(h.VANDPD, magnitude, h.negative[part]))
		highBits[part] = h.keep(c)
		h.VFNMADD231PD(h.two52, y[part], c)
		high[part], low[part] = h.keep(c), h.keep(h.apply(h.VSUBPD, c, h.float(0x1p53)))
	}
	for part := range y {
		excess, first, lows := h.bits(1<<11), h.zero(), h.bits(1<<63)
		for _, t := range h.terms(part) {
			h.add(excess, highBits[t.y], t.subtract)
			h.add(first, h.apply(h.VXORPD, h.bits(highBias), h.negative[t.y]), t.subtract)
			h.add(lows, h.bits(math.Float64bits(-0x1p53)), t.subtract)
		}
		start[part], constant[part], last[part] = h.keep(h.apply(h.VPSUBQ, excess, first)), h.keep(h.apply(h.VPSUBQ, lows, excess)), h.keep(excess)
	}
	greatest := h.keep(h.float(0x1p52 + 0x1p51 - 1)) // of the top limbs that are not negative

	h.Label(h.label("step"))
	limb, coefficient := h.copyOf(h.acc), h.copyOf(h.row)
	var x, next limbParts
	for part := range x {
		x[part] = h.biased(at(limb, part*imagOffset), h.vector())
	}
	for part := range x {
		next[part] = h.load(start[part])
		for _, t := range h.terms(part) {
			product := h.load(lowest[t.y])
			h.VFMADD231PD(size[t.y], x[t.x], product)
			h.add(next[part], h.apply(h.VXORPD, product, h.negative[t.y]), t.subtract)
		}
	}
	h.CMPQ(limb, h.top)
	h.JAE(operand.LabelRef(h.label("top")))

	h.Label(h.label("limb"))
	for part := range x {
		h.biased(at(limb, limbSize+part*imagOffset), x[part])
	}
	var highs [2]limbParts
	for part := range x {
		for i, t := range h.terms(part) {
			highs[part][i] = h.load(high[t.y])
			h.VFMADD231PD(y[t.y], x[t.x], highs[part][i])
		}
	}
	for part := range x {
		sum := h.apply(h.VPADDQ, h.digit(coefficient, part, h.real), constant[part])
		for i, t := range h.terms(part) {
			rest := h.apply(h.VSUBPD, highs[part][i], low[t.y])
			h.VFMSUB231PD(y[t.y], x[t.x], rest)
			if h.add(sum, rest, !t.subtract); i > 0 {
				h.add(highs[part][0], highs[part][i], t.subtract)
			}
		}
		h.VPADDQ(next[part], sum, sum)
		h.VMOVUPD(sum, at(limb, part*imagOffset))
		h.VPSRLQ(operand.U8(52), sum, sum)
		h.VPADDQ(highs[part][0], sum, next[part])
	}
	h.ADDQ(operand.U8(16), coefficient)
	h.stride(limb, limbSize, h.JB, h.top, h.label("limb"))

	// A negative accumulator was multiplied as if it were greater by one unit past its top.
	h.Label(h.label("top"))
	for part := range x {
		h.VPCMPGTQ(greatest, x[part], x[part])
	}
	for part := range x {
		h.VPADDQ(h.apply(h.VPSUBQ, h.digit(coefficient, part, h.real), last[part]), next[part], next[part])
		for _, t := range h.terms(part) {
			h.add(next[part], h.apply(h.VANDPD, x[t.x], integer[t.y]), !t.subtract)
		}
		h.VMOVUPD(next[part], at(limb, part*imagOffset))
	}
	h.nextStep(h.row, h.steps, h.label("step"))
}

// convert changes the limbs from first to last, in place.
func (h *hornerHalf) convert(name string, first, last reg.Register, change func(reg.VecVirtual)) {
	limb := h.copyOf(first)
	h.Label(h.label(name))
	for part := range 2 {
		x := h.load(at(limb, part*imagOffset))
		change(x)
		h.VMOVUPD(x, at(limb, part*imagOffset))
	}
	h.stride(limb, limbSize, h.JBE, last, h.label(name))
}

// long emits the steps for a point of any length. The limbs of the point and of the accumulator are doubles meanwhile.
//
// The products y[u]·acc[j+u] make diagonal j, whose high halves go to column j and whose low halves to column j − 1.
func (h *hornerHalf) long() {
	h.mask, h.two52 = h.keep(h.bits(1<<52-1)), h.keep(h.float(0x1p52))
	two104, offset, greatest, signBit := h.keep(h.float(0x1p104)), h.keep(h.float(0x1p104+0x1p52)), h.keep(h.float(0x1p51-1)), h.keep(h.bits(1<<11))
	toDouble := func(x reg.VecVirtual) {
		h.VANDPD(h.mask, x, x)
		h.VORPD(h.two52, x, x)
		h.VSUBPD(h.two52, x, x)
	}
	toInteger := func(x reg.VecVirtual) {
		h.VADDPD(h.two52, x, x)
		h.VANDPD(h.mask, x, x)
	}
	span, lastDigit := h.length("point"), h.GP64() // span is the offset of the last limb of the point
	h.DECQ(span)
	h.SHLQ(operand.U8(7), span)
	h.LEAQ(indexed(h.point, span), lastDigit)
	h.convert("accIn", h.acc, h.top, toDouble)
	h.convert("pointIn", h.point, lastDigit, toDouble)

	var next, signs [2]operand.Mem
	h.Label(h.label("step"))
	limb, coefficient := h.copyOf(h.acc), h.copyOf(h.row)
	for part := range signs {
		signs[part], next[part] = h.keep(h.apply(h.VPCMPGTQ, h.load(at(h.top, part*imagOffset)), greatest)), h.local(1)
	}
	// combine returns a part of the sum of four products of magnitudes.
	combine := func(p [2]limbParts, part int) reg.VecVirtual {
		terms := h.terms(part)
		sum := h.signed(p[0][terms[0].x], 0)
		h.add(sum, h.signed(p[1][terms[1].x], 1), terms[1].subtract)
		return sum
	}
	// diagonal sums that at limb. It leaves in digit the limb of the point after the last one used.
	digit := h.GP64()
	diagonal := func(name string, withLow bool) (high, low [2]limbParts) {
		reach, count := h.copyOf(h.top), h.GP64()
		h.SUBQ(limb, reach)
		h.CMPQ(reach, span)
		h.CMOVQHI(span, reach)
		begin := func(bias uint64) (sums [2]limbParts) {
			h.LEAQ(at(reach, limbSize), count)
			h.IMUL3Q(operand.U32(bias>>52), count, count)
			h.SHLQ(operand.U8(52-7), count)
			h.NEGQ(count)
			first := h.spread(count)
			return [2]limbParts{{first, h.load(first)}, {h.load(first), h.load(first)}}
		}
		if high = begin(highBias); withLow {
			low = begin(lowBias)
		}
		source := h.copyOf(limb)
		h.ADDQ(limb, reach)
		h.MOVQ(h.point, digit)
		h.Label(h.label(name))
		x := limbParts{h.load(at(source, 0)), h.load(at(source, imagOffset))}
		for i := range high {
			y := h.load(at(digit, i*imagOffset))
			var t limbParts
			for j := range x {
				t[j] = h.load(two104)
				h.VFMADD231PD(y, x[j], t[j])
			}
			for j := range x {
				if h.VPADDQ(t[j], high[i][j], high[i][j]); withLow {
					h.VSUBPD(offset, t[j], t[j])
					h.VFMSUB231PD(y, x[j], t[j])
					h.VPADDQ(t[j], low[i][j], low[i][j])
				}
			}
		}
		h.ADDQ(operand.U32(limbSize), digit)
		h.stride(source, limbSize, h.JBE, reach, h.label(name))
		// A negative accumulator is multiplied as if it were greater by one unit past its top.
		h.CMPQ(reach, h.top)
		h.JB(operand.LabelRef(h.label(name + "Summed")))
		for i := range high {
			y := h.load(at(digit, i*imagOffset-limbSize))
			toInteger(y)
			for j := range x {
				h.VPSUBQ(h.apply(h.VANDPD, y, signs[j]), high[i][j], high[i][j])
			}
		}
		h.Label(h.label(name + "Summed"))
		return high, low
	}
	store := func(sum reg.VecVirtual, part, offset int) {
		x := h.load(sum)
		toDouble(x)
		h.VMOVUPD(x, at(limb, offset+part*imagOffset))
	}

	high, _ := diagonal("lowest", false)
	for part := range next {
		h.VMOVUPD(combine(high, part), next[part])
	}
	h.CMPQ(limb, h.top)
	h.JAE(operand.LabelRef(h.label("top")))
	h.Label(h.label("limb"))
	h.ADDQ(operand.U32(limbSize), limb)
	high, low := diagonal("diagonal", true)
	for part := range next {
		sum := h.apply(h.VPADDQ, h.apply(h.VPADDQ, h.digit(coefficient, part, false), next[part]), combine(low, part))
		store(sum, part, -limbSize)
		h.VPSRLQ(operand.U8(52), sum, sum)
		h.VPXOR(signBit, sum, sum)
		h.VMOVUPD(h.apply(h.VPADDQ, h.apply(h.VPSUBQ, combine(high, part), signBit), sum), next[part])
	}
	h.ADDQ(operand.U8(16), coefficient)
	h.CMPQ(limb, h.top)
	h.JB(operand.LabelRef(h.label("limb")))
	h.Label(h.label("top"))
	for part := range next {
		store(h.apply(h.VPADDQ, h.digit(coefficient, part, false), next[part]), part, 0)
	}
	h.nextStep(h.row, h.steps, h.label("step"))

	h.convert("accOut", h.acc, h.top, toInteger)
	h.convert("pointOut", h.point, lastDigit, toInteger)
}
