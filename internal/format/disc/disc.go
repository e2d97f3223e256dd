// Package disc is the one form of a disc in JSON: in answers, parts and certificates.
// It also writes the exact numbers of a claim.
package disc

import (
	"cmp"
	"math/big"

	"github.com/weyl/weyl/internal/num/bigint"
	"github.com/weyl/weyl/mp"
)

// Of is a disc whose numbers are strings in JSON. A struct that embeds it has its members.
type Of[Number mp.Decimal | string] struct {
	Re     Number `json:"re"`
	Im     Number `json:"im"`
	Radius Number `json:"radius"`
}

// Decimal converts to and from an [mp.Disc].
type Decimal = Of[mp.Decimal]

// Text returns the numbers of d as they are printed.
func Text(d mp.Disc) Of[string] { return Of[string]{d.Re.String(), d.Im.String(), d.Radius.String()} }

// AppendMembers appends what encoding/json makes of [Decimal], with spaces and
// without the braces. It is for long answers, where reflection is too slow.
func AppendMembers(buf []byte, d mp.Disc) []byte {
	buf, _ = d.Re.AppendText(append(buf, `"re": "`...)) // it never fails
	buf, _ = d.Im.AppendText(append(buf, `", "im": "`...))
	buf, _ = d.Radius.AppendText(append(buf, `", "radius": "`...))
	return append(buf, '"')
}

// AppendTextMembers is [AppendMembers] for numbers that are text already.
func AppendTextMembers(buf []byte, d Of[string]) []byte {
	for _, s := range [...]string{`"re": "`, d.Re, `", "im": "`, d.Im, `", "radius": "`, d.Radius, `"`} {
		buf = append(buf, s...)
	}
	return buf
}

// DecimalOf returns x as a decimal, if it is one.
func DecimalOf(x *big.Rat) (mp.Decimal, bool) {
	places, ok := x.FloatPrec()
	if !ok {
		return mp.Decimal{}, false
	}
	digits := new(big.Int).Mul(x.Num(), bigint.Pow10(uint64(places)))
	return mp.NewDecimal(digits.Quo(digits, x.Denom()), -int64(places)), true
}

// Shortest writes x exactly, as a decimal if it is one. A nil is 0.
func Shortest(x *big.Rat) string {
	if d, ok := DecimalOf(cmp.Or(x, new(big.Rat))); ok {
		return d.String()
	}
	return x.RatString()
}
