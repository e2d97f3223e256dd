package coq

import (
	"context"
	"math/big"
	"slices"

	"github.com/weyl/weyl/cmd/weyl/internal/theorem"
	"github.com/weyl/weyl/mp"
	"github.com/weyl/weyl/poly"
)

// A statement is all that Roots.v says: the claim, what else the witness
// shows at no cost, and the witness.
type statement struct {
	// Real says that the field is real closed. Otherwise it is algebraically closed.
	Real bool

	Polynomial *poly.Exact // expanded
	Steps      []poly.Step
	Matrix     [][]mp.Gaussian

	Region, Interior *condition // nil for the whole field

	Table *table         // the theorem roots_of_p
	Hands [][]int        // one_to_one: the roots of each entry, by their places in the witness
	Count *theorem.Count // count_of_p
	Bound *condition     // bound_on_roots
	Sign  *sign          // sign_of_p

	Constant mp.Gaussian
	*witness
}

type table struct {
	Entries  []theorem.Entry
	Covers   bool // every root in the region is in an entry
	Isolates bool // each entry holds one distinct root
	Disjoint bool
	InRegion bool // there is a region, and the entries' roots are in it
}

// A sign is that of the polynomial on a real interval, whose nil ends are infinite.
type sign struct {
	Low, High        *big.Rat
	Sample           *big.Rat // where the polynomial is not 0
	Positive, Strict bool
}

// A survey holds the questions that a claim raises.
type survey struct {
	region, interior *question
	field            *question // the roots that the statement's field has
	entries          []*question
	unreal           []*question   // for each entry, the roots that belie its real mark
	own              [][]*question // for each entry, the roots in each of its own discs
}

func newStatement(ctx context.Context, claim *theorem.Claim) (*statement, error) {
	p, err := claim.Expand(ctx)
	if err != nil {
		return nil, err
	}
	s := &statement{Polynomial: p, Steps: claim.Steps, Matrix: claim.Matrix}
	if line, ok := claim.OnLine(); ok && s.hasRealNumerals() {
		s.Real, claim = true, line
	}
	found, err := s.survey(ctx, claim)
	if err != nil {
		return nil, err
	}
	s.Constant = s.constant(p)
	if err := s.stateRegion(claim, found); err != nil {
		return nil, err
	}
	// Where a region has no roots, the count says all that an empty table would.
	if len(claim.Entries) > 0 || s.Count == nil {
		s.Table, err = newTable(claim, found)
		if err != nil {
			return nil, err
		}
		s.Table.InRegion = s.Table.InRegion && s.Region != nil
		if s.Hands, err = s.deal(claim, found); err != nil {
			return nil, err
		}
	} else if claim.Lists() && len(found.region.roots) > 0 {
		return nil, theorem.Falsef("a root lies in no entry")
	}
	return s, nil
}

func (s *statement) hasRealNumerals() bool {
	numerals := slices.Concat(s.Matrix...)
	for _, step := range s.Steps {
		numerals = append(numerals, step.Value)
	}
	return s.Polynomial.IsReal() && !slices.ContainsFunc(numerals, func(z mp.Gaussian) bool { return !z.IsReal() })
}

// survey finds the witness.
func (s *statement) survey(ctx context.Context, claim *theorem.Claim) (*survey, error) {
	found := &survey{
		region:   &question{condition: inRegion(claim.Region, false)},
		interior: &question{condition: inRegion(claim.Region, true)},
		field:    &question{condition: anywhere},
	}
	if s.Real {
		found.field.condition = isReal
	}
	questions := []*question{found.region, found.interior, found.field}
	for _, e := range claim.Entries {
		in := rootsIn(e.Shape)
		unreal := &question{condition: and(in.condition, not(isReal)), bounds: in.bounds}
		found.entries, found.unreal = append(found.entries, in), append(found.unreal, unreal)
		if questions = append(questions, in); e.Real {
			questions = append(questions, unreal)
		}
		var own []*question
		for _, d := range e.Own {
			own = append(own, rootsIn(d))
		}
		found.own, questions = append(found.own, own), append(questions, own...)
	}
	var err error
	s.witness, err = findWitness(ctx, s.Polynomial, questions)
	return found, err
}

func rootsIn(s theorem.Shape) *question {
	return &question{condition: place(s), bounds: theorem.NewOutline(s)}
}

// stateRegion states the count, and the bound or the sign that follows from it.
func (s *statement) stateRegion(claim *theorem.Claim, found *survey) error {
	r, inside, closed := claim.Region, found.interior.count(), found.region.count()
	count := theorem.Count{Inside: inside, On: closed - inside, Outside: s.Polynomial.Degree() - closed}
	if err := claim.CheckCount(count); err != nil {
		return err
	}
	switch {
	case s.Real && (r.Left != nil || r.Right != nil):
		s.Region = between(abscissa, r.Left, r.Right, false, false)
		s.Interior = between(abscissa, r.Left, r.Right, true, true)
	case !s.Real && !r.IsPlane():
		s.Region, s.Interior = found.region.condition, found.interior.condition
	}
	if claim.Count == nil && (claim.Partial || r.IsPlane()) {
		return nil
	}
	s.Count = &count
	switch {
	case s.Real:
		s.Sign = newSign(s.Polynomial, r, found)
	case s.Region == nil || s.Polynomial.Degree() == 0:
	case count.On == 0 && count.Outside == 0:
		s.Bound = s.Interior
	case count.Outside == 0:
		s.Bound = s.Region
	case closed == 0:
		s.Bound = not(s.Region)
	case inside == 0:
		s.Bound = not(s.Interior)
	}
	return nil
}

// newSign returns the sign of p on a real interval, or nil if it changes there.
func newSign(p *poly.Exact, r theorem.Region, found *survey) *sign {
	if slices.ContainsFunc(found.interior.roots, func(x *root) bool { return x.factor.Exponent%2 == 1 }) {
		return nil
	}
	sample := r.Left
	if _, isPoint := ends(r.Left, r.Right); !isPoint {
		sample = theorem.NonRoot(p, r.Left, r.Right)
	}
	value := theorem.SignAt(p, sample)
	if value == 0 {
		return nil
	}
	return &sign{Low: r.Left, High: r.Right, Sample: sample, Positive: value > 0, Strict: len(found.region.roots) == 0}
}

// newTable checks the claim's entries against the roots.
func newTable(claim *theorem.Claim, found *survey) (*table, error) {
	disjoint, err := claim.Separated()
	if err != nil {
		return nil, err
	}
	t := &table{Entries: slices.Clone(claim.Entries), Covers: !claim.Partial, Isolates: true, Disjoint: disjoint, InRegion: true}
	listed := map[*root]bool{}
	for i, e := range claim.Entries {
		in := found.entries[i]
		switch {
		case e.Own != nil:
			// The table speaks of all the roots in the set.
			t.Entries[i].Count, t.Entries[i].Real = in.count(), e.Real && len(found.unreal[i].roots) == 0
		case in.count() != e.Count:
			return nil, theorem.Falsef("entry %d holds %d roots, not %d", i+1, in.count(), e.Count)
		case len(found.unreal[i].roots) > 0:
			return nil, theorem.Falsef("entry %d holds a root that is not real", i+1)
		}
		t.Isolates = t.Isolates && len(in.roots) == 1
		for _, r := range in.roots {
			listed[r] = true
			if slices.Contains(found.region.roots, r) {
				continue
			}
			if t.InRegion = false; !e.Boundary && e.Own == nil {
				return nil, theorem.Falsef("entry %d holds a root outside the region", i+1)
			}
		}
	}
	if t.Covers && slices.ContainsFunc(found.region.roots, func(r *root) bool { return !listed[r] }) {
		return nil, theorem.Falsef("a root lies in no entry")
	}
	return t, nil
}

// deal gives each entry its own roots. It returns nil if the claim has no such
// match, or the table shows it already.
func (s *statement) deal(claim *theorem.Claim, found *survey) ([][]int, error) {
	full := slices.EqualFunc(claim.Entries, s.Table.Entries, func(a, b theorem.Entry) bool { return a.Count == b.Count })
	if len(claim.Entries) == 0 || claim.Entries[0].Own == nil || s.Table.Disjoint && full {
		return nil, nil
	}
	hands, dealt := make([][]int, len(claim.Entries)), map[*root]int{}
	for i, e := range claim.Entries {
		for _, disc := range found.own[i] {
			for _, r := range disc.roots {
				for ; dealt[r] < r.factor.Exponent && len(hands[i]) < e.Count && slices.Contains(found.entries[i].roots, r); dealt[r]++ {
					hands[i] = append(hands[i], slices.Index(found.field.roots, r))
				}
			}
		}
		if len(hands[i]) < e.Count {
			return nil, theorem.Falsef("entry %d has %d roots of its own, not %d", i+1, len(hands[i]), e.Count)
		}
	}
	if s.Table.Covers && slices.ContainsFunc(found.region.roots, func(r *root) bool { return dealt[r] < r.factor.Exponent }) {
		return nil, theorem.Falsef("the entries leave out a root")
	}
	return hands, nil
}

// theorems returns the names of the theorems, in their order.
func (s *statement) theorems() (names []string) {
	for _, t := range []struct {
		name   string
		stated bool
	}{
		{"roots_of_p", s.Table != nil},
		{"roots_in_region", s.Table != nil && s.Table.InRegion},
		{"one_to_one", s.Hands != nil},
		{"count_of_p", s.Count != nil},
		{"bound_on_roots", s.Bound != nil},
		{"sign_of_p", s.Sign != nil},
	} {
		if t.stated {
			names = append(names, t.name)
		}
	}
	return names
}
