package main

import (
	"fmt"
	"math"

	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// The kernels of internal/num/fftmul, for AVX2 only. Their portable twins explain the arithmetic.

const (
	ymmSize = 32
	rowSize = 2 * ymmSize
)

func fftKernels() []func(isa) {
	all := []func(isa){fftLoad, fftStore, fftRadix2("split2"), fftRadix2("merge2"), fftSplit4, fftMerge4}
	for m := 2; m <= 7; m++ {
		all = append(all, fftLeaves(m))
	}
	return all
}

// A complexRow is the real and the imaginary parts of four complex numbers, in registers or in memory.
type complexRow struct{ re, im operand.Op }

func rowAt(m operand.Mem) complexRow { return complexRow{m, m.Offset(ymmSize)} }

func (v isa) loadRow(m operand.Mem) complexRow {
	return complexRow{v.load(m), v.load(m.Offset(ymmSize))}
}

func (v isa) storeRow(r complexRow, m operand.Mem) {
	v.VMOVUPD(r.re, m)
	v.VMOVUPD(r.im, m.Offset(ymmSize))
}

// turn returns z·w, or z times the conjugate of w. z is in registers.
func (v isa) turn(z, w complexRow, conjugate bool) complexRow {
	p := complexRow{v.apply(v.VMULPD, z.re, w.re), v.apply(v.VMULPD, z.im, w.re)}
	minus, plus := v.VFNMADD231PD, v.VFMADD231PD
	if conjugate {
		minus, plus = plus, minus
	}
	minus(w.im, z.im, p.re)
	plus(w.im, z.re, p.im)
	return p
}

// plusMinus returns a + b and a - b.
func (v isa) plusMinus(a, b complexRow) (sum, difference complexRow) {
	sum.re, difference.re = v.apply(v.VADDPD, a.re, b.re), v.apply(v.VSUBPD, a.re, b.re)
	sum.im, difference.im = v.apply(v.VADDPD, a.im, b.im), v.apply(v.VSUBPD, a.im, b.im)
	return sum, difference
}

// plusMinusI returns a + i·b and a - i·b.
func (v isa) plusMinusI(a, b complexRow) (sum, difference complexRow) {
	s, d := v.plusMinus(a, complexRow{b.im, b.re})
	return complexRow{d.re, s.im}, complexRow{s.re, d.im}
}

// rowBounds returns the addresses at which a slice of rows begins and ends.
func (v isa) rowBounds(name string) (begin, end reg.Register) {
	begin, end = v.base(name), v.length(name)
	v.IMUL3Q(operand.U32(rowSize), end, end)
	v.ADDQ(begin, end)
	return begin, end
}

func fftRadix2(name string) func(isa) {
	return func(v isa) {
		v.begin(name, "func(rows []struct{}, w *struct{})")
		rows, half, end := v.base("rows"), v.length("rows"), v.GP64()
		v.IMUL3Q(operand.U32(rowSize/2), half, half)
		v.LEAQ(indexed(rows, half), end)
		w, p, q := v.loadRow(at(v.param("w"), 0)), at(rows, 0), indexed(rows, half)
		v.Label("row")
		a, b := v.loadRow(p), v.loadRow(q)
		if name == "split2" {
			a, b = v.plusMinus(a, v.turn(b, w, false))
		} else {
			a, b = v.plusMinus(a, b)
			b = v.turn(b, w, true)
		}
		v.storeRow(a, p)
		v.storeRow(b, q)
		v.stride(rows, rowSize, v.JB, end, "row")
	}
}

func fftSplit4(v isa) {
	v.radix4("split4", func(m [4]operand.Mem, w [3]complexRow) {
		b, d := v.plusMinus(v.turn(v.loadRow(m[1]), w[0], false), v.turn(v.loadRow(m[3]), w[2], false))
		c := v.turn(v.loadRow(m[2]), w[1], false)
		a, c := v.plusMinus(v.loadRow(m[0]), c)
		a, b = v.plusMinus(a, b)
		v.storeRow(a, m[0])
		v.storeRow(b, m[1])
		c, d = v.plusMinusI(c, d)
		v.storeRow(c, m[2])
		v.storeRow(d, m[3])
	})
}

func fftMerge4(v isa) {
	v.radix4("merge4", func(m [4]operand.Mem, w [3]complexRow) {
		a, b := v.plusMinus(v.loadRow(m[0]), v.loadRow(m[1]))
		c, d := v.plusMinus(v.loadRow(m[2]), v.loadRow(m[3]))
		a, c = v.plusMinus(a, c)
		v.storeRow(a, m[0])
		v.storeRow(v.turn(c, w[1], true), m[2])
		d, b = v.plusMinusI(b, d)
		v.storeRow(v.turn(b, w[0], true), m[1])
		v.storeRow(v.turn(d, w[2], true), m[3])
	})
}

// radix4 emits the loops around a butterfly on one row from each quarter of a node.
func (v isa) radix4(name string, butterfly func([4]operand.Mem, [3]complexRow)) {
	v.begin(name, "func(rows, w []struct{}, quarter int)")
	rows, end := v.rowBounds("rows")
	twiddles, quarter, three, stop := v.base("w"), v.param("quarter"), v.GP64(), v.GP64()
	v.IMUL3Q(operand.U32(rowSize), quarter, quarter)
	v.IMUL3Q(operand.U32(3), quarter, three)
	v.Label("node")
	var w [3]complexRow
	for k := range w {
		w[k] = v.loadRow(at(twiddles, k*rowSize))
	}
	v.LEAQ(indexed(rows, quarter), stop)
	v.Label("row")
	butterfly([4]operand.Mem{at(rows, 0), indexed(rows, quarter), {Base: rows, Index: quarter, Scale: 2}, indexed(rows, three)}, w)
	v.stride(rows, rowSize, v.JB, stop, "row")
	v.ADDQ(operand.U32(3*rowSize), twiddles)
	v.ADDQ(three, rows)
	v.CMPQ(rows, end)
	v.JB(operand.LabelRef("node"))
}

func fftLeaves(m int) func(isa) {
	return func(v isa) {
		v.begin(fmt.Sprint("leaves", m), "func(a, b, c []struct{})")
		a, end := v.rowBounds("a")
		b, c, turned := v.base("b"), v.base("c"), v.local(2*m)
		v.Label("leaf")
		factors, modulus := map[int]complexRow{}, v.loadRow(at(c, 0)) // by the power of X
		for j := range m {
			if factors[j] = rowAt(at(b, j*rowSize)); j == 0 {
				continue
			}
			if factors[j-m] = v.turn(v.loadRow(at(b, j*rowSize)), modulus, false); m > 3 {
				v.storeRow(factors[j-m], turned.Offset(j*rowSize))
				factors[j-m] = rowAt(turned.Offset(j * rowSize))
			}
		}
		sums := make([]complexRow, m)
		for j := range m {
			x := v.loadRow(at(a, j*rowSize))
			for k, sum := range sums {
				if y := factors[k-j]; j == 0 {
					sums[k] = complexRow{v.apply(v.VMULPD, x.re, y.re), v.apply(v.VMULPD, x.re, y.im)}
				} else {
					v.VFMADD231PD(y.re, x.re, sum.re)
					v.VFMADD231PD(y.im, x.re, sum.im)
				}
			}
			for k, sum := range sums {
				v.VFNMADD231PD(factors[k-j].im, x.im, sum.re)
				v.VFMADD231PD(factors[k-j].re, x.im, sum.im)
			}
		}
		for k, sum := range sums {
			v.storeRow(sum, at(a, k*rowSize))
		}
		v.ADDQ(operand.U32(m*rowSize), b)
		v.ADDQ(operand.U32(rowSize), c)
		v.stride(a, operand.U32(m*rowSize), v.JB, end, "leaf")
	}
}

// A laneUnit does the first split or the last merge, which run across the lanes of a row,
// and walks through the eight parts of the groups of digits.
type laneUnit struct {
	isa
	halfSigns, pairSigns, lastSign operand.Op
	twist                          complexRow
	width                          reg.VecVirtual // in each lane
	rows, end                      reg.Register
	groups                         [2]reg.Register // of the real and the imaginary parts
	eighth, three                  reg.Register    // in bytes
}

func newLaneUnit(v isa) *laneUnit {
	u := &laneUnit{isa: v, twist: rowAt(at(v.param("twist"), 0))}
	u.halfSigns = u.keep(v.blend(v.float(1), v.float(-1), 0b1100))
	u.pairSigns = u.keep(v.blend(v.float(1), v.float(-1), 0b1010))
	u.lastSign = u.keep(v.blend(v.zero(), v.bits(1<<63), 0b1000))
	u.width = v.broadcastParam("width")
	u.rows, u.end = v.rowBounds("rows")
	u.groups, u.eighth, u.three = [2]reg.Register{v.base("groups"), v.GP64()}, v.length("groups"), v.GP64()
	v.IMUL3Q(operand.U32(3), u.eighth, u.three)
	v.LEAQ(operand.Mem{Base: u.groups[0], Index: u.eighth, Scale: 4}, u.groups[1])
	return u
}

func (v isa) broadcastParam(name string) reg.VecVirtual {
	return v.broadcast(must(v.Param(name).Resolve()).Addr)
}

// blend returns a with the chosen lanes of b.
func (v isa) blend(a, b operand.Op, chosen uint8) reg.VecVirtual {
	x := v.vector()
	v.VBLENDPD(operand.U8(chosen), b, a, x)
	return x
}

// group returns the address of the current group of a lane.
func (u *laneUnit) group(part, lane int) operand.Mem {
	base := u.groups[part]
	return [...]operand.Mem{at(base, 0), indexed(base, u.eighth), {Base: base, Index: u.eighth, Scale: 2}, indexed(base, u.three)}[lane]
}

func (u *laneUnit) nextGroup() {
	u.ADDQ(operand.U8(8), u.groups[0])
	u.ADDQ(operand.U8(8), u.groups[1])
	u.stride(u.rows, 4*rowSize, u.JB, u.end, "group")
}

// layer adds to z·signs its own lanes in another order. The product is exact.
func (u *laneUnit) layer(z complexRow, permute func(...operand.Op), order uint8, signs operand.Op) complexRow {
	out := complexRow{u.vector(), u.vector()}
	for _, part := range [][2]operand.Op{{z.re, out.re}, {z.im, out.im}} {
		permute(operand.U8(order), part[0], part[1])
		u.VFMADD231PD(signs, part[0], part[1])
	}
	return out
}

// acrossHalves maps the lanes a, b, c, d to a+c, b+d, a-c, b-d.
func (u *laneUnit) acrossHalves(z complexRow) complexRow {
	return u.layer(z, u.VPERMPD, 0b01_00_11_10, u.halfSigns)
}

// acrossPairs maps the lanes a, b, c, d to a+b, a-b, c+d, c-d.
func (u *laneUnit) acrossPairs(z complexRow) complexRow {
	return u.layer(z, u.VPERMILPD, 0b0101, u.pairSigns)
}

// turnLast multiplies the last lane by i, or by -i.
func (u *laneUnit) turnLast(z complexRow, conjugate bool) complexRow {
	z = complexRow{u.blend(z.re, z.im, 0b1000), u.blend(z.im, z.re, 0b1000)}
	if conjugate {
		return complexRow{z.re, u.apply(u.VXORPD, z.im, u.lastSign)}
	}
	return complexRow{u.apply(u.VXORPD, z.re, u.lastSign), z.im}
}

func fftLoad(v isa) {
	v.begin("load", "func(rows []struct{}, groups []uint64, width uint, bias uint64, twist *struct{})")
	u := newLaneUnit(v)
	bias, one, two52 := v.broadcastParam("bias"), v.bits(1), v.float(0x1p52)
	mask := v.apply(v.VPSUBQ, v.apply(v.VPSLLVQ, one, u.width), one)
	offset := v.apply(v.VORPD, v.apply(v.VANDPD, bias, mask), two52) // 2^52 + 2^(width-1)
	v.Label("group")
	var groups [2]reg.VecVirtual
	for part := range groups {
		groups[part] = v.broadcast(u.group(part, 0))
		for lane := 1; lane < 4; lane++ {
			groups[part] = v.blend(groups[part], v.broadcast(u.group(part, lane)), 1<<lane)
		}
		v.VPXOR(bias, groups[part], groups[part])
	}
	digit := func(group reg.VecVirtual) operand.Op {
		low := v.apply(v.VANDPD, group, mask)
		v.VPSRLVQ(u.width, group, group)
		return v.apply(v.VSUBPD, v.apply(v.VORPD, low, two52), offset)
	}
	// A row is one long chain, so four advance together.
	var z [4]complexRow
	for _, step := range []func(complexRow) complexRow{
		func(complexRow) complexRow { return complexRow{digit(groups[0]), digit(groups[1])} },
		func(z complexRow) complexRow { return v.turn(z, u.twist, false) },
		u.acrossHalves,
		func(z complexRow) complexRow { return u.turnLast(z, false) },
		u.acrossPairs,
	} {
		for i := range z {
			z[i] = step(z[i])
		}
	}
	for i := range z {
		v.storeRow(z[i], at(u.rows, i*rowSize))
	}
	u.nextGroup()
}

// fftStore keeps each sum 2^62 too high, and so each carry 2^(62-width), because AVX2 shifts no signs in.
func fftStore(v isa) {
	const integers = 0x1.8p52
	v.begin("store", "func(groups []uint64, rows []struct{}, width uint, scale float64, twist *struct{}, carries *[8]int64)")
	u := newLaneUnit(v)
	scale, rounder, one := v.broadcastParam("scale"), u.keep(v.float(integers)), v.bits(1)
	mask := u.keep(v.apply(v.VPSUBQ, v.apply(v.VPSLLVQ, one, u.width), one))
	excess := u.keep(v.apply(v.VPSRLVQ, v.bits(1<<62), u.width))
	shortfall := 1<<62 - int64(math.Float64bits(integers))
	offset := u.keep(v.apply(v.VPSUBQ, v.bits(uint64(shortfall)), excess))
	places := [4]operand.Op{1: u.width, 2: v.apply(v.VPADDQ, u.width, u.width)}
	places[3] = v.apply(v.VPADDQ, places[2], u.width)
	carries := [2]reg.VecVirtual{v.load(excess), v.load(excess)}
	v.Label("group")
	var groups [2]reg.VecVirtual
	for i, place := range places {
		z := v.turn(u.acrossHalves(u.turnLast(u.acrossPairs(v.loadRow(at(u.rows, i*rowSize))), true)), u.twist, true)
		for part, x := range []operand.Op{z.re, z.im} {
			v.VFMADD213PD(rounder, scale, x)
			sum := v.apply(v.VPADDQ, v.apply(v.VPADDQ, x, offset), carries[part])
			v.VPSRLVQ(u.width, sum, carries[part])
			if digit := v.apply(v.VANDPD, sum, mask); i == 0 {
				groups[part] = digit
			} else {
				v.VPOR(v.apply(v.VPSLLVQ, digit, place), groups[part], groups[part])
			}
		}
	}
	for part, group := range groups {
		upper := v.XMM()
		v.VEXTRACTI128(operand.U8(1), group, upper)
		for i, half := range []operand.Op{group.AsX(), upper} {
			v.VMOVLPD(half, u.group(part, 2*i))
			v.VMOVHPD(half, u.group(part, 2*i+1))
		}
	}
	u.nextGroup()
	for part, carry := range carries {
		v.VMOVUPD(v.apply(v.VPSUBQ, carry, excess), at(v.param("carries"), part*ymmSize))
	}
}
