// Libweyl is weyl as a C library: build it with -buildmode=c-shared, and include weyl.h.
//
// This package only copies between C's memory and Go's. Package call does the rest, without cgo.
package main

/*
#include "weyl.h"

// Go has no const, and cgo writes these names into the prototypes.
typedef const char in_char;
typedef const weyl_array in_array;
typedef const weyl_matrix in_matrix;
typedef const weyl_claim in_claim;
typedef const weyl_options in_options;
*/
import "C"

import (
	"github.com/weyl/weyl/cmd/libweyl/internal/call"
	"github.com/weyl/weyl/internal/sys/parallel"
)

func main() {}

// soundThreads is found on the first thread of the runtime. It guards against a linker
// that runs the constructors of entry.c in another order.
var soundThreads = isDefaultArithmetic(0x1p-60, 0x1p-1022)

// isDefaultArithmetic reports whether doubles round to nearest and underflow gradually.
//
//go:noinline
func isDefaultArithmetic(small, leastNormal float64) bool {
	return 1+small == 1 && 1-small == 1 && float64(leastNormal/2)*0x1p1023 == 1
}

// enter copies the arguments, makes the call, and copies its result. No panic gets past it.
func enter(o *C.in_options, arguments func(*copier) call.Request, answer func(call.Request) call.Result) (packed *C.weyl_result) {
	err := parallel.Guard(func() error {
		var c copier
		c.require(soundThreads, "weyl was loaded under directed rounding or flush-to-zero: load it before setting those")
		request := arguments(&c)
		if request.Options = c.options(o); c.err == nil {
			packed = pack(answer(request))
		}
		return c.err
	})
	if err != nil {
		return pack(call.Failure(err))
	}
	return packed
}

func onPolynomial(p *C.in_array) func(*copier) call.Request {
	return func(c *copier) call.Request { return call.Request{Polynomial: c.polynomial(p)} }
}

//export weylGoRoots
func weylGoRoots(p *C.in_array, o *C.in_options) *C.weyl_result {
	return enter(o, onPolynomial(p), call.Roots)
}

//export weylGoRealRoots
func weylGoRealRoots(p *C.in_array, o *C.in_options) *C.weyl_result {
	return enter(o, onPolynomial(p), call.RealRoots)
}

//export weylGoCount
func weylGoCount(p *C.in_array, o *C.in_options) *C.weyl_result {
	return enter(o, onPolynomial(p), call.Count)
}

//export weylGoEigenvalues
func weylGoEigenvalues(a, b *C.in_matrix, o *C.in_options) *C.weyl_result {
	return enter(o, func(c *copier) call.Request {
		return call.Request{A: c.matrix(a), B: c.matrix(b)}
	}, call.Eigenvalues)
}

//export weylGoCertify
func weylGoCertify(p *C.in_array, claim *C.in_claim, o *C.in_options) *C.weyl_result {
	return enter(o, func(c *copier) call.Request {
		return call.Request{Polynomial: c.polynomial(p), Claim: c.claim(claim)}
	}, call.Certify)
}

//export weylGoVerify
func weylGoVerify(certificate *C.in_char, p *C.in_array, claim *C.in_claim, o *C.in_options) *C.weyl_result {
	return enter(o, func(c *copier) call.Request {
		return call.Request{Certificate: C.GoString(certificate), Polynomial: c.polynomial(p), Claim: c.claim(claim)}
	}, call.Verify)
}

//export weylGoVerifyEigenvalues
func weylGoVerifyEigenvalues(certificate *C.in_char, a, b *C.in_matrix, o *C.in_options) *C.weyl_result {
	return enter(o, func(c *copier) call.Request {
		return call.Request{Certificate: C.GoString(certificate), A: c.matrix(a), B: c.matrix(b)}
	}, call.VerifyEigenvalues)
}
