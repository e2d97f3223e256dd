package check

import (
	"cmp"
	"slices"
	"strings"
	"sync"
)

// similarityText has approximate eigenvectors, and Y. Each part of a vector is a list of integers.
type similarityText struct {
	Discs []struct {
		discText
		Vectors []pointText
	}
	Inverse []pointText // the rows of Y
	Scale   string
	Bits    int
}

// similarRoots encloses all eigenvalues of M(x) = Σ x^k·A_k, of degree d, by Gerschgorin's theorem.
//
// For a vector v and the centre μ of its disc, Horner's rule takes z_d = A_d·v through z_k = A_k·v + μ·z_(k+1)
// to r = M(μ)·v. The companion pencil of M maps (v, z_(d-1), ..., z_1) to (x - μ)·(z_1, ..., z_d) + (r, 0, ..., 0).
// So if the columns (z_1, ..., z_d) make an invertible Z, the eigenvalues are those of diag(μ) - Z⁻¹·(r, 0, ..., 0).
// If ‖Y·Z - s·I‖₁ < |s|/2, then Z is invertible, and each column of that product has a 1-norm of at most
// 2‖Y·r‖₁/|s|. Disjoint discs of at least those radii hold as many eigenvalues as they have vectors.
func (c *checker) similarRoots(m matrixPolynomial, t *similarityText) (found []enclosure) {
	size, bits, scale, columns := m.size(), c.precision(t.Bits), &ball{re: *integer(t.Scale)}, 0
	expect(len(t.Inverse) == size, "the inverse has %d rows, not %d", len(t.Inverse), size)
	y, weights := make([]polynomial, size), make([]bound, size) // the 1-norms of its columns
	for i, row := range t.Inverse {
		for k, z := range c.vector(row, size) {
			y[i], weights[k] = append(y[i], term{int64(k), z}), weights[k].add(z.upper(), up)
		}
	}
	c.charge(size, size, productCost(bits, bits)) // for Horner's rule
	byA, byY := c.multiplier(m.rows(), size, bits), c.multiplier(y, size, bits)
	isReal, isHermitian := m.isReal(), sync.OnceValue(func() bool { return m.single && c.isHermitian(m) })
	for _, d := range t.Discs {
		e := c.enclosure(d.discText)
		e.count, e.single = int64(len(d.Vectors)), len(d.Vectors) == 1 || e.radius.sign() == 0
		e.real = e.im.sign() == 0 && (isReal && e.single || isHermitian())
		for _, v := range d.Vectors {
			own := columns
			c.later(func() {
				a, mu, residual := c.arithmetic(max(bits, fixedBits)), ballAround(e.re, e.im, max(bits, fixedBits)), bound{}
				z := byA(a, c.vector(v, m.order))
				for i := range slices.Backward(z[:size]) {
					a.mulAdd(z[i], mu, z[i+m.order], z[i])
				}
				for i, r := range z[:m.order] {
					residual = residual.add(weights[i].mul(r.upper(), up), up)
				}
				g := byY(a, z[m.order:])
				a.mulAdd(g[own], scale, signs["sub"], g[own])
				defect := newModel(g...).sizeWithout(-1)
				c.require(defect.add(defect, up).less(scale.lower()), "inverse", "the witness's inverse is not shown to be near one")
				c.require(!e.radius.bound(down).mul(scale.lower(), down).less(residual.add(residual, up)), "gerschgorin", "a witness disc is too small for the residual of its vector")
			})
			columns++
		}
		found = append(found, e)
	}
	c.require(columns == size, "vector-for-each-root", "there are %d vectors for %d eigenvalues", columns, size)
	c.requireDisjoint(found)
	return found
}

func (c *checker) vector(t pointText, length int) (v []*ball) {
	re, im := strings.Fields(t.Re), strings.Fields(cmp.Or(t.Im, strings.Repeat("0 ", length)))
	expect(len(re) == length && len(im) == length, "a vector does not have %d components", length)
	for i := range re {
		c.poll()
		v = append(v, &ball{re: *integer(re[i]), im: *integer(im[i])})
	}
	return v
}

// multiplier charges for n products of some rows with a vector of at most n balls, and returns the function for one.
// Where the precision allows, a row is one block, and the vector stands in place of the powers.
func (c *checker) multiplier(rows []polynomial, n, bits int) func(*arithmetic, []*ball) []*ball {
	isFixed, blocks := bits <= fixedBits, make([][]block, len(rows))
	for i, row := range rows {
		c.charge(n, len(row)+64, map[bool]int{true: 8, false: productCost(bits, row.bits())}[isFixed])
		blocks[i] = c.blocks(row, n)
	}
	return func(a *arithmetic, v []*ball) (product []*ball) {
		p := newPowers(n, slices.MaxFunc(newModel(v...).sizes, bound.cmp))
		for j, z := range v {
			p.put(a, j, z)
		}
		for i, row := range rows {
			if product = append(product, new(ball)); isFixed {
				product[i] = p.value(a, blocks[i])
			}
			for k := 0; k < len(row) && !isFixed; k++ {
				a.mulAdd(product[i], row[k].coefficient, v[row[k].power], product[i])
			}
		}
		return product
	}
}
