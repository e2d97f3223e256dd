// Package factor factors polynomials over the complex numbers, with a proved
// bound on the residual.
//
// [Linear] returns factors u·x - v whose product differs from p by at most
// 2^-b·‖p‖₁, where ‖·‖₁ is the sum of the moduli of the coefficients. That takes
// about b bits of precision, also where multiple or clustered roots would take
// many times as much. The bound is on the product: it does not say how close
// v/u is to a root of p. Package isolate answers that question.
//
// [Split] returns the factor of the roots inside a circle and that of the roots
// outside, as spectral factorization and filter design need, and [Annulus] does
// the same for two circles. Both also prove where the roots of the factors lie.
//
// The factors have decimal coefficients, and everything is proved of exactly
// those numbers. For ball coefficients it holds for every polynomial in them.
package factor
