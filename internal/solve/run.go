package solve

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strconv"
	"sync"

	"github.com/weyl/weyl/internal/eval/blackbox"
	"github.com/weyl/weyl/internal/guess/engine"
	"github.com/weyl/weyl/internal/guess/plan"
	"github.com/weyl/weyl/internal/prove/claim"
	"github.com/weyl/weyl/internal/prove/radical"
	"github.com/weyl/weyl/internal/prove/reduce"
	"github.com/weyl/weyl/internal/prove/region"
	"github.com/weyl/weyl/internal/sys/machine"
	"github.com/weyl/weyl/mp"
	"github.com/weyl/weyl/poly"
)

// run solves each piece, and joins their proofs. If it is positive, distinct bounds the
// number of distinct roots.
func (s *solver) run(ctx context.Context, product reduce.Product, multiples engine.Multiples, distinct int) (found, error) {
	r := &round{solver: s, multiples: multiples, question: s.question(product)}
	for _, piece := range product.Pieces {
		if r.stopped {
			r.skip(piece)
		} else {
			r.follow(ctx, piece)
		}
	}
	if r.stopped && !product.Coprime {
		return found{searched: r.searched}, r.failure // any enclosure may hold roots of another piece
	}
	f, err := r.join(ctx, product.Coprime && !r.overlap, distinct)
	return f, cmp.Or(err, r.failure)
}

func (s *solver) question(product reduce.Product) plan.Question {
	q := plan.Question{Method: s.Method, Partial: s.Real || !s.Region.IsPlane(), OnAxis: s.shape().IsReal()}
	q.Shared = s.shared || len(slices.DeleteFunc(slices.Clone(product.Pieces), reduce.Piece.IsZeroRoot)) > 1
	return q
}

// shape returns a shape with the roots that are asked for.
func (s *solver) shape() region.Shape {
	if s.within != nil {
		return *s.within
	}
	shape, _ := region.Exact(s.Region)
	if s.Real && !shape.IsBounded() {
		shape.Im0, shape.Im1 = new(big.Rat), new(big.Rat)
	}
	return shape
}

// A round collects the proofs of the pieces of one product.
type round struct {
	*solver
	multiples engine.Multiples
	question  plan.Question

	pieces              []reduce.Piece
	proofs              []claim.Factor // for each of those
	unit                mp.Mag         // the least of a shifted variable, or 0
	overlap             bool           // two enclosures of one piece may be of the same root
	mayBeReal, searched bool           // see found
	failure             error          // the first
	stopped             bool           // some roots are not accounted for
}

// skip notes that nothing is known of a piece, unless that costs nothing.
func (r *round) skip(piece reduce.Piece) {
	if piece.IsZeroRoot() {
		r.keep(piece, claim.Point(mp.Gaussian{}, 0, nil), nil)
		return
	}
	r.keep(piece, claim.Proof{}, r.failure)
}

// follow takes the steps of the piece's plan, until one does not hand over to the next.
func (r *round) follow(ctx context.Context, piece reduce.Piece) {
	if piece.IsZeroRoot() {
		r.skip(piece)
		return
	}
	if r.within == nil && r.Squares == nil {
		if change, ok := plan.ChangeFor(ctx, piece.Poly); ok && r.substitute(ctx, piece, change) {
			return
		}
	}
	steps := plan.For(plan.ShapeOf(piece), r.question)
	r.log.Plans = append(r.log.Plans, "degree "+strconv.Itoa(piece.Poly.Degree())+": "+steps.String())
	if len(steps) == 0 {
		r.keep(piece, claim.Proof{}, errors.New("the splitting method needs the coefficients of the polynomial, not only its values"))
	}
	factors := sync.OnceValues(func() (reduce.Product, error) { return piece.Factors(ctx) })
	for i, step := range steps {
		if step.Engine == plan.Doubles && piece.Poly.Degree() == r.beyondDoubles {
			continue
		}
		attempt := *r
		attempt.pieces, attempt.proofs, attempt.failure = slices.Clip(r.pieces), slices.Clip(r.proofs), nil
		attempt.take(ctx, piece, step, factors)
		err := attempt.failure
		if i+1 == len(steps) || !errors.Is(err, engine.ErrOverrun) && !errors.Is(err, poly.ErrTooLarge) && !errors.Is(err, machine.ErrMemory) {
			attempt.failure = cmp.Or(r.failure, err)
			*r = attempt
			return
		}
	}
}

// substitute solves a piece in a variable that suits doubles, as a problem of its own. It
// reports false if the piece cannot be written in that variable.
func (r *round) substitute(ctx context.Context, piece reduce.Piece, change reduce.Change) bool {
	p := piece.Poly
	q, err := change.Apply(ctx, p)
	if err != nil {
		return false
	}
	r.log.Plans = append(r.log.Plans, fmt.Sprintf("degree %d: a shift, and a scale of 2^%d", p.Degree(), change.Scale))
	if unit := mp.MagPow2(change.Scale); !change.Center.IsZero() {
		r.unit = cmp.Or(r.unit, unit).Min(unit)
	}
	inner := solver{Question: r.Question, p: q, log: r.log, within: new(change.Shape(r.shape())), shared: r.question.Shared}
	inner.Start, inner.Goal.Eps = nil, r.Goal.Eps.Ldexp(-change.Scale)
	for _, e := range r.start(piece) {
		inner.Start = append(inner.Start, claim.Enclosure{Ball: change.Down(e.Ball), Count: e.Count})
	}
	f, err := inner.enclose(ctx)
	proof := change.Up(f.Proof)
	r.pinZero(ctx, piece, proof)
	if err == nil && !f.clusters && poly.IsReal(p) && !poly.IsReal(r.p) {
		proof.MarkSingleReal()
	}
	r.keep(piece, proof, err)
	r.proofs[len(r.proofs)-1].Single, r.overlap = !f.clusters, r.overlap || f.clusters
	return true
}

// take runs one step on a piece, or on its factors.
func (r *round) take(ctx context.Context, piece reduce.Piece, step plan.Step, factors func() (reduce.Product, error)) {
	var err error
	if step.Budget == 0 {
		err = engine.Job{Goal: r.Goal}.Afford(piece.Poly.Degree())
	}
	parts := reduce.Product{Pieces: []reduce.Piece{piece}}
	if step.Factored && err == nil {
		parts, err = factors()
	}
	if err != nil {
		r.keep(piece, claim.Proof{}, err)
		return
	}
	if piece.Poly.Degree() >= r.log.degree {
		r.log.Engine, r.log.degree = string(step.Engine), piece.Poly.Degree()
		if step.Engine == plan.Squares {
			r.log.Engine += " (" + [...]string{"pellet", "cauchy", "lifting", "pellet"}[r.Test] + ")"
		}
	}
	for _, part := range parts.Pieces {
		if r.stopped || part.IsZeroRoot() {
			r.skip(part)
			continue
		}
		proof, err := r.solve(ctx, part, step)
		r.pinZero(ctx, part, proof)
		r.keep(part, proof, err)
	}
}

// solve runs the engine of a step.
func (r *round) solve(ctx context.Context, piece reduce.Piece, step plan.Step) (claim.Proof, error) {
	if step.Engine == plan.Midpoint {
		return r.aroundMidpoint(ctx, piece)
	}
	job := engine.Job{
		Poly: piece.Poly, Evaluator: blackbox.EvaluatorFor(piece.Poly), Shape: r.shape(), Goal: r.Goal, Multiples: r.multiples, Budget: step.Budget,
		Start: r.start(piece), Test: r.Test, Squares: r.Squares, Seed: r.Seed, MaxBits: r.MaxBits, Meter: &r.log.Meter,
		Note: func(note string) { r.log.Engine += ", " + note },
	}
	if piece.Simple {
		job.Multiples = engine.None
	}
	if core, stride := piece.Core(); step.Compressed && stride > 1 && job.Multiples <= engine.Suspect {
		job.Poly, job.Start = core, radical.Powers(job.Start, stride)
		job.Shape, _ = region.Exact(region.Region{})
		proof, err := step.Engine.Run(ctx, job)
		if err != nil {
			return claim.Proof{}, err
		}
		return radical.Lift(ctx, proof, stride)
	}
	proof, err := step.Engine.Run(ctx, job)
	if handover, ok := errors.AsType[*engine.HandoverError](err); ok {
		r.remember(piece, handover.Guesses)
	} else if job.Multiples == engine.Suspect && proof.Knows == nil && (r.question.Shared || !poly.IsReal(piece.Poly) || len(proof.Enclosures) < piece.Poly.Degree()) {
		r.remember(piece, slices.Clone(proof.Enclosures))
	}
	return proof, err
}

// remember keeps the guesses of an engine for the next one.
func (s *solver) remember(piece reduce.Piece, guesses []claim.Enclosure) {
	if len(guesses) == 0 {
		return
	}
	if s.guesses == nil {
		s.guesses, s.Start = map[poly.Oracle][]claim.Enclosure{}, nil
	}
	s.guesses[piece.Poly] = guesses
	for _, e := range guesses {
		s.Start = append(s.Start, claim.Enclosure{Ball: e.Ball, Count: e.Count * piece.Multiplicity})
	}
}

// start returns the guesses for a piece: its own, or else those of its multiplicity.
func (s *solver) start(piece reduce.Piece) (start []claim.Enclosure) {
	if s.guesses != nil && s.guesses[piece.Poly] != nil {
		return s.guesses[piece.Poly]
	}
	_, isWritten := piece.Poly.(*poly.Exact)
	for _, e := range s.Start {
		if e.Count == piece.Multiplicity && (!isWritten || !e.Ball.ContainsZero()) {
			start = append(start, claim.Enclosure{Ball: e.Ball, Count: 1})
		}
	}
	return start
}

// pinZero shrinks an enclosure to the point 0, if only that one can account for the root
// there and it has room for no other. No disc around that root has a correct digit.
func (s *solver) pinZero(ctx context.Context, piece reduce.Piece, proof claim.Proof) {
	if _, isWritten := piece.Poly.(*poly.Exact); isWritten {
		return
	}
	holdsZero := func(e claim.Enclosure) bool { return e.Ball.ContainsZero() }
	k := slices.IndexFunc(proof.Enclosures, holdsZero)
	if k >= 0 && !slices.ContainsFunc(proof.Enclosures[k+1:], holdsZero) && reduce.HasRoot(ctx, piece.Poly, mp.Gaussian{}, proof.Enclosures[k].Count) {
		proof.Enclosures[k].Ball, proof.Enclosures[k].Real = mp.FromInt64(0), true
	}
}

// keep adds the proof for a piece, with its multiplicity.
func (r *round) keep(piece reduce.Piece, proof claim.Proof, err error) {
	if r.failure = cmp.Or(r.failure, err); err != nil && proof.Total() < piece.Poly.Degree() {
		if r.stopped = true; proof.Knows == nil {
			proof.Knows = func(mp.Complex) bool { return false }
		}
	}
	r.searched = r.searched || err == nil && proof.Knows != nil
	isReal := poly.IsReal(piece.Poly)
	if isReal && !poly.IsReal(r.p) {
		proof.MarkReal()
	}
	if piece.Multiplicity > 1 {
		proof.Enclosures = slices.Clone(proof.Enclosures)
	}
	for i, e := range proof.Enclosures {
		r.mayBeReal = r.mayBeReal || !isReal && !piece.Simple && !e.Real && e.Ball.Imag().ContainsZero()
		proof.Enclosures[i].Count *= piece.Multiplicity
	}
	r.pieces, r.proofs = append(r.pieces, piece), append(r.proofs, claim.Factor{Proof: proof, Multiplicity: piece.Multiplicity})
}
