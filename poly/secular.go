package poly

import (
	"context"
	"fmt"
	"math/big"
	"slices"

	"github.com/weyl/weyl/internal/num/bigint"
	"github.com/weyl/weyl/internal/num/wide"
	"github.com/weyl/weyl/mp"
)

// A Secular is the monic polynomial ∏(x - b_j)·(1 - Σ a_j/(x - b_j)), whose roots
// solve the secular equation Σ a_j/(x - b_j) = 1. It is an [Expander].
type Secular struct {
	weights, nodes []mp.Gaussian
}

// NewSecular returns the polynomial of the secular equation with weights a_j and
// nodes b_j, which must be as many. Terms with the same node are added, and those
// of weight 0 dropped, so that no node is a root.
func NewSecular(weights, nodes []mp.Gaussian) (*Secular, error) {
	if len(weights) != len(nodes) {
		return nil, fmt.Errorf("secular equation with %d weights and %d nodes", len(weights), len(nodes))
	}
	sums := make(map[string]mp.Gaussian, len(nodes))
	for j, b := range nodes {
		key := b.String()
		sums[key] = sums[key].Add(weights[j])
	}
	s := &Secular{}
	for _, b := range nodes {
		if key := b.String(); !sums[key].IsZero() {
			s.weights, s.nodes = append(s.weights, sums[key]), append(s.nodes, copyGaussian(b))
			delete(sums, key)
		}
	}
	return s, nil
}

func copyGaussian(g mp.Gaussian) mp.Gaussian {
	re, im := g.Parts()
	return mp.Gaussian{Re: new(big.Rat).Set(re), Im: new(big.Rat).Set(im)}
}

func allReal(numbers []mp.Gaussian) bool {
	return !slices.ContainsFunc(numbers, func(g mp.Gaussian) bool { return !g.IsReal() })
}

func gaussianBalls(numbers []mp.Gaussian, prec uint) []wide.Ball {
	balls := make([]wide.Ball, len(numbers))
	for k, g := range numbers {
		balls[k] = wide.New(g.Ball(prec), 0)
	}
	return balls
}

// Degree returns the number of distinct nodes with nonzero weight.
func (s *Secular) Degree() int { return len(s.nodes) }

// IsReal reports whether all the weights and nodes are real.
func (s *Secular) IsReal() bool { return allReal(s.weights) && allReal(s.nodes) }

// Values implements [Oracle]. It adds one fraction at a time over a common
// denominator, and never divides, so a ball may hold a node.
func (s *Secular) Values(ctx context.Context, points []mp.Complex, prec uint) ([]Value, error) {
	weights, nodes := gaussianBalls(s.weights, prec), gaussianBalls(s.nodes, prec)
	return valuesAt(ctx, points, 12*len(nodes), func(z mp.Complex) Value {
		x, numerator := wide.New(z, 0), tangent{p: wide.Int(1)}
		denominator := numerator
		for j := 0; j < len(nodes) && ctx.Err() == nil; j++ {
			offset := x.Sub(nodes[j], prec)
			numerator = numerator.timesPower(offset, 1, prec).sub(denominator.times(weights[j], prec), prec)
			denominator = denominator.timesPower(offset, 1, prec)
		}
		return numerator.value()
	})
}

// Expand implements [Expander].
func (s *Secular) Expand(ctx context.Context) (*Exact, error) {
	if len(s.nodes) == 0 {
		return FromInt64s(1), nil
	}
	// In y = v·x, with a denominator v that all the nodes share, the products are
	// monic and their coefficients half as long. Unrelated denominators stay apart.
	v, longest := commonDenominator(s.nodes...), 0
	for _, b := range s.nodes {
		longest = max(longest, commonDenominator(b).BitLen())
	}
	if v.BitLen() > longest+64 {
		v = intOne
	}
	scale, w := mp.Gaussian{Re: new(big.Rat).SetInt(v)}, commonDenominator(s.weights...)
	poles, length := make([]pole, len(s.nodes)), w.BitLen()
	for j, b := range s.nodes {
		b = b.Mul(scale)
		d := commonDenominator(b)
		poles[j] = pole{termOver(0, s.weights[j], w).times(d), termOver(0, b.Neg(), d), d}
		length += max(termBits(poles[j].offset), d.BitLen(), v.BitLen()) + 1
	}
	if err := checkDenseSize(len(poles), float64(length), byProducts); err != nil {
		return nil, err
	}
	numerator, denominator, err := sumPoles(ctx, poles, s.IsReal())
	if err != nil {
		return nil, err
	}
	// The sum of the secular equation is v/w times numerator/denominator, at y = v·x.
	p := fromDense(denominator, 0, intOne).Mul(FromInts([]*big.Int{w})).Sub(fromDense(numerator, 0, intOne).Scale(scale))
	terms := p.homogenize(Term{0, v, intZero}, intOne)
	return newExact(terms, terms[len(terms)-1].Re), nil
}

// A pole is weight/(slope·y + offset), in integers.
type pole struct {
	weight, offset Term
	slope          *big.Int
}

// sequentialPoles is the number of poles up to which products of a long number by
// a short one beat Kronecker's substitution.
const sequentialPoles = 1024

// sumPoles returns the sum of the poles as a fraction with as many coefficients above as below.
func sumPoles(ctx context.Context, poles []pole, isReal bool) (numerator, denominator bigint.Poly, err error) {
	n := len(poles)
	if n > sequentialPoles {
		a, b, err := sumPoles(ctx, poles[:n/2], isReal)
		if err != nil {
			return a, b, err
		}
		c, d, err := sumPoles(ctx, poles[n/2:], isReal)
		if err != nil {
			return c, d, err
		}
		numerator = a.Mul(d)
		numerator.Add(c.Mul(b))
		return numerator, b.Mul(d), ctx.Err()
	}
	// After j poles the constant term is at index n-j, so that a product by y moves nothing.
	numerator, denominator = bigint.NewPoly(n+1, isReal), bigint.NewPoly(n+1, isReal)
	denominator.Re[n].SetInt64(1)
	for j, pole := range poles {
		if err := ctx.Err(); err != nil {
			return numerator, denominator, err
		}
		weight := bigint.Multiplier{Re: pole.weight.Re, Im: pole.weight.Im}
		offset := bigint.Multiplier{Re: pole.offset.Re, Im: pole.offset.Im}
		for k := n - j; k <= n; k++ {
			weight.AddTo(numerator, k-1, denominator, k)
			offset.AddTo(numerator, k-1, numerator, k)
			offset.AddTo(denominator, k-1, denominator, k)
			numerator.Slice(k, k+1).Scale(pole.slope)
			denominator.Slice(k, k+1).Scale(pole.slope)
		}
	}
	return numerator, denominator, nil
}
