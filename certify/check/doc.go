// Package check verifies weyl's certificates.
//
// It is all that a sceptic has to trust. It imports only the standard library,
// computes only with integers, and believes no field of a certificate: a
// witness says where to look and at what precision, and every inequality is
// then established here. Each proof opens with the theorem it uses;
// docs/certificates.md has the format.
//
// To audit it, read in this order:
//
//	check.go, format.go             failure, the work limit, strict JSON
//	fraction.go, disc.go            exact numbers and geometry
//	bound.go, ball.go               rounded arithmetic with error bounds
//	input.go, claim.go              the polynomial, and what is said about it
//	polynomial.go, exact.go         the kind "exact"
//	fixed.go, expansion.go          its shortcut for long, dense polynomials
//
// Every other kind adds files of its own to these:
//
//	balls.go                        ball coefficients
//	program.go                      straight-line programs
//	region.go, edge.go              regions
//	tally.go                        counts and root radii
//	entries.go                      another program's claim
//	taylor.go, cover.go             regions at huge degrees
//	factorization.go, normball.go   factorizations
//	matrix.go, determinant.go       eigenvalues
//	similarity.go, inertia.go       those of large matrices
package check
