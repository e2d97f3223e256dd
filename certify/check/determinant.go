package check

import (
	"math/big"
	"math/bits"
	"slices"
)

// determinant charges for a check that p = det M(x), and returns the check.
//
// Both have degree at most N, the order of M times its degree. If they agree at
// N+1 points modulo a prime q > N, with i read as either square root of -1, then q
// divides both parts of every coefficient of the difference. So these are 0, once
// the primes multiply to more than a bound on them.
func (c *checker) determinant(m matrixPolynomial, p polynomial) (require func()) {
	size, roots, words := m.order*(len(m.coefficients)-1), 1, 0
	expect(p.degree() <= int64(size), "the determinant has a degree above %d", size)
	for _, entries := range m.coefficients {
		for _, e := range entries {
			if words += 8 + (e.re.BitLen()+e.im.BitLen())/64; e.im.Sign() != 0 {
				roots = 2
			}
		}
	}
	if !p.isReal() {
		roots = 2
	}
	length := max(m.hadamard().exp+boundBits, int64(p.bits())) + 1 // the difference is below 2^length
	limit(length <= 1<<26, "the determinant is too long")
	images := roots * int(length/61+1)

	width, rounds := min(m.below+m.above+1, m.order), m.below
	reduce := m.single && int64(m.below-1)*int64(width) > int64(m.order)
	if reduce {
		m.below, m.above, width, rounds = m.order-1, m.order-1, m.order, 1
		c.charge(images, 4, m.order, m.order, m.order)
	}
	limit(int64(m.order)*int64(width) <= 1<<26/int64(len(m.coefficients)), "the matrices are too large")
	c.charge(images, 16, words+len(p)*(8+p.bits()/64)+1<<13)
	c.charge(images, 4, size+1, m.order, width+4, rounds+len(m.coefficients))

	return func() {
		fields := c.fields(images, roots)
		c.each(images, func(k int) {
			c.require(fields[k].agrees(m, p, reduce), "determinant", "the witness's polynomial is not the determinant")
		})
	}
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

func (f field) pow(x, n uint64) uint64 {
	power := uint64(1)
	for ; n > 0; n, x = n/2, f.mul(x, x) {
		if n%2 == 1 {
			power = f.mul(power, x)
		}
	}
	return power
}

func (f field) residue(re, im *big.Int) uint64 {
	f.c.poll()
	var q, r big.Int
	q.SetUint64(f.q)
	return f.combine(1, r.Mod(re, &q).Uint64(), f.i, r.Mod(im, &q).Uint64())
}

// A band holds row k of a matrix from column max(0, k-below) on, as far as it is in use.
type band struct {
	below int
	rows  [][]uint64
}

func (b band) first(row int) int { return max(0, row-b.below) }

func (f field) band(m matrixPolynomial, entries []entry) band {
	b := band{m.below, make([][]uint64, m.order)}
	for k := range b.rows {
		b.rows[k] = make([]uint64, min(k+m.above+1, m.order)-b.first(k))
	}
	for _, e := range entries {
		b.rows[e.row][e.column-b.first(e.row)] = f.residue(e.re, e.im)
	}
	return b
}

// agrees reports whether p(x) = det M(x) in f for x = 0, 1, ..., N. With reduce,
// M is A - denominator·x·I, stored in full, and A is made Hessenberg first.
func (f field) agrees(m matrixPolynomial, p polynomial, reduce bool) bool {
	var coefficients []band
	for _, entries := range m.coefficients {
		coefficients = append(coefficients, f.band(m, entries))
	}
	if reduce {
		f.hessenberg(coefficients[0].rows)
		m.below = 1
		for j, b := range coefficients {
			for k, row := range b.rows {
				b.rows[k] = row[max(0, k-1):]
			}
			coefficients[j].below = 1
		}
	}
	claimed := make([]uint64, m.order*(len(coefficients)-1)+1)
	for _, t := range p {
		claimed[t.power] = f.residue(&t.coefficient.re, &t.coefficient.im)
	}
	at := f.band(m, nil)
	for x := range uint64(len(claimed)) {
		var value uint64
		for _, a := range slices.Backward(claimed) {
			value = f.combine(value, x, 1, a)
		}
		for k, row := range at.rows {
			copy(row, coefficients[len(coefficients)-1].rows[k])
			for _, b := range slices.Backward(coefficients[:len(coefficients)-1]) {
				for j, a := range b.rows[k] {
					if row[j] != 0 {
						a = f.combine(row[j], x, 1, a)
					}
					row[j] = a
				}
			}
		}
		if num, den := f.eliminate(at); num != f.mul(den, value) {
			return false
		}
	}
	return true
}

// hessenberg replaces a by a similar matrix that is 0 below its first subdiagonal.
func (f field) hessenberg(a [][]uint64) {
	for k := 1; k < len(a); k++ {
		pivot := k + slices.IndexFunc(a[k:], func(row []uint64) bool { return row[k-1] != 0 })
		if f.c.poll(); pivot < k {
			continue
		}
		a[k], a[pivot] = a[pivot], a[k]
		for _, row := range a {
			row[k], row[pivot] = row[pivot], row[k]
		}
		inverse, multipliers := f.pow(a[k][k-1], f.q-2), make([]uint64, len(a))
		for i := k + 1; i < len(a); i++ {
			multipliers[i] = f.mul(a[i][k-1], inverse)
			for j := k - 1; j < len(a); j++ {
				a[i][j] = f.combine(1, a[i][j], f.q-multipliers[i], a[k][j])
			}
		}
		for i := k + 1; i < len(a); i++ {
			for _, row := range a {
				row[k] = f.combine(1, row[k], multipliers[i], row[i])
			}
		}
	}
}

// eliminate returns the determinant of b as num/den, with den ≠ 0. It overwrites b.
//
// Each row is cleared from the left by earlier ones, until it starts in a column
// where none of them does. The rows are then those of a triangular matrix, permuted.
func (f field) eliminate(b band) (num, den uint64) {
	num, den = 1, 1
	pivots := make([][]uint64, len(b.rows)) // by the column in which they start
	for k, row := range b.rows {
		f.c.poll()
		column := b.first(k)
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
