package plan

import (
	"context"
	"math"
	"math/big"

	"github.com/weyl/weyl/internal/num/dyadic"
	"github.com/weyl/weyl/internal/num/wide"
	"github.com/weyl/weyl/internal/prove/reduce"
	"github.com/weyl/weyl/mp"
	"github.com/weyl/weyl/poly"
	"github.com/weyl/weyl/precisiondoubling"
)

// The engines work in doubles, relative to 0. A program whose roots lie nearer together
// than 2^-crowdedBits of their modulus, or at a distance beyond 2^±rangeBits, gets a new variable.
const crowdedBits, rangeBits = 12, 100

// changeBits bounds the precision at which the place of the roots is sought.
const changeBits = 1 << 16

// ChangeFor returns a substitution that brings the roots of p to about the unit circle, if they need one.
func ChangeFor(ctx context.Context, p poly.Oracle) (reduce.Change, bool) {
	var center mp.Complex
	var spread float64
	switch p := p.(type) {
	case *poly.Program:
		center, spread = placeOfProgram(ctx, p)
		center = writtenCenter(p, center, spread)
	case *poly.Exact:
		center, spread = placeOfCrowd(p)
	}
	if !(math.Abs(spread) < 1<<24) {
		return reduce.Change{}, false
	}
	change := reduce.Change{Scale: int64(math.Round(spread))}
	if center.AbsLower().Log2() < spread+crowdedBits {
		return change, math.Abs(spread) > rangeBits
	}
	half := dyadic.Complex{Re: big.NewInt(1), Im: big.NewInt(1), Exp: change.Scale - 9}
	change.Center = dyadic.Mid(center).Add(half).Floor(change.Scale - 8).Ball(mp.Mag{}).Gaussian()
	return change, true
}

// leastCrowd is the degree from which a Taylor shift costs less than compressing one cluster of all the roots.
const leastCrowd = 16

// placeOfCrowd returns the mean of the roots and the logarithm of their standard deviation,
// if they crowd far from 0. Otherwise it returns zeros: coefficients need no change of scale.
func placeOfCrowd(p *poly.Exact) (center mp.Complex, spread float64) {
	d, terms := p.Degree(), p.Terms()
	if d < leastCrowd || len(terms) < 3 || terms[len(terms)-3].Power != d-2 {
		return center, 0
	}
	top := func(k int) mp.Complex { return mp.FromInt(terms[len(terms)-1-k].Re, terms[len(terms)-1-k].Im) }
	for _, prec := range []uint{64, 128 + 2*uint(max(top(0).AbsUpper().Log2(), top(1).AbsUpper().Log2()))} {
		lead := top(0).Mul(mp.FromInt64(int64(d)), prec)
		center = top(1).Quo(lead, prec).Neg()
		variance := center.Mul(center, prec).Mul(mp.FromInt64(int64(d-1)), prec).Sub(top(2).Quo(lead, prec).Ldexp(1), prec)
		if spread = variance.AbsUpper().Log2() / 2; center.AbsLower().Log2() < spread+crowdedBits {
			break
		} else if !variance.ContainsZero() {
			return center, spread
		}
	}
	return mp.Complex{}, 0
}

// placeOfProgram returns the mean of the roots and the logarithm of their distance from it, or NaN.
func placeOfProgram(ctx context.Context, p *poly.Program) (center mp.Complex, spread float64) {
	_, _, err := precisiondoubling.Run(ctx, precisiondoubling.Options{Start: 128, Max: changeBits}, func(prec uint) (struct{}, bool, error) {
		if center = centroid(p, prec); center.ContainsZero() {
			center = mp.FromInt64(0)
		}
		// |p/lead|^(1/d) is the geometric mean of the distances from the roots. A point just
		// beside the centre is no root, and is too near to count unless they are nearer still.
		aside := -float64(prec / 2)
		if !center.IsZero() {
			aside += center.AbsUpper().Log2()
		}
		values, err := p.Values(ctx, []mp.Complex{center.Mid().Add(mp.FromComplex128(0.6+0.8i).Ldexp(int(aside)), prec).Mid()}, prec)
		if err != nil {
			return struct{}{}, false, err
		}
		lead, scale := p.Leading(64)
		spread = (values[0].P.AbsUpper().Log2() + float64(values[0].Scale-scale) - lead.AbsUpper().Log2()) / float64(p.Degree())
		return struct{}{}, !values[0].P.ContainsZero() && spread > aside+8, nil
	})
	if err != nil {
		return center, math.NaN()
	}
	return center, spread
}

// writtenCenter returns c if the program first uses its variable in x − c, and c is within 2^spread
// of the centre. The shift then cancels, and the program does not grow. Otherwise it returns the centre.
func writtenCenter(p *poly.Program, center mp.Complex, spread float64) mp.Complex {
	steps := p.Steps()
	for _, s := range steps {
		if s.Op < poly.Add || steps[s.A].Op != poly.Variable {
			continue
		}
		if s.Op == poly.Add && steps[s.B].Op == poly.Constant {
			const prec = 1024
			if c := steps[s.B].Value.Neg().Ball(prec); c.Rad.IsZero() && c.Sub(center, prec).AbsUpper().Log2() < spread {
				return c
			}
		}
		break
	}
	return center
}

// centroid returns the mean of the roots, from the two highest coefficients. It is any
// number if those cancel.
func centroid(p *poly.Program, prec uint) mp.Complex {
	type top struct {
		degree     int
		lead, next wide.Ball
	}
	tops := make([]top, len(p.Steps()))
	for i, s := range p.Steps() {
		a, b := tops[s.A], tops[s.B]
		if s.Op == poly.Sub {
			b.lead, b.next = b.lead.Neg(), b.next.Neg()
		}
		if a.degree < b.degree {
			a, b = b, a
		}
		switch {
		case s.Op == poly.Variable:
			a = top{degree: 1, lead: wide.Int(1)}
		case s.Op == poly.Constant:
			a = top{lead: wide.New(s.Value.Ball(prec), 0)}
		case s.Op == poly.Mul:
			a = top{a.degree + b.degree, a.lead.Mul(b.lead, prec), a.lead.Mul(b.next, prec).Add(a.next.Mul(b.lead, prec), prec)}
		case a.degree == b.degree:
			a.lead, a.next = a.lead.Add(b.lead, prec), a.next.Add(b.next, prec)
		case a.degree == b.degree+1:
			a.next = a.next.Add(b.lead, prec)
		}
		tops[i] = a
	}
	last := tops[len(tops)-1]
	mean := last.next.Quo(last.lead.Mul(wide.Int(-last.degree), prec), prec)
	return mean.Z.Ldexp(int(max(min(mean.Scale, math.MaxInt32), math.MinInt32)))
}
