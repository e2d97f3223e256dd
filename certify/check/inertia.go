package check

import (
	"cmp"
	"math/big"
	"slices"
)

const maxRoom = 1 << 33 // bits, for the entries that an elimination holds at once

// inertiaRoots counts the eigenvalues of a pencil in each printed disc, and shows that the region has no others.
//
// Let A be Hermitian and B positive definite. The eigenvalues of A - xB are real, and by Sylvester's law as
// many lie below σ as A - σB has negative ones. That bounds from below their number on the diameter of each
// disc, and from above that in an interval around the discs and the region. If the bounds meet, all are exact.
func (c *checker) inertiaRoots(cl claim, m matrixPolynomial, bits int) []enclosure {
	expect(len(m.coefficients) == 2, "inertia needs a pencil")
	sign := big.NewInt(1 - 2*min(c.negatives(m, new(big.Int), big.NewInt(1), bits, -1), 1)) // B = sign·A1
	c.require(c.isHermitian(m) && c.negatives(m, new(big.Int), sign, bits, -1) == 0, "definite", "a block is not shown to be a definite pencil")
	below := func(x fraction, side int64) int64 {
		minus := new(big.Int).Neg(sign)
		return c.negatives(m, times(minus, x.den), times(minus, x.num), bits, side)
	}
	var ends []fraction
	for _, d := range cl.discs {
		c.charge(16, productCost(d.bits(), d.bits()))
		ends = append(ends, d.re.sub(d.radius), d.re.add(d.radius))
	}
	found, rest := make([]enclosure, len(cl.discs)), int64(m.order)
	c.each(len(found), func(i int) {
		if found[i] = (enclosure{disc: cl.discs[i], root: &i, real: true}); found[i].im.sign() == 0 {
			found[i].count = below(ends[2*i+1], 1) - below(ends[2*i], -1)
			found[i].single = found[i].count == 1
		}
	})
	reach := area{region: cmp.Or(cl.region, c.region(&Region{}))}.box().re
	if reach.high != nil {
		rest = below(slices.MaxFunc(append(ends, *reach.high), fraction.cmp), -1)
	}
	if reach.low != nil {
		rest -= below(slices.MinFunc(append(ends, *reach.low), fraction.cmp), 1)
	}
	found = slices.DeleteFunc(found, func(e enclosure) bool { rest -= max(e.count, 0); return e.count <= 0 })
	c.require(rest == 0, "inertia", "the discs are not shown to hold all eigenvalues of a block that lie in the region")
	return found
}

// negatives counts the negative eigenvalues of a matrix that is above (side 1) or below (side -1) the Hermitian
// H = 2^bits·(α·A0 + β·A1). By Weyl's monotonicity H has at least so many negative ones, or at most so many that are not positive.
//
// It eliminates in H + side·2n²·I, and rounds to integers. That is the exact elimination in a matrix whose entries are
// each off by less than 2n, with the 1 that keeps a pivot from 0, so by less than 2n² in norm. The pivots have its signs.
func (c *checker) negatives(m matrixPolynomial, alpha, beta *big.Int, bits int, side int64) (count int64) {
	rows, room := make([]map[int64]*ball, m.order), int64(m.order) // on and above the diagonal
	scale, length := bits+alpha.BitLen()+beta.BitLen(), slices.Concat(m.rows()...).bits()
	at := func(i, j int64) *ball {
		if rows[i][j] == nil {
			rows[i][j], room = new(ball), room+1
		}
		return rows[i][j]
	}
	for i := range int64(m.order) {
		c.charge(len(m.coefficients[0][i])+len(m.coefficients[1][i])+4, productCost(scale, length))
		limit(room*int64(scale+length+1024) <= maxRoom, "an elimination fills too much")
		rows[i] = map[int64]*ball{i: ballOf(side * 2 * int64(m.order) * int64(m.order))}
		for k, weight := range []*big.Int{new(big.Int).Lsh(alpha, uint(bits)), new(big.Int).Lsh(beta, uint(bits))} {
			for _, e := range m.coefficients[k][i] {
				if e.power >= i {
					z := at(i, e.power)
					z.re.Add(&z.re, times(weight, &e.coefficient.re))
					z.im.Add(&z.im, times(weight, &e.coefficient.im))
				}
			}
		}
	}
	var x, y, rest big.Int
	for k, row := range rows {
		pivot := &row[int64(k)].re
		if delete(row, int64(k)); pivot.Sign() <= 0 {
			count, pivot = count+1, pivot.Sub(pivot, big.NewInt(1))
		}
		for i, u := range row {
			c.charge(len(row)+8, productCost(u.bits(), max(u.bits(), pivot.BitLen())))
			limit(room*int64(u.bits()+1024) <= maxRoom, "an elimination fills too much")
			for j, v := range row {
				if c.poll(); j >= i {
					z := at(i, j)
					y.QuoRem(x.Add(x.Mul(&u.re, &v.re), y.Mul(&u.im, &v.im)), pivot, &rest)
					z.re.Sub(&z.re, &y)
					y.QuoRem(x.Sub(x.Mul(&u.re, &v.im), y.Mul(&u.im, &v.re)), pivot, &rest)
					z.im.Sub(&z.im, &y)
				}
			}
		}
		rows[k], room = nil, room-int64(len(row)+1)
	}
	return count
}
