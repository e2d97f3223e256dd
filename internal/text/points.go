package text

import (
	"slices"
	"strings"

	"github.com/weyl/weyl/mp"
)

// Points reads a table with a point in each row: a real and an imaginary part, or
// one number. One bracketed list, as in [1, 2+3j], holds a point in each field.
func (s *Source) Points() ([]mp.Gaussian, error) {
	table, err := s.Table()
	if err != nil {
		return nil, err
	}
	rows := table.Rows
	if table.Bracketed && len(rows) == 1 && !opensMatrix(s.Text[:rows[0][0].Offset]) {
		rows = slices.Collect(slices.Chunk(rows[0], 1))
	}
	if len(rows) == 0 {
		return nil, s.Errorf(-1, "no points: each line should hold a real and an imaginary part")
	}
	points := make([]mp.Gaussian, len(rows))
	for i, row := range rows {
		switch len(row) {
		case 1:
			points[i], err = s.Gaussian(row[0])
		case 2:
			if points[i].Re, err = s.Rat(row[0]); err == nil {
				points[i].Im, err = s.Rat(row[1])
			}
		default:
			err = s.Errorf(row[2].Offset, "a third field: each line should hold one point, as a real and an imaginary part")
		}
		if err != nil {
			return nil, err
		}
	}
	return points, nil
}

// opensMatrix reports whether text ends in two opening brackets.
func opensMatrix(text string) bool {
	rest := strings.TrimRight(text, "[{( \t\n'\"")
	return strings.Count(text[len(rest):], "[")+strings.Count(text[len(rest):], "{") > 1
}
