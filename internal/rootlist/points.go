package rootlist

import (
	"slices"
	"strings"

	"github.com/weyl/weyl/internal/text"
	"github.com/weyl/weyl/mp"
)

// Points reads a list of numbers, or a table with a point in each row. The row is one
// number, or a real and an imaginary part, or has columns that a header names so.
func Points(src *text.Source) ([]mp.Gaussian, error) {
	t, err := src.Table()
	if err != nil {
		return nil, err
	}
	if len(t.Rows) == 0 {
		return nil, src.Errorf(-1, "no points: each line should hold a real and an imaginary part")
	}
	c, named := namedColumns(t)
	if !named {
		if isList(src, t) {
			t.Rows = slices.Collect(slices.Chunk(slices.Concat(t.Rows...), 1))
		}
		if c = (columns{im: len(t.Rows[0]) - 1}); c.im == 0 {
			c.im = -1
		}
		if err := checkUnnamed(src, t); err != nil {
			return nil, err
		}
	}
	c.radius, c.count = -1, -1
	points := make([]mp.Gaussian, len(t.Rows))
	for i, row := range t.Rows {
		switch width := len(t.Rows[0]); {
		case len(row) != width:
			return nil, src.Errorf(row[0].Offset, "this row and the first differ in their number of fields: %d and %d", len(row), width)
		case width <= max(c.re, c.im):
			return nil, src.Errorf(row[0].Offset, "this row has fewer numbers than the header names")
		}
		e, err := c.entry(src, row)
		if err != nil {
			return nil, err
		}
		points[i] = e.Center
	}
	return points, nil
}

// checkUnnamed refuses extra columns, and a damaged first point that would pass for a header.
func checkUnnamed(src *text.Source, t text.Table) error {
	if row := t.Rows[0]; len(row) > 2 {
		return src.Errorf(row[2].Offset, "a third field: write one point to a line, or name the columns re and im in a header")
	}
	if len(t.Header) == 0 || t.Bracketed {
		return nil
	}
	last := t.Header[len(t.Header)-1]
	if i := strings.LastIndexAny(last.Text, ",;\t"); i >= 0 {
		if _, err := text.ParseRat(strings.TrimSpace(last.Text[i+1:])); err == nil {
			return src.Errorf(last.Offset, "%s is neither a point nor a header: put # before it if it is a title", text.Quote(last.Text))
		}
	}
	return nil
}
