package mp_test

import (
	"fmt"

	"github.com/weyl/weyl/mp"
)

// Rump's expression defeats floating point. A ball says so.
func ExampleReal() {
	for _, prec := range []uint{64, 128} {
		n := mp.RealInt64
		a, b := n(77617), n(33096)
		term := func(c int64, i, j int) mp.Real { return n(c).Mul(a.Pow(i, prec), prec).Mul(b.Pow(j, prec), prec) }
		sum := term(1335, 0, 6).Ldexp(-2).Add(term(11, 0, 8).Ldexp(-1), prec)
		for _, t := range []mp.Real{term(11, 4, 2), term(-1, 2, 6), term(-121, 2, 4), term(-2, 2, 0), a.Quo(b, prec).Ldexp(-1)} {
			sum = sum.Add(t, prec)
		}
		fmt.Println(prec, "bits: sign", sum.Sign())
	}
	// Output:
	// 64 bits: sign 0
	// 128 bits: sign -1
}

func ExampleComplex_Disc() {
	z := mp.FromComplex128(2 + 1i).Sqrt(100).Widen(mp.MagFloat64(1e-10))
	fmt.Println(z.Disc())
	// Output: 1.45534669023 + 0.34356074972i ± 1.1e-10
}

func ExamplePi() {
	fmt.Println(mp.Pi(100).Widen(mp.MagFloat64(3e-20)))
	// Output: 3.14159265358979323846 ± 4e-20
}

func ExampleMag() {
	one, three := mp.MagFloat64(1), mp.MagFloat64(3)
	fmt.Println(one.QuoLower(three).Float64(), one.Quo(three).Float64())
	// Output: 0.3333333333333333 0.33333333333333337
}
