package text

import (
	"errors"
	"fmt"
	"math/big"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/weyl/weyl/internal/bigint"
	"github.com/weyl/weyl/mp"
)

// Limits on one written number.
const (
	MaxDigits   = 10_000_000
	MaxExponent = 1_000_000
)

// A Scalar is the real number Num/Den · 10^Exp, not in lowest terms. A nil Num
// is 0 and a nil Den is 1. The power of ten is left unbuilt so that the size of
// a whole file's numbers is known before memory is spent on them.
type Scalar struct {
	Num, Den *big.Int
	Exp      int
}

// A Literal is an unsigned decimal as it was written.
type Literal struct {
	Whole, Fraction string // the digits on each side of the point
	Exp             int
	Len             int // the bytes read; 0 if there was no number
}

// ScanLiteral reads the longest unsigned decimal at the start of s. Its
// exponent opens with "*^", as in Mathematica, or with one of the letters.
func ScanLiteral(s, letters string) (Literal, error) {
	n := countDigits(s)
	l := Literal{Whole: s[:n]}
	if n < len(s) && s[n] == '.' {
		l.Fraction = s[n+1 : n+1+countDigits(s[n+1:])]
		n += 1 + len(l.Fraction)
	}
	switch digits := len(l.Whole) + len(l.Fraction); {
	case digits == 0:
		return Literal{}, nil
	case digits > MaxDigits:
		return l, fmt.Errorf("a number of %d digits is past the limit of %d", digits, MaxDigits)
	}
	if n < len(s) && s[n] == '`' { // Mathematica's mark of precision
		n = len(s) - len(strings.TrimLeft(s[n:], "`0123456789."))
	}
	l.Len = n
	switch {
	case strings.HasPrefix(s[n:], "*^"):
		n += 2
	case n < len(s) && strings.IndexByte(letters, s[n]) >= 0:
		n++
	case strings.HasPrefix(s[n:], " E") && l.Fraction != "": // PARI
		n += 2
	default:
		return l, nil
	}
	start := n
	if n < len(s) && (s[n] == '+' || s[n] == '-') {
		n++
	}
	digits := countDigits(s[n:])
	if digits == 0 {
		return l, nil
	}
	l.Len = n + digits
	exp, err := strconv.Atoi(s[start:l.Len])
	if err != nil || exp > MaxExponent || exp < -MaxExponent {
		return l, fmt.Errorf("the exponent of %s is past the limit of ±%d", Quote(s[:l.Len]), MaxExponent)
	}
	l.Exp = exp
	return l, nil
}

// Scalar returns the value of l.
func (l Literal) Scalar() Scalar {
	fraction := strings.TrimRight(l.Fraction, "0")
	num := parseDigits(l.Whole + fraction)
	if num.Sign() == 0 {
		return Scalar{Num: num}
	}
	return Scalar{Num: num, Exp: l.Exp - len(fraction)}
}

func parseDigits(s string) *big.Int {
	if len(s) > 19 {
		n, _ := bigint.ParseDecimal(s)
		return n
	}
	var n uint64
	for i := range len(s) {
		n = 10*n + uint64(s[i]-'0')
	}
	return new(big.Int).SetUint64(n)
}

// ParseScalar reads a signed decimal or a quotient of two: -12, 1.5e-3, 22/7.
func ParseScalar(s string) (Scalar, error) {
	x, rest, err := scanScalar(s)
	if err == nil && (x.Num == nil || rest != "") {
		err = notNumber(s)
	}
	return x, err
}

// scanScalar reads a number at the start of s. Num is nil if there is none.
func scanScalar(s string) (x Scalar, rest string, err error) {
	const letters = "eEdD" // D is Fortran's
	negative, rest := cutSign(s)
	top, err := ScanLiteral(rest, letters)
	if err != nil || top.Len == 0 {
		return x, s, err
	}
	x, rest = top.Scalar(), rest[top.Len:]
	if after, ok := strings.CutPrefix(rest, "/"); ok {
		below, after := cutSign(after)
		bottom, err := ScanLiteral(after, letters)
		if err != nil || bottom.Len == 0 {
			return x, rest, err
		}
		if x, err = x.Quo(bottom.Scalar()); err != nil {
			return x, rest, err
		}
		negative, rest = negative != below, after[bottom.Len:]
	}
	if negative {
		x.Num.Neg(x.Num)
	}
	return x, rest, nil
}

func cutSign(s string) (negative bool, rest string) {
	if s != "" && (s[0] == '+' || s[0] == '-') {
		return s[0] == '-', strings.TrimLeft(s[1:], " ")
	}
	return false, s
}

// Quo returns x/y for two decimals.
func (x Scalar) Quo(y Scalar) (Scalar, error) {
	switch {
	case x.Den != nil || y.Den != nil:
		return x, errors.New("a fraction stands where a numerator or a denominator should")
	case y.Num.Sign() == 0:
		return x, errors.New("division by zero")
	case y.Num.Sign() < 0:
		return Scalar{new(big.Int).Neg(x.Num), new(big.Int).Neg(y.Num), x.Exp - y.Exp}, nil
	}
	return Scalar{x.Num, y.Num, x.Exp - y.Exp}, nil
}

// IsZero reports whether x is 0.
func (x Scalar) IsZero() bool { return x.Num == nil || x.Num.Sign() == 0 }

// Rat returns x in lowest terms.
func (x Scalar) Rat() *big.Rat {
	r := new(big.Rat)
	switch {
	case x.IsZero():
		return r
	case x.Den == nil && x.Exp == 0:
		return r.SetInt(x.Num)
	case x.Den == nil && x.Exp < 0:
		return decimalRat(x.Num, -x.Exp)
	}
	num, den := x.Num, x.Den
	if den == nil {
		den = big.NewInt(1)
	}
	if x.Exp > 0 {
		num = bigint.Mul(new(big.Int), num, bigint.Pow10(uint64(x.Exp)))
	} else if x.Exp < 0 {
		den = bigint.Mul(new(big.Int), den, bigint.Pow10(uint64(-x.Exp)))
	}
	return r.SetFrac(num, den)
}

// decimalRat returns n/10^k. It cancels twos and fives itself, because the
// general gcd of big.Rat is quadratic.
func decimalRat(n *big.Int, k int) *big.Rat {
	twos := min(int(n.TrailingZeroBits()), k)
	r := new(big.Rat).SetInt(n)
	num := r.Num().Rsh(r.Num(), uint(twos))
	five := big.NewInt(5)
	fives := 0
	var q, rem, power big.Int
	for step := 1; step > 0 && fives < k; {
		step = min(step, k-fives)
		power.Exp(five, big.NewInt(int64(step)), nil)
		if q.QuoRem(num, &power, &rem); rem.Sign() != 0 {
			step /= 2
			continue
		}
		num.Set(&q)
		fives += step
		step *= 2
	}
	r.Denom().Lsh(power.Exp(five, big.NewInt(int64(k-fives)), nil), uint(k-twos))
	return r
}

// ParseComplex reads a real or complex number as Python, NumPy, MATLAB, Julia,
// PARI or Mathematica print one: 2, -1.5e3j, (1+2j), 1 - 2i, 1/2 + 3*I, 2im.
func ParseComplex(s string) (re, im Scalar, err error) {
	rest := s
	if len(s) > 2 && s[0] == '(' && s[len(s)-1] == ')' {
		if rest = strings.TrimSpace(s[1 : len(s)-1]); !strings.ContainsAny(rest, "ijIJ") {
			return re, im, fmt.Errorf("%s may be a negative number, as in accounts: write it without parentheses", Quote(s))
		}
	}
	for first := true; first || rest != ""; first = false {
		if !first && rest[0] != '+' && rest[0] != '-' {
			return re, im, notNumber(s)
		}
		x, imaginary, after, err := scanPart(rest)
		switch {
		case err != nil:
			return re, im, err
		case x.Num != nil && imaginary && im.Num == nil:
			im = x
		case x.Num != nil && !imaginary && re.Num == nil:
			re = x
		default:
			return re, im, notNumber(s)
		}
		rest = strings.TrimLeft(after, " ")
	}
	return re, im, nil
}

// scanPart reads the real or the imaginary part at the start of s.
func scanPart(s string) (x Scalar, imaginary bool, rest string, err error) {
	x, rest, err = scanScalar(s)
	if err != nil || rest == "" {
		return x, false, rest, err
	}
	if x.Num != nil {
		if after, ok := cutUnit(strings.TrimLeft(rest, " *")); ok {
			return x, true, after, nil
		}
		return x, false, rest, nil
	}
	negative, rest := cutSign(s)
	if rest, imaginary = cutUnit(rest); imaginary {
		x.Num = big.NewInt(1)
		if negative {
			x.Num.Neg(x.Num)
		}
	}
	return x, imaginary, rest, nil
}

func cutUnit(s string) (rest string, ok bool) {
	for _, unit := range [...]string{"im", "i", "j", "I", "J"} {
		if rest, ok := strings.CutPrefix(s, unit); ok {
			return rest, true
		}
	}
	return s, false
}

// notNumber names the likely reason why s is not a number.
func notNumber(s string) error {
	hint := ""
	switch {
	case s == "":
		return errors.New("a number is missing")
	case isNonFinite(s):
		return fmt.Errorf("%s is not a finite number", Quote(s))
	case s == "..." || s == "…":
		hint = ": the list was shortened when it was printed"
	case !utf8.ValidString(s):
		hint = ": the file is not UTF-8 or UTF-16"
	case strings.HasSuffix(s, "*"):
		hint = ": MATLAB's common scale factor is not read; print with mat2str"
	case isDigit(s[len(s)-1]) && strings.Trim(s, "+-0123456789.,'_ \u00a0\u202f\u2009’") == "":
		hint = ": write a decimal point, no thousands separators, and one kind of separator between numbers"
	}
	return fmt.Errorf("%s is not a number%s", Quote(s), hint)
}

func isNonFinite(s string) bool {
	switch strings.ToLower(strings.Trim(s, "+-")) {
	case "nan", "inf", "infinity", "∞", "na", "n/a", "null", "none":
		return true
	}
	return false
}

// ParseRat reads what ParseScalar reads.
func ParseRat(s string) (*big.Rat, error) {
	x, err := ParseScalar(s)
	if err != nil {
		return nil, err
	}
	return x.Rat(), nil
}

// Gaussian is ParseComplex with the error placed in s. It also refuses a
// short file that spells out a vast amount of digits through its exponents,
// for which it keeps a tally: calls must not be concurrent.
func (s *Source) Gaussian(f Field) (mp.Gaussian, error) {
	const long, allowance = 5000, 10 * MaxExponent
	re, im, err := ParseComplex(f.Text)
	if err != nil {
		return mp.Gaussian{}, s.Errorf(f.Offset, "%w", err)
	}
	if size := max(re.Exp, -re.Exp, im.Exp, -im.Exp) - len(f.Text); size > long {
		if s.longExponents += size; s.longExponents > allowance+len(s.Text) {
			return mp.Gaussian{}, s.Errorf(f.Offset, "the exponents above %d add up to more than the limit of %d", long, allowance)
		}
	}
	return mp.Gaussian{Re: re.Rat(), Im: im.Rat()}, nil
}

// Rat is Gaussian for a number that must be real.
func (s *Source) Rat(f Field) (*big.Rat, error) {
	z, err := s.Gaussian(f)
	if err == nil && z.Im.Sign() != 0 {
		return nil, s.Errorf(f.Offset, "%s is not a real number", Quote(f.Text))
	}
	return z.Re, err
}
