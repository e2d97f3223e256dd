package rootlist

import (
	"cmp"
	"math/big"
	"slices"
	"strings"

	"github.com/weyl/weyl/internal/format/tree"
)

// readTable reads a list of numbers, or an entry from each row.
func (r *reader) readTable() {
	g, err := tree.Read(r.Source)
	if r.Reader, r.err = &g.Reader, err; err != nil {
		return
	}
	if len(g.Rows) == 0 {
		r.readEmpty(g)
		return
	}
	var l layout
	if width, err := g.Width(); err == nil {
		l = r.namedLayout(g, width)
	}
	if l == nil && r.err == nil {
		g.NoteHeader()
		l = r.bareLayout(g)
	}
	for i := 0; i < len(g.Rows) && r.err == nil; i++ {
		r.addRow(l, g.Rows[i], r.isRound(g.Rows[i]))
	}
	r.OnlyReal = slices.Contains(l, lower) && !slices.Contains(l, bottom) && r.As != boxes && r.allIntervals()
	r.Distinct = r.OnlyReal && !slices.Contains(l, multiplicity)
}

// readEmpty accepts an empty list, and a header without rows.
func (r *reader) readEmpty(g *tree.Grid) {
	var l layout
	for name := range strings.FieldsFuncSeq(r.Text, func(c rune) bool { return strings.ContainsRune(",;\t\n ", c) }) {
		if k := roleOf(name); k != realPart || len(l) == 0 {
			l = append(l, k)
		}
	}
	if !g.Bracketed && (len(l) < 2 || !l.isComplete() || slices.Contains(l, unknown)) {
		r.fail(-1, "it holds no roots")
	}
	r.OnlyReal = !g.Bracketed && slices.Contains(l, lower) && !slices.Contains(l, bottom)
}

// isList reports whether the numbers of g stand in one pair of brackets, perhaps wrapped over lines.
func isList(g *tree.Grid) bool { return g.Bracketed && !g.Nested }

// isRound reports whether a row stands in parentheses, as an open interval does.
func (r *reader) isRound(row []tree.Node) bool {
	return strings.HasSuffix(strings.TrimRight(r.Text[:row[0].Offset], " "), "(")
}

// bareLayouts are the columns of a table without a header, by its form and its width.
var bareLayouts = map[string][]layout{
	points:    {{value}, {realPart, imaginaryPart}, {realPart, imaginaryPart, multiplicity}},
	intervals: {{lower, upper}, {lower, upper, multiplicity}},
	discs:     {{value, radius}, {realPart, imaginaryPart, radius}, {realPart, imaginaryPart, radius, multiplicity}},
	boxes:     {{lower, upper}, {lower, upper, bottom, top}, {lower, upper, bottom, top, multiplicity}},
}

// bareLayout finds the one reading of numbers that no header names. It makes a list one column.
func (r *reader) bareLayout(g *tree.Grid) layout {
	if r.isPointList(g) {
		g.Rows = slices.Collect(slices.Chunk(g.Fields(), 1))
	}
	width, err := g.Width()
	if r.err == nil {
		r.err = err
	}
	form, at := r.As, g.Rows[0][0].Offset
	switch {
	case r.err != nil:
		return nil
	case form != "":
	case width == 1, width == 2 && all(g.Fields(), isSpelledByMPSolve):
		form = points
	case width <= 3 && r.mayBeIntervals(g):
		other := []string{points, discs}[width-2]
		r.fail(at, "these rows may be intervals or %s: choose with --as intervals or --as %s, or name the columns in a header", other, other)
	case width == 2:
		form = points
	default:
		form = discs
	}
	for _, l := range bareLayouts[form] {
		if len(l) == width {
			return l
		}
	}
	r.fail(at, "rows of %d numbers need a header that names the columns, such as lo,hi or re,im,radius,count", width)
	return nil
}

// isPointList reports whether each number of g is a point, whatever the rows.
func (r *reader) isPointList(g *tree.Grid) bool {
	first := g.Rows[0]
	complexRow := func(row []tree.Node) bool {
		return len(row) > 1 && slices.ContainsFunc(row, func(n tree.Node) bool { return strings.ContainsAny(n.Text, "ijIJ") && tree.IsNumber(n.Text) })
	}
	switch {
	case r.As != "" && r.As != points:
		return false
	case len(first) == 2 && all(first, isSpelledByMPSolve) && (!isList(g) || r.isRound(first)):
		return false
	case isList(g) && (len(first) != 2 || !r.isRound(first) || strings.Contains(r.Text, "c(")):
		return true
	case slices.ContainsFunc(g.Rows, complexRow):
		if g.Nested && len(first) == 2 && r.As == "" {
			r.fail(first[0].Offset, "these pairs may be corners of boxes, centres and radii, or points: choose with --as")
		}
		return true
	case len(g.Rows) > 1 && !g.Wrapped, g.Nested, len(first) == 1:
		return false
	}
	// One row is left. With commas it may be a sequence of roots, as Maple prints one.
	if r.As == "" && len(g.Rows) == 1 && strings.Contains(r.Text[first[0].Offset:first[1].Offset], ",") && (len(first) == 2 || r.mayBeDisc(first)) {
		r.fail(first[0].Offset, "these %d numbers may be as many roots, or one entry: choose with --as, or name the columns in a header", len(first))
	}
	return strings.Contains(r.Text[first[0].Offset:first[1].Offset], ",") || len(first) > 4
}

// peek returns a real number, or nil without an error.
func (r *reader) peek(n tree.Node) *big.Rat {
	x, _ := r.Rat(n.Field)
	return x
}

func (r *reader) mayBeDisc(row []tree.Node) bool {
	radius := r.peek(row[2])
	return radius != nil && radius.Sign() >= 0 && r.isCountOrNothing(row[3:])
}

func (r *reader) isCountOrNothing(rest []tree.Node) bool {
	return len(rest) <= 1 && all(rest, func(n tree.Node) bool { return isCount(cmp.Or(r.peek(n), new(big.Rat))) })
}

// mayBeIntervals reports whether each row has two ascending numbers, and then at most a count.
func (r *reader) mayBeIntervals(g *tree.Grid) bool {
	return !slices.ContainsFunc(g.Rows, func(row []tree.Node) bool {
		low, high := r.peek(row[0]), r.peek(row[1])
		return low == nil || high == nil || low.Cmp(high) > 0 || !r.isCountOrNothing(row[2:])
	})
}
