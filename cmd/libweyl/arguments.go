package main

/*
#cgo LDFLAGS: -lm
#include <fenv.h>
#include "weyl.h"

static int ask_to_stop(const weyl_options *o) {
	int stop = o->stop(o->stop_data);
	fesetenv(FE_DFL_ENV); // whatever the function has left: see entry.c
	return stop;
}
*/
import "C"

import (
	"errors"
	"fmt"
	"slices"
	"unsafe"

	"github.com/weyl/weyl/cmd/libweyl/internal/call"
	"github.com/weyl/weyl/eigen"
	"github.com/weyl/weyl/internal/sys/machine"
	"github.com/weyl/weyl/isolate"
)

// A copier moves arguments into Go's memory, since cancelled work may outlive its call.
// It checks each length before it follows a pointer, and follows none after an error.
type copier struct{ err error }

// require records an error unless ok, and reports whether there has been none.
func (c *copier) require(ok bool, message string) bool {
	if !ok && c.err == nil {
		c.err = errors.New(message)
	}
	return c.err == nil
}

func (c *copier) array(a *C.weyl_array, most uint64) (copied call.Array) {
	const bytesPerNumber = 250
	forms := 0
	for _, given := range []bool{a.text != nil, a.numbers != nil, a.re != nil} {
		if given {
			forms++
		}
	}
	c.require(forms == 1 || forms == 0 && a.length == 0, "an array needs exactly one of text, numbers and re")
	c.require(a.im == nil || a.re != nil, "an array has im without re")
	c.require(a.text == nil || a.length == 0, "an array with a text takes no length")
	if c.err == nil && uint64(a.length) > most {
		c.err = fmt.Errorf("the length %d is past the limit of %d", a.length, most)
	}
	if c.err == nil {
		c.err = machine.Afford("the numbers", bytesPerNumber*float64(a.length))
	}
	if c.err != nil {
		return copied
	}
	copied = call.Array{Text: optional(a.text), Re: clone[float64](a.re, a.length), Im: clone[float64](a.im, a.length)}
	if a.numbers != nil {
		copied.Numbers = make([]string, a.length)
		for i, number := range unsafe.Slice(a.numbers, a.length) {
			if !c.require(number != nil, "one of the numbers is NULL") {
				break
			}
			copied.Numbers[i] = C.GoString(number)
		}
	}
	return copied
}

func (c *copier) polynomial(p *C.weyl_array) *call.Array {
	if p == nil {
		return nil
	}
	return new(c.array(p, isolate.MaxDegree+1))
}

func (c *copier) matrix(m *C.weyl_matrix) *call.Matrix {
	if m == nil {
		return nil
	}
	order, length, sparse := uint64(m.order), m.entries.length, m.rows != nil
	if c.err == nil && order > eigen.MaxOrder {
		c.err = fmt.Errorf("the order %d is past the limit of %d", order, eigen.MaxOrder)
	}
	c.require(sparse == (m.columns != nil), "a sparse matrix needs both rows and columns")
	c.require(sparse || uint64(length) == order*order, "the length of a dense matrix must be the square of its order, and a text takes neither")
	c.require(m.entries.text == nil || order == 0 && !sparse, "a matrix with a text takes no order, rows or columns")
	entries := c.array(&m.entries, order*order)
	if c.err != nil {
		return nil
	}
	return &call.Matrix{Entries: entries, Order: int(order), Rows: clone[uint](m.rows, length), Columns: clone[uint](m.columns, length)}
}

func (c *copier) claim(claim *C.weyl_claim) *call.Claim {
	if claim == nil {
		return nil
	}
	c.require(claim.entries.text == nil || claim.counts == nil, "a claim with a text takes no counts")
	entries := c.array(&claim.entries, isolate.MaxDegree)
	if c.err != nil {
		return nil
	}
	return &call.Claim{
		Entries: entries, Counts: clone[int64](claim.counts, claim.entries.length),
		Form: C.GoString(claim.form), Ends: C.GoString(claim.ends), Tolerance: optional(claim.tolerance),
		Partial: bool(claim.partial), Distinct: bool(claim.distinct), Isolating: bool(claim.isolating),
	}
}

func (c *copier) options(o *C.weyl_options) call.Options {
	if o == nil {
		return call.Options{}
	}
	c.require(o.reserved == [len(o.reserved)]unsafe.Pointer{}, "the options are not zeroed, or are those of a later version")
	if c.err != nil {
		return call.Options{}
	}
	copied := call.Options{
		Digits: int64(o.digits), Eps: optional(o.eps), Region: optional(o.region),
		Real: bool(o.real), All: bool(o.all), WantsCertificate: bool(o.certificate),
		Jobs: int64(o.jobs), MaxBits: int64(o.max_bits), Timeout: float64(o.timeout),
	}
	if o.stop != nil {
		copied.Stop = func() bool { return C.ask_to_stop(o) != 0 }
	}
	return copied
}

func optional(s *C.char) *string {
	if s == nil {
		return nil
	}
	return new(C.GoString(s))
}

// clone copies an array of a C type that is laid out as To. NULL gives nil.
func clone[To float64 | int64 | uint, From C.double | C.int64_t | C.size_t](first *From, length C.size_t) []To {
	if first == nil {
		return nil
	}
	return slices.Clone(unsafe.Slice((*To)(unsafe.Pointer(first)), length))
}
