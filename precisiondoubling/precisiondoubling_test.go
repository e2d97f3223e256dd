package precisiondoubling_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/weyl/weyl/mp"
	"github.com/weyl/weyl/precisiondoubling"
)

// Which is greater, √(10^60 + 1) or 10^30?
func ExampleRun() {
	sign, prec, err := precisiondoubling.Run(context.Background(), precisiondoubling.Options{}, func(prec uint) (int, bool, error) {
		ten := mp.RealInt64(10)
		sign := ten.Pow(60, prec).Add(mp.RealInt64(1), prec).Sqrt(prec).Sub(ten.Pow(30, prec), prec).Sign()
		return sign, sign != 0, nil
	})
	fmt.Println(sign, prec, err)
	// Output: 1 256 <nil>
}

func TestRunStopsAtTheLimit(t *testing.T) {
	for o, want := range map[precisiondoubling.Options][]uint{
		{Max: 300}:            {64, 128, 256, 300},
		{Start: 100, Max: 50}: {50},
		{Start: math.MaxUint/2 + 1, Max: math.MaxUint}: {math.MaxUint/2 + 1, math.MaxUint},
	} {
		var tried []uint
		last, prec, err := precisiondoubling.Run(t.Context(), o, func(prec uint) (uint, bool, error) {
			tried = append(tried, prec)
			return prec, false, nil
		})
		if !slices.Equal(tried, want) || last != o.Max || prec != o.Max || !errors.Is(err, precisiondoubling.ErrLimit) {
			t.Errorf("%+v: tried %v, got %d, %d, %v", o, tried, last, prec, err)
		}
	}
}

func TestRunKeepsTheLastValueOnError(t *testing.T) {
	for _, failure := range []error{nil, errors.ErrUnsupported} {
		ctx, cancel := context.WithCancel(t.Context())
		value, prec, err := precisiondoubling.Run(ctx, precisiondoubling.Options{}, func(uint) (string, bool, error) {
			cancel()
			return "partial", false, failure
		})
		if failure == nil {
			failure = context.Canceled
		}
		if value != "partial" || prec != 64 || !errors.Is(err, failure) {
			t.Errorf("got %q, %d, %v", value, prec, err)
		}
	}
}
