// Package eitest answers questions about the roots of a polynomial in one disc:
// the exclusion and inclusion tests, root counts and root radii of Victor Pan's
// black-box root finder.
//
// A disc is an [mp.Complex], whose Rad is the radius. The polynomial is any
// [poly.Oracle] of degree d, and costs are counted in its evaluations.
//
//	function          answers                             evaluations   holds
//	Pellet            how many roots, or "cannot tell"    one model     always
//	Count             how many roots                      see there     always
//	Lifting           is there a root                     d log d       always
//	LiftingIsolated   is there a root                     m log d       under a premise
//	LiftingRandom     is there a root                     log d         "yes" always
//	CauchyCount       how many roots                      log d         under a premise
//	PowerSums         the power sums of the roots         log d         under a premise
//	RandomCount       how many roots                      m log d       probably
//	AtLeast           are there l roots                   m log d       probably
//	InAnnulus         is there a root in an annulus       m log d       probably
//	HoldsAll          are all m roots inside              48 tests      as the tests do
//	RootRadius        the distance of the l-th root       log b tests   as the tests do
//	RootRadii         the distances of all roots          coefficients  always
//	RootBound         a disc around all roots             see there     always
//
// Here m bounds the number of roots near the disc, and b is a number of bits.
//
// Most tests are soft, so that a root on the circle cannot keep them from ending:
// "no" is about the disc, and "yes" about the disc enlarged by [Softness]. Where
// both are true, either may come.
//
// Rounding is never a source of error: values are balls, and the precision doubles
// until they are narrow enough. If that fails, the error wraps
// [precisiondoubling.ErrLimit].
package eitest
