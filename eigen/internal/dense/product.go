package dense

import "unsafe"

const (
	tileRows = 4
	// Panel is the number of columns that a product takes at a time. Fewer cost as much.
	Panel = 24
	// panelDepth is the number of rows of a panel that stay in the first cache.
	panelDepth = 128
)

// A kernel sets out to the product of four rows of the given positive depth and
// a panel of that many rows of Panel numbers.
type kernel func(out *[tileRows * Panel]float64, rows *[tileRows]*float64, panel *float64, depth int)

// kernels lists those that this processor runs, fastest first.
var kernels = []kernel{tileProductPortable}

func tileProductPortable(out *[tileRows * Panel]float64, rows *[tileRows]*float64, panel *float64, depth int) {
	b := unsafe.Slice((*[Panel / 4][4]float64)(unsafe.Pointer(panel)), depth)
	for i := 0; i < tileRows; i += 2 {
		upper, lower := unsafe.Slice(rows[i], depth), unsafe.Slice(rows[i+1], depth)
		for j := range Panel / 4 {
			var s0, s1, s2, s3, t0, t1, t2, t3 float64
			for k := range b {
				x, y, c := upper[k], lower[k], &b[k][j]
				s0, s1, s2, s3 = s0+x*c[0], s1+x*c[1], s2+x*c[2], s3+x*c[3]
				t0, t1, t2, t3 = t0+y*c[0], t1+y*c[1], t2+y*c[2], t3+y*c[3]
			}
			copy(out[i*Panel+4*j:], []float64{s0, s1, s2, s3})
			copy(out[(i+1)*Panel+4*j:], []float64{t0, t1, t2, t3})
		}
	}
}

// addProduct adds sign times the product of the real parts of x and y to that of a. A matrix without data stands for zeros.
func (a Matrix) addProduct(multiply kernel, sign float64, x, y Matrix) {
	if x.data.Re == nil || y.data.Re == nil {
		return
	}
	panel, tile, rows := make([]float64, panelDepth*Panel), new([tileRows * Panel]float64), new([tileRows]*float64)
	for left := 0; left < y.Columns; left += Panel {
		right := min(left+Panel, y.Columns)
		for top := 0; top < y.Rows; top += panelDepth {
			depth := min(panelDepth, y.Rows-top)
			for k := range depth {
				copy(panel[k*Panel:], y.realRow(top + k)[left:right])
			}
			for first := 0; first < x.Rows; first += tileRows {
				for i := range rows {
					rows[i] = &x.realRow(min(first+i, x.Rows-1))[top : top+depth][0]
				}
				multiply(tile, rows, &panel[0], depth)
				for i := range min(tileRows, x.Rows-first) {
					out := a.realRow(first + i)[left:right]
					for j, sum := range tile[i*Panel:][:len(out)] {
						out[j] += sign * sum
					}
				}
			}
		}
	}
}

// AddProduct adds sign·x·y to a, for a sign of ±1. Unless x and y are real, a must not be.
// Each part of each entry is a plain sum of twice as many products as x has columns, in some
// order, fused or not: it is exact for integers whose products add up to less than 2^53 in modulus.
func (a Matrix) AddProduct(sign float64, x, y Matrix) {
	a.addProduct(kernels[0], sign, x, y)
	a.addProduct(kernels[0], -sign, x.imag(), y.imag())
	a.imag().addProduct(kernels[0], sign, x, y.imag())
	a.imag().addProduct(kernels[0], sign, x.imag(), y)
}

func (a Matrix) realRow(i int) []float64 { return a.data.Re[i*a.stride:][:a.Columns] }

func (a Matrix) imag() Matrix { return Matrix{a.Rows, a.Columns, a.stride, Vector{Re: a.data.Im}} }

// Product returns a·b.
func Product(a, b Matrix) Matrix {
	c := New(a.Rows, b.Columns, a.IsReal() && b.IsReal())
	c.AddProduct(1, a, b)
	return c
}

// Apply returns the products of a with some vectors, as [Product] forms them.
func (a Matrix) Apply(xs []Vector) []Vector {
	if len(xs) == 0 {
		return nil
	}
	product, images := Product(a, FromColumns(xs)), make([]Vector, len(xs))
	for j := range images {
		images[j] = product.Column(j)
	}
	return images
}
