package check

// A dense polynomial is cut into blocks of w powers: p(z) = Σ z^(bw)·p_b(z). Each
// p_b(z) is a dot product with the same powers of z, and takes nearly all the
// work. It is done on 128-bit integers, which cannot underflow and are never
// fused with a sum. The powers and the sum over the blocks are done on balls.

import (
	"encoding/binary"
	"math/big"
	"math/bits"
	"slices"
)

const fixedBits = 128

type uint128 struct{ high, low uint64 }

func uint128Of(n *big.Int) uint128 {
	var b [16]byte
	n.FillBytes(b[:])
	return uint128{binary.BigEndian.Uint64(b[:]), binary.BigEndian.Uint64(b[8:])}
}

// into sets n to x.
func (x uint128) into(n *big.Int) *big.Int {
	var b [16]byte
	return n.SetBytes(binary.BigEndian.AppendUint64(binary.BigEndian.AppendUint64(b[:0], x.high), x.low))
}

// plus returns x + y modulo 2^128.
func (x uint128) plus(high, low uint64) uint128 {
	low, carry := bits.Add64(x.low, low, 0)
	high, _ = bits.Add64(x.high, high, carry)
	return uint128{high, low}
}

// A block is Σ i^q·(m + δ)·2^exp·x^j over its parts, each with some δ in [0, 1).
type block struct {
	parts []part
	exp   int64
	total big.Int // Σ m
}

type part struct {
	m     uint128
	power int // q·w + j, the place of i^q·z^j among the powers
}

func (c *checker) blocks(p polynomial, w int) (blocks []block) {
	magnitudeBits := int64(126 - bits.Len(uint(w-1))) // so that the two parts of w coefficients add up to less than 2^127
	for _, t := range p {
		for int64(len(blocks)) <= t.power/int64(w) {
			blocks = append(blocks, block{exp: -magnitudeBits})
		}
		b := &blocks[len(blocks)-1]
		b.exp = max(b.exp, int64(t.coefficient.bits())-magnitudeBits)
	}
	for _, t := range p {
		c.poll()
		b, m := &blocks[t.power/int64(w)], new(big.Int)
		for q, n := range [2]*big.Int{&t.coefficient.re, &t.coefficient.im} {
			if n.Sign() != 0 {
				rescale(m, m.Abs(n), -b.exp)
				b.total.Add(&b.total, m)
				b.parts = append(b.parts, part{uint128Of(m), (q+1-n.Sign())*w + int(t.power%int64(w))})
			}
		}
	}
	return blocks
}

// powers holds i^q·z^j for q < 4 and j < w. A real or imaginary part u stands for
// (u - 2^127)·2^(exp-127), and is off by at most 2^(exp-127) + radius.
type powers struct {
	table  []struct{ re, im uint128 }
	exp    int64 // no power is above 2^(exp-1)
	radius bound
	stride *ball // z^w
}

// newPowers makes room for w numbers, of moduli up to size.
func newPowers(w int, size bound) *powers {
	return &powers{table: make([]struct{ re, im uint128 }, 4*w), exp: size.exp + boundBits + 1, stride: ballOf(1)}
}

// put makes z the number j.
func (p *powers) put(a *arithmetic, j int, z *ball) {
	shift := func(n *big.Int) (plus, minus uint128) {
		rescale(&a.part, n, z.exp+127-p.exp)
		expect(a.part.BitLen() <= 127, "a power is out of range")
		plus = uint128Of(a.part.Add(&a.part, middle))
		return plus, uint128{^plus.high, ^plus.low}.plus(0, 1)
	}
	t, w := p.table, len(p.table)/4
	t[j].re, t[2*w+j].re = shift(&z.re)
	t[j].im, t[2*w+j].im = shift(&z.im)
	t[w+j].re, t[w+j].im, t[3*w+j].re, t[3*w+j].im = t[2*w+j].im, t[j].re, t[j].im, t[2*w+j].re
	p.radius = p.radius.max(z.radius)
}

var middle = new(big.Int).Lsh(big.NewInt(1), 127) // only ever read

func (a *arithmetic) powers(z *ball, w int) *powers {
	p := newPowers(w, z.upper().max(boundOf(1)).pow(int64(w), up))
	for j := range w {
		p.put(a, j, p.stride)
		a.mul(p.stride, p.stride, z)
	}
	return p
}

// dot returns Σ m·u/2^128 for the real and the imaginary u. Each product is short by less
// than 3: it leaves out the product of the low words, and the low halves of two others.
func (p *powers) dot(parts []part) (re, im uint128) {
	for i := range parts {
		m, u := &parts[i].m, &p.table[parts[i].power]
		re = re.plus(bits.Mul64(m.high, u.re.high)).plus(0, highWord(m.high, u.re.low))
		im = im.plus(bits.Mul64(m.high, u.im.high)).plus(0, highWord(m.high, u.im.low))
		if m.low != 0 {
			re, im = re.plus(0, highWord(m.low, u.re.high)), im.plus(0, highWord(m.low, u.im.high))
		}
	}
	return re, im
}

func highWord(x, y uint64) uint64 {
	high, _ := bits.Mul64(x, y)
	return high
}

// value encloses the polynomial with these blocks at z.
//
// Take 2^(b.exp + p.exp) for the unit. Each part of a block of N parts is then
// 2·dot - Σm, up to 6N for the short products, N for the δ, Σm/2^127 < 1 for the
// floors of the powers, and Σm·2^b.exp times their radius. The disc has twice that.
func (p *powers) value(a *arithmetic, blocks []block) *ball {
	sum, z := new(ball), new(ball)
	for i := range slices.Backward(blocks) {
		b := &blocks[i]
		re, im := p.dot(b.parts)
		z.re.Sub(re.plus(re.high, re.low).into(&z.re), &b.total)
		z.im.Sub(im.plus(im.high, im.low).into(&z.im), &b.total)
		z.exp = b.exp + p.exp
		z.radius = rounded(16*uint64(len(b.parts)), z.exp, up).add(boundOfInt(&b.total, b.exp+1, up).mul(p.radius, up), up)
		a.mulAdd(sum, sum, p.stride, z)
	}
	return sum
}
