package rootlist

import (
	"slices"
	"strings"

	"github.com/weyl/weyl/internal/text"
)

// columns says where each part of an entry stands in a row, or -1. If there is
// no imaginary part, the first column may hold a complex number.
type columns struct{ re, im, radius, count int }

// readTable reads a list of numbers, or rows whose columns a header names or
// which are re, im, radius and count, as far as they go.
func readTable(src *text.Source) ([]Entry, error) {
	t, err := src.Table()
	if err != nil {
		return nil, err
	}
	if len(t.Rows) == 0 && !t.Bracketed {
		return nil, src.Errorf(-1, "it holds no roots")
	}
	if len(t.Rows) > 1 && len(t.Rows[0]) > 1 && !t.Bracketed && startsWithUnit(t.Rows[0]) {
		line := text.Field{Text: src.Text}.From(t.Rows[0][0].Offset).Before("\n")
		t.Header, t.Rows = append(t.Header, line), t.Rows[1:]
	}
	c, named := namedColumns(t)
	if !named && isList(src, t) {
		var rows [][]text.Field
		for _, f := range slices.Concat(t.Rows...) {
			rows = append(rows, []text.Field{f})
		}
		t.Rows = rows
	}
	entries := make([]Entry, len(t.Rows))
	for i, row := range t.Rows {
		switch width := len(t.Rows[0]); {
		case named && len(row) <= max(c.re, c.im, c.radius, c.count):
			return nil, src.Errorf(row[0].Offset, "this row has fewer numbers than the header names")
		case !named && len(row) != width:
			return nil, src.Errorf(row[0].Offset, "this row has %d numbers, and the first has %d", len(row), width)
		case !named && width > 4:
			return nil, src.Errorf(row[0].Offset, "rows of %d numbers need a header that names the columns re, im, radius and count", width)
		case !named:
			at := func(k int) int { return slices.Index([]int{0, 1, 2, 3}[:width], k) }
			c = columns{0, at(1), at(2), at(3)}
		}
		if entries[i], err = c.entry(src, row); err != nil {
			return nil, err
		}
	}
	return entries, nil
}

// startsWithUnit reports whether a row is a header, such as "im,re", whose first name reads as a number.
func startsWithUnit(row []text.Field) bool {
	_, _, err := text.ParseComplex(row[1].Text)
	return err != nil && slices.Contains([]string{"im", "i", "j"}, strings.ToLower(row[0].Text))
}

// isList reports whether every number of t is a root by itself. NumPy
// wraps a long list over lines, so only a second bracket or a semicolon makes rows of one.
func isList(src *text.Source, t text.Table) bool {
	imaginary := func(f text.Field) bool { return strings.ContainsAny(f.Text, "ijIJ") }
	return t.Bracketed && strings.Count(src.Text, "[")+strings.Count(src.Text, "{")+strings.Count(src.Text, ";") == 1 ||
		t.Bracketed && len(t.Rows) == 1 && !strings.Contains(src.Text, "[[") ||
		slices.ContainsFunc(t.Rows, func(row []text.Field) bool { return len(row) > 1 && imaginary(row[len(row)-1]) })
}

// namedColumns reads the last line of the header.
func namedColumns(t text.Table) (c columns, ok bool) {
	if len(t.Header) == 0 || len(t.Rows) == 0 || t.Bracketed {
		return c, false
	}
	line := strings.ToLower(t.Header[len(t.Header)-1].Text)
	names := strings.Fields(line)
	if i := strings.IndexAny(line, ";,\t"); i >= 0 {
		names = strings.Split(line, line[i:i+1])
	}
	for i, name := range names {
		names[i] = strings.NewReplacer("_", "", " ", "", "part", "", "(z)", "", "(x)", "").Replace(strings.Trim(name, `"' `))
	}
	for len(names) > 0 && names[len(names)-1] == "" {
		names = names[:len(names)-1]
	}
	for len(names) > len(t.Rows[0]) && names[0] == "" { // the rows have lost their empty margin
		names = names[1:]
	}
	find := func(aliases ...string) int {
		for _, alias := range aliases {
			if i := slices.Index(names, alias); i >= 0 {
				return i
			}
		}
		return -1
	}
	c = columns{find("re", "real"), find("im", "imag", "imaginary"), find("radius", "rad"), find("count", "multiplicity", "mult")}
	if c.re < 0 && c.im < 0 && (len(names) == 1 || c.radius >= 0 || c.count >= 0) {
		c.re = find("root", "roots", "z", "value")
	}
	whole := len(names) >= len(t.Rows[0]) && (c.im >= 0 || c.radius >= 0 || c.count >= 0 || len(names) == 1)
	return c, c.re >= 0 && whole
}

func (c columns) entry(src *text.Source, row []text.Field) (e Entry, err error) {
	if c.im < 0 {
		e.offset = row[c.re].Offset
		e.Center, err = src.Gaussian(row[c.re])
	} else {
		e, err = point(src, row[c.re], row[c.im])
	}
	if err == nil && c.radius >= 0 {
		err = e.setRadius(src, row[c.radius])
	}
	if err == nil && c.count >= 0 {
		err = e.setCount(src, row[c.count])
	}
	return e, err
}
