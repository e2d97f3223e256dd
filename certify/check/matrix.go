package check

import (
	"cmp"
	"math/big"
	"slices"
)

const maxMatrixSize = 1 << 20 // of the order times the number of matrices less one

// matrixText is one matrix A, which stands for A - xI, or the coefficients of a
// matrix polynomial, constant term first. The entries are over one denominator.
type matrixText struct {
	Order       int
	Denominator string
	Matrices    [][]struct {
		Row, Column int
		Re, Im      string
	}
}

// blockText is a diagonal block, and one of three ways to its eigenvalues.
type blockText struct {
	Rows       []int
	Inertia    int // a precision
	Similarity *similarityText
	determinantText
}

// A matrixPolynomial has Gaussian-integer entries. It is its denominator times the input.
type matrixPolynomial struct {
	order        int
	coefficients [][]polynomial // by rows, whose powers are columns, in any order
	denominator  *big.Int
	single       bool // it is A - denominator·x·I
}

// verifyMatrix checks a claim about eigenvalues, from enclosures for the whole matrix or for each of its blocks.
func (c *checker) verifyMatrix() {
	m, cl, given := c.decodeMatrix(c.file.Input, `"input"`), c.readClaim(), c.options.Input
	c.require(given == nil || c.sameMatrix(m, c.decodeMatrix(given, "the given input")), "same-matrix", "it is about other matrices")
	if m.single {
		c.state("p(x) = det(xI - A), where A is the certificate's matrix of order %d. Its roots are the eigenvalues of A.", m.order)
	} else {
		c.state("p(x) = det(A0 + x*A1 + ...), for the certificate's %d matrices of order %d.", len(m.coefficients), m.order)
	}
	if len(c.file.Witness) == 0 || c.file.Witness[0] != '[' {
		c.account(cl, c.determinantRoots(cl, m, decode[determinantText](c.file.Witness, `"witness"`)))
		return
	}
	c.since(2, true, "a list of blocks")
	texts, all := decode[[]blockText](c.file.Witness, `"witness"`), []enclosure(nil)
	for k, block := range c.diagonalBlocks(m, texts) {
		switch t := texts[k]; {
		case t.Similarity != nil:
			all = append(all, c.similarRoots(block, t.Similarity)...)
		case t.Inertia != 0:
			all = append(all, c.inertiaRoots(cl, block, c.precision(t.Inertia))...)
		default:
			all = append(all, c.determinantRoots(cl, block, t.determinantText)...)
		}
	}
	c.account(cl, all)
}

// diagonalBlocks returns the blocks with the given rows, and the same columns.
//
// If no row has an entry in a column of a later block, one permutation of the rows and
// the columns makes M block triangular, and its determinant is the product of theirs.
func (c *checker) diagonalBlocks(m matrixPolynomial, texts []blockText) (blocks []matrixPolynomial) {
	owner, index := make([]int, m.order), make([]int64, m.order) // blocks count from 1
	for b, t := range texts {
		expect(len(t.Rows) > 0, "block %d has no rows", b)
		for i, row := range t.Rows {
			expect(row >= 0 && row < m.order && owner[row] == 0, "row %d is out of range, or listed twice", row)
			owner[row], index[row] = b+1, int64(i)
		}
		blocks = append(blocks, matrixPolynomial{len(t.Rows), noEntries(len(m.coefficients), len(t.Rows)), m.denominator, m.single})
	}
	expect(!slices.Contains(owner, 0), "a row is in no block")
	for k, rows := range m.coefficients {
		for i, row := range rows {
			for _, e := range row {
				c.require(owner[e.power] <= owner[i], "triangular", "a row has an entry in a column of a later block")
				if own := blocks[owner[i]-1].coefficients[k]; owner[e.power] == owner[i] {
					own[index[i]] = append(own[index[i]], term{index[e.power], e.coefficient})
				}
			}
		}
	}
	return blocks
}

func noEntries(matrices, order int) [][]polynomial {
	return slices.Collect(slices.Chunk(make([]polynomial, matrices*order), order))
}

func (c *checker) decodeMatrix(data []byte, part string) matrixPolynomial {
	t := decode[matrixText](data, part)
	expect(t.Order >= 1 && len(t.Matrices) >= 1, "%s needs an order and a matrix", part)
	limit(t.Order <= maxMatrixSize/max(1, len(t.Matrices)-1), "the matrices are too large")
	m := matrixPolynomial{t.Order, noEntries(max(len(t.Matrices), 2), t.Order), inputText{Denominator: t.Denominator}.denominator(), len(t.Matrices) == 1}
	for k, texts := range t.Matrices {
		for j, e := range texts {
			c.poll()
			inOrder := j == 0 || cmp.Or(e.Row-texts[j-1].Row, e.Column-texts[j-1].Column) > 0
			expect(min(e.Row, e.Column) >= 0 && max(e.Row, e.Column) < t.Order && inOrder, "entry (%d, %d) is out of range or out of order", e.Row, e.Column)
			z := &ball{re: *integer(e.Re), im: *integer(orZero(e.Im))}
			expect(z.bits() > 0, "entry (%d, %d) is zero", e.Row, e.Column)
			m.coefficients[k][e.Row] = append(m.coefficients[k][e.Row], term{int64(e.Column), z})
		}
	}
	for i, lead := 0, (&ball{re: *new(big.Int).Neg(m.denominator)}); m.single && i < m.order; i++ {
		m.coefficients[1][i] = polynomial{{int64(i), lead}}
	}
	return m
}

// sameMatrix reports whether two inputs mean the same matrix polynomial.
func (c *checker) sameMatrix(a, b matrixPolynomial) bool {
	same := func(x, y *big.Int) bool { return fraction{x, a.denominator}.cmp(fraction{y, b.denominator}) == 0 }
	return a.order == b.order && slices.EqualFunc(a.rows(), b.rows(), func(s, t polynomial) bool {
		return slices.EqualFunc(s, t, func(e, f term) bool {
			c.poll()
			return e.power == f.power && same(&e.coefficient.re, &f.coefficient.re) && same(&e.coefficient.im, &f.coefficient.im)
		})
	})
}

func (m matrixPolynomial) rows() []polynomial { return slices.Concat(m.coefficients...) }
func (m matrixPolynomial) size() int          { return m.order * (len(m.coefficients) - 1) }
func (m matrixPolynomial) isReal() bool       { return slices.Concat(m.rows()...).isReal() }

// isHermitian reports whether each coefficient is: whether the entries, each at a power of its own, cancel with their images.
func (c *checker) isHermitian(m matrixPolynomial) bool {
	var terms polynomial
	for k, row := range m.rows() {
		n, i := int64(m.order), int64(k%m.order)
		for _, e := range row {
			image := &ball{re: *new(big.Int).Neg(&e.coefficient.re), im: e.coefficient.im}
			terms = append(terms, term{int64(k)*n + e.power, e.coefficient}, term{(int64(k)-i+e.power)*n + i, image})
		}
	}
	return len(c.sumOfProducts(terms, polynomial{{0, ballOf(1)}}, nil, nil)) == 0
}
