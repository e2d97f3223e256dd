// Package modular is arithmetic modulo primes of 62 bits: residues, polynomial
// products by the number-theoretic transform, greatest common divisors in
// subquadratic time, and Chinese remaindering.
package modular

import (
	"math/big"
	"math/bits"
	"sync"
)

// A Field is the integers modulo a prime p = k·2^32 + 1 below 2^62. Its elements
// are in Montgomery's form: x stands as x·2^64 mod p, so 0 is 0.
type Field struct {
	modulus
	One uint64
	I   uint64 // a square root of -1

	square uint64 // 2^128 mod p
	root   uint64 // of order 2^maxLogOrder
}

// A modulus is small enough for the inner loops to keep in registers.
type modulus struct {
	p, inverse uint64 // p·inverse = 1 mod 2^64
}

const maxLogOrder = 32

var fields struct {
	sync.Mutex
	found []*Field
}

// Prime returns the field of the nth prime, counting down from 2^62 and from n = 0.
func Prime(n int) *Field {
	fields.Lock()
	defer fields.Unlock()
	for len(fields.found) <= n {
		above := uint64(firstPrime + 1<<maxLogOrder)
		if len(fields.found) > 0 {
			above = fields.found[len(fields.found)-1].p
		}
		fields.found = append(fields.found, fieldBelow(above))
	}
	return fields.found[n]
}

// firstPrime is the greatest of them. Most runs need no other, and so no search.
const firstPrime = 0x3fffffee00000001

// fieldBelow returns the field of the next prime that it can prove.
//
// By Proth's theorem p = k·2^32 + 1, with k < 2^32, is prime if a^((p−1)/2) = −1 for some a.
// For a prime, half of all a give that, and the others 1.
func fieldBelow(p uint64) *Field {
	for {
		p -= 1 << maxLogOrder
		f := &Field{modulus: modulus{p, 2 - p}, One: bits.Rem64(1, 0, p)} // (1+a)(1-a) = 1 when 2^32 divides a
		a, power := f.One, f.One
		for tries := 0; power == f.One && tries < 1000; tries++ {
			a = f.Add(a, f.One)
			power = f.Pow(a, p/2)
		}
		if f.Add(power, f.One) == 0 {
			f.square, f.root, f.I = bits.Rem64(f.One, 0, p), f.Pow(a, p>>maxLogOrder), f.Pow(a, p/4)
			return f
		}
	}
}

// Modulus returns the prime.
func (m modulus) Modulus() uint64 { return m.p }

// reduce returns (high·2^64 + low)/2^64 mod p, for high < p.
func (m modulus) reduce(high, low uint64) uint64 {
	excess, _ := bits.Mul64(low*m.inverse, m.p)
	return m.Sub(high, excess)
}

// Sub returns x-y.
func (m modulus) Sub(x, y uint64) uint64 { return x - y + m.p&uint64(int64(x-y)>>63) }

// Neg returns -x.
func (m modulus) Neg(x uint64) uint64 { return m.Sub(0, x) }

// Add returns x+y.
func (m modulus) Add(x, y uint64) uint64 { return m.Sub(x+y, m.p) }

// Mul returns x·y. One of them may be any 64-bit number.
func (m modulus) Mul(x, y uint64) uint64 { return m.reduce(bits.Mul64(x, y)) }

// Pow returns x^n.
func (f *Field) Pow(x, n uint64) uint64 {
	power := f.One
	for ; n > 0; n >>= 1 {
		if n&1 == 1 {
			power = f.Mul(power, x)
		}
		x = f.Mul(x, x)
	}
	return power
}

// Inv returns 1/x for x ≠ 0.
func (f *Field) Inv(x uint64) uint64 { return f.Pow(x, f.p-2) }

// FromUint64 returns the residue of n.
func (f *Field) FromUint64(n uint64) uint64 { return f.Mul(n, f.square) }

// FromInt returns the residue of n.
func (f *Field) FromInt(n *big.Int) uint64 {
	base := f.square // the residue of 2^64
	if bits.UintSize == 32 {
		base = f.FromUint64(1 << 32)
	}
	var r uint64
	for words, i := n.Bits(), len(n.Bits())-1; i >= 0; i-- {
		r = f.Add(f.Mul(r, base), f.FromUint64(uint64(words[i])))
	}
	if n.Sign() < 0 {
		return f.Neg(r)
	}
	return r
}

// FromGaussian returns the residue of re + im·I.
func (f *Field) FromGaussian(re, im *big.Int) uint64 {
	if im.Sign() == 0 {
		return f.FromInt(re)
	}
	return f.Add(f.FromInt(re), f.Mul(f.I, f.FromInt(im)))
}

// Conj returns the same field with the other square root of -1.
func (f Field) Conj() *Field {
	f.I = f.Neg(f.I)
	return &f
}

// Parts overwrites the residues of Gaussian integers in f and in its conjugate
// with those of their real and imaginary parts, which are (u+v)/2 and (u-v)/2I.
func (f *Field) Parts(u, v []uint64) {
	half, halfOverI := f.Inv(f.FromUint64(2)), f.Inv(f.Add(f.I, f.I))
	for k := range u {
		u[k], v[k] = f.Mul(f.Add(u[k], v[k]), half), f.Mul(f.Sub(u[k], v[k]), halfOverI)
	}
}

// Int64 returns the integer of least size with the residue x.
func (f *Field) Int64(x uint64) int64 {
	n := f.reduce(0, x)
	if n > f.p/2 {
		n -= f.p
	}
	return int64(n)
}

// Lift is a step of Chinese remaindering. The values are the integers of least
// size with some residues modulo product, which is prime to p. Lift changes them
// to have the given residues modulo p too, multiplies product by p, and reports
// whether any value changed.
func (f *Field) Lift(values []*big.Int, product *big.Int, residues []uint64) (changed bool) {
	inverse := f.Inv(f.FromInt(product))
	var digit, step big.Int
	for i, v := range values {
		if t := f.Mul(f.Sub(residues[i], f.FromInt(v)), inverse); t != 0 {
			v.Add(v, step.Mul(product, digit.SetInt64(f.Int64(t))))
			changed = true
		}
	}
	product.Mul(product, digit.SetUint64(f.p))
	return changed
}
