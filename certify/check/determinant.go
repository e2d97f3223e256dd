package check

import (
	"math/big"
	"math/bits"
	"slices"
)

type determinantText struct {
	Determinant []termText
	regionWitness
}

// determinantRoots encloses the roots of the witness's polynomial p, as verifyRoots does, and puts off a check that p = det M(x).
//
// Both have degree at most N, the order of M times its degree. If they agree modulo
// a prime q > N, in their coefficients or at N+1 points, with i read as either square
// root of -1, then q divides both parts of every coefficient of the difference. So
// these are 0, once the primes multiply to more than a bound on them.
func (c *checker) determinantRoots(cl claim, m matrixPolynomial, t determinantText) []enclosure {
	p, size, roots, words := c.polynomial(t.Determinant), m.size(), map[bool]int{true: 1, false: 2}[m.isReal()], 0
	expect(p.degree() <= int64(size), "the determinant has a degree above %d", size)
	c.require(roots == 2 || p.isReal(), "determinant", "real matrices have a real determinant")

	// By Cauchy's estimate no coefficient exceeds the greatest |det M(x)| on |x| = 1, which
	// by Hadamard's inequality is at most the product of the lengths of the rows.
	b, hadamard := band{matrixPolynomial: m}, boundOf(1)
	for i := range m.order {
		var sum bound
		for _, rows := range m.coefficients {
			var length bound
			for _, e := range rows[i] {
				length, words = length.hypot(e.coefficient.upper(), up), words+8+e.coefficient.bits()*roots/64
				b.below, b.above = max(b.below, i-int(e.power)), max(b.above, int(e.power)-i)
			}
			sum = sum.add(length, up)
		}
		hadamard = hadamard.mul(sum, up)
	}
	length := max(hadamard.exp+boundBits, int64(p.bits())) + 1 // the difference is below 2^length
	limit(length <= 1<<26, "the determinant is too long")
	images := roots * int(length/61+1)

	// A wide band is better taken as a full matrix.
	agrees, width := field.agreesAtPoints, min(b.below+b.above+1, m.order)
	if m.single && int64(b.below-1)*int64(width) > int64(m.order) {
		agrees, b.below, b.above, width = field.agreesInFull, m.order-1, m.order-1, m.order
		c.charge(images, m.order, m.order, m.order+64)
	} else {
		c.charge(images, 4, size+1, m.order, width+4, b.below+len(m.coefficients))
	}
	limit(int64(m.order)*int64(width) <= 1<<26/int64(len(m.coefficients)), "the matrices are too large")
	c.charge(images, 16, words+len(p)*(8+p.bits()/64)+1<<13)

	for _, f := range c.fields(images, roots) {
		c.later(func() {
			claimed := make([]uint64, size+1)
			for _, t := range p {
				claimed[t.power] = f.residue(t.coefficient)
			}
			c.require(agrees(f, b, claimed), "determinant", "the witness's polynomial is not the determinant")
		})
	}
	return c.regionRoots(cl, t.regionWitness, c.factors(inputText{Terms: t.Determinant}, t.Factors))
}

// A band has so many diagonals in use on each side of the main one.
type band struct {
	matrixPolynomial
	below, above int
}

// A field is the integers modulo a prime q between 2^61 and 2^62, with a square root i of -1.
type field struct {
	c    *checker
	q, i uint64
}

// fields returns n fields, with each prime once or, for both square roots, twice.
func (c *checker) fields(n, roots int) (fields []field) {
	for q := uint64(1<<62 - 3); len(fields) < n; q -= 8 {
		if c.poll(); new(big.Int).SetUint64(q).ProbablyPrime(0) { // exact below 2^64
			f := field{c: c, q: q}
			i := f.pow(2, q/4) // as q = 5 mod 8, 2 is not a square
			fields = append(fields, []field{{c, q, i}, {c, q, q - i}}[:roots]...)
		}
	}
	return fields
}

// combine returns a·x + b·y, for numbers up to q.
func (f field) combine(a, x, b, y uint64) uint64 {
	h1, l1 := bits.Mul64(a, x)
	h2, l2 := bits.Mul64(b, y)
	low, carry := bits.Add64(l1, l2, 0)
	_, remainder := bits.Div64(h1+h2+carry, low, f.q)
	return remainder
}

func (f field) mul(a, x uint64) uint64 { return f.combine(a, x, 0, 0) }

func (f field) pow(x, n uint64) uint64 { return power(1, x, n, f.mul) }

func (f field) residue(z *ball) uint64 {
	f.c.poll()
	q, r := new(big.Int).SetUint64(f.q), new(big.Int)
	return f.combine(1, r.Mod(&z.re, q).Uint64(), f.i, r.Mod(&z.im, q).Uint64())
}

// image returns each row k of a coefficient from column max(0, k - m.below) on, as far as it is in use.
func (f field) image(m band, power int) [][]uint64 {
	rows := make([][]uint64, m.order)
	for k := range rows {
		rows[k] = make([]uint64, min(k+m.above+1, m.order)-max(0, k-m.below))
		for _, e := range m.coefficients[power][k] {
			rows[k][int(e.power)-max(0, k-m.below)] = f.residue(e.coefficient)
		}
	}
	return rows
}

// agreesAtPoints reports whether the claimed coefficients give det M(x) for x = 0, 1, ..., N.
func (f field) agreesAtPoints(m band, claimed []uint64) bool {
	var coefficients [][][]uint64
	for power := range m.coefficients {
		coefficients = append(coefficients, f.image(m, power))
	}
	at := f.image(m, 0)
	for x := range uint64(len(claimed)) {
		var value uint64
		for _, a := range slices.Backward(claimed) {
			value = f.combine(value, x, 1, a)
		}
		for k, row := range at {
			copy(row, coefficients[len(coefficients)-1][k])
			for _, b := range slices.Backward(coefficients[:len(coefficients)-1]) {
				for j, a := range b[k] {
					row[j] = f.combine(row[j], x, 1, a)
				}
			}
		}
		if num, den := f.eliminate(at, m.below); num != f.mul(den, value) {
			return false
		}
	}
	return true
}

// agreesInFull reports whether the claimed coefficients are those of det(A - d·x·I), which is (-1)^n·χ(d·x).
func (f field) agreesInFull(m band, claimed []uint64) bool {
	d, scale := f.residue(&ball{re: *m.denominator}), f.pow(f.q-1, uint64(m.order))
	for j, row := range f.characteristic(f.image(m, 0)) {
		if claimed[j] != f.mul(scale, row[m.order]) {
			return false
		}
		scale = f.mul(scale, d)
	}
	return true
}

// characteristic returns p, where p[j][k] is coefficient j of p_k, and p_n is χ(x) = det(xI - a). It permutes a.
//
// It builds a triangular basis l_0, l_1, ... with a·l_k = l_(k+1) + Σ h_i·l_i over i ≤ k. Where that
// leaves no l_(k+1), it starts anew from a unit vector. In this basis a is Hessenberg, with 1 or 0 below the
// diagonal, so the leading minors of xI - a obey p_(k+1) = x·p_k - Σ h_i·p_i, over i from the last start.
func (f field) characteristic(a [][]uint64) (p [][]uint64) {
	n, start := len(a), 0
	vector := func() []uint64 { return make([]uint64, n+1) }
	l, v, h, inverses := make([][]uint64, n+1), vector(), vector(), vector()
	for i := range l {
		l[i], p = vector(), append(p, vector())
	}
	p[0][0] = 1
	for k := range n {
		pivot := k + slices.IndexFunc(v[k:], func(x uint64) bool { return x != 0 })
		if f.c.poll(); pivot < k {
			v[k], pivot, start = 1, k, k
		}
		a[k], a[pivot], l[k], l[pivot] = a[pivot], a[k], l[pivot], l[k]
		for _, row := range append(a[:n:n], v) {
			row[k], row[pivot] = row[pivot], row[k]
		}
		inverses[k] = f.pow(v[k], f.q-2)
		next := vector()
		for i := range n {
			l[i][k] = v[i] // 0 above row k
			if rest := f.combine(1, f.dot(a[i][k:], v[k:]), f.q-1, f.dot(l[i][:min(i, k+1)], h)); i <= k {
				h[i] = f.mul(rest, inverses[i])
			} else {
				next[i] = rest
			}
		}
		for j := range k + 1 {
			from := max(start, j)
			p[j+1][k+1], p[j][k+1] = p[j][k], f.combine(1, p[j][k+1], f.q-1, f.dot(p[j][from:k+1], h[from:]))
		}
		v = next
	}
	return p
}

// dot returns Σ x_j·y_j over the length of x, with one reduction.
func (f field) dot(x, y []uint64) uint64 {
	var top, high, low, carry uint64
	for j, b := range y[:len(x)] {
		h, l := bits.Mul64(x[j], b)
		low, carry = bits.Add64(low, l, 0)
		high, carry = bits.Add64(high, h, carry)
		top, _ = bits.Add64(top, 0, carry)
	}
	return bits.Rem64(bits.Rem64(top, high, f.q), low, f.q)
}

// eliminate returns the determinant of a band as num/den, with den ≠ 0. It overwrites the band.
//
// Each row is cleared from the left by earlier ones, until it starts in a column
// where none of them does. The rows are then those of a triangular matrix, permuted.
func (f field) eliminate(band [][]uint64, below int) (num, den uint64) {
	num, den = 1, 1
	pivots := make([][]uint64, len(band)) // by the column in which they start
	for k, row := range band {
		f.c.poll()
		column := max(0, k-below)
		if column > 0 && pivots[column-1] == nil { // no later row reaches it
			return 0, 1
		}
		for ; len(row) > 0 && (row[0] == 0 || pivots[column] != nil); row, column = row[1:], column+1 {
			if pivot, lead := pivots[column], row[0]; lead != 0 {
				for j := range row {
					if j < len(pivot) {
						row[j] = f.combine(pivot[0], row[j], f.q-lead, pivot[j])
					} else {
						row[j] = f.mul(pivot[0], row[j])
					}
				}
				den = f.mul(den, pivot[0])
			}
		}
		if len(row) == 0 {
			return 0, 1
		}
		pivots[column], num = row, f.mul(num, row[0])
		for _, later := range pivots[column+1 : column+len(row)] {
			if later != nil { // an inversion of the permutation
				num = f.q - num
			}
		}
	}
	return num, den
}
