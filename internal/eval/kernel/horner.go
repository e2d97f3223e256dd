package kernel

import "math/bits"

const (
	// LimbBits is the width of a limb.
	LimbBits = 52
	// LimbMask selects the bits of a lane that belong to its limb.
	LimbMask = 1<<LimbBits - 1
	// MaxMultiplierLimbs keeps a column, of 4 half products a limb of the
	// multiplier, a digit, two corrections and a carry, below 2^63.
	MaxMultiplierLimbs = 510
)

// A Limb is one 52-bit place of the real and imaginary parts of eight numbers.
type Limb [2][Lanes]uint64

// A Digit is one place of the real and imaginary part of a coefficient, each
// of magnitude below 2^52.
type Digit [2]int64

// A Multiplier is eight complex numbers with parts in (−1, 1).
type Multiplier struct {
	Limbs    []Limb // the magnitudes of the parts, most significant limb first
	Negative Limb   // all ones where the part is negative, else 0
	// Real makes it sixteen real numbers of one limb. The two parts of an accumulator are
	// then unrelated too, and each takes the real part of a coefficient.
	Real bool
}

// StepError bounds, in units of the last place, the modulus of the error of
// one Horner step with a multiplier of k limbs and a truncated coefficient.
//
// In a real product, limb u of the multiplier loses the low half of its
// product with limb u of the accumulator (under 1 unit) and its products with
// all lower limbs (under 1, and none for u = 0). Limbs past the accumulator's
// length lose under 1 together. That is under 2k a product, so under 4k + 1 a
// part with the coefficient, and √2·(4k + 1) < 6k + 2.
func StepError(k int) int { return 6*k + 2 }

// Horner replaces acc by acc·y + c for steps coefficients c in turn.
//
// The accumulator is in two's complement, least significant limb first, and
// the caller sees to it that it never overflows. Bits of a lane above the limb
// mean nothing. The last element of acc is scratch space. Coefficient i is
// coefficients[i·stride:], with as many digits as the accumulator has limbs.
// All implementations give the same limbs. Some overwrite y and restore it, so calls
// that run at once must not share it.
func Horner(acc []Limb, y *Multiplier, coefficients []Digit, stride, steps int) {
	_, _ = acc[1], coefficients[(steps-1)*stride+len(acc)-2]
	code := kernels[0].horner.long
	if y.Real {
		code = kernels[0].horner.real
	} else if len(y.Limbs) == 1 {
		code = kernels[0].horner.short
	}
	code(acc[:len(acc)-1], y.Limbs, &y.Negative, coefficients, stride, steps)
}

// byLanes makes a kernel of one step in one lane. As in the assembly, the scratch limb lies past the end of acc.
func byLanes(step func(acc, y []Limb, negative *Limb, lane int, row []Digit)) func(_, _ []Limb, _ *Limb, _ []Digit, _, _ int) {
	return func(acc, y []Limb, negative *Limb, coefficients []Digit, stride, steps int) {
		for lane := range Lanes {
			for i := range steps {
				step(acc[:len(acc)+1], y, negative, lane, coefficients[i*stride:][:len(acc)])
			}
		}
	}
}

// halves returns the high and low 52 bits of x·y, given x·2^12.
func halves(shifted, y uint64) (high, low int64) {
	h, l := bits.Mul64(shifted, y)
	return int64(h), int64(l >> (64 - LimbBits))
}

func signOfLimb(x uint64) int64 { return int64(x<<(64-LimbBits)) >> 63 }

func shortStep(acc, y []Limb, negative *Limb, lane int, row []Digit) {
	const up = 64 - LimbBits
	lane &= Lanes - 1
	a, b := y[0][0][lane], y[0][1][lane]
	sa, sb := int64(negative[0][lane])|1, int64(negative[1][lane])|1
	top := len(row)
	acc[top][0][lane] = uint64(signOfLimb(acc[top-1][0][lane]))
	acc[top][1][lane] = uint64(signOfLimb(acc[top-1][1][lane]))
	var nextRe, nextIm int64
	for j := range acc {
		xRe, xIm := acc[j][0][lane]<<up, acc[j][1][lane]<<up
		h0, l0 := halves(xRe, a)
		h3, l3 := halves(xIm, b)
		h1, l1 := halves(xIm, a)
		h2, l2 := halves(xRe, b)
		var re, im int64
		if j > 0 {
			re, im = nextRe+sa*l0-sb*l3+row[j-1][0], nextIm+sa*l1+sb*l2+row[j-1][1]
			acc[j-1][0][lane], acc[j-1][1][lane] = uint64(re), uint64(im)
		}
		nextRe, nextIm = re>>LimbBits+sa*h0-sb*h3, im>>LimbBits+sa*h1+sb*h2
	}
}

func realStep(acc, y []Limb, negative *Limb, lane int, row []Digit) {
	lane &= Lanes - 1
	for part := range 2 {
		a, sign, top := y[0][part][lane], int64(negative[part][lane])|1, len(row)
		acc[top][part][lane] = uint64(signOfLimb(acc[top-1][part][lane]))
		high, _ := halves(acc[0][part][lane]<<(64-LimbBits), a)
		next := sign * high
		for j := range row {
			high, low := halves(acc[j+1][part][lane]<<(64-LimbBits), a)
			sum := next + sign*low + row[j][0]
			acc[j][part][lane], next = uint64(sum), sum>>LimbBits+sign*high
		}
	}
}

func longStep(acc, y []Limb, negative *Limb, lane int, row []Digit) {
	lane &= Lanes - 1
	sa, sb := int64(negative[0][lane])|1, int64(negative[1][lane])|1
	top := len(row)
	signs := [2]int64{signOfLimb(acc[top-1][0][lane]), signOfLimb(acc[top-1][1][lane])}
	var next [2]int64
	for j := -1; j < top; j++ {
		// The products y[u]·acc[j+1+u] have their low halves in column j and
		// their high halves in column j+1.
		var high, low [4]int64
		above := acc[j+1 : min(top, j+1+len(y))]
		for part := range 2 {
			high[part], low[part], high[2+part], low[2+part] = column(above, y, part, lane)
		}
		var re, im int64
		if j >= 0 {
			if u := top - 1 - j; u < len(y) {
				for i := range low {
					low[i] -= int64(y[u][i/2][lane]) & signs[i%2]
				}
			}
			re, im = next[0]+sa*low[0]-sb*low[3]+row[j][0], next[1]+sa*low[1]+sb*low[2]+row[j][1]
			acc[j][0][lane], acc[j][1][lane] = uint64(re), uint64(im)
		}
		next = [2]int64{re>>LimbBits + sa*high[0] - sb*high[3], im>>LimbBits + sa*high[1] + sb*high[2]}
	}
}

// column sums the halves of the products of one part of x with both parts of y.
func column(x, y []Limb, part, lane int) (reHigh, reLow, imHigh, imLow int64) {
	y, part, lane = y[:len(x)], part&1, lane&(Lanes-1)
	for u := range x {
		shifted := x[u][part][lane] << (64 - LimbBits)
		h, l := halves(shifted, y[u][0][lane])
		reHigh, reLow = reHigh+h, reLow+l
		h, l = halves(shifted, y[u][1][lane])
		imHigh, imLow = imHigh+h, imLow+l
	}
	return reHigh, reLow, imHigh, imLow
}
