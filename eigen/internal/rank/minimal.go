package rank

import (
	"cmp"
	"context"
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/weyl/weyl/eigen/internal/matrix"
	"github.com/weyl/weyl/internal/num/bigint"
	"github.com/weyl/weyl/internal/num/modular"
	"github.com/weyl/weyl/internal/sys/parallel"
	"github.com/weyl/weyl/internal/sys/progress"
	"github.com/weyl/weyl/mp"
)

// startBits is the length of the components of the vectors that generate a Krylov space.
const startBits = 30

// A Krylov is a claim about a Hermitian integer matrix: some Vectors generate an invariant
// subspace of at least the given Dimension, on which it has at most Degree distinct eigenvalues.
type Krylov struct {
	Order                      int
	Entries                    matrix.Entries
	Vectors, Dimension, Degree int
}

// symmetric returns the same claim about a real matrix: [Re -Im; Im Re] has each eigenvalue twice.
func (k Krylov) symmetric() Krylov {
	if k.Entries.IsReal() {
		return k
	}
	var entries []matrix.Entry
	n, zero := k.Order, new(big.Int)
	for _, e := range k.Entries {
		for t, x := range []*big.Int{e.Re, new(big.Int).Neg(e.Im), e.Im, e.Re} {
			entries = append(entries, matrix.Entry{Row: e.Row + t/2*n, Column: e.Column + t%2*n, Re: x, Im: zero})
		}
	}
	return Krylov{2 * n, matrix.New(2*n, entries, nil).Entries, 2 * k.Vectors, 2 * k.Dimension, k.Degree}
}

// reduced returns the same claim about a real matrix with short entries. Neither subtracting
// a multiple of I nor dividing by a number changes an invariant subspace.
func (k Krylov) reduced() Krylov {
	k = k.symmetric()
	entries, zero, diagonal := slices.Clone(k.Entries), new(big.Int), make([]*big.Int, k.Order)
	for i := range diagonal {
		e, _ := k.Entries.At(i, i)
		diagonal[i] = cmp.Or(e.Re, zero)
	}
	slices.SortFunc(diagonal, (*big.Int).Cmp)
	shift, divisor := new(big.Int).Neg(diagonal[k.Order/2]), new(big.Int)
	for i := range diagonal {
		entries = append(entries, matrix.Entry{Row: i, Column: i, Re: shift, Im: zero})
	}
	k.Entries = matrix.New(k.Order, entries, nil).Entries
	for t := 0; t < len(k.Entries) && divisor.BitLen() != 1; t++ {
		divisor.GCD(nil, nil, divisor, k.Entries[t].Re)
	}
	for t := 0; t < len(k.Entries) && divisor.BitLen() != 1; t++ {
		k.Entries[t].Re = new(big.Int).Quo(k.Entries[t].Re, divisor)
	}
	return k
}

// Cost estimates the nanoseconds that Prove takes.
func (k Krylov) Cost() float64 {
	k = k.reduced()
	primes := 1 + (float64(k.Degree)*(1+max(0, k.Entries.RowSum(matrix.Entry.AbsUpper).Log2()))+startBits)/primeBits
	return primes * productCost * (float64(k.Dimension)*float64(len(k.Entries)+(4+k.Vectors)*k.Order) + primes*float64(k.Degree))
}

// Prove reports true only if the claim holds, for a complex matrix with twice the vectors, taken over the reals.
//
// Let a monic m of that degree have m(A)v = 0 for each of the vectors v, modulo primes whose product
// exceeds Σ|mᵢ|·‖A‖ⁱ·‖v‖, in the maximum norm. Then m(A) is 0 on the space that they generate. Its dimension
// is no less than modulo a prime. So the primes follow the length of the minimal polynomial, not of the characteristic one.
func (k Krylov) Prove(ctx context.Context) bool {
	k = k.reduced()
	m, product, norm := bigint.Zeros(k.Degree+1), big.NewInt(1), k.Entries.RowSum(matrix.Entry.AbsUpper)
	for done := 0; ; {
		images := make([][]uint64, min(done+1, parallel.Jobs(ctx)))
		err := parallel.Each(ctx, len(images), func(t int) error {
			images[t] = k.image(ctx, modular.Prime(done+t))
			return nil
		})
		for _, image := range images {
			if err != nil || image == nil {
				return false
			}
			modular.Prime(done).Lift(m, product, image)
			var bound mp.Mag
			for _, c := range slices.Backward(m) {
				bound = bound.Mul(norm).Add(mp.MagInt(c))
			}
			if done++; bound.Ldexp(startBits).Less(mp.MagIntLower(product)) {
				return true
			}
		}
		progress.Report(ctx, "minimal polynomial", done, 0)
	}
}

// image returns m modulo a prime, or nil if the claim fails there.
//
// Lanczos's recurrence builds an orthogonal basis from each vector in turn, after the earlier
// bases are projected out of it. Each ends in a polynomial that annihilates its span. The first is m.
func (k Krylov) image(ctx context.Context, f *modular.Field) (m []uint64) {
	random, starts := rand.NewPCG(1, 2), make([][]uint64, k.Vectors)
	for t := range starts {
		for range k.Order {
			starts[t] = append(starts[t], f.FromUint64(random.Uint64()>>(64-startBits)))
		}
	}
	a := residues{Field: *f, entries: make([]residue, len(k.Entries))}
	for t, e := range k.Entries {
		a.entries[t] = residue{int32(e.Row), int32(e.Column), f.FromInt(e.Re)}
	}
	dimension := 0
	for t, start := range starts {
		p := a.lanczos(ctx, start, starts[t+1:], k.Degree)
		if t == 0 {
			m = p
		}
		if p == nil || len(m) != k.Degree+1 || len(p) > 1 && slices.ContainsFunc(f.SubProductMod(slices.Clone(m), nil, nil, p), func(c uint64) bool { return c != 0 }) {
			return nil
		}
		dimension += len(p) - 1
	}
	if dimension < k.Dimension {
		return nil
	}
	return m
}

type residue struct {
	row, column int32
	value       uint64
}

// residues are a symmetric matrix modulo a prime.
type residues struct {
	modular.Field
	entries []residue
}

// lanczos returns the minimal polynomial of q, and projects its Krylov space out of the others.
// It returns nil if the degree exceeds most, or if a vector of the basis is orthogonal to itself.
func (a *residues) lanczos(ctx context.Context, q []uint64, others [][]uint64, most int) []uint64 {
	p, pBefore, qBefore, next := []uint64{a.One}, []uint64{}, make([]uint64, len(q)), make([]uint64, len(q))
	var inverseBefore uint64
	for slices.ContainsFunc(q, func(c uint64) bool { return c != 0 }) {
		square := a.Dot(q, q)
		if square == 0 || len(p) > most || ctx.Err() != nil {
			return nil
		}
		inverse := a.Inv(square)
		for _, v := range others {
			a.SubScaled(v, q, a.Mul(a.Dot(q, v), inverse))
		}
		a.times(next, q)
		alpha, beta := a.Mul(a.Dot(q, next), inverse), a.Mul(square, inverseBefore)
		a.SubScaled(next, q, alpha)
		a.SubScaled(next, qBefore, beta)
		pNext := append([]uint64{0}, p...)
		a.SubScaled(pNext, p, alpha)
		a.SubScaled(pNext, pBefore, beta)
		p, pBefore, q, qBefore, next, inverseBefore = pNext, p, next, q, qBefore, inverse
	}
	return p
}

func (a *residues) times(out, x []uint64) {
	clear(out)
	for _, e := range a.entries {
		product := x[e.column]
		if e.value != a.One {
			product = a.Mul(e.value, product)
		}
		out[e.row] = a.Add(out[e.row], product)
	}
}
