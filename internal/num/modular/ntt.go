package modular

import "math/bits"

// A ring multiplies and divides polynomials over a field. They are slices of
// coefficients, constant term first, with no leading zero.
type ring struct {
	*Field
	// Entry j is w^reverse(j), where w has order 2·len and reverse mirrors the
	// bits of j. A longer table begins with the shorter ones.
	twiddles, inverseTwiddles []uint64
}

// transformSize returns the least power of two that is at least n, and prepares transforms of that size.
func (r *ring) transformSize(n int) int {
	size := 1 << bits.Len(uint(n-1))
	if r.twiddles == nil {
		r.twiddles, r.inverseTwiddles = []uint64{r.One}, []uint64{r.One}
	}
	for have := len(r.twiddles); 2*have < size; have *= 2 {
		w := r.Pow(r.root, 1<<maxLogOrder/uint64(4*have))
		inverse := r.Inv(w)
		for j := range have {
			r.twiddles = append(r.twiddles, r.Mul(r.twiddles[j], w))
			r.inverseTwiddles = append(r.inverseTwiddles, r.Mul(r.inverseTwiddles[j], inverse))
		}
	}
	return size
}

// values returns a at the roots of x^size - 1, in an order that coefficients undoes.
func (r *ring) values(a []uint64, size int) []uint64 {
	v := make([]uint64, size)
	for i := copy(v, a); i < len(a); i++ {
		v[i&(size-1)] = r.Add(v[i&(size-1)], a[i])
	}
	r.forward(v, 0)
	return v
}

// coefficients turns values into the polynomial of lower degree than their number, in place.
func (r *ring) coefficients(v []uint64) []uint64 {
	r.backward(v, 0)
	r.Scale(v, r.FromUint64(r.p-(r.p-1)/uint64(len(v)))) // the inverse of len(v)
	return trim(v)
}

// cachedLength is the size of a transform that is done level by level, within the cache.
const cachedLength = 1 << 11

// forward splits a residue modulo x^2h - w² into those modulo x^h - w and
// x^h + w, down to h = 1. Here w is twiddle number block.
func (r *ring) forward(v []uint64, block int) {
	if half := len(v) / 2; len(v) > cachedLength {
		r.split(v, half, r.twiddles[block:][:1])
		r.forward(v[:half], 2*block)
		r.forward(v[half:], 2*block+1)
		return
	}
	for half, count := len(v)/2, 1; half > 0; half, count = half/2, 2*count {
		r.split(v, half, r.twiddles[block*count:][:count])
	}
}

// backward undoes forward, except for a factor len(v).
func (r *ring) backward(v []uint64, block int) {
	if half := len(v) / 2; len(v) > cachedLength {
		r.backward(v[:half], 2*block)
		r.backward(v[half:], 2*block+1)
		r.join(v, half, r.inverseTwiddles[block:][:1])
		return
	}
	for half, count := 1, len(v)/2; count > 0; half, count = 2*half, count/2 {
		r.join(v, half, r.inverseTwiddles[block*count:][:count])
	}
}

// split does one level of butterflies, with a twiddle for each 2·half entries.
func (m modulus) split(v []uint64, half int, twiddles []uint64) {
	for j, w := range twiddles {
		low, high := v[2*j*half:][:half], v[(2*j+1)*half:][:half]
		for i, x := range low {
			y := m.Mul(high[i], w)
			low[i], high[i] = m.Add(x, y), m.Sub(x, y)
		}
	}
}

func (m modulus) join(v []uint64, half int, twiddles []uint64) {
	for j, w := range twiddles {
		low, high := v[2*j*half:][:half], v[(2*j+1)*half:][:half]
		for i, x := range low {
			y := high[i]
			low[i], high[i] = m.Add(x, y), m.Mul(x+m.p-y, w)
		}
	}
}

// Scale multiplies a by c.
func (m modulus) Scale(a []uint64, c uint64) {
	for i, x := range a {
		a[i] = m.Mul(x, c)
	}
}

func trim(a []uint64) []uint64 {
	for len(a) > 0 && a[len(a)-1] == 0 {
		a = a[:len(a)-1]
	}
	return a
}

// schoolbookLength is the length of a factor or quotient up to which transforms do not pay.
const schoolbookLength = 48

// subProduct returns a - b·c in a new slice.
func (r *ring) subProduct(a, b, c []uint64) []uint64 {
	if len(b) < len(c) {
		b, c = c, b
	}
	result := make([]uint64, max(len(a), len(b)+len(c)-1))
	copy(result, a)
	if len(c) <= schoolbookLength {
		for i, x := range c {
			r.SubScaled(result[i:], b, x)
		}
		return trim(result)
	}
	size := r.transformSize(len(b) + len(c) - 1)
	v := r.values(b, size)
	for i, y := range r.values(c, size) {
		v[i] = r.Mul(v[i], y)
	}
	r.SubScaled(result, r.coefficients(v), r.One)
	return trim(result)
}

// quoRem divides a by b ≠ 0, and leaves both alone.
func (r *ring) quoRem(a, b []uint64) (quo, rem []uint64) {
	n := len(a) - len(b) + 1
	if n <= 0 {
		return nil, a
	}
	quo = make([]uint64, n)
	return quo, r.divide(quo, a, b, r.Inv(b[len(b)-1]))
}

// divide fills quo, which is zero and long enough, and returns the remainder. A
// long quotient is found by halves, each from the leading coefficients alone.
func (r *ring) divide(quo, a, b []uint64, leadInverse uint64) []uint64 {
	n := len(a) - len(b) + 1
	switch {
	case n <= 0:
		return a
	case min(n, len(b)) <= 4*schoolbookLength:
		rem := append([]uint64(nil), a...)
		for i := n - 1; i >= 0; i-- {
			if quo[i] = r.Mul(rem[i+len(b)-1], leadInverse); quo[i] != 0 {
				r.SubScaled(rem[i:], b, quo[i])
			}
		}
		return trim(rem)
	case len(b) > n:
		r.divide(quo, a[len(b)-n:], b[len(b)-n:], leadInverse)
		return r.subProduct(a, trim(quo[:n]), b)
	}
	high := r.divide(quo[n/2:], a[n/2:], b, leadInverse)
	return r.divide(quo, trim(append(a[:n/2:n/2], high...)), b, leadInverse)
}
