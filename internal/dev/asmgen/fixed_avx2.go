package main

import (
	"fmt"
	"math"

	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// The kernels of internal/eval/fixed for AVX2, which takes four lanes at a time and
// multiplies limbs in doubles: see [narrowUnit].

func fixedKernels() (all []func(isa)) {
	for _, versions := range [][2]func(isa){
		{fixedMulAdd, narrowMulAdd}, {fixedButterflies, narrowButterflies},
		{fixedBinomials, narrowBinomials}, {fixedTranspose, narrowTranspose},
	} {
		all = append(all, func(v isa) { either(v, versions[0], versions[1])(v) })
	}
	return all
}

// The exponent fields that come with the halves of a product.
var highBias, lowBias = math.Float64bits(0x1p104), math.Float64bits(0x1p52)

// A narrowUnit multiplies 52-bit limbs in doubles, rounding toward zero: x·y + 2^104 has the
// high half of the product as its mantissa, and taking that away exactly leaves the low half.
// The exponent fields add up to a known bias.
type narrowUnit struct {
	isa
	mask, two52, two104, offset operand.Op
	signBit                     operand.Op // of a carry
	loops                       int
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

// truncate emits the probe by which package machine sees that roundTowardZero has an effect.
func truncate(v isa) {
	v.begin("truncate", "func(x float64) float64")
	defer v.roundTowardZero()()
	sum, result := v.float(0x1p52), v.XMM()
	v.VFMADD231PD(v.broadcastParam("x"), v.float(1), sum)
	v.VEXTRACTF128(operand.U8(0), v.apply(v.VSUBPD, sum, v.float(0x1p52)), result)
	v.Store(result, v.ReturnIndex(0))
}

// factor loads the low 52 bits of each lane as a double.
func (u *narrowUnit) factor(from operand.Mem) reg.VecVirtual { return u.asFactor(u.load(from)) }

func (u *narrowUnit) asFactor(x reg.VecVirtual) reg.VecVirtual {
	u.VANDPD(u.mask, x, x)
	u.VORPD(u.two52, x, x)
	u.VSUBPD(u.two52, x, x)
	return x
}

func newNarrowUnit(v isa) *narrowUnit {
	u := &narrowUnit{
		isa: v, mask: v.bits(1<<fixedLimbBits - 1),
		two52: v.float(0x1p52), two104: v.float(0x1p104), offset: v.float(0x1p104 + 0x1p52),
	}
	u.signBit = u.keep(v.bits(1 << (63 - fixedLimbBits)))
	return u
}

// loop opens a loop and returns its label.
func (u *narrowUnit) loop(name string) string {
	u.loops++
	name = fmt.Sprint(name, u.loops)
	u.Label(name)
	return name
}

// high and low return the halves of x·y, each with its bias.
func (u *narrowUnit) high(x, y operand.Op) reg.VecVirtual {
	t := u.load(u.two104)
	u.VFMADD231PD(y, x, t)
	return t
}

func (u *narrowUnit) low(x, y, high operand.Op) reg.VecVirtual {
	t := u.apply(u.VSUBPD, u.offset, high)
	u.VFMADD231PD(y, x, t)
	return t
}

func (u *narrowUnit) negative(x operand.Op) reg.VecVirtual {
	sign := u.zero()
	u.VPCMPGTQ(x, sign, sign)
	return sign
}

// store adds x to carry and stores the limb. Below the top limb it leaves the rest in carry.
func (u *narrowUnit) store(to operand.Mem, x reg.VecVirtual, carry operand.Op, top bool) {
	sum := u.apply(u.VPADDQ, x, carry)
	if top {
		u.VMOVUPD(sum, to)
		return
	}
	u.VMOVUPD(u.apply(u.VANDPD, sum, u.mask), to)
	u.VPSRLQ(operand.U8(fixedLimbBits), sum, sum)
	u.VPXOR(u.signBit, sum, sum)
	u.VPSUBQ(u.signBit, sum, sum)
	u.VMOVUPD(sum, carry)
}

// A narrowProduct is the short product of two Vectors, in one half of their lanes.
type narrowProduct struct {
	*narrowUnit
	x, y, last reg.Register
	loadY      func(operand.Op) reg.VecVirtual
	// The biases cancel in a real part. An imaginary part has one more high half than low
	// halves from each of its two products: it begins at seed, and loses both with each high half.
	seed, both operand.Op
}

func (u *narrowUnit) product(x, y, last reg.Register, loadY func(operand.Op) reg.VecVirtual) narrowProduct {
	return narrowProduct{u, x, y, last, loadY, u.keep(u.bits(2 * lowBias)), u.keep(u.bits(2 * (highBias + lowBias)))}
}

// accumulate adds or subtracts the term of product n, which is part n/2 of x times part n%2 of y.
func (p narrowProduct) accumulate(sums limbParts, n int, term operand.Op, subtract bool) {
	op, sum := p.VPADDQ, sums[(n/2)^(n%2)]
	if subtract != (n == 3) {
		op = p.VPSUBQ
	}
	op(term, sum, sum)
}

// diagonal is [isa.diagonal]. It adds the low halves to low, if there is one, and returns the high ones.
func (p narrowProduct) diagonal(first reg.Register, low *limbParts) limbParts {
	high := limbParts{p.zero(), p.load(p.seed)}
	i, j := p.copyOf(first), p.copyOf(p.last)
	loop := p.loop("diagonal")
	var a, b limbParts
	for part := range a {
		a[part] = p.asFactor(p.load(indexed(p.x, i).Offset(part * imagOffset)))
		b[part] = p.asFactor(p.loadY(indexed(p.y, j).Offset(part * imagOffset)))
	}
	for n := range 4 {
		t := p.high(a[n/2], b[n%2])
		if p.accumulate(high, n, t, false); low != nil {
			p.accumulate(*low, n, p.low(a[n/2], b[n%2], t), false)
		}
	}
	p.VPSUBQ(p.both, high[1], high[1])
	p.SUBQ(operand.U32(limbSize), j)
	p.stride(i, limbSize, p.JLE, p.last, loop)
	return high
}

// run is [isa.shortProduct]. It tells emit whether the limb is the top one.
func (p narrowProduct) run(emit func(offset reg.Register, sum limbParts, top bool)) {
	var xSign, ySign [2]operand.Op
	for part := range xSign {
		xSign[part] = p.keep(p.negative(indexed(p.x, p.last).Offset(part * imagOffset)))
		ySign[part] = p.keep(p.negative(p.loadY(indexed(p.y, p.last).Offset(part * imagOffset))))
	}
	offset, next := p.GP64(), p.GP64()
	finish := func(sum limbParts, top bool) {
		for part := range 2 {
			a := p.apply(p.VANDPD, p.mask, indexed(p.x, offset).Offset(part*imagOffset))
			b := p.loadY(indexed(p.y, offset).Offset(part * imagOffset))
			for other := range 2 {
				p.accumulate(sum, 2*part+other, p.apply(p.VANDPD, a, ySign[other]), true)
				p.accumulate(sum, 2*other+part, p.apply(p.VANDPD, b, xSign[other]), true)
			}
		}
		emit(offset, sum, top)
	}
	p.XORQ(offset, offset)
	sum := p.diagonal(offset, nil)
	loop := p.loop("limb")
	p.LEAQ(at(offset, limbSize), next)
	high := p.diagonal(next, &sum)
	finish(sum, false)
	for part := range sum {
		p.VMOVUPD(high[part], sum[part])
	}
	p.stride(offset, limbSize, p.JLT, p.last, loop)
	finish(sum, true)
}

// eachHalf repeats body for the two halves of the lanes, and moves the pointers there and back.
func (u *narrowUnit) eachHalf(body func(), pointers ...reg.Register) {
	halves := u.GP64()
	u.MOVQ(operand.U32(2), halves)
	loop := u.loop("half")
	body()
	for _, p := range pointers {
		u.ADDQ(operand.U8(ymmSize), p)
	}
	u.repeat(halves, loop)
	for _, p := range pointers {
		u.SUBQ(operand.U8(2*ymmSize), p)
	}
}

func narrowMulAdd(v isa) {
	v.begin("mulAdd", "func(z, x, y, c *int64, limbs int)")
	defer v.roundTowardZero()()
	z, x, y, c, u := v.param("z"), v.param("x"), v.param("y"), v.param("c"), newNarrowUnit(v)
	product := u.product(x, y, v.lastLimbOffset(), v.load)
	u.eachHalf(func() {
		carry := limbParts{v.zero(), v.zero()}
		product.run(func(offset reg.Register, sum limbParts, top bool) {
			for part := range sum {
				v.VPADDQ(indexed(c, offset).Offset(part*imagOffset), sum[part], sum[part])
				u.store(indexed(z, offset).Offset(part*imagOffset), sum[part], carry[part], top)
			}
		})
	}, z, x, y, c)
}

func narrowButterflies(v isa) {
	v.begin("butterflies", "func(a, b, w *int64, limbs, count int)")
	defer v.roundTowardZero()()
	a, b, count, last, u := v.param("a"), v.param("b"), v.param("count"), v.lastLimbOffset(), newNarrowUnit(v)
	product := u.product(b, v.param("w"), last, v.broadcast)
	v.Label("vector")
	u.eachHalf(func() {
		plus, minus := limbParts{v.zero(), v.zero()}, [2]operand.Op{u.keep(v.zero()), u.keep(v.zero())}
		product.run(func(offset reg.Register, sum limbParts, top bool) {
			for part := range sum {
				old := v.load(indexed(a, offset).Offset(part * imagOffset))
				u.store(indexed(a, offset).Offset(part*imagOffset), v.apply(v.VPADDQ, old, sum[part]), plus[part], top)
				u.store(indexed(b, offset).Offset(part*imagOffset), v.apply(v.VPSUBQ, old, sum[part]), minus[part], top)
			}
		})
	}, a, b)
	v.LEAQ(indexed(a, last).Offset(limbSize), a)
	v.LEAQ(indexed(b, last).Offset(limbSize), b)
	v.repeat(count, "vector")
}

func narrowBinomials(v isa) {
	v.begin("binomials", "func(sums, x, factors *int64, step int64, limbs, count int)")
	defer v.roundTowardZero()()
	sums, x, count, last, u := v.param("sums"), v.param("x"), v.param("count"), v.lastLimbOffset(), newNarrowUnit(v)
	step, high, both := u.keep(v.broadcastParam("step")), u.keep(v.bits(highBias)), u.keep(v.bits(highBias+lowBias))
	var factors [2]operand.Mem
	for i, half := range v.halves() {
		factors[i] = u.keep(v.load(at(v.param("factors"), half)))
	}
	v.Label("term")
	for i, half := range v.halves() {
		y, negative := u.factor(factors[i]), u.negative(factors[i])
		for part := range 2 {
			sumCarry, carry, offset, start := v.zero(), v.zero(), v.GP64(), half+part*imagOffset
			v.XORQ(offset, offset)
			own, sum := indexed(x, offset).Offset(start), indexed(sums, offset).Offset(start)
			product := u.high(u.factor(own), y)
			// finish adds the limb to the sum, and stores that of the product, given the share of the limb above.
			finish := func(above reg.VecVirtual, top bool) {
				limb := v.load(own)
				u.store(sum, v.apply(v.VPADDQ, limb, sum), sumCarry, top)
				v.VPSUBQ(v.apply(v.VANDPD, v.apply(v.VANDPD, limb, u.mask), negative), above, above)
				u.store(own, v.apply(v.VPADDQ, above, product), carry, top)
			}
			loop := u.loop("limb")
			above := u.factor(own.Offset(limbSize))
			next := u.high(above, y)
			finish(v.apply(v.VPSUBQ, u.low(above, y, next), both), false)
			v.VMOVUPD(next, product)
			v.stride(offset, limbSize, v.JLT, last, loop)
			correction := v.apply(v.VPADDQ, v.apply(v.VANDPD, u.negative(own), factors[i]), high)
			finish(v.apply(v.VPSUBQ, v.zero(), correction), true)
		}
		v.VMOVUPD(v.apply(v.VPSUBQ, v.load(factors[i]), step), factors[i])
	}
	v.LEAQ(indexed(sums, last).Offset(limbSize), sums)
	v.repeat(count, "term")
}

func narrowTranspose(v isa) {
	v.begin("transpose", "func(to *int64, from *[8]*int64, limbs int)")
	to, from, size, offset := v.param("to"), v.param("from"), v.lastLimbOffset(), v.GP64()
	v.ADDQ(operand.U32(limbSize), size)
	for i, toHalf := range v.halves() {
		var sources [4]reg.Register
		for j := range sources {
			sources[j] = v.GP64()
			v.MOVQ(at(from, 8*(4*i+j)), sources[j])
		}
		v.XORQ(offset, offset)
		v.Label(fmt.Sprint("part", i))
		target := v.GP64()
		v.LEAQ(indexed(to, offset).Offset(toHalf), target)
		for lane := 0; lane < lanes; lane += 2 {
			// Two lanes from sources 0 and 2, and from sources 1 and 3.
			pairs := [2]reg.VecVirtual{v.vector(), v.vector()}
			for j, pair := range pairs {
				v.VBROADCASTF128(indexed(sources[j], offset).Offset(8*lane), pair)
				v.VINSERTF128(operand.U8(1), indexed(sources[j+2], offset).Offset(8*lane), pair, pair)
			}
			for _, unpack := range []func(...operand.Op){v.VUNPCKLPD, v.VUNPCKHPD} {
				v.VMOVUPD(v.apply(unpack, pairs[0], pairs[1]), at(target, 0))
				v.ADDQ(size, target)
			}
		}
		v.stride(offset, imagOffset, v.JLT, size, fmt.Sprint("part", i))
	}
}
