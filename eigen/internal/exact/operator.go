package exact

import (
	"math/big"

	"github.com/weyl/weyl/eigen/internal/dense"
	"github.com/weyl/weyl/eigen/internal/matrix"
	"github.com/weyl/weyl/internal/num/dyadic"
)

// maxDense is the greatest order at which a row of products of digits is exact in doubles.
const maxDense = 1 << 14

// An Operator is an integer matrix times 2^Exp, scaled so that its parts are below 1.
type Operator struct {
	Order   int
	Entries matrix.Entries // without the sign
	Exp     int64
	sign    int64
	parts   [2][]layer // real and imaginary, least place first
}

// A layer holds the digits of one place: as a list, or as a matrix if they are many.
type layer struct {
	terms []term
	full  dense.Matrix
}

type term struct{ row, column, digit int32 }

// NewOperator returns the operator for the entries times a sign of ±1.
func NewOperator(order int, entries matrix.Entries, sign int64) *Operator {
	bits := entries.Bits()
	o := &Operator{Order: order, Entries: entries, Exp: -int64(bits), sign: sign}
	for k := range o.parts {
		layers := make([]layer, (bits+digitBits-1)/digitBits)
		for _, e := range entries {
			x := [...]*big.Int{e.Re, e.Im}[k]
			for t := int(x.TrailingZeroBits()) / digitBits; t*digitBits < x.BitLen(); t++ {
				layers[t].set(order, term{int32(e.Row), int32(e.Column), int32(sign * digit(x, int64(t*digitBits)))})
			}
		}
		o.parts[k] = layers
	}
	return o
}

func (l *layer) set(order int, t term) {
	if t.digit != 0 {
		l.terms = append(l.terms, t)
	}
	if l.full.Rows == 0 && order <= maxDense && len(l.terms) > order*(4+order/16) {
		l.full = dense.New(order, order, true)
	}
	if l.full.Rows > 0 {
		for _, t := range l.terms {
			l.full.Row(int(t.row)).Re[t.column] = float64(t.digit)
		}
		l.terms = l.terms[:0]
	}
}

// Near returns an entry of the operator, off by at most 2^-52 of its modulus plus 2^-1000.
func (o *Operator) Near(e matrix.Entry) complex128 {
	return complex(float64(o.sign), 0) * dyadic.Complex{Re: e.Re, Im: e.Im, Exp: o.Exp}.Approx().In(0)
}

// Dense returns the operator times a factor, in doubles.
func (o *Operator) Dense(factor float64, isReal bool) dense.Matrix {
	a := dense.New(o.Order, o.Order, isReal)
	for _, e := range o.Entries {
		a.Set(e.Row, e.Column, complex(factor, 0)*o.Near(e))
	}
	return a
}

// times returns the products with vectors that [FromDoubles] has made. A digit of
// a product sums at most 3·2^20 terms below 2^39, and so fits.
func (o *Operator) times(steps []Vector) []Vector {
	var inputs []part
	for _, v := range steps {
		inputs = append(inputs, v.re, v.im)
	}
	byRe, byIm := o.apply(o.parts[0], inputs), o.apply(o.parts[1], inputs)
	products := make([]Vector, len(steps))
	for j := range products {
		if products[j] = (Vector{byRe[2*j], byRe[2*j+1]}); len(byIm[2*j].places)+len(byIm[2*j+1].places) > 0 {
			products[j].Add(Short(1i, 0), Vector{byIm[2*j], byIm[2*j+1]})
		}
	}
	return products
}

// apply multiplies real vectors by the real matrix with the given layers.
func (o *Operator) apply(layers []layer, inputs []part) []part {
	products := make([]part, len(inputs))
	var digits dense.Matrix // the places of all the inputs, as columns
	for s, l := range layers {
		var product dense.Matrix
		if l.full.Rows > 0 {
			if digits.Rows == 0 {
				digits = o.columns(inputs)
			}
			product = dense.Product(l.full, digits)
		} else if len(l.terms) == 0 {
			continue
		}
		column := 0
		for j, x := range inputs {
			products[j].exp = o.Exp + x.exp
			for t, place := range x.places {
				products[j].reach(0, len(layers)+len(x.places), o.Order)
				sum := products[j].places[s+t]
				for _, e := range l.terms {
					sum[e.row] += int64(e.digit) * place[e.column]
				}
				for i := range product.Rows {
					sum[i] += int64(real(product.At(i, column)))
				}
				column++
			}
		}
	}
	for j := range products {
		products[j].carry()
	}
	return products
}

func (o *Operator) columns(inputs []part) dense.Matrix {
	var places [][]int64
	for _, x := range inputs {
		places = append(places, x.places...)
	}
	digits := dense.New(o.Order, len(places), true)
	for i := range o.Order {
		row := digits.Row(i).Re
		for j, place := range places {
			row[j] = float64(place[i])
		}
	}
	return digits
}
