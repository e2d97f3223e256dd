package similarity

import (
	"cmp"
	"context"
	"slices"

	"github.com/weyl/weyl/eigen/internal/dense"
	"github.com/weyl/weyl/eigen/internal/exact"
	"github.com/weyl/weyl/internal/prove/claim"
	"github.com/weyl/weyl/internal/sys/parallel"
	"github.com/weyl/weyl/mp"
	"github.com/weyl/weyl/precisiondoubling"
)

// leastGain is the number of bits that a correction must gain for the next to be tried.
const leastGain = 4

// A trial is an approximate eigenpair, for the disc with its index.
type trial struct {
	*exact.Pair
	index int
	norm  mp.Mag // of its last residual
}

// trials returns the pairs that were guessed.
func (s *Spectrum) trials(indices []int) (trials []*trial) {
	var vectors []dense.Vector
	for _, i := range indices {
		trials = append(trials, &trial{exact.NewPair(1, exact.Short(s.guess.Values[i], 0)), i, mp.MagInf()})
		vectors = append(vectors, s.guess.Vectors.Column(i))
	}
	s.move(trials, vectors, make([]int64, len(indices)))
	return trials
}

func (s *Spectrum) move(trials []*trial, changes []dense.Vector, exps []int64) {
	pairs := make([]*exact.Pair, len(trials))
	for j, t := range trials {
		pairs[j] = t.Pair
	}
	s.pencil.Move(pairs, changes, exps)
}

// Proof returns a ball for each finite eigenvalue. Refining them fails with ErrInseparable
// if their discs do not stand apart, or if the corrections converge too slowly.
func (s *Spectrum) Proof() claim.Proof {
	proof := claim.Proof{Refine: s.narrow}
	for _, i := range s.finite {
		proof.Enclosures = append(proof.Enclosures, claim.Enclosure{Ball: s.balls[i], Count: 1})
	}
	return proof
}

func (s *Spectrum) narrow(ctx context.Context, which []int, radius []mp.Mag) (_ []mp.Complex, crowded error) {
	target := make([]mp.Mag, s.order)
	var wide []int
	for k, i := range which {
		switch i = s.finite[i]; {
		case !radius[k].Less(s.balls[i].Rad):
		case s.gaps[i] == 0:
			crowded = ErrInseparable
		default:
			wide, target[i] = append(wide, i), radius[k]
		}
	}
	err := s.refine(ctx, wide, func(t *trial, _ solution) bool { return !target[t.index].Less(s.balls[t.index].Rad) })
	return claim.Balls(which, func(i int) mp.Complex { return s.balls[s.finite[i]] }), cmp.Or(err, crowded)
}

// Vectors returns, for each set that is one ball whose disc stands apart, balls around an
// eigenvector of about unit length, to about so many bits. For any other set it has nil.
//
// Let u = X⁻¹x be within 1/2 of eᵢ, and let d be u less the eigenvector of T with the same
// component i. Then (T - λ)d = g + (μ - λ)u, and |μ - λ| ≤ 2‖g‖, so the rows other than i have a norm
// of at most 2‖g‖. There T - λ is dominant by columns, by half the gap, and ‖d‖ ≤ 4‖g‖/gap.
func (s *Spectrum) Vectors(ctx context.Context, sets [][]int, bits uint) ([][][]mp.Complex, error) {
	var simple []int
	var largest float64 // entry of X
	bases, places := make([][][]mp.Complex, len(sets)), make([]int, s.order)
	for k, set := range sets {
		if i := s.finite[set[0]]; len(set) == 1 && s.gaps[i] > 0 {
			simple, places[i] = append(simple, i), k
		}
	}
	for i := range s.order {
		largest = max(largest, s.guess.Vectors.Row(i).Largest())
	}
	return bases, s.refine(ctx, simple, func(t *trial, g solution) bool {
		radius := g.norm.Mul(mp.MagFloat64(exact.Up(8 * largest / s.gaps[t.index])))
		if mp.MagPow2(-int64(bits)).Less(radius) && !g.atFloor() {
			return false
		}
		vector := t.X[0].Balls(s.order)
		for row, z := range vector {
			if vector[row] = z.Widen(radius); s.levels != nil {
				vector[row] = vector[row].Ldexp(int(s.levels[row]))
			}
		}
		bases[places[t.index]] = [][]mp.Complex{vector}
		return true
	})
}

// atFloor reports whether a residual is as small as the blur of the entries allows.
func (g solution) atFloor() bool { return g.norm.Less(g.given.Ldexp(leastGain + 1)) }

// refine corrects the pairs for some discs, until each is done with.
func (s *Spectrum) refine(ctx context.Context, indices []int, done func(*trial, solution) bool) error {
	blocks := slices.Collect(slices.Chunk(indices, batch))
	bits := make([]uint, len(blocks)+1)
	defer func() { s.Bits = max(s.Bits, slices.Max(bits)) }()
	return parallel.Each(ctx, len(blocks), func(k int) (err error) {
		bits[k], err = s.converge(ctx, s.trials(blocks[k]), done)
		return err
	})
}

// converge returns the accuracy reached. It shows done only trials whose X⁻¹x is within 1/2 of its unit vector.
func (s *Spectrum) converge(ctx context.Context, trials []*trial, done func(*trial, solution) bool) (bits uint, err error) {
	for len(trials) > 0 && ctx.Err() == nil {
		columns := make([]column, len(trials))
		for j, t := range trials {
			columns[j] = s.round(t, s.blurs[0] != nil || s.blurs[1] != nil)
		}
		images := s.images(columns)
		var open []*trial
		var changes []dense.Vector
		var exps []int64
		for j, g := range s.residuals(columns) {
			t := trials[j]
			drift := images[j].distanceToUnit(t.index)
			if !(drift <= 0.5) {
				return bits, ErrInseparable
			}
			if s.record(t.index, s.enclose(t.index, t.M[0][0], g, drift)); done(t, g) || g.atFloor() {
				continue
			}
			if !g.norm.Ldexp(leastGain).Less(t.norm) {
				return bits, ErrInseparable
			}
			if bits = max(bits, uint(max(0, -g.exp))+exact.StepBits); bits > s.maxBits {
				return s.maxBits, precisiondoubling.ErrLimit
			}
			t.norm, open, changes, exps = g.norm, append(open, t), append(changes, s.correct(t, g)), append(exps, g.exp)
		}
		trials = open
		s.move(trials, s.guess.Vectors.Apply(changes), exps)
	}
	return bits, ctx.Err()
}

// correct changes μ, and returns the change of X⁻¹x over 2^exp, in the memory of g.
//
// It is a step of Newton's method with Λ in place of T: μ changes by gᵢ, and component j by
// gⱼ/(μ - λⱼ). It gains about as many bits as the guess had, less those of the condition number.
func (s *Spectrum) correct(t *trial, g solution) dense.Vector {
	t.Shift(0, 0, exact.Short(g.At(t.index), g.exp))
	mu := t.M[0][0].Approx().In(0)
	for j, value := range s.guess.Values {
		g.Set(j, g.At(j)/(mu-value))
	}
	g.Set(t.index, 0)
	return g.Vector
}
