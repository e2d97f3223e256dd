package determinant

import (
	"context"
	"slices"

	"github.com/weyl/weyl/eigen/internal/matrix"
	"github.com/weyl/weyl/internal/num/modular"
)

// A band holds, of each row i, the columns from i-below to i+above.
type band struct {
	order, below, width int
	values              []uint64
}

func (r ring) band(order, below, above int, entries matrix.Entries) band {
	b := band{order: order, below: below, width: below + above + 1}
	b.values = make([]uint64, order*b.width)
	for _, e := range entries {
		b.values[e.Row*b.width+e.Column-e.Row+below] = r.FromGaussian(e.Re, e.Im)
	}
	return b
}

func (b band) at(row, column int) uint64 {
	if j := column - row + b.below; j >= 0 && j < b.width {
		return b.values[row*b.width+j]
	}
	return 0
}

// interpolated is the image for a banded matrix polynomial: Newton's
// interpolation of its values at 0, 1, ..., Size.
func interpolated(ctx context.Context, r ring, p *matrix.Polynomial) []uint64 {
	below, above := p.Band()
	coefficients := make([]band, len(p.Coefficients))
	for k, entries := range p.Coefficients {
		coefficients[k] = r.band(p.Order, below, above, entries)
	}
	value := r.band(p.Order, below, above, nil)
	differences := make([]uint64, p.Size()+1)
	factorial := r.One
	for x := 0; x < len(differences) && ctx.Err() == nil; x++ {
		copy(value.values, coefficients[0].values)
		point, power := r.FromUint64(uint64(x)), r.Neg(r.One)
		for _, c := range coefficients[1:] {
			power = r.Mul(power, point)
			r.SubScaled(value.values, c.values, power)
		}
		differences[x] = r.determinant(ctx, value)
		factorial = r.Mul(factorial, r.FromUint64(uint64(max(x, 1))))
	}
	for k := 1; k < len(differences) && ctx.Err() == nil; k++ {
		for x := len(differences) - 1; x >= k; x-- {
			differences[x] = r.Sub(differences[x], differences[x-1])
		}
	}
	q, inverse := make([]uint64, len(differences)), r.Inv(factorial)
	for k := len(q) - 1; k >= 0 && ctx.Err() == nil; k-- {
		point := r.FromUint64(uint64(k))
		r.timesLinear(q[:len(q)-k], point)
		q[0], inverse = r.Add(q[0], r.Mul(differences[k], inverse)), r.Mul(inverse, point)
	}
	return q
}

// determinant eliminates without division, in a window of the rows that reach the current column.
func (r ring) determinant(ctx context.Context, b band) uint64 {
	window := square(b.below+1, b.width)
	for i, row := range window[:b.below] {
		copy(row, b.values[i*b.width+b.below-i:(i+1)*b.width])
	}
	det, excess := r.One, r.One
	for k := range b.order {
		if next := k + b.below; next < b.order {
			copy(window[b.below], b.values[next*b.width:])
		} else {
			window = window[:len(window)-1]
		}
		pivot := slices.IndexFunc(window, func(row []uint64) bool { return row[0] != 0 })
		if pivot < 0 || k%64 == 0 && ctx.Err() != nil {
			return 0
		}
		if pivot != 0 {
			window[0], window[pivot], det = window[pivot], window[0], r.Neg(det)
		}
		top := window[0]
		det = r.Mul(det, top[0])
		for i, row := range window[1:] {
			if lead := row[0]; lead != 0 {
				r.Scale(row, top[0])
				r.SubScaled(row, top, lead)
				excess = r.Mul(excess, top[0])
			}
			copy(row, row[1:])
			row[b.width-1], window[i] = 0, row
		}
		window[len(window)-1] = top
	}
	return r.Mul(det, r.Inv(excess))
}

// Degree returns the degree of det M(x) if one prime shows it, and otherwise -1.
//
// Let d[i] be the degree of row i, and let row i of L hold that row's
// coefficients of x^d[i]. Then det M(x) = det L·x^Σd[i] + lower terms. The same
// holds for columns.
func Degree(ctx context.Context, p *matrix.Polynomial) int {
	if p.Standard {
		return p.Order
	}
	below, above := p.Band()
	if float64(p.Order)*float64(below+above+1) > maxWords {
		return -1
	}
	r := ring{modular.Prime(0)}
	for _, line := range []func(matrix.Entry) int{func(e matrix.Entry) int { return e.Row }, func(e matrix.Entry) int { return e.Column }} {
		degrees, total := make([]int, p.Order), 0
		var leading matrix.Entries
		for k, entries := range slices.Backward(p.Coefficients) {
			for _, e := range entries {
				if d := &degrees[line(e)]; *d <= k {
					total, leading = total+k-*d, append(leading, e)
					*d = k
				}
			}
		}
		if r.determinant(ctx, r.band(p.Order, below, above, leading)) != 0 {
			return total
		}
	}
	return -1
}
