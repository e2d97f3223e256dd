// Package eigen finds and proves the eigenvalues of matrices and of matrix
// polynomials, to any number of digits.
//
// A [Matrix] is exact: a float64 entry means exactly that number. [Values]
// returns what isolate.Roots would for the characteristic polynomial: disjoint
// discs, each with one distinct eigenvalue and its algebraic multiplicity, and
// with the real ones marked. Its options are those of package isolate, regions
// included. A [Polynomial] is a matrix polynomial, and [Pencil] makes the one
// for Ax = λBx.
//
// Values picks an engine by cost. Simple eigenvalues
// of a dense problem are enclosed by a similarity transformation that starts from
// LAPACK's eigenvectors. Multiple and ill-conditioned ones come from the exact
// [Determinant]. Those of a large banded problem in a region come from the trace
// of the resolvent, which [Oracle] also offers as a black box.
//
// [Certify] writes a certificate that ties an answer to the matrices themselves.
package eigen
