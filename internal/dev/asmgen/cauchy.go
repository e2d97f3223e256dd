package main

import (
	"fmt"
	"math"

	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

const row = 8 * lanes // bytes of one float64 per lane

// A targetSet holds the lanes of a kernel.Targets while sources pass by.
type targetSet struct {
	isa
	re, im, countdown reg.VecVirtual // countdown is 0 at a lane's own source
	one, nought       operand.Op
}

func loadTargets(v isa, half int) targetSet {
	t := v.param("targets")
	return targetSet{v, v.load(at(t, half)), v.load(at(t, row+half)), v.load(at(t, 2*row+half)), v.spare(v.bits(1)), v.spare(v.zero())}
}

func (t targetSet) minus(source operand.Mem) (re, im reg.VecVirtual) {
	return t.apply(t.VSUBPD, t.re, t.broadcast(source)), t.apply(t.VSUBPD, t.im, t.broadcast(source.Offset(8)))
}

// replaceOwn sets xs to value in the lane whose own source is the current one,
// and moves on to the next source.
func (t targetSet) replaceOwn(value operand.Op, xs ...reg.VecVirtual) {
	if t.wide {
		own := t.K()
		t.VPCMPEQQ(t.nought, t.countdown, own)
		for _, x := range xs {
			t.VMOVAPD(value, own, x)
		}
	} else {
		own := t.apply(t.VPCMPEQQ, t.countdown, t.nought)
		for _, x := range xs {
			t.VBLENDVPD(own, value, x, x)
		}
	}
	t.VPSUBQ(t.one, t.countdown, t.countdown)
}

func (v isa) norm(re, im reg.VecVirtual) reg.VecVirtual {
	n := v.apply(v.VMULPD, re, re)
	v.VFMADD231PD(im, im, n)
	return n
}

func (v isa) complexProduct(a, b [2]reg.VecVirtual) [2]reg.VecVirtual {
	re, im := v.apply(v.VMULPD, a[0], b[0]), v.apply(v.VMULPD, a[0], b[1])
	v.VFNMADD231PD(a[1], b[1], re)
	v.VFMADD231PD(a[1], b[0], im)
	return [2]reg.VecVirtual{re, im}
}

// secularBlock is the number of poles that AVX2 takes through each pass of secularSums.
const secularBlock = 32

// secularSums emits the kernel described at kernel.SecularSums.
func secularSums(v isa) {
	v.begin("secularSums", "func(sums *float64, targets *float64, poles []float64)")
	v.Attributes(0) // the frame is too large to go without a check of the stack
	for _, half := range v.halves() {
		s := secularUnit{targetSet: loadTargets(v, half), unit: v.spare(v.float(1))}
		for i := range s.sum {
			s.sum[i] = v.zero()
		}
		pole, n := v.base("poles"), v.length("poles")
		if v.wide {
			v.Label("pole")
			d, e := s.differences(pole)
			dInverse, eInverse := s.inverseNorms(d, e)
			s.add(pole, d, e, dInverse, eInverse)
			v.ADDQ(operand.U8(poleSize), pole)
			v.repeat(n, "pole")
		} else {
			s.inBlocks(pole, n, half)
		}
		out := v.param("sums")
		for i, x := range s.sum {
			v.VMOVUPD(x, at(out, i*row+half))
		}
	}
}

const poleSize = 48

// A secularUnit holds the parts of the value, of the slope and of the pull, and the squares.
type secularUnit struct {
	targetSet
	unit operand.Op
	sum  [7]reg.VecVirtual
}

// differences returns the targets less the node of a pole, and less its guess.
func (s secularUnit) differences(pole reg.Register) (d, e limbParts) {
	d[0], d[1] = s.minus(at(pole, 0))
	e[0], e[1] = s.minus(at(pole, 32))
	return d, e
}

// inverseNorms returns 1/|d|² and 1/|e|² by one division, and 0 for a lane's own pole.
func (s secularUnit) inverseNorms(d, e limbParts) (dInverse, eInverse reg.VecVirtual) {
	dNorm, eNorm := s.norm(d[0], d[1]), s.norm(e[0], e[1])
	inverse := s.apply(s.VMULPD, dNorm, eNorm)
	s.VDIVPD(inverse, s.load(s.unit), inverse)
	s.replaceOwn(s.nought, inverse)
	return s.apply(s.VMULPD, inverse, eNorm), s.apply(s.VMULPD, inverse, dNorm)
}

func (s secularUnit) add(pole reg.Register, d, e limbParts, dInverse, eInverse operand.Op) {
	s.VFNMADD231PD(eInverse, e[0], s.sum[4])
	s.VFMADD231PD(eInverse, e[1], s.sum[5])
	// From here on 1/(x − z) is dRe − i·dIm.
	dRe, dIm := s.apply(s.VMULPD, d[0], dInverse), s.apply(s.VMULPD, d[1], dInverse)
	s.VADDPD(dRe, s.sum[4], s.sum[4])
	s.VSUBPD(dIm, s.sum[5], s.sum[5])
	w := s.broadcast(at(pole, 16))
	re, im := s.apply(s.VMULPD, w, dRe), s.apply(s.VMULPD, w, dIm)
	w = s.broadcast(at(pole, 24))
	s.VFMADD231PD(w, dIm, re)
	s.VFMSUB231PD(w, dRe, im)
	s.VADDPD(re, s.sum[0], s.sum[0])
	s.VADDPD(im, s.sum[1], s.sum[1])
	s.VFMADD231PD(re, dRe, s.sum[2])
	s.VFMADD231PD(im, dRe, s.sum[3])
	s.VFMADD231PD(re, re, s.sum[6])
	s.VFMADD231PD(im, dIm, s.sum[2])
	s.VFNMADD231PD(re, dIm, s.sum[3])
	s.VFMADD231PD(im, im, s.sum[6])
}

// inBlocks takes the divisions of a block of poles first. In one pass, a core with AVX2
// has too little room for all that waits for them.
func (s secularUnit) inBlocks(pole, n reg.Register, half int) {
	inverses, count := s.local(2*secularBlock), s.GP64()
	pass := func(name string, pole reg.Register, body func(slot operand.Mem)) {
		label, slot, left := fmt.Sprint(name, half), s.GP64(), s.copyOf(count)
		s.LEAQ(inverses, slot)
		s.Label(label)
		body(at(slot, 0))
		s.ADDQ(operand.U8(2*ymmSize), slot)
		s.ADDQ(operand.U8(poleSize), pole)
		s.repeat(left, label)
	}
	block := fmt.Sprint("block", half)
	s.Label(block)
	s.MOVQ(operand.U32(secularBlock), count)
	s.CMPQ(n, count)
	s.CMOVQLT(n, count)
	ahead := s.copyOf(pole)
	pass("divide", ahead, func(slot operand.Mem) {
		dInverse, eInverse := s.inverseNorms(s.differences(ahead))
		s.storeRow(complexRow{dInverse, eInverse}, slot)
	})
	pass("add", pole, func(slot operand.Mem) {
		d, e := s.differences(pole)
		s.add(pole, d, e, slot, slot.Offset(ymmSize))
	})
	s.SUBQ(count, n)
	s.JNZ(operand.LabelRef(block))
}

// products emits the kernel described at kernel.Products.
func products(v isa) {
	v.begin("products", "func(out *float64, targets *float64, nodes []float64)")
	for _, half := range v.halves() {
		t := loadTargets(v, half)
		far, field, twiceBias := v.spare(v.float(0x1p202)), v.spare(v.bits(0x7ff<<52)), v.spare(v.bits(2046<<52))
		product := [2]reg.VecVirtual{v.float(1), v.zero()}
		gap, exponent := v.float(math.Inf(1)), v.zero()
		node, n := v.base("nodes"), v.length("nodes")
		factor := func(i int) [2]reg.VecVirtual {
			re, im := t.minus(at(node, 16*i))
			t.replaceOwn(far, re)
			v.VMINPD(v.norm(re, im), gap, gap)
			return [2]reg.VecVirtual{re, im}
		}
		loop := fmt.Sprint("nodes", half)

		v.Label(loop)
		four := v.complexProduct(v.complexProduct(factor(0), factor(1)), v.complexProduct(factor(2), factor(3)))
		next := v.complexProduct(product, four)
		power := v.apply(v.VMAXPD, v.apply(v.VANDPD, next[0], field), v.apply(v.VANDPD, next[1], field))
		scale := v.apply(v.VPSUBQ, v.load(twiceBias), power)
		v.VMULPD(scale, next[0], product[0])
		v.VMULPD(scale, next[1], product[1])
		v.VPSRLQ(operand.U8(52), power, power)
		v.VPADDQ(power, exponent, exponent)
		v.ADDQ(operand.U8(64), node)
		v.SUBQ(operand.U8(4), n)
		v.JNZ(operand.LabelRef(loop))

		out := v.param("out")
		for i, x := range []reg.VecVirtual{product[0], product[1], gap, exponent} {
			v.VMOVUPD(x, at(out, i*row+half))
		}
	}
}
