package bigint

import (
	"bytes"
	"math/big"
	"math/bits"
	"slices"
	"strconv"
	"sync"
)

const (
	wordDigits = 19   // decimal digits that always fit a uint64
	scanDigits = 1216 // the length up to which the quadratic scan is faster
)

// printBits is the length up to which math/big prints faster. See BenchmarkCalibration.
var printBits = 2 * newtonBits

// A decimalCut is 10^(scanDigits·2^k), by which a number is cut in two.
type decimalCut struct {
	powerOnce, divisorOnce sync.Once
	power                  *big.Int
	divisor                Divisor
}

var decimalCuts [bits.UintSize]decimalCut

func cutPower(k int) *big.Int {
	c := &decimalCuts[k]
	c.powerOnce.Do(func() {
		if k == 0 {
			c.power = Pow10(scanDigits)
		} else {
			c.power = Mul(new(big.Int), cutPower(k-1), cutPower(k-1))
		}
	})
	return c.power
}

func cutDivisor(k int) Divisor {
	c := &decimalCuts[k]
	c.divisorOnce.Do(func() { c.divisor = NewDivisor(cutPower(k), cutPower(k).BitLen()) })
	return c.divisor
}

// ParseDecimal converts an optional sign and one or more decimal digits. It
// reports false for any other text.
func ParseDecimal(s string) (*big.Int, bool) {
	negative := s != "" && s[0] == '-'
	if negative || s != "" && s[0] == '+' {
		s = s[1:]
	}
	if s == "" || CountDigits(s) < len(s) {
		return nil, false
	}
	z := scan(s)
	if negative {
		z.Neg(z)
	}
	return z, true
}

const eachByte = 0x0101010101010101

// eightDigits returns the first eight bytes, the first lowest, with each decimal digit as its value.
func eightDigits[T string | []byte](s T) uint64 {
	_ = s[7]
	return '0'*eachByte ^ (uint64(s[0]) | uint64(s[1])<<8 | uint64(s[2])<<16 | uint64(s[3])<<24 | uint64(s[4])<<32 | uint64(s[5])<<40 | uint64(s[6])<<48 | uint64(s[7])<<56)
}

// CountDigits returns the number of decimal digits that open s.
func CountDigits[T string | []byte](s T) (n int) {
	for ; n+8 <= len(s); n += 8 {
		// A byte is above 9 if it has its top bit, or gets it from 118 more. Only such a byte carries into the next.
		x := eightDigits(s[n:])
		if others := (x | (x + 118*eachByte)) & (128 * eachByte); others != 0 {
			return n + bits.TrailingZeros64(others)/8
		}
	}
	for n < len(s) && s[n]-'0' <= 9 {
		n++
	}
	return n
}

// scanWord converts digits that fit a word, and returns 10 to the power of their number too.
func scanWord(digits string) (value, unit uint) {
	for unit = 1; len(digits) >= 8; digits = digits[8:] {
		x := eightDigits(digits)
		x = (10*x + x>>8) & 0x00ff00ff00ff00ff
		x = (100*x + x>>16) & 0x0000ffff0000ffff
		value, unit = 1e8*value+uint(uint32(1e4*x+x>>32)), 1e8*unit
	}
	for i := range len(digits) {
		value, unit = 10*value+uint(digits[i]-'0'), 10*unit
	}
	return value, unit
}

// scan converts digits by halves.
func scan(digits string) *big.Int {
	if len(digits) <= scanDigits {
		const group = bits.UintSize * 3 / 10 // digits that fit a word
		z := make([]big.Word, 0, len(digits)/group+1)
		for n := (len(digits)-1)%group + 1; digits != ""; digits, n = digits[n:], group {
			carry, unit := scanWord(digits[:n])
			for i, w := range z {
				high, low := bits.Mul(uint(w), unit)
				low, carry = bits.Add(low, carry, 0)
				z[i], carry = big.Word(low), high+carry
			}
			z = append(z, big.Word(carry))
		}
		return new(big.Int).SetBits(z)
	}
	k := bits.Len(uint((len(digits)-1)/scanDigits)) - 1
	cut := len(digits) - scanDigits<<k
	z := scan(digits[:cut])
	return z.Add(Mul(z, z, cutPower(k)), scan(digits[cut:]))
}

// AppendDigits appends the decimal digits of |x| to buf.
func AppendDigits(buf []byte, x *big.Int) []byte {
	w := x.Bits()
	switch {
	case len(w) == 1:
		return strconv.AppendUint(buf, uint64(w[0]), 10)
	case len(w) == 2 && bits.UintSize == 64 && uint64(w[1]) < 1e18:
		high, low := bits.Div64(uint64(w[1]), uint64(w[0]), 1e18)
		buf = strconv.AppendUint(buf, high, 10)
		var padded [wordDigits]byte
		return append(buf, strconv.AppendUint(padded[:0], 1e18+low, 10)[1:]...)
	}
	return appendPadded(buf, new(big.Int).SetBits(w), 0)
}

// appendPadded converts x ≥ 0 by halves, with zeros in front of it up to the given width.
func appendPadded(buf []byte, x *big.Int, width int) []byte {
	if x.BitLen() <= printBits {
		start := len(buf)
		buf = x.Append(buf, 10)
		return slices.Insert(buf, start, bytes.Repeat([]byte{'0'}, max(start+width-len(buf), 0))...)
	}
	// The low part takes between a third and two thirds of the digits, which are 0.3 to a bit.
	k := bits.Len(uint(x.BitLen()/5/scanDigits)) - 1
	high, low := cutDivisor(k).DivMod(x)
	return appendPadded(appendPadded(buf, high, width-scanDigits<<k), low, scanDigits<<k)
}
