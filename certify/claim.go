package certify

import (
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/weyl/weyl/internal/format/disc"
	"github.com/weyl/weyl/internal/format/rootlist"
	"github.com/weyl/weyl/internal/format/text"
	"github.com/weyl/weyl/internal/prove/region"
	"github.com/weyl/weyl/internal/sys/parallel"
	"github.com/weyl/weyl/mp"
)

// A Region is a closed part of the plane, and the same type as isolate.Region. The zero
// value is the whole plane. UnmarshalText reads one, such as "disc(0, 1)".
type Region = region.Region

// A Claim says that its entries match roots of a polynomial one to one.
// Unless a field says otherwise, those are all the roots, with multiplicity.
type Claim struct {
	Entries []Entry

	// Real and Region narrow the claim to the real roots, and to those in a region.
	Real   bool
	Region Region
	// Partial allows roots for which no entry stands.
	Partial bool
	// Distinct lets an entry without a Count stand for a root with all its multiplicity.
	Distinct bool

	// Isolating adds that the enclosures are disjoint, and that each holds one distinct
	// root. It implies Distinct. A point counts as the disc of the Tolerance around it.
	Isolating bool
	// Tolerance, unless nil, adds that each Center is within that distance of its roots.
	Tolerance *big.Rat
}

// An Entry is what a program says of one root.
type Entry struct {
	// Center is the approximation. If Within is the zero Region, it must be
	// nearer to its root than to any other.
	Center mp.Gaussian
	// Within, if set, is a bounded region that must hold the root.
	Within Region
	// Open leaves out the left, right, bottom and top side of an interval or a box.
	Open [4]bool
	// Count, if positive, is the number of roots, with multiplicity, that the
	// entry stands for. Within must then hold exactly so many.
	Count int
	// Real and NotReal say that of its roots.
	Real, NotReal bool
	// Line is its place in the text that [Parse] read.
	Line int
}

// Point returns the entry that is nearer to its root than to any other.
func Point(z mp.Gaussian) Entry { return Entry{Center: z} }

// Disc returns the entry of a closed disc.
func Disc(center mp.Gaussian, radius *big.Rat) Entry {
	return Entry{Center: center, Within: region.New(region.Disc, center, mp.Gaussian{Re: radius})}
}

// Box returns the entry of the closed box with a lower left and an upper right corner.
func Box(low, high mp.Gaussian) Entry {
	left, bottom := low.Parts()
	right, top := high.Parts()
	return Entry{Center: low.Add(high).Mul(mp.Gaussian{Re: big.NewRat(1, 2)}), Within: region.Rectangle(left, right, bottom, top)}
}

// Interval returns the entry of the closed interval [a, b].
func Interval(a, b *big.Rat) Entry { return Box(mp.Gaussian{Re: a}, mp.Gaussian{Re: b}) }

// ParseOptions settle what a text leaves open. The zero value refuses a form with two readings.
type ParseOptions struct {
	As   string            // what the entries are: "intervals", "points", "discs" or "boxes"
	Ends string            // "open" or "closed", in place of the source's own convention
	Name string            // of the text, for errors
	Note func(note string) // unless nil, gets each remark on what was skipped or assumed
}

// Parse reads what a root finder has printed; docs/certify.md lists the forms. The claim is
// about all the roots, or for intervals about the real ones. An error gives its line and column.
func Parse(s string, o ParseOptions) (c Claim, err error) {
	source := text.FromString(o.Name, s)
	err = parallel.Guard(func() error {
		list, err := rootlist.Read(source, rootlist.Options{As: o.As, Ends: o.Ends})
		c = Claim{Entries: make([]Entry, len(list.Entries)), Real: list.OnlyReal, Distinct: list.Distinct}
		for i, e := range list.Entries {
			c.Entries[i] = Entry(e)
		}
		return err
	})
	for i := 0; i < len(source.Notes) && err == nil && o.Note != nil; i++ {
		o.Note(source.Notes[i])
	}
	return c, err
}

func (e Entry) isPoint() bool { return e.Within.IsPlane() }

func (e Entry) shape() region.Shape {
	s, _ := region.Exact(e.Within)
	return s
}

func (c Claim) validate() error {
	if c.Tolerance != nil && c.Tolerance.Sign() < 0 {
		return errors.New("the tolerance is negative")
	}
	for i, e := range c.Entries {
		if err := c.validateEntry(e); err != nil {
			return fmt.Errorf("entry %d: %w", i+1, err)
		}
	}
	return region.Err(c.Region)
}

func (c Claim) validateEntry(e Entry) error {
	if err := region.Err(e.Within); err != nil {
		return err
	}
	switch s, exact := region.Exact(e.Within); {
	case e.Count < 0 || e.Real && e.NotReal:
		return errors.New("its count is negative, or it has both marks")
	case !e.isPoint() && (!s.IsBounded() || !exact):
		return errors.New("its region is unbounded or irrational")
	case e.Open != [4]bool{} && (e.isPoint() || s.Radius.Sign() > 0):
		return errors.New("only an interval or a box has sides that can be open")
	case c.Isolating && e.isPoint() && c.Tolerance == nil:
		return errors.New("a point isolates nothing without a tolerance")
	case c.Isolating && s.Hole.Sign() > 0:
		return errors.New("an annulus cannot isolate a root")
	}
	return nil
}

// plain returns the same claim, with what Isolating implies spelled out.
func (c Claim) plain() Claim {
	if c.Isolating {
		c.Distinct, c.Entries = true, slices.Clone(c.Entries)
		for i, e := range c.Entries {
			if e.isPoint() {
				c.Entries[i].Within = Disc(e.Center, c.Tolerance).Within
			}
		}
	}
	return c
}

// String words the claim, with a sentence to a line.
func (c Claim) String() string {
	roots := "roots"
	if c.Real {
		roots = "real " + roots
	}
	counted := slices.ContainsFunc(c.Entries, func(e Entry) bool { return e.Count > 0 })
	whole := (c.Distinct || c.Isolating) && slices.ContainsFunc(c.Entries, func(e Entry) bool { return e.Count == 0 })
	distinct := whole && (c.Isolating || !counted) // an entry with a count may hold several distinct roots
	if distinct {
		roots = "distinct " + roots
	}
	if !c.Region.IsPlane() {
		roots += " in " + c.Region.String()
	}
	lines := []string{"The entries match the " + roots + " one to one."}
	if c.Partial {
		lines[0] = "The entries match some of the " + roots + " one to one; there may be more."
	}
	var forms []string
	numbers, marked := map[string]int{}, false
	for _, e := range c.Entries {
		if numbers[e.form()]++; numbers[e.form()] == 1 {
			forms = append(forms, e.form())
		}
		marked = marked || e.Real || e.NotReal
	}
	for _, form := range forms {
		meaning := "each holds its root"
		if form == "points" {
			meaning = "each is nearer to its root than to any other"
		}
		lines = append(lines, fmt.Sprintf("Read as %s (%d): %s.", form, numbers[form], meaning))
	}
	for _, more := range []struct {
		claimed  bool
		sentence string
	}{
		{counted, "Each count is the number of the entry's roots, with multiplicity."},
		{whole && !distinct, "An entry without a count stands for one root with all its multiplicity."},
		{marked, "The marks for real roots are right."},
		{c.Tolerance != nil, "The centre of each is within " + disc.Shortest(c.Tolerance) + " of its root."},
		{c.Isolating, "The enclosures are disjoint, and each holds exactly one distinct root."},
	} {
		if more.claimed {
			lines = append(lines, more.sentence)
		}
	}
	return strings.Join(lines, "\n")
}

// form names the kind of an entry, in the plural.
func (e Entry) form() string {
	s, name := e.shape(), rootlist.Form(e.Within)
	switch {
	case e.isPoint():
		return name
	case s.IsRound() && s.Radius.Sign() == 0:
		return "exact numbers"
	case e.Open == [4]bool{}:
		return "closed " + name
	case e.Open[0] && e.Open[1] && (s.IsReal() || e.Open[2] && e.Open[3]):
		return "open " + name
	}
	return "half-open " + name
}
