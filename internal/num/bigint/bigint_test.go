package bigint_test

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/weyl/weyl/internal/dev/balltest"
	"github.com/weyl/weyl/internal/num/bigint"
)

func TestLongProductsAndText(t *testing.T) {
	for _, n := range []int64{1, 39, 41, 77, 81, 2551, 5101, 20001, 400001} {
		want := new(big.Int).Exp(big.NewInt(-3), big.NewInt(n), nil)
		if bigint.Pow(big.NewInt(-3), uint64(n)).Cmp(want) != 0 {
			t.Errorf("(-3)^%d", n)
		}
		text := want.String()
		if got, ok := bigint.ParseDecimal(text); !ok || got.Cmp(want) != 0 || string(bigint.AppendDigits([]byte("-"), want)) != text {
			t.Errorf("text of (-3)^%d", n)
		}
	}
	for _, bad := range []string{"", "-", "1_0", "+-1", "1.0", "١"} {
		if _, ok := bigint.ParseDecimal(bad); ok {
			t.Errorf("%q parses", bad)
		}
	}
}

func TestEveryByteInEveryPlace(t *testing.T) {
	const digits = "909817263544536271809999999999000000000001"
	for length := 1; length <= len(digits); length++ {
		for at := range length {
			for c := range 256 {
				text, want := []byte(digits[:length]), at
				if text[at] = byte(c); '0' <= c && c <= '9' {
					want = length
				}
				if got := bigint.CountDigits(text); got != want {
					t.Fatalf("%q opens with %d digits", text, got)
				}
				n, ok := bigint.ParseDecimal(string(text))
				if m, valid := new(big.Int).SetString(string(text), 10); ok != valid || ok && n.Cmp(m) != 0 {
					t.Fatalf("%q is read as %v, %v", text, n, ok)
				}
			}
		}
	}
}

func TestConvolve(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for i := range 400 {
		var factors [2][]*big.Int
		for f := range factors {
			bits := 1 + rng.IntN(140)
			extreme := new(big.Int).Lsh(big.NewInt(1), uint(bits))
			extreme.Sub(big.NewInt(1), extreme)
			for range 1 + rng.IntN(70) {
				if i%4 == 0 { // the widest sums
					factors[f] = append(factors[f], extreme)
				} else {
					factors[f] = append(factors[f], balltest.Int(rng, bits))
				}
			}
		}
		a, b := factors[0], factors[min(i%5, 1)]
		want := bigint.Zeros(len(a) + len(b) - 1)
		for j, x := range a {
			for k, y := range b {
				want[j+k].Add(want[j+k], new(big.Int).Mul(x, y))
			}
		}
		for k, got := range bigint.Convolve(a, b) {
			if got.Cmp(want[k]) != 0 {
				t.Fatalf("case %d: coefficient %d is %v, want %v", i, k, got, want[k])
			}
		}
	}
}
