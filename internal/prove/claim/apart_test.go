package claim

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/weyl/weyl/internal/num/dyadic"
	"github.com/weyl/weyl/internal/prove/region"
	"github.com/weyl/weyl/mp"
)

func TestNearestAgainstFractions(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 20000 {
		// Trailing zeros make ties and whole numbers, and the last term their neighbours.
		x := int64(rng.Uint64())>>(1+rng.IntN(63))>>rng.IntN(2)&(-1<<rng.IntN(63)) + rng.Int64N(3) - 1
		odd, shift := fives[rng.IntN(len(fives))], 1+rng.UintN(140)
		n, slip := nearest(x, odd, shift)
		exact := new(big.Rat).SetFrac(new(big.Int).Mul(big.NewInt(x), new(big.Int).SetUint64(odd)), new(big.Int).Lsh(big.NewInt(1), shift))
		size, _ := exact.Float64()
		off := new(big.Rat).Sub(exact, big.NewRat(n, 1))
		if math.IsInf(slip, 1) && math.Abs(size) >= 1<<63 {
			continue
		}
		if slip > 0.5 || off.Abs(off).Cmp(new(big.Rat).SetFloat64(slip)) > 0 || (slip == 0) != exact.IsInt() {
			t.Fatalf("%d·%d/2^%d is not within %g of %d", x, odd, shift, slip, n)
		}
	}
	if _, slip := nearest((1<<64-1)/5, 5, 1); !math.IsInf(slip, 1) {
		t.Error("a tie that rounds up to 2^63 fits")
	}
}

func TestShortDiscHoldsTheBall(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for trial := range 6000 {
		part := func() int64 {
			return int64(rng.Uint64()) >> 1 >> (rng.IntN(2) * rng.IntN(64)) & (-1 << (rng.IntN(2) * rng.IntN(64)))
		}
		center := dyadic.Short{Re: part(), Im: part() * rng.Int64N(2), Exp: rng.Int64N(140) - 130}
		if trial%10 == 0 {
			center.Exp = rng.Int64N(1100) - 600
		}
		radius := center.Unit() * math.Exp2(70*rng.Float64())
		if trial%2 == 1 { // beside a change of unit, or a whole number of units
			radius = math.Pow10(int(math.Log10(radius))) * float64(1+rng.IntN(3)) * (1 + float64(rng.IntN(9)-4)*0x1p-52)
		}
		d, z, r := shortDisc(center, radius), center.Long().Ball(mp.Mag{}), new(big.Rat).SetFloat64(radius)
		slack := new(big.Rat).Sub(d.Radius.Rat(), r)
		if slack.Sign() < 0 || d.Center().Sub(z.Gaussian()).Norm().Cmp(new(big.Rat).Mul(slack, slack)) > 0 {
			t.Fatalf("%v misses part of %v ± %g", d, center, radius)
		}
		if digits, _ := d.Radius.Parts(); slack.Cmp(r) > 0 || digits.Int64() > 99 || center.Im == 0 && d.Im.Sign() != 0 {
			t.Fatalf("%v is a poor disc for %v ± %g", d, center, radius)
		}
	}
}

func TestApartRefusesWhatItCannotShow(t *testing.T) {
	at := func(im int64, radius, clearance float64) []Lone {
		return []Lone{{Center: dyadic.Short{Re: 1 << 61, Im: im, Exp: -61}, Radius: radius, Clearance: clearance}}
	}
	symmetric := Goal{Digits: 10, RealInput: true}
	for name, c := range map[string]struct {
		all          []Lone
		zeros, discs int
		goal         Goal
	}{
		"a real root":                   {at(4, 0x1p-59, 1), 0, 1, symmetric},
		"a pair":                        {at(1<<60, 0x1p-59, 1), 0, 2, symmetric},
		"the root 0":                    {at(0, 0x1p-59, 1), 2, 2, symmetric},
		"a wide ball":                   {at(0, 1e-10, 1), 0, 0, symmetric},
		"a near neighbour":              {at(0, 0x1p-59, 5e-10), 0, 0, symmetric},
		"a disc that nears 0":           {at(0, 0x1p-59, 100), 1, 0, Goal{Eps: mp.MagFloat64(1), RealInput: true}},
		"on the axis, with no symmetry": {at(4, 0x1p-59, 1), 0, 0, Goal{Digits: 10}},
	} {
		if roots := Apart(c.all, c.zeros, c.goal, region.Region{}, false); len(roots) != c.discs {
			t.Errorf("%s: %v", name, roots)
		}
	}
}
