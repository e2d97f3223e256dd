package mp

import (
	"fmt"
	"math"
	"math/big"
	"math/bits"
	"strconv"
)

// MagUpper returns an upper bound on |x|. A nil x is 0.
func MagUpper(x *big.Float) Mag {
	m, exact := truncateFloat(x)
	if exact {
		return m
	}
	return normalize(above(m.mant), m.exp)
}

// MagLower returns a lower bound on |x|. A nil x is 0.
func MagLower(x *big.Float) Mag {
	m, _ := truncateFloat(x)
	return m
}

// truncateFloat returns the leading 53 bits of |x|, and whether that is all of it.
func truncateFloat(x *big.Float) (m Mag, exact bool) {
	switch {
	case x == nil || x.Sign() == 0:
		return Mag{}, true
	case x.IsInf():
		return MagInf(), true
	}
	space := scratch.Get().(*[3]big.Float) // math/big shows the leading bits only through a copy
	t := &space[0]
	e := x.MantExp(t)
	t.SetMode(big.ToZero).SetPrec(53)
	exact = t.Acc() == big.Exact
	top, _ := t.SetMantExp(t.Abs(t), 64).Uint64() // a 64-bit integer converts without allocating
	scratch.Put(space)
	return normalize(float64(int64(top>>11)), int64(e)-53), exact
}

// MagInt returns an upper bound on |x|. A nil x is 0.
func MagInt(x *big.Int) Mag {
	m := MagIntLower(x)
	if m.exp <= 53 || m.exp-int64(x.TrailingZeroBits()) <= 53 {
		return m
	}
	return normalize(above(m.mant), m.exp)
}

// MagIntLower returns a lower bound on |x|. A nil x is 0.
func MagIntLower(x *big.Int) Mag {
	if x == nil || x.Sign() == 0 {
		return Mag{}
	}
	words := x.Bits()
	var top uint64
	for i, filled := len(words)-1, 0; i >= 0 && filled < 53; i-- {
		width := bits.UintSize
		if filled == 0 {
			width = bits.Len(uint(words[i]))
		}
		top |= uint64(words[i]) << (64 - width) >> filled
		filled += width
	}
	return normalize(float64(int64(top>>11)), int64(x.BitLen())-53)
}

// Frexp returns f in [1/2, 1) and e with m = f·2^e. For 0 and +Inf, f is m and e is 0.
func (m Mag) Frexp() (f float64, e int64) { return m.mant, m.exp }

// Float64 returns the least float64 that is at least m.
func (m Mag) Float64() float64 {
	switch {
	case m.exp > 1024:
		return math.Inf(1)
	case m.exp >= -1021:
		return 2 * m.mant * pow2(m.exp-1)
	}
	units := math.Ceil(m.mant * pow2(max(m.exp+1074, -negligible)))
	return math.Float64frombits(uint64(units))
}

// Float64Lower returns the greatest float64 that is at most m.
func (m Mag) Float64Lower() float64 {
	switch {
	case m.exp > 1024:
		return math.MaxFloat64
	case m.exp >= -1021:
		return 2 * m.mant * pow2(m.exp-1)
	}
	return math.Float64frombits(uint64(m.mant * pow2(max(m.exp+1074, -negligible))))
}

// Log2 approximates the binary logarithm of m. It is not a bound.
func (m Mag) Log2() float64 { return math.Log2(m.mant) + float64(m.exp) }

// Float returns m exactly. Beyond the exponents of a big.Float it rounds up,
// to +Inf or to a tiny positive number.
func (m Mag) Float() *big.Float {
	if m.exp > big.MaxExp {
		return new(big.Float).SetInf(false)
	}
	f := big.NewFloat(m.mant)
	return f.SetMantExp(f, int(max(m.exp, big.MinExp)))
}

// String returns m to about six digits. It is not a bound.
func (m Mag) String() string {
	if -1000 < m.exp && m.exp < 1000 {
		return strconv.FormatFloat(m.Float64(), 'g', 6, 64)
	}
	log := m.Log2() * (math.Ln2 / math.Ln10)
	whole := math.Floor(log)
	return fmt.Sprintf("%.6ge%+.0f", math.Pow(10, log-whole), whole)
}
