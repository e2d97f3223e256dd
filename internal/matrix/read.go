package matrix

import (
	"context"
	"errors"
	"strings"

	"github.com/weyl/weyl/internal/text"
)

// pollEvery is the number of entries read between looks at the context.
const pollEvery = 1 << 12

// Read reads a Matrix Market file, or else rows of numbers. An error in the
// input is a *text.Error.
func Read(ctx context.Context, s *text.Source) (*Matrix, error) {
	var b Builder
	read := readRows
	if _, ok := banner(s); ok {
		read = readMarket
	}
	order, err := read(ctx, s, &b)
	if err != nil {
		return nil, err
	}
	m, err := b.Matrix(ctx, order)
	if errors.Is(err, text.ErrTotalSize) {
		err = s.Errorf(-1, "%w", err)
	}
	return m, err
}

// readRows reads a table, and returns its order.
func readRows(ctx context.Context, s *text.Source, b *Builder) (int, error) {
	table, err := s.Table()
	if err != nil {
		return 0, err
	}
	if len(table.Rows) == 0 {
		return 0, s.Errorf(-1, "there is no matrix: expected Matrix Market, or rows of numbers")
	}
	n := len(table.Rows[0])
	b.Grow(min(n*len(table.Rows), len(s.Text)/2))
	for i, row := range table.Rows {
		if err := ctx.Err(); err != nil {
			return 0, err
		}
		for j, f := range row {
			if f.Text == "" {
				return 0, s.Errorf(f.Offset, "entry %d of row %d is empty: write 0 for a zero", j+1, i+1)
			}
			re, im, err := text.ParseComplex(f.Text)
			if err != nil {
				return 0, s.Errorf(f.Offset, "%w", err)
			}
			b.Add(i, j, re, im)
		}
		if len(row) != n {
			return 0, s.Errorf(row[min(n, len(row)-1)].Offset, "row %d has length %d, and row 1 has length %d%s", i+1, len(row), n, shapeHint(table))
		}
	}
	if err := CheckShape(len(table.Rows), n); err != nil {
		return 0, s.Errorf(table.Rows[min(n, len(table.Rows)-1)][0].Offset, "%w%s", err, shapeHint(table))
	}
	return n, nil
}

// shapeHint names the likely cause of a table that is not square.
func shapeHint(t text.Table) string {
	rows, first := len(t.Rows), len(t.Rows[0])
	switch second := len(t.Rows[min(1, rows-1)]); {
	case rows == first+1 && second == first:
		return ": if the first row numbers the columns, remove it"
	case rows == first+1 && second == rows, rows > 1 && second == first && first == rows+1 && len(t.Header) > 0:
		return ": if the first column numbers the rows, remove it"
	case first == 2 && second == 1 && rows > 2:
		return ": a Matrix Market file needs its %%MatrixMarket line"
	}
	return ""
}

// banner finds the line that opens a Matrix Market file. Only lines without
// numbers at their start may precede it.
func banner(s *text.Source) (text.Field, bool) {
	for line := range s.Lines() {
		line = line.Trim()
		word := strings.TrimLeft(line.Text, "% ")
		const name = "matrixmarket"
		if word != line.Text && len(word) >= len(name) && strings.EqualFold(word[:len(name)], name) {
			return line.From(len(line.Text) - len(word) + len(name)), true
		}
		if strings.IndexAny(line.Text, "0123456789+-.[{(") == 0 {
			break
		}
	}
	return text.Field{}, false
}
