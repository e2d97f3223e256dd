// Package precisiondoubling runs a computation at twice the precision, again
// and again, until it succeeds.
//
// Ball arithmetic tells afterwards whether a precision was enough, so nobody
// has to predict it. If the cost of an attempt grows at least linearly with
// its precision, all the failed attempts together cost no more than the last.
package precisiondoubling

import (
	"context"
	"errors"
	"fmt"
)

const (
	// DefaultStart is the first precision, in bits, when Options.Start is 0.
	DefaultStart = 64
	// DefaultMax is the last precision, in bits, when Options.Max is 0.
	DefaultMax = 1 << 26
)

// ErrLimit reports that the attempt at the greatest precision allowed failed.
var ErrLimit = errors.New("precision limit reached")

// Options bound the precisions tried, in bits. The zero value gives the defaults.
type Options struct {
	Start uint // the first precision; lowered to Max if it is greater
	Max   uint // the last precision, tried even if doubling would step over it
}

// Run calls try at doubling precisions until it reports success. It returns
// the value and the precision of the last attempt, whatever the outcome, so
// that partial results survive.
//
// The error is the one try returned, or the context's, which is checked before
// each attempt, or one that wraps [ErrLimit].
func Run[T any](ctx context.Context, o Options, try func(prec uint) (T, bool, error)) (T, uint, error) {
	if o.Start == 0 {
		o.Start = DefaultStart
	}
	if o.Max == 0 {
		o.Max = DefaultMax
	}
	var value T
	var tried uint
	for prec := min(o.Start, o.Max); ; prec += min(prec, o.Max-prec) {
		err := ctx.Err()
		if err != nil {
			return value, tried, err
		}
		var done bool
		value, done, err = try(prec)
		tried = prec
		if done || err != nil {
			return value, tried, err
		}
		if prec == o.Max {
			return value, tried, fmt.Errorf("%w at %d bits", ErrLimit, prec)
		}
	}
}
