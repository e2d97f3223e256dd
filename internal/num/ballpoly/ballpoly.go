// Package ballpoly is arithmetic on dense polynomials with ball coefficients,
// constant term first. Each result holds the exact one for every choice of
// coefficients in the operands, and real midpoints give real midpoints.
package ballpoly

import (
	"context"
	"slices"

	"github.com/weyl/weyl/mp"
)

func zeros(n int) []mp.Complex { return slices.Repeat([]mp.Complex{mp.FromInt(nil, nil)}, n) }

// Add returns a+b.
func Add(a, b []mp.Complex, prec uint) []mp.Complex { return termwise(a, b, prec, mp.Complex.Add) }

// Sub returns a-b.
func Sub(a, b []mp.Complex, prec uint) []mp.Complex { return termwise(a, b, prec, mp.Complex.Sub) }

func termwise(a, b []mp.Complex, prec uint, op func(z, w mp.Complex, prec uint) mp.Complex) []mp.Complex {
	c := zeros(max(len(a), len(b)))
	copy(c, a)
	for k, w := range b {
		c[k] = op(c[k], w, prec)
	}
	return c
}

// Radius returns the sum of the radii, which bounds the distance from the midpoints in the 1-norm.
func Radius(a []mp.Complex) (sum mp.Mag) {
	for _, z := range a {
		sum = sum.Add(z.Rad)
	}
	return sum
}

// Derivative returns a'.
func Derivative(a []mp.Complex, prec uint) []mp.Complex {
	d := make([]mp.Complex, max(len(a)-1, 0))
	for k := range d {
		d[k] = a[k+1].Mul(mp.FromInt64(int64(k+1)), prec)
	}
	return d
}

// Dilate returns a(c·x).
func Dilate(a []mp.Complex, c mp.Complex, prec uint) []mp.Complex {
	dilated, power := make([]mp.Complex, len(a)), mp.FromInt64(1)
	for k := range a {
		dilated[k], power = a[k].Mul(power, prec), power.Mul(c, prec+32)
	}
	return dilated
}

// Graeffe returns q with q(x²) = (-1)^d·a(x)·a(-x), where d = len(a)-1. Its roots
// are the squares of those of a. Each step doubles the exponents, and past 2^31
// the radii are infinite.
func Graeffe(a []mp.Complex, prec uint) []mp.Complex {
	if len(a) == 0 {
		return nil
	}
	var halves [2][]mp.Complex
	for k, c := range a {
		halves[k&1] = append(halves[k&1], c)
	}
	even, odd := Mul(halves[0], halves[0], prec), append(zeros(1), Mul(halves[1], halves[1], prec)...)
	if len(a)%2 == 0 {
		return Sub(odd, even, prec)
	}
	return Sub(even, odd, prec)
}

// Shift returns the Taylor shift a(x+c), by blocks of doubling length m: if a = low + x^m·high,
// then a(x+c) = low(x+c) + (x+c)^m·high(x+c). The rounding errors are about 2^-prec
// times the Newton polygon of Σ |a_k|·(x+|c|)^k.
func Shift(ctx context.Context, a []mp.Complex, c mp.Complex, prec uint) ([]mp.Complex, error) {
	a = slices.Clone(a)
	for m := 1; m < len(a) && ctx.Err() == nil; m *= 2 {
		power, term := make([]mp.Complex, m), mp.FromInt64(1) // (x+c)^m without its leading 1
		for k := m; k > 0; k-- {
			term = term.Mul(c, prec+32).Mul(mp.FromInt64(int64(k)), prec+32).Quo(mp.FromInt64(int64(m-k+1)), prec+32)
			power[k-1] = term
		}
		for lo := 0; lo+m < len(a) && ctx.Err() == nil; lo += 2 * m {
			block := a[lo:min(lo+2*m, len(a))]
			copy(block, Add(block, Mul(block[m:], power, prec), prec))
		}
	}
	return a, ctx.Err()
}
