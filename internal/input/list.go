package input

import (
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/weyl/weyl/internal/parallel"
	"github.com/weyl/weyl/internal/text"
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
func readListOrExpression(ctx context.Context, src *text.Source, o Options) (poly.Oracle, error) {
	table, err := src.Table()
	fields := slices.Concat(table.Rows...)
	if len(fields) == 1 && !table.Bracketed && (len(table.Header) == 0 || o.Order == Unknown) {
		return parse(src)
	}
	if numbers, tried := countNumbers(fields); err != nil || numbers < tried {
		listLike := table.Bracketed || 2*numbers >= tried
		if p, err := parse(src); !listLike || err == nil && p.Degree() > 0 && (!table.Bracketed || strings.HasPrefix(src.Text, "{")) {
			return p, err
		}
	}
	if err != nil {
		return nil, err
	}
	return readList(ctx, src, table, fields, o)
}

// sample is how many fields decide whether text is meant as a list.
const sample = 64

func countNumbers(fields []text.Field) (numbers, tried int) {
	for _, f := range fields[:min(len(fields), sample)] {
		if _, _, err := text.ParseComplex(f.Text); err == nil {
			numbers++
		}
	}
	return numbers, min(len(fields), sample)
}

func readList(ctx context.Context, src *text.Source, table text.Table, fields []text.Field, o Options) (poly.Oracle, error) {
	paired, err := listShape(src, table)
	if err != nil {
		return nil, err
	}
	count := len(fields)
	if paired {
		count /= 2
	}
	parts := make([]text.Scalar, 2*count)
	err = eachField(ctx, src, fields, func(i int, s string) (err error) {
		if paired {
			parts[i], err = text.ParseScalar(s)
		} else {
			parts[2*i], parts[2*i+1], err = text.ParseComplex(s)
		}
		return err
	})
	switch {
	case err != nil:
		return nil, err
	case count == 0:
		return nil, src.Errorf(-1, "the list is empty")
	case o.Order == Unknown && count > 1:
		return nil, src.Errorf(-1, "this is a list of %d coefficients: say which end is first, with --order low (the constant term) or --order high (as in NumPy's roots and MATLAB)", count)
	case len(table.Header) > 0 && !paired:
		o.notef(src, "skipped the header %s", text.Quote(table.Header[len(table.Header)-1].Text))
	}
	if !table.Bracketed && hasGaps(src, table) {
		o.notef(src, "skipped empty cells, which leaves %d coefficients: write 0 for a zero", count)
	}
	if o.Order == High {
		return fromParts(ctx, src, parts, func(i int) int { return count - 1 - i })
	}
	return fromParts(ctx, src, parts, func(i int) int { return i })
}

// listShape checks that a table is one row, one column or a wrapped row, or
// else reports that its two columns are headed as real and imaginary parts.
func listShape(src *text.Source, table text.Table) (paired bool, err error) {
	if n := len(table.Header); n > 0 && namesParts(table.Header[n-1].Text) {
		for _, row := range table.Rows {
			if len(row) != 2 {
				return false, src.Errorf(row[0].Offset, "this row should have a real and an imaginary part")
			}
		}
		return true, nil
	}
	wide := slices.IndexFunc(table.Rows, func(row []text.Field) bool { return len(row) > 1 })
	if wide < 0 || len(table.Rows) == 1 {
		return false, nil
	}
	row := table.Rows[wide]
	if isWrapped(src, table) {
		return false, nil
	}
	return false, src.Errorf(row[1].Offset, `a list has one row or one column: for complex numbers head two columns "re im", and for decimals write a point`)
}

// hasGaps reports empty cells that may have been meant as coefficients: before a
// single row, or between the rows of a column.
func hasGaps(src *text.Source, table text.Table) bool {
	first, last := table.Rows[0][0].Offset, table.Rows[len(table.Rows)-1][0].Offset
	if len(table.Rows) == 1 {
		return strings.ContainsAny(src.Text[strings.LastIndexByte(src.Text[:first], '\n')+1:first], ",;")
	}
	span := src.Text[first:last]
	return strings.Count(span, "\n") >= len(table.Rows) && !strings.ContainsAny(span, "#%!")
}

// isWrapped reports whether the rows are lines of one long row.
func isWrapped(src *text.Source, table text.Table) bool {
	for _, row := range table.Rows[:len(table.Rows)-1] {
		last := row[len(row)-1]
		after := text.Field{Text: src.Text[min(last.Offset+len(last.Text), len(src.Text)):]}.Before("\n").Trim().Text
		between := src.Text[row[0].Offset:last.Offset]
		if after != "," && (after != "" || strings.ContainsAny(between, ",;\t") || len(table.Rows[0]) < 3 && !table.Bracketed) {
			return false
		}
	}
	return true
}

func namesParts(header string) bool {
	words := strings.FieldsFunc(strings.ToLower(header), isNotLetter)
	words = slices.DeleteFunc(words, func(word string) bool { return word == "part" })
	return len(words) == 2 && (words[0] == "re" || words[0] == "real") && strings.HasPrefix(words[1], "im")
}

// eachField calls read on all cores, and returns the first error in the text.
func eachField(ctx context.Context, src *text.Source, fields []text.Field, read func(i int, s string) error) error {
	if len(fields) == 0 {
		return nil
	}
	const chunkBytes = 1 << 16
	grain := max(1, int(int64(len(fields))*chunkBytes/int64(len(src.Text))))
	failures := make([]struct {
		offset int
		err    error
	}, len(fields)/grain+1)
	err := parallel.For(ctx, len(fields), grain, func(lo, hi int) {
		for i, f := lo, &failures[lo/grain]; i < hi && f.err == nil; i++ {
			f.offset, f.err = fields[i].Offset, read(i, fields[i].Text)
		}
	})
	for _, f := range failures {
		if f.err != nil {
			return src.Errorf(f.offset, "%w", f.err)
		}
	}
	return err
}

// fromParts builds the polynomial whose term of power(i) has parts 2i and 2i+1.
func fromParts(ctx context.Context, src *text.Source, parts []text.Scalar, power func(i int) int) (poly.Oracle, error) {
	nums, den, err := text.Integers(ctx, parts)
	if err != nil {
		return nil, src.Errorf(-1, "%w", err)
	}
	terms := make([]poly.Term, len(parts)/2)
	for i := range terms {
		terms[i] = poly.Term{Power: power(i), Re: nums[2*i], Im: nums[2*i+1]}
	}
	return poly.FromTerms(terms, den), nil
}
