package rank

import (
	"context"
	"math/big"
	"slices"

	"github.com/weyl/weyl/eigen/internal/matrix"
	"github.com/weyl/weyl/eigen/internal/sparse"
	"github.com/weyl/weyl/internal/num/bigint"
	"github.com/weyl/weyl/internal/num/modular"
	"github.com/weyl/weyl/internal/sys/parallel"
	"github.com/weyl/weyl/mp"
)

const (
	// productCost estimates a product modulo a prime, in nanoseconds.
	productCost = 1.5
	// primeBits is a lower bound on the length of the primes.
	primeBits = 61
	// shortPrimes is the number of primes within which a kernel is short enough to be worth finding for its dimension.
	shortPrimes = 4
)

// A Vector of a kernel is not 0 in the row Free, where the other vectors of the basis are.
type Vector struct {
	Free       int
	Components matrix.Entries // with their places as rows
}

// A search gathers the kernels of a matrix modulo more and more primes.
type search struct {
	rows    []matrix.Entries // renumbered
	vertex  []int            // the old number of each row
	signs   int              // 1, or 2 if i has to be mapped to both square roots of -1
	norm    mp.Mag           // the greatest sum of moduli in a row
	bound   mp.Mag           // on the minors
	budget  float64          // in products
	each    float64          // the products for one prime
	primes  int
	product *big.Int
	nullity int // the least so far

	free    []int
	lifted  bool         // the kernels have had one shape, and are joined in parts
	support [][]int      // of each vector
	parts   [][]*big.Int // of each vector, modulo the product: real and imaginary in turn
}

func newSearch(ctx context.Context, order int, entries matrix.Entries, budget float64) *search {
	o, err := sparse.Reorder(ctx, order, entries)
	if err != nil {
		return nil
	}
	s := &search{rows: make([]matrix.Entries, order), vertex: make([]int, order), signs: 1, norm: entries.RowSum(matrix.Entry.AbsUpper), bound: mp.MagPow2(0), budget: budget / productCost, product: big.NewInt(1), nullity: order, lifted: true}
	if !entries.IsReal() {
		s.signs = 2
	}
	for _, e := range entries {
		e.Row, e.Column = int(o.Position[e.Row]), int(o.Position[e.Column])
		s.rows[e.Row] = append(s.rows[e.Row], e)
	}
	for v, k := range o.Position {
		var length mp.Mag
		for _, e := range s.rows[k] {
			length = length.Hypot(e.AbsUpper())
		}
		s.vertex[k], s.bound = v, s.bound.Mul(length.Max(mp.MagPow2(0)))
	}
	return s
}

// advance doubles the number of primes, by at most a few. It fails past the budget.
func (s *search) advance(ctx context.Context, lift bool) bool {
	count := min(max(1, s.primes), 8)
	forms := make([]*echelon, count*s.signs)
	err := parallel.Each(ctx, len(forms), func(k int) error {
		f := modular.Prime(s.primes + k/s.signs)
		if k%s.signs == 1 {
			f = f.Conj()
		}
		forms[k] = eliminate(ctx, f, s.rows, s.budget)
		return nil
	})
	if err != nil || slices.Contains(forms, nil) {
		return false
	}
	for pair := range slices.Chunk(forms, s.signs) {
		plus, minus := pair[0], pair[len(pair)-1]
		if s.primes == 0 {
			s.free, s.each = plus.free, plus.work*float64(len(pair))
		}
		s.nullity = min(s.nullity, len(plus.free), len(minus.free))
		s.lifted = lift && s.lifted && slices.Equal(plus.free, s.free) && slices.Equal(minus.free, s.free) && s.lift(ctx, plus, minus)
		s.product.Mul(s.product, new(big.Int).SetUint64(plus.Modulus()))
		s.primes, s.budget = s.primes+1, s.budget-s.each
	}
	return true
}

// lift joins the kernels for both images of i to those so far. It fails if a vector has gained a component.
func (s *search) lift(ctx context.Context, plus, minus *echelon) bool {
	for t, free := range s.free {
		re, im := plus.solve(free), make([]uint64, len(s.rows))
		if minus != plus {
			im = minus.solve(free)
			plus.Parts(re, im)
		}
		var support []int
		var residues []uint64
		for j := range re {
			if re[j] != 0 || im[j] != 0 {
				support, residues = append(support, j), append(residues, re[j], im[j])
			}
		}
		if s.primes == 0 {
			s.support, s.parts = append(s.support, support), append(s.parts, bigint.Zeros(len(residues)))
		}
		if !slices.Equal(support, s.support[t]) || ctx.Err() != nil {
			return false
		}
		plus.Lift(s.parts[t], new(big.Int).Set(s.product), residues)
	}
	return true
}

// basis returns integer vectors of the kernel, one for each free column, if the primes so far show them.
//
// Any multiple v of a lifted vector has Av = 0 modulo the product of the primes. So if
// ‖A‖·‖v‖ is less than that product, in the maximum norm, then Av = 0.
func (s *search) basis(ctx context.Context) (vectors []Vector, ok bool) {
	if !s.lifted {
		return nil, false
	}
	limit := new(big.Int).Sqrt(new(big.Int).Rsh(s.product, 1))
	for t, parts := range s.parts {
		multiple := big.NewInt(1)
		for _, part := range parts {
			if multiple.Mul(multiple, denominator(least(part, multiple, s.product), s.product, limit)); multiple.Cmp(limit) > 0 || ctx.Err() != nil {
				return nil, false
			}
		}
		v := Vector{Free: s.vertex[s.free[t]]}
		for k, j := range s.support[t] {
			e := matrix.Entry{Row: s.vertex[j], Re: least(parts[2*k], multiple, s.product), Im: least(parts[2*k+1], multiple, s.product)}
			if v.Components = append(v.Components, e); !e.AbsUpper().Mul(s.norm).Less(mp.MagIntLower(s.product)) {
				return nil, false
			}
		}
		vectors = append(vectors, v)
	}
	return vectors, true
}

// least returns the integer of least size that is x·y modulo m.
func least(x, y, m *big.Int) *big.Int {
	z := new(big.Int).Mul(x, y)
	if z.Mod(z, m); new(big.Int).Lsh(z, 1).Cmp(m) > 0 {
		z.Sub(z, m)
	}
	return z
}

// denominator returns a small positive d such that d·x modulo m is at most limit in size, by Euclid's algorithm.
func denominator(x, m, limit *big.Int) *big.Int {
	d := big.NewInt(1)
	if x.CmpAbs(limit) <= 0 {
		return d
	}
	r, previous, before, q := new(big.Int).Abs(x), new(big.Int).Set(m), new(big.Int), new(big.Int)
	for r.Cmp(limit) > 0 {
		q.QuoRem(previous, r, previous)
		r, previous, d, before = previous, r, before.Add(before, q.Mul(q, d)), d
	}
	return d
}

// Kernel returns a basis of the kernel of an exact matrix, unless that takes more than about so many nanoseconds.
// No prime has a smaller kernel than the integers do, so the vectors are all that there are.
func Kernel(ctx context.Context, order int, entries matrix.Entries, budget float64) ([]Vector, bool) {
	for s := newSearch(ctx, order, entries, budget); s != nil && s.advance(ctx, true) && s.lifted; {
		if vectors, ok := s.basis(ctx); ok {
			return vectors, true
		}
	}
	return nil, false
}

// HasNullity reports whether the kernel of an exact matrix has at least the dimension k, and whether
// that is known. It gives up if that takes more than about so many nanoseconds.
//
// A short kernel is found outright. Otherwise, let the nullity be at least k modulo primes
// whose product exceeds Hadamard's bound on the minors, for both images of i. Then that
// product divides every minor of order n - k + 1, which therefore is 0.
func HasNullity(ctx context.Context, order int, entries matrix.Entries, k int, budget float64) (has, known bool) {
	for s := newSearch(ctx, order, entries, budget); s != nil && s.advance(ctx, s.primes < shortPrimes); {
		if s.nullity < k {
			return false, true
		}
		if _, ok := s.basis(ctx); ok || s.bound.Less(mp.MagIntLower(s.product)) {
			return true, true
		}
		if s.primes >= shortPrimes && s.each*(s.bound.Log2()/primeBits-float64(s.primes)) > s.budget {
			break
		}
	}
	return false, false
}
