package mp

import (
	"bytes"
	"cmp"
	"fmt"
	"math"
	"math/big"
	"strconv"
	"strings"
	"sync/atomic"

	"github.com/weyl/weyl/internal/num/bigint"
)

// A Decimal is the exact number coefficient·10^exponent. The zero value is 0.
// Compare decimals with Cmp: one number has many representations.
type Decimal struct {
	coefficient *big.Int // nil for 0
	exponent    int64
}

// maxDecimalExp keeps parsed numbers within the range of a big.Float.
const maxDecimalExp = 600_000_000

// NewDecimal returns coefficient·10^exponent. A nil coefficient is 0.
func NewDecimal(coefficient *big.Int, exponent int64) Decimal {
	if coefficient == nil {
		return Decimal{}
	}
	return ownDecimal(new(big.Int).Set(coefficient), exponent)
}

// ownDecimal is NewDecimal without the copy.
func ownDecimal(coefficient *big.Int, exponent int64) Decimal {
	if coefficient.Sign() == 0 {
		return Decimal{}
	}
	return Decimal{coefficient, exponent}
}

// ParseDecimal converts text such as "12", "-.5" or "1.25e-300" exactly. The
// exponent may be up to 600,000,000 in size.
func ParseDecimal(s string) (Decimal, error) {
	mantissa, power := s, "0"
	if i := strings.IndexAny(s, "eE"); i >= 0 {
		mantissa, power = s[:i], s[i+1:]
	}
	whole, fraction, _ := strings.Cut(mantissa, ".")
	coefficient, ok := bigint.ParseDecimal(whole + fraction)
	e, _ := strconv.ParseInt(power, 10, 64) // saturates when out of range
	if _, integer := bigint.ParseDecimal(power); !ok || !integer || strings.ContainsAny(fraction, "+-") {
		return Decimal{}, fmt.Errorf("%.40q is not a decimal number", s)
	}
	if e < -maxDecimalExp || e > maxDecimalExp {
		return Decimal{}, fmt.Errorf("the exponent of %.40q is beyond ±%d", s, maxDecimalExp)
	}
	return ownDecimal(coefficient, e-int64(len(fraction))), nil
}

// Parts returns the coefficient, which must not be modified, and the exponent.
func (d Decimal) Parts() (coefficient *big.Int, exponent int64) {
	if d.coefficient == nil {
		return new(big.Int), 0
	}
	return d.coefficient, d.exponent
}

// Sign returns -1, 0 or +1.
func (d Decimal) Sign() int {
	if d.coefficient == nil {
		return 0
	}
	return d.coefficient.Sign()
}

// Neg returns -d.
func (d Decimal) Neg() Decimal {
	if d.coefficient == nil {
		return d
	}
	negated := new(big.Int).SetBits(d.coefficient.Bits()) // shares the words, which nothing modifies
	if d.Sign() > 0 {
		negated.Neg(negated)
	}
	return Decimal{negated, d.exponent}
}

// Add returns d+e. The length of the result grows with the gap between the exponents.
func (d Decimal) Add(e Decimal) Decimal {
	switch {
	case d.coefficient == nil:
		return e
	case e.coefficient == nil:
		return d
	case d.exponent < e.exponent:
		d, e = e, d
	}
	sum := d.coefficientAt(e.exponent)
	return ownDecimal(sum.Add(sum, e.coefficient), e.exponent)
}

// Sub returns d-e, at the cost of Add.
func (d Decimal) Sub(e Decimal) Decimal { return d.Add(e.Neg()) }

// Mul returns d·e.
func (d Decimal) Mul(e Decimal) Decimal {
	if d.coefficient == nil || e.coefficient == nil {
		return Decimal{}
	}
	return Decimal{bigint.Mul(new(big.Int), d.coefficient, e.coefficient), d.exponent + e.exponent}
}

// coefficientAt returns a new integer d/10^exponent, for d ≠ 0 and exponent ≤ d.exponent.
func (d Decimal) coefficientAt(exponent int64) *big.Int {
	return bigint.Mul(new(big.Int), bigint.Pow10(uint64(d.exponent-exponent)), d.coefficient)
}

// Cmp returns -1, 0 or +1 as d is less than, equal to or greater than e.
func (d Decimal) Cmp(e Decimal) int {
	sign := d.Sign()
	switch {
	case sign != e.Sign() || sign == 0:
		return cmp.Compare(sign, e.Sign())
	case d.exponent == e.exponent:
		return d.coefficient.Cmp(e.coefficient)
	case d.exponent < e.exponent:
		return -e.Cmp(d)
	}
	gap, ten := int(min(uint64(d.exponent-e.exponent), math.MaxInt)), MagFloat64(10)
	switch {
	case MagInt(e.coefficient).Less(MagIntLower(d.coefficient).MulLower(ten.PowLower(gap))):
		return sign
	case MagInt(d.coefficient).Mul(ten.Pow(gap)).Less(MagIntLower(e.coefficient)):
		return -sign
	}
	return d.coefficientAt(e.exponent).Cmp(e.coefficient)
}

// Rat returns d as a new fraction, whose size grows with the exponent.
func (d Decimal) Rat() *big.Rat {
	switch {
	case d.coefficient == nil:
		return new(big.Rat)
	case d.exponent >= 0:
		return new(big.Rat).SetInt(d.coefficientAt(0))
	}
	return new(big.Rat).SetFrac(d.coefficient, bigint.Pow10(uint64(-d.exponent)))
}

// Float64 returns the float64 nearest to d, which may be 0 or infinite.
func (d Decimal) Float64() float64 {
	f, _ := strconv.ParseFloat(d.String(), 64) // out of range gives ±Inf
	return f
}

// Ball returns a ball around d. It is exact if d fits in prec bits.
func (d Decimal) Ball(prec uint) Real {
	c := RealInt(d.coefficient)
	switch e := d.exponent; {
	case e == 0:
		return c.Round(prec)
	case e > 2*maxDecimalExp:
		return anyReal()
	case e < -3*maxDecimalExp/2:
		return Real{zero, c.AbsUpper().Ldexp(3 * max(e, -maxMagExp))} // 1/10 < 1/8
	case e > 0:
		return c.Mul(powerOfFive(e, prec+8), prec).ldexp(e)
	default:
		// If d fits, then 5^-e divides the coefficient, and is no longer than it.
		long := prec + 8
		if length := uint(d.coefficient.BitLen()); -2*e < int64(length) {
			long = max(long, length)
		}
		return c.Quo(powerOfFive(-e, long), long).Round(prec).ldexp(e)
	}
}

type cachedPower struct {
	n    int64
	prec uint
	ball Real
}

// powersOfFive is a direct-mapped cache: the numbers of one answer need few powers.
var powersOfFive [256]atomic.Pointer[cachedPower]

// powerOfFive returns 5^n to at least prec bits, for |n| < 2^31. The result does
// not depend on the state of the cache.
func powerOfFive(n int64, prec uint) Real {
	prec = (prec + 63) &^ 63
	slot := &powersOfFive[(uint(n)+prec/64*67)%uint(len(powersOfFive))]
	c := slot.Load()
	if c == nil || c.n != n || c.prec != prec {
		c = &cachedPower{n, prec, RealInt64(5).Pow(int(max(n, -n)), prec)}
		if n < 0 {
			c.ball = RealInt64(1).Quo(c.ball, prec)
		}
		slot.Store(c)
	}
	return c.ball
}

// String returns d exactly, without trailing zeros after the point: "1.25",
// "0.003", "1200". Very small and very large numbers take an exponent: "2e-19".
func (d Decimal) String() string {
	var buf [64]byte
	return string(d.append(buf[:0]))
}

// AppendText appends the text of [Decimal.String] to buf. It never fails.
func (d Decimal) AppendText(buf []byte) ([]byte, error) { return d.append(buf), nil }

// MarshalText returns the text of [Decimal.String]. It never fails.
func (d Decimal) MarshalText() ([]byte, error) { return d.append(nil), nil }

// UnmarshalText sets d as [ParseDecimal] would.
func (d *Decimal) UnmarshalText(text []byte) error {
	parsed, err := ParseDecimal(string(text))
	if err == nil {
		*d = parsed
	}
	return err
}

func (d Decimal) append(buf []byte) []byte {
	const zeros = "00000000000000000000"
	if d.coefficient == nil {
		return append(buf, '0')
	}
	if d.Sign() < 0 {
		buf = append(buf, '-')
	}
	start := len(buf)
	buf = bigint.AppendDigits(buf, d.coefficient)
	point := int64(len(buf)-start) + d.exponent // the number of digits before the point
	buf = bytes.TrimRight(buf, "0")
	length := int64(len(buf) - start)
	switch {
	case 0 < point && point < length:
		return insert(buf, start+int(point), ".")
	case point >= length && (point == length || point <= int64(len(zeros))+1):
		return append(buf, zeros[:point-length]...)
	case -4 < point && point <= 0:
		return insert(buf, start, "0.000"[:2-point])
	case length > 1:
		buf = insert(buf, start+1, ".")
	}
	return strconv.AppendInt(append(buf, 'e'), point-1, 10)
}

func insert(buf []byte, at int, s string) []byte {
	buf = append(buf, s...)
	copy(buf[at+len(s):], buf[at:])
	copy(buf[at:], s)
	return buf
}
