package text

import (
	"fmt"
	"math"
	"math/big"
	"strconv"
	"strings"

	"github.com/weyl/weyl/internal/num/bigint"
)

// Limits on one written number.
const (
	MaxDigits   = 10_000_000
	MaxExponent = 1_000_000
)

// A Literal is an unsigned number as it was written.
type Literal struct {
	Whole, Fraction string // the digits on each side of the point
	Exp             int32  // of 10, or of 2 if the digits are hexadecimal
	Hex             bool
}

// scanLiteral reads the number that opens s: 12, 1.5e-3, Mathematica's 1.5`20*^-3,
// PARI's 1.5 E-3, or 0x1.8p+1. A formula needs the p, since 0x1 is also a product.
func (sc *Scanner) scanLiteral(s string) (l Literal, size int, err error) {
	if len(s) > 2 && s[0] == '0' && s[1]|0x20 == 'x' {
		l, size = scanDigits(s[2:], func(s string) int { return len(s) - len(strings.TrimLeft(s, "0123456789abcdefABCDEF")) })
		l.Hex, size = true, size+2
		if n := exponentLength(s[size:], "pP"); l.Whole+l.Fraction != "" && (n > 0 || sc.data) {
			return l.withExponent(s, size, n)
		}
	}
	l, size = scanDigits(s, bigint.CountDigits)
	if size < len(s) && s[size] == '`' {
		size = len(s) - len(strings.TrimLeft(s[size:], "`0123456789."))
	}
	n := exponentLength(s[size:], sc.exponents)
	switch rest := s[size:]; {
	case strings.HasPrefix(rest, "*^"), strings.HasPrefix(rest, " E") && l.Fraction != "":
		if n = exponentLength(rest[1:], "^E"); n > 0 {
			size++
		}
	case sc.data && strings.HasPrefix(rest, "L"):
		size++
	}
	if l, size, err = l.withExponent(s, size, n); err == nil && sc.Float64 {
		l, err = l.nearestDouble()
	}
	return l, size, err
}

func scanDigits(s string, count func(string) int) (l Literal, size int) {
	size = count(s)
	if l.Whole = s[:size]; size < len(s) && s[size] == '.' {
		l.Fraction = s[size+1:][:count(s[size+1:])]
		size += 1 + len(l.Fraction)
	}
	return l, size
}

// exponentLength measures one of the letters, a sign and digits at the start of s.
func exponentLength(s, letters string) int {
	if len(s) < 2 || strings.IndexByte(letters, s[0]) < 0 {
		return 0
	}
	n := 1
	if Kind(s[1]).IsSign() {
		n++
	}
	if digits := bigint.CountDigits(s[n:]); digits > 0 {
		return n + digits
	}
	return 0
}

// withExponent adds the n bytes of exponent that follow size bytes of s, and checks the limits.
func (l Literal) withExponent(s string, size, n int) (Literal, int, error) {
	if digits := len(l.Whole) + len(l.Fraction); digits > MaxDigits {
		return l, size, fmt.Errorf("a number of %d digits is past the limit of %d", digits, MaxDigits)
	}
	if n > 0 {
		exp, err := strconv.Atoi(s[size+1 : size+n])
		if err != nil || exp > MaxExponent || exp < -MaxExponent {
			return l, size + n, fmt.Errorf("the exponent of %s is past the limit of ±%d", Quote(s[:size+n]), MaxExponent)
		}
		l.Exp = int32(exp)
	}
	return l, size + n, nil
}

// significant returns the digits of a decimal without the zeros at either end,
// and the double nearest to it.
func (l Literal) significant() (digits string, nearest float64) {
	digits = strings.TrimLeft(l.Whole+l.Fraction, "0")
	exp := int(l.Exp) + len(digits) - len(l.Fraction)
	nearest, _ = strconv.ParseFloat("0."+digits+"e"+strconv.Itoa(exp), 64) // too large gives an infinity
	return strings.TrimRight(digits, "0"), nearest
}

func (l Literal) nearestDouble() (Literal, error) {
	if l.Exp == 0 && l.Fraction == "" && len(l.Whole) <= 15 {
		return l, nil
	}
	_, x := l.significant()
	if math.IsInf(x, 0) {
		return l, fmt.Errorf("%s is too large for a double", Quote(l.String()))
	}
	fraction, exp := math.Frexp(x)
	return Literal{Whole: strconv.FormatUint(uint64(fraction*(1<<53)), 16), Exp: int32(exp - 53), Hex: true}, nil
}

// String returns l in a form that every scanner reads.
func (l Literal) String() string {
	s := strings.TrimSuffix(l.Whole+"."+l.Fraction, ".")
	switch {
	case l.Hex:
		return fmt.Sprintf("0x%sp%d", s, l.Exp)
	case l.Exp != 0:
		return fmt.Sprintf("%se%d", s, l.Exp)
	}
	return s
}

// Scalar returns the value of l.
func (l Literal) Scalar() Scalar {
	fraction := strings.TrimRight(l.Fraction, "0")
	x := Scalar{Num: parseDigits(l.Whole+fraction, l.Hex)}
	switch {
	case x.IsZero():
	case l.Hex:
		zeros := x.Num.TrailingZeroBits()
		x.Two = l.Exp - 4*int32(len(fraction)) + int32(zeros)
		x.Num.Rsh(x.Num, zeros)
	default:
		x.Exp = l.Exp - int32(len(fraction))
	}
	return x
}

func parseDigits(s string, hex bool) *big.Int {
	base, short := 10, 19
	if hex {
		base, short = 16, 16
	}
	if len(s) <= short {
		n, _ := strconv.ParseUint(s, base, 64) // no digits are 0
		return new(big.Int).SetUint64(n)
	}
	if !hex {
		n, _ := bigint.ParseDecimal(s)
		return n
	}
	n, _ := new(big.Int).SetString(s, 16)
	return n
}

// NoteDoubles remarks on text that opens with what look like printed doubles:
// a decimal has 15 to 19 digits that a double has too, and is not that double.
func (s *Source) NoteDoubles() {
	sample := s.Text[:min(len(s.Text), 1<<14)]
	if s.Float64 || !strings.Contains(sample, ".") {
		return
	}
	scanner, found := s.Data(sample), false
	for t := scanner.Scan(PromptLength(scanner.Text)); t.Kind != End; t = scanner.Scan(t.Next) {
		l := t.Literal
		if t.Kind != Number || l.Hex || len(l.Whole)+len(l.Fraction) < 15 || l.Fraction == "" {
			continue
		}
		digits, x := l.significant()
		printed, _, _ := strings.Cut(strconv.FormatFloat(x, 'e', max(min(len(digits), 19), 1)-1, 64), "e")
		switch {
		case strings.Replace(printed, ".", "", 1) != digits && digits != "":
			return
		case !found && len(digits) >= 15 && l.Scalar().Rat().Cmp(new(big.Rat).SetFloat64(x)) != 0:
			found = true
		}
	}
	if found {
		s.Notef(-1, "numbers that look like printed doubles are taken as exact decimals; --float64 takes the doubles")
	}
}
