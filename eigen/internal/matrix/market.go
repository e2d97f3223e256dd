package matrix

import (
	"context"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/weyl/weyl/internal/format/text"
	"github.com/weyl/weyl/internal/format/tree"
)

// A market reads one Matrix Market file: a banner, a line of sizes, and an entry a line.
type market struct {
	*tree.Reader
	out             *Builder
	sparse          bool
	field, symmetry string
	layout          []string // names the numbers of an entry
	order           int
	count, read     int64 // of entries

	row, column int             // the next place of an array
	seen        map[[2]int]bool // the places of a coordinate file so far
	repeats     bool
}

// readMarket reads a Matrix Market file, and returns its order.
func readMarket(ctx context.Context, s *text.Source, b *Builder) (int, error) {
	m := market{Reader: &tree.Reader{Source: s}, out: b}
	last, _ := tree.Banner(s)
	if err := m.readBanner(last); err != nil {
		return 0, err
	}
	var words []text.Field
	for line := range s.Lines() {
		if line.Offset <= last.Offset {
			continue
		}
		if words = slices.AppendSeq(words[:0], line.Words("%#")); len(words) == 0 {
			continue
		}
		read := m.readEntry
		if last = line; m.order == 0 {
			read = m.readSizes
		}
		if err := read(words); err != nil {
			return 0, err
		}
		if m.read%pollEvery == 0 && ctx.Err() != nil {
			return 0, ctx.Err()
		}
	}
	switch end := last.Offset + len(last.Text); {
	case m.order == 0:
		return 0, s.Errorf(end, "the file ends before its line of sizes")
	case m.read < m.count:
		return 0, s.Errorf(end, "the file ends after %d of its %d entries", m.read, m.count)
	}
	return m.order, nil
}

func (m *market) readBanner(line text.Field) error {
	choices := [][]string{
		{"matrix"},
		{"array", "coordinate"},
		{"real", "double", "integer", "unsigned-integer", "complex", "pattern"},
		{"general", "symmetric", "skew-symmetric", "hermitian"},
	}
	words := slices.Collect(line.Words("%"))
	if len(words) != len(choices) {
		return m.Errorf(line.Offset, "the banner needs four words, such as: matrix coordinate real general")
	}
	for i, w := range words {
		if words[i].Text = strings.ToLower(w.Text); !slices.Contains(choices[i], words[i].Text) {
			return m.Errorf(w.Offset, "the banner has %s where it needs one of: %s", text.Quote(w.Text), strings.Join(choices[i], ", "))
		}
	}
	m.sparse, m.field, m.symmetry = words[1].Text == "coordinate", words[2].Text, words[3].Text
	if m.field == "pattern" && !m.sparse {
		return m.Errorf(words[2].Offset, "an array cannot be a pattern")
	}
	if m.sparse {
		m.layout = []string{"row", "column"}
	}
	if m.field == "complex" {
		m.layout = append(m.layout, "real part", "imaginary part")
	} else if m.field != "pattern" {
		m.layout = append(m.layout, "value")
	}
	return nil
}

func (m *market) readSizes(words []text.Field) error {
	names := []string{"rows", "columns"}
	if m.sparse {
		names = append(names, "entries")
	}
	if len(words) != len(names) {
		return m.Errorf(words[0].Offset, "the line of sizes needs %d numbers: %s", len(names), strings.Join(names, ", "))
	}
	var sizes [3]int
	for i, w := range words {
		var err error
		if sizes[i], err = strconv.Atoi(w.Text); err != nil || sizes[i] < 0 {
			return m.Errorf(w.Offset, "%s cannot be the number of %s", text.Quote(w.Text), names[i])
		}
	}
	if err := CheckShape(sizes[0], sizes[1]); err != nil {
		return m.Errorf(words[0].Offset, "%w", err)
	}
	m.order, m.row = sizes[0], m.firstRow(0)
	switch n := int64(m.order); {
	case m.sparse:
		m.count, m.seen = int64(sizes[2]), map[[2]int]bool{}
	case m.symmetry == "general":
		m.count = n * n
	default:
		stored := n - int64(m.row)
		m.count = stored * (stored + 1) / 2
	}
	m.out.Grow(int(min(m.count, int64(len(m.Text)/2))))
	return nil
}

// firstRow returns the first row that an array stores of a column.
func (m *market) firstRow(column int) int {
	switch m.symmetry {
	case "general":
		return 0
	case "skew-symmetric":
		return column + 1
	}
	return column
}

func (m *market) readEntry(words []text.Field) error {
	start := words[0].Offset
	if m.read++; m.read > m.count {
		return m.Errorf(start, "there are more than the %d entries that the banner and the sizes call for", m.count)
	}
	if len(words) != len(m.layout) {
		return m.Errorf(start, "an entry needs these numbers and no others: %s", strings.Join(m.layout, ", "))
	}
	row, column, err := m.place(words)
	if err != nil {
		return err
	}
	if m.sparse {
		words = words[2:]
	}
	var parts [2]text.Scalar
	if m.field == "pattern" {
		parts[0].Num = big.NewInt(1)
	}
	for i, w := range words {
		if parts[i], err = m.Real(w); err != nil {
			return err
		}
	}
	return m.store(start, row, column, parts[0], parts[1])
}

// place returns where the entry on a line belongs. Arrays run down the columns.
func (m *market) place(words []text.Field) (row, column int, err error) {
	if !m.sparse {
		row, column = m.row, m.column
		if m.row++; m.row == m.order {
			m.column++
			m.row = m.firstRow(m.column)
		}
		return row, column, nil
	}
	var key [2]int
	for i, w := range words[:2] {
		if key[i], err = strconv.Atoi(w.Text); err != nil || key[i] < 1 || key[i] > m.order {
			return 0, 0, m.Errorf(w.Offset, "the %s is %s, and must be from 1 to %d", m.layout[i], text.Quote(w.Text), m.order)
		}
	}
	switch row, column = key[0], key[1]; {
	case m.seen[key] && !m.repeats:
		m.repeats = true
		m.Notef(words[0].Offset, "entry (%d, %d) is given again: repeated entries are added, as SciPy does", row, column)
	case m.symmetry != "general" && row != column && m.seen[[2]int{column, row}]:
		return 0, 0, m.Errorf(words[0].Offset, "a %s file gives entry (%d, %d) or entry (%d, %d), not both", m.symmetry, row, column, column, row)
	}
	m.seen[key] = true
	return row - 1, column - 1, nil
}

// store records an entry, and its mirror image if the symmetry calls for one.
func (m *market) store(offset, row, column int, re, im text.Scalar) error {
	m.out.Add(row, column, re, im)
	skew, conjugate := m.symmetry == "skew-symmetric", m.symmetry == "hermitian"
	switch {
	case row == column && skew && (!re.IsZero() || !im.IsZero()):
		return m.Errorf(offset, "the diagonal of a skew-symmetric matrix must be 0")
	case row == column && conjugate && !im.IsZero():
		return m.Errorf(offset, "the diagonal of a Hermitian matrix must be real")
	case row != column && m.symmetry != "general":
		m.out.Add(column, row, negatedIf(skew, re), negatedIf(skew || conjugate, im))
	}
	return nil
}

func negatedIf(negate bool, x text.Scalar) text.Scalar {
	if negate {
		return x.Neg()
	}
	return x
}
