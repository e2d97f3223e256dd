package input

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"sync/atomic"

	"github.com/weyl/weyl/internal/format/text"
	"github.com/weyl/weyl/internal/format/tree"
	"github.com/weyl/weyl/poly"
)

// An Order says which end of a list of coefficients comes first.
type Order string

// The orders.
const (
	Unknown Order = ""
	Low     Order = "low"  // the constant term
	High    Order = "high" // the leading coefficient
)

// UnmarshalText accepts "low" and "high".
func (o *Order) UnmarshalText(s []byte) error {
	if order := Order(s); order == Low || order == High {
		*o = order
		return nil
	}
	return errors.New("it must be low or high")
}

// readListOrExpression tells a list from an expression that opens like one, such
// as "1/2 - 3*I\n + x". If the text is neither, the error is for what it resembles.
func readListOrExpression(ctx context.Context, src *text.Source, o Options) (poly.Parsed, error) {
	const sample = 64 // fields decide
	notes := len(src.Notes)
	g, listErr := tree.Read(src, slices.Collect(maps.Keys(wrappers))...)
	fields := g.Fields()
	numbers, tried, doubtful := 0, min(len(fields), sample), false
	for _, f := range fields[:tried] {
		if tree.IsNumber(f.Text) {
			numbers, doubtful = numbers+1, doubtful || o.Order == Unknown && strings.ContainsAny(f.Text, "^*")
		}
	}
	otherFormat := listErr != nil && tried == 0 && !g.Bracketed
	single := len(fields) == 1 && !g.Bracketed && (g.Header.Text == "" || o.Order == Unknown)
	listLike := otherFormat || !single && (g.Bracketed || tried > 0 && 2*numbers >= tried || len(g.Names) > 1 && numbers > 0 && len(g.Rows[0]) == len(g.Names))
	certain := otherFormat || listErr == nil && !single && (numbers == tried && tried > 0 && !doubtful || g.Bracketed && numbers > 0 && tried > 1)
	if !certain {
		listNotes := src.Notes
		src.Notes = slices.Clone(src.Notes[:notes])
		if parsed, err := parseTitled(ctx, src); !listLike || err == nil && (parsed.Polynomial.Degree() > 0 || parsed.Rational) {
			return parsed, err
		}
		src.Notes = listNotes
	}
	if listErr != nil || len(fields) == 0 {
		return poly.Parsed{}, cmp.Or(listErr, src.Errorf(-1, "the list is empty"))
	}
	l := list{Grid: g, re: fields}
	if err := l.arrange(); err != nil {
		return poly.Parsed{}, err
	}
	return l.polynomial(ctx, o.Order)
}

// A list is the coefficients in a grid.
type list struct {
	*tree.Grid
	re, im []tree.Node // im is nil unless the parts have a column each
	powers []int       // nil unless the input tells them
	teller string      // what tells them
	basis  basisOfList
}

// arrange finds the coefficients: in one row, in one column, or in the columns that a header names.
func (l *list) arrange() error {
	switch {
	case l.Wrapper.Text != "":
		if err := l.readWrapper(); err != nil {
			return err
		}
	case len(l.Rows) == 1 && l.Column("im", "imag", "imaginary") < 0:
		if err := l.readPowerNames(); err != nil || l.powers != nil {
			return err
		}
	default:
		if named, err := l.readColumns(); err != nil || named {
			return err
		}
	}
	l.NoteHeader()
	wide := slices.IndexFunc(l.Rows, func(row []tree.Node) bool { return len(row) > 1 })
	if wide < 0 || len(l.Rows) == 1 {
		return nil
	}
	// NumPy wraps a list once a line is full, and in MATLAB a line end starts a row.
	const fullLine = 56
	_, ragged := l.Width()
	if first := l.Rows[0]; !l.Wrapped || l.Bracketed && ragged == nil && first[len(first)-1].Offset+2*len(first[len(first)-1].Text)-first[0].Offset < fullLine {
		return l.Errorf(l.Rows[wide][1].Offset, "a list has one row or one column, and this has %d rows: --batch reads a polynomial from each line; "+
			`for complex numbers head two columns "re im", and for decimals write a point`, len(l.Rows))
	}
	if !l.Bracketed || ragged == nil {
		l.Notef(-1, "the %d lines are taken as one list (--batch reads one a line)", len(l.Rows))
	}
	return nil
}

var (
	indexedName = tree.Pattern(`^(?:\pL|(?i:coeff?))[_\[(]?(\d{1,9})[\])]?$`)
	powerName   = tree.Pattern(`^(?:\pL\^(\d{1,9})|(\pL)|1)$`)
)

// readPowerNames reads a header such as "a2,a1,a0" or "x^2,x,1". Without an index 0
// it tells no order, since MATLAB's p1 is the leading coefficient.
func (l *list) readPowerNames() error {
	if len(l.Names) < 2 {
		return nil
	}
	var powers, columns []int
	pattern := indexedName()
	if slices.ContainsFunc(l.Names, func(name string) bool { return strings.Contains(name, "^") }) {
		pattern = powerName()
	}
	for j, name := range l.Names {
		if m := pattern.FindStringSubmatch(name); m != nil {
			power, _ := strconv.Atoi(m[1])
			if len(m) > 2 && m[2] != "" {
				power = 1
			}
			powers, columns = append(powers, power), append(columns, j)
		}
	}
	switch tells := pattern == powerName() || slices.Contains(powers, 0); {
	case len(powers) < 2:
		return nil
	case len(l.Names) != len(l.re) && (tells || len(powers) == len(l.Names)):
		return l.Errorf(l.re[0].Offset, "this row has %d fields, and the header names %d", len(l.re), len(l.Names))
	case !tells:
		return nil
	}
	l.re, l.powers, l.teller = nil, powers, "the header"
	for _, j := range columns {
		l.re = append(l.re, l.Rows[0][j])
	}
	l.noteOtherColumns(columns...)
	return nil
}

func (l *list) noteOtherColumns(used ...int) {
	slices.Sort(used)
	for j, name := range l.Names {
		if _, found := slices.BinarySearch(used, j); !found {
			l.Notef(-1, "skipped the column %s", text.Quote(name))
		}
	}
}

// readColumns reads the columns of a table whose header names the coefficients.
func (l *list) readColumns() (named bool, err error) {
	power := l.Column("power", "degree", "exponent")
	if index := l.Column("k", "n"); power < 0 && index >= 0 && len(l.Names[index]) == 1 && !l.Counts(index) {
		power = index
	}
	re, im, err := l.Parts([]string{"coefficient", "coefficients", "coeff", "coef", "value", "a", "c"}, power)
	if re < 0 || err != nil {
		return false, err
	}
	l.re = nil
	for _, row := range l.Rows {
		if l.re = append(l.re, row[re]); im >= 0 {
			l.im = append(l.im, row[im])
		}
		if power >= 0 && power != re {
			k, err := strconv.Atoi(row[power].Text)
			if l.powers, l.teller = append(l.powers, k), "the column "+text.Quote(l.Names[power]); err != nil || k < 0 {
				return true, l.Errorf(row[power].Offset, "the power %s is not a whole number, 0 or more", text.Quote(row[power].Text))
			}
		}
	}
	l.noteOtherColumns(re, im, power)
	return true, nil
}

// place settles the power of each coefficient.
func (l *list) place(order Order) error {
	descending := slices.IsSortedFunc(l.powers, func(j, k int) int { return k - j })
	switch ascending, n := slices.IsSorted(l.powers), len(l.re); {
	case l.powers == nil && order == Unknown && n > 1:
		return l.Errorf(-1, "this is a list of %d coefficients: say which end is first, with --order low (the constant term) or --order high (as in NumPy's roots and MATLAB)", n)
	case l.powers == nil:
		l.powers = PowersIn(order, n)
		return nil
	case ascending != descending && (order == Low && descending || order == High && ascending):
		return l.Errorf(-1, "--order %s contradicts %s, which gives the first coefficient the power %d", order, l.teller, l.powers[0])
	case order == Unknown && l.teller == "the header", order != Unknown && !ascending && !descending:
		l.Notef(-1, "%s gives the first coefficient the power %d", l.teller, l.powers[0])
	}
	seen := make(map[int]bool, len(l.powers))
	for i, k := range l.powers {
		if seen[k] {
			return l.Errorf(l.re[i].Offset, "a second term of power %d", k)
		}
		seen[k] = true
	}
	return nil
}

// PowersIn returns the powers of a list of n coefficients.
func PowersIn(order Order, n int) []int {
	powers := make([]int, n)
	for i := range powers {
		if powers[i] = i; order == High {
			powers[i] = n - 1 - i
		}
	}
	return powers
}

func (l *list) polynomial(ctx context.Context, order Order) (poly.Parsed, error) {
	parts := make([]text.Scalar, 2*len(l.re))
	var irrational atomic.Bool
	err := l.Each(ctx, len(l.re), func(i int) (err error) {
		z := (*tree.Complex)(parts[2*i:])
		if l.im == nil {
			*z, err = l.Exact(l.re[i].Field)
		} else if z[0], err = l.Real(l.re[i].Field); err == nil || errors.Is(err, tree.ErrIrrational) {
			irrational.CompareAndSwap(false, err != nil)
			z[1], err = l.Real(l.im[i].Field)
		}
		if errors.Is(err, tree.ErrIrrational) {
			irrational.Store(true)
			return nil
		}
		return err
	})
	if err == nil {
		err = l.place(order)
	}
	if err != nil {
		return poly.Parsed{}, err
	}
	if l.Gap > 0 {
		l.Notef(l.Gap, "skipped empty cells, which leaves %d coefficients: write 0 for a zero", len(l.re))
	}
	if irrational.Load() || l.basis != (basisOfList{}) {
		return l.asExpression(ctx)
	}
	l.re, l.im, l.Rows = nil, nil, nil // for the collector
	p, err := FromParts(ctx, l.Source, parts, l.powers)
	return poly.Parsed{Polynomial: p}, err
}

// asExpression reads the list as the sum that it stands for. Its entries have been read once without error.
func (l *list) asExpression(ctx context.Context) (poly.Parsed, error) {
	var sum strings.Builder
	fmt.Fprintf(&sum, "t = %s; 0", cmp.Or(l.basis.argument, "x"))
	for i, k := range l.powers {
		c, _ := l.Expression(l.re[i].Field)
		if l.im != nil {
			im, _ := l.Expression(l.im[i].Field)
			c += "+ I*(" + im + ")"
		}
		fmt.Fprintf(&sum, " + (%s)*"+cmp.Or(l.basis.member, "t^%d"), c, k)
	}
	parsed, err := poly.ParseWith(ctx, sum.String(), poly.ParseOptions{})
	if err != nil {
		return parsed, l.Errorf(-1, "%w", errors.Unwrap(err))
	}
	return parsed, nil
}

// FromParts builds the polynomial whose term of power powers[i] has parts 2i and 2i+1.
func FromParts(ctx context.Context, src *text.Source, parts []text.Scalar, powers []int) (poly.Oracle, error) {
	nums, den, err := text.Integers(ctx, parts)
	if err != nil {
		return nil, src.Errorf(-1, "%w", err)
	}
	terms := make([]poly.Term, len(parts)/2)
	for i := range terms {
		terms[i] = poly.Term{Power: powers[i], Re: nums[2*i], Im: nums[2*i+1]}
	}
	return poly.FromTerms(terms, den), nil
}
