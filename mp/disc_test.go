package mp_test

import (
	"math"
	"math/big"
	"testing"

	"github.com/weyl/weyl/internal/dev/balltest"
	"github.com/weyl/weyl/mp"
)

func decimal(t *testing.T, s string) mp.Decimal {
	t.Helper()
	var d mp.Decimal
	if err := d.UnmarshalText([]byte(s)); err != nil {
		t.Fatal(err)
	}
	return d
}

func TestDecimalText(t *testing.T) {
	for in, want := range map[string]string{
		"-0.0": "0", "+12.50": "12.5", "-.5": "-0.5", "5.": "5", "12e2": "1200", "0.0001": "0.0001", "0.00001": "1e-5",
		"1e20": "100000000000000000000", "10E+20": "1e21", "-125e-5002": "-1.25e-5000",
		"1000000000000000000000001": "1000000000000000000000001",
	} {
		if got := decimal(t, in).String(); got != want {
			t.Errorf("%s prints as %s, want %s", in, got, want)
		}
	}
	for _, bad := range []string{"", ".", "-", "e5", "1e", "1e+", ".-5", "1.2.3", "1_0", "0x1", "Inf", " 1", "1e9999999999", "1e99999999999999999999x"} {
		if d, err := mp.ParseDecimal(bad); err == nil {
			t.Errorf("%q parses as %v", bad, d)
		}
	}
}

func TestDecimalAgreesWithRat(t *testing.T) {
	rng := seeded()
	for range 2000 {
		d := mp.NewDecimal(balltest.Int(rng, 150), rng.Int64N(100)-60)
		e := mp.NewDecimal(balltest.Int(rng, 150), rng.Int64N(100)-60)
		x, y := d.Rat(), e.Rat()
		printed, _ := new(big.Rat).SetString(d.String())
		nearest, _ := x.Float64()
		if printed.Cmp(x) != 0 || decimal(t, d.String()).Cmp(d) != 0 || d.Cmp(e) != x.Cmp(y) || d.Add(e).Cmp(d) != e.Sign() ||
			d.Sub(e).Rat().Cmp(new(big.Rat).Sub(x, y)) != 0 || d.Mul(e).Rat().Cmp(new(big.Rat).Mul(x, y)) != 0 ||
			d.Float64() != nearest || !balltest.Holds(d.Ball(rng.UintN(200)).Complex(), mp.Gaussian{Re: x}) {
			t.Fatalf("%v and %v", d, e)
		}
	}
	if decimal(t, "1e-600000000").Cmp(decimal(t, "1e600000000")) >= 0 || decimal(t, "-1e-600000000").Ball(64).Sign() >= 0 {
		t.Error("extreme exponents")
	}
}

func TestDiscHoldsTheBall(t *testing.T) {
	rng := seeded()
	for i := range 3000 {
		z := balltest.Ball(rng, []int{3, 70, 1500}[i%3])
		if i%10 == 0 {
			z.Rad = z.Rad.Ldexp(-400)
		}
		d := z.Disc()
		r, _ := z.Rad.Float().Rat(nil)
		slack := new(big.Rat).Sub(d.Radius.Rat(), r)
		digits, _ := d.Radius.Parts()
		if slack.Sign() < 0 || d.Center().Sub(z.Gaussian()).Norm().Cmp(new(big.Rat).Mul(slack, slack)) > 0 {
			t.Fatalf("%v misses part of %v", d, z.Gaussian())
		}
		if slack.Cmp(r) > 0 || digits.Int64() > 99 || z.Im.Sign() == 0 && d.Im.Sign() != 0 {
			t.Fatalf("%v is a poor disc for radius %v", d, z.Rad)
		}
		if g := balltest.Point(rng, z); i%8 == 0 && (!d.Contains(g) || !balltest.Holds(d.Ball(30), g)) {
			t.Fatalf("%v lost %v", d, g)
		}
		if z.Rad.IsZero() && i%8 == 1 && !d.Ball(200).Sub(z, 64).IsZero() {
			t.Fatalf("%v does not convert back exactly", d)
		}
	}
}

func TestDiscAtTheEndsOfItsRange(t *testing.T) {
	z := mp.RootOfUnity(1, 7, 64)
	for _, e := range []int{-1 << 30, -16610, 16610, 1 << 30} {
		if w := z.Ldexp(e); !w.Disc().Ball(128).Contains(w) || len(w.String()) > 100 {
			t.Errorf("at 2^%d: %v", e, w)
		}
	}
	if got := mp.FromInt64(3).Widen(mp.MagPow2(-1 << 50)).Disc(); got.Re.String() != "3" || got.Radius.Sign() <= 0 {
		t.Errorf("a minute radius gives %v", got)
	}
	if !z.Widen(mp.MagInf()).Disc().Ball(64).Rad.IsInf() {
		t.Error("an infinite radius became finite")
	}
}

func TestDiscsAreClosed(t *testing.T) {
	disc := func(re, im, radius string) mp.Disc {
		return mp.Disc{Re: decimal(t, re), Im: decimal(t, im), Radius: decimal(t, radius)}
	}
	const almost = "0.29999999999999999999999999999999999999999999999999"
	if disc("0", "0", "0.2").Disjoint(disc("0.3", "0.4", "0.3")) || !disc("0", "0", "0.2").Disjoint(disc("0.3", "0.4", almost)) {
		t.Error("tangent discs")
	}
	if g := (mp.Gaussian{Im: big.NewRat(3, 10)}); !disc("0", "0", "0.3").Contains(g) || disc("0", "0", almost).Contains(g) {
		t.Error("a point of the boundary")
	}
}

func BenchmarkDisc(b *testing.B) {
	for _, c := range []struct {
		name string
		z    mp.Complex
	}{
		{"20 digits", mp.RootOfUnity(1, 7, 66)},
		{"20 digits at 1e-5000", mp.RootOfUnity(1, 7, 66).Ldexp(-16610)},
		{"10000 digits", mp.RootOfUnity(1, 7, 33220)},
	} {
		b.Run(c.name, func(b *testing.B) {
			for b.Loop() {
				c.z.Disc()
			}
		})
		b.Run(c.name+" as text", func(b *testing.B) {
			for d := c.z.Disc(); b.Loop(); {
				_ = d.String()
			}
		})
	}
}

func TestNegLeavesItsOperand(t *testing.T) {
	d := mp.Disc{Re: mp.NewDecimal(big.NewInt(math.MinInt64), -2), Im: mp.NewDecimal(big.NewInt(25), -2), Radius: mp.NewDecimal(big.NewInt(3), -2)}
	if mirrored := (mp.Disc{Re: d.Re.Neg(), Im: d.Im.Neg()}); d.String() != "-92233720368547758.08 + 0.25i ± 0.03" || mirrored.String() != "92233720368547758.08 - 0.25i" {
		t.Errorf("%v, mirrored in 0, is %v", d, mirrored)
	}
}
