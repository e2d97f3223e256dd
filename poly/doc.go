// Package poly represents polynomials in one variable.
//
// The root finders ask only for an [Oracle]: a degree, and balls around the
// values of the polynomial and its derivative. These are oracles:
//
//   - [Exact] has Gaussian rational coefficients, dense or sparse. It has the ring
//     operations, division, Taylor shifts, Graeffe's step, [GCD] and
//     [Exact.SquareFree].
//   - [Inexact] has ball coefficients, for irrational numbers and measured data.
//   - [Program] is a straight-line program, which may have an enormous degree.
//   - [Chebyshev], [Bernstein], [Secular] and [ShiftedSum] are evaluated in their
//     own forms, without conversion.
//   - [FromFunc] and [FromFuncWithDerivative] wrap a Go function.
//   - [Affine], [Reversal] and [Deflate] make one oracle from another.
//
// [Parse] reads an expression. An oracle that can write out its exact
// coefficients is an [Expander].
//
// Lists of coefficients start with the constant term. Polynomials are immutable
// and safe to share between goroutines.
package poly
