package matrix

import (
	"context"
	"errors"
	"strconv"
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
	b.Grow(nonZeros(table))
	for i, row := range table.Rows {
		if err := ctx.Err(); err != nil {
			return 0, err
		}
		for j, f := range row {
			if f.Text == "0" {
				continue
			}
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
			return 0, s.Errorf(row[min(n, len(row)-1)].Offset, "row %d has length %d, and row 1 has length %d%s", i+1, len(row), n, shapeHint(s, table))
		}
	}
	if err := CheckShape(len(table.Rows), n); err != nil {
		return 0, s.Errorf(table.Rows[min(n, len(table.Rows)-1)][0].Offset, "%w%s", err, shapeHint(s, table))
	}
	return n, nil
}

// nonZeros counts the fields that are not plainly 0.
func nonZeros(t text.Table) (count int) {
	for _, row := range t.Rows {
		for _, f := range row {
			if f.Text != "0" {
				count++
			}
		}
	}
	return count
}

// shapeHint names the likely cause of a table that is not square.
func shapeHint(s *text.Source, t text.Table) string {
	first, rows := t.Rows[0], len(t.Rows)
	second := len(t.Rows[min(1, rows-1)])
	var firstColumn []text.Field
	for _, row := range t.Rows[1:] {
		firstColumn = append(firstColumn, row[0])
	}
	switch before := strings.TrimRight(s.Text[:first[0].Offset], ` "`); {
	case isNumbering(firstColumn) && second >= rows:
		return ": if the first column numbers the rows, remove it"
	case isNumbering(first) && rows > len(first):
		return ": if the first row numbers the columns, remove it"
	case !t.Bracketed && (strings.HasSuffix(before, ",") || strings.HasSuffix(before, ";")) && second > len(first):
		return ": row 1 starts with an empty cell; write 0 for a zero"
	case len(first) == 2 && second == 1 && rows > 2:
		return ": a Matrix Market file needs its %%MatrixMarket line"
	case len(t.Header) > 0 && rows+1 == len(first):
		return ": " + text.Quote(t.Header[len(t.Header)-1].Text) + " was taken for a header"
	}
	return ""
}

// isNumbering reports whether there are several fields, and they count up from 0, 1 or 2.
func isNumbering(fields []text.Field) bool {
	if len(fields) < 2 {
		return false
	}
	start, _ := strconv.Atoi(fields[0].Text)
	for i, f := range fields {
		if f.Text != strconv.Itoa(start+i) {
			return false
		}
	}
	return start >= 0 && start <= 2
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
