package kernel

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"
)

// edgyLimb favours the limbs that stress carries.
func edgyLimb(r *rand.Rand) uint64 {
	return [...]uint64{0, 1, LimbMask, 1 << 51, r.Uint64() & LimbMask, r.Uint64() & LimbMask}[r.IntN(6)]
}

func signedValue(acc []Limb, part, lane int) *big.Int {
	x := big.NewInt(signOfLimb(acc[len(acc)-1][part][lane]))
	for _, limb := range slices.Backward(acc) {
		x.Lsh(x, LimbBits).Add(x, big.NewInt(int64(limb[part][lane]&LimbMask)))
	}
	return x
}

func multiplierValue(y *Multiplier, part, lane int) *big.Int {
	x := new(big.Int)
	for _, limb := range y.Limbs {
		x.Lsh(x, LimbBits).Add(x, big.NewInt(int64(limb[part][lane])))
	}
	return x.Mul(x, big.NewInt(int64(y.Negative[part][lane])|1))
}

// randomStep returns operands whose top limbs leave room for a few steps. The
// accumulator has a scratch limb and a guard limb after it.
func randomStep(r *rand.Rand, limbs, pointLimbs, steps int) ([]Limb, *Multiplier, []Digit) {
	acc, y, digits := make([]Limb, limbs+2), &Multiplier{Limbs: make([]Limb, pointLimbs)}, make([]Digit, limbs*steps)
	for part := range 2 {
		for lane := range Lanes {
			for j := range acc {
				acc[j][part][lane] = edgyLimb(r) | r.Uint64()<<LimbBits
			}
			acc[limbs-1][part][lane] = uint64(int64(r.Uint64()) >> 20)
			for j := range y.Limbs {
				y.Limbs[j][part][lane] = edgyLimb(r)
			}
			y.Negative[part][lane] = -r.Uint64N(2)
		}
		for j := range digits {
			digits[j][part] = int64(edgyLimb(r)) * (2*r.Int64N(2) - 1)
			if j%limbs == limbs-1 {
				digits[j][part] >>= 8
			}
		}
	}
	return acc, y, digits
}

func TestHornerStepIsWithinItsBound(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for range 300 {
		limbs, k := 1+r.IntN(9), 1+r.IntN(2)*r.IntN(11)
		acc, y, digits := randomStep(r, limbs, k, 1)
		before := slices.Clone(acc[:limbs])
		Horner(acc[:limbs+1], y, digits, limbs, 1)
		for lane := range Lanes {
			for part := range 2 {
				exact := new(big.Int).Mul(signedValue(before, part, lane), multiplierValue(y, 0, lane))
				cross := new(big.Int).Mul(signedValue(before, 1-part, lane), multiplierValue(y, 1, lane))
				exact.Add(exact, cross.Mul(cross, big.NewInt(int64(2*part-1))))
				for j, digit := range digits {
					exact.Add(exact, new(big.Int).Lsh(big.NewInt(digit[part]), uint(LimbBits*(j+k))))
				}
				exact.Sub(exact, new(big.Int).Lsh(signedValue(acc[:limbs], part, lane), uint(LimbBits*k)))
				if exact.CmpAbs(new(big.Int).Lsh(big.NewInt(int64(4*k)), uint(LimbBits*k))) >= 0 {
					t.Fatalf("%d limbs times %d: the error has %d bits", limbs, k, exact.BitLen()-LimbBits*k)
				}
			}
		}
	}
}

func TestHornerTwinsAgree(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	for trial := range 300 {
		limbs, k, steps := 1+r.IntN(9), 1+r.IntN(2)*r.IntN(11), 1+r.IntN(4)
		if trial <= 2 {
			limbs, k = MaxMultiplierLimbs+3, MaxMultiplierLimbs
		}
		start, y, digits := randomStep(r, limbs, k, steps)
		y.Real = k == 1 && trial%2 == 1
		if trial == 1 || trial == 2 || trial%7 == 6 { // the greatest columns
			fill(start[:limbs], LimbMask)
			fill(y.Limbs, LimbMask)
		}
		want := slices.Clone(start)
		kernels[len(kernels)-1].run(want[:limbs+1], y, digits, limbs, steps)
		for _, impl := range kernels {
			got := slices.Clone(start)
			impl.run(got[:limbs+1], y, digits, limbs, steps)
			if !slices.EqualFunc(got[:limbs], want[:limbs], sameLimb) || got[limbs+1] != start[limbs+1] {
				t.Fatalf("%s differs at %d limbs times %d", impl.name, limbs, k)
			}
		}
	}
}

func fill(limbs []Limb, x uint64) {
	for j := range limbs {
		for i := range 2 * Lanes {
			limbs[j][i%2][i/2] = x
		}
	}
}

func sameLimb(a, b Limb) bool {
	for i := range 2 * Lanes {
		if (a[i%2][i/2]^b[i%2][i/2])&LimbMask != 0 {
			return false
		}
	}
	return true
}

func BenchmarkHorner(b *testing.B) {
	for _, impl := range kernels {
		for _, k := range []int{1, 12} {
			b.Run(fmt.Sprintf("%s/25x%d", impl.name, k), func(b *testing.B) {
				acc, y, digits := randomStep(rand.New(rand.NewPCG(3, 3)), 25, k, 32)
				for b.Loop() {
					impl.run(acc[:26], y, digits, 25, 32)
				}
				b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*32*Lanes), "ns/step")
			})
		}
	}
}

// run is Horner by this implementation.
func (impl implementation) run(acc []Limb, y *Multiplier, coefficients []Digit, stride, steps int) {
	defer func(all []implementation) { kernels = all }(kernels)
	kernels = []implementation{impl}
	Horner(acc, y, coefficients, stride, steps)
}
