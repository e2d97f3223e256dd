package text

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

// A Table is rows of numbers, still as text.
type Table struct {
	Header    []Field   // the title and header lines above the numbers
	Rows      [][]Field // none is empty; their lengths may differ
	Bracketed bool      // the numbers stood in [ ] or { }
}

// Table splits s into rows. It reads lines of numbers parted by commas,
// semicolons, tabs or spaces, as spreadsheets save them, and the bracketed
// lists and matrices of NumPy, MATLAB, PARI, Sage, SymPy and Mathematica.
// Empty rows and comments (#, %, !, //) are dropped. Fields lose their quotes,
// and a decimal comma becomes a point. A field need not be a valid number.
func (s *Source) Table() (Table, error) {
	header, body := s.splitHeader()
	t := Table{Header: header}
	var err error
	if start, ok := bracketStart(body.Text); ok {
		t.Bracketed = true
		t.Rows, err = s.bracketedRows(body.From(start))
	} else {
		t.Rows, err = s.delimitedRows(body)
	}
	return t, err
}

// MayBeTable reports whether the first line below any header opens a bracketed
// list or is free of powers and equals signs. It reads no further.
func (s *Source) MayBeTable() bool {
	_, body := s.splitHeader()
	if _, ok := bracketStart(body.Text); ok {
		return true
	}
	line := withoutComment(body.Slice(0, min(lineLength(body.Text), 4096))).Text
	return line != "" && !strings.Contains(line, "**") && !strings.ContainsAny(strings.ReplaceAll(line, "*^", ""), "^=²³")
}

func (s *Source) splitHeader() (header []Field, body Field) {
	for line := range s.Lines() {
		content := withoutComment(line)
		switch {
		case isPrompt(line.Text):
			return header, Field{Text: s.Text}.From(line.Offset)
		case strings.Trim(content.Text, spaces+`,;"`) == "":
		case isHeader(content.Text):
			header = append(header, content)
		default:
			return header, Field{Text: s.Text}.From(line.Offset)
		}
	}
	return header, Field{Offset: len(s.Text)}
}

// isPrompt reports whether a line opens with PARI's "%1 =", which is no comment.
func isPrompt(line string) bool {
	rest, ok := strings.CutPrefix(line, "%")
	n := countDigits(rest)
	return ok && n > 0 && strings.HasPrefix(rest[n:], " =")
}

// isHeader reports whether a line is words rather than data or a formula.
func isHeader(line string) bool {
	if strings.Trim(line, "-=_ ") == "" { // a rule under a title
		return len(line) > 2
	}
	if _, ok := bracketStart(line); ok {
		return false
	}
	line = strings.TrimLeft(line, spaces+`,;"'`)
	if r, _ := utf8.DecodeRuneInString(line); !unicode.IsLetter(r) && r != utf8.RuneError {
		return false
	}
	word := Field{Text: line}.Before(spaces + `,;"`).Text
	if _, _, err := ParseComplex(word); err == nil && word != "im" || isNonFinite(word) {
		return false
	}
	formula := len(word) == 1 && strings.HasPrefix(strings.TrimSpace(line[1:]), "-")
	return !formula && !strings.ContainsAny(line, "^*{+")
}

func withoutComment(line Field) Field {
	for i := range len(line.Text) {
		switch line.Text[i] {
		case '%', '!':
			if i > 0 && !isSpace(line.Text[i-1]) { // 5% and 5! are not 5
				continue
			}
		case '/':
			if !strings.HasPrefix(line.Text[i:], "//") || i > 0 && !isSpace(line.Text[i-1]) {
				continue
			}
		case '#':
			if rest := line.Text[i+1:]; len(rest) > 1 && 'A' <= rest[0] && rest[0] <= 'Z' && isSpreadsheetError(rest) {
				continue
			}
		default:
			continue
		}
		return line.Slice(0, i).Trim()
	}
	return line.Trim()
}

// isSpreadsheetError reports whether s follows the # of a cell such as #N/A.
func isSpreadsheetError(s string) bool {
	for _, name := range [...]string{"N/A", "DIV/0!", "NUM!", "REF!", "VALUE!", "NAME?"} {
		if strings.HasPrefix(s, name) {
			return true
		}
	}
	return false
}

// delimitedRows reads one row a line.
func (s *Source) delimitedRows(body Field) ([][]Field, error) {
	lines := make([]Field, 0, min(strings.Count(body.Text, "\n")+1, len(body.Text)/2))
	for line := range (&Source{Text: body.Text}).Lines() {
		line.Offset += body.Offset
		if line = withoutComment(line); strings.Trim(line.Text, spaces+`,;"`) != "" {
			lines = append(lines, line)
		}
	}
	separator := chooseSeparator(lines)
	rows := make([][]Field, len(lines))
	fields := make([]Field, 0, len(lines))
	margin := 0 // empty columns on the left
	for i, line := range lines {
		start := len(fields)
		if separator == ' ' {
			fields = appendSpaced(fields, line)
		} else {
			fields = appendSeparated(fields, line, separator)
		}
		row := fields[start:len(fields):len(fields)]
		for i == 0 && margin < len(row)-1 && row[margin].Text == "" {
			margin++
		}
		for k := 0; k < margin && len(row) > 1 && row[0].Text == ""; k++ {
			row = row[1:]
		}
		rows[i] = row
	}
	return rows, s.decimalCommas(rows, separator)
}

// chooseSeparator returns ';', '\t', ',' or, for any white space, ' '.
func chooseSeparator(lines []Field) byte {
	var seen [256]bool
	for _, line := range lines {
		quoted := false
		for _, c := range []byte(line.Text) {
			quoted = quoted != (c == '"')
			seen[c] = seen[c] || !quoted
		}
		seen[0] = seen[0] || strings.Contains(line.Text, ",\t") || strings.Contains(line.Text, ", ")
	}
	switch commaThenSpace := seen[0]; {
	case seen[';']:
		return ';'
	case seen['\t'] && seen[','] && !commaThenSpace:
		return '\t'
	case seen[',']:
		return ','
	}
	return ' '
}

// appendSeparated splits a line at a separator, and drops empty fields at its end.
func appendSeparated(fields []Field, line Field, separator byte) []Field {
	keep := len(fields) + 1
	start, quoted := 0, false
	for i := 0; i <= len(line.Text); i++ {
		if i == len(line.Text) || line.Text[i] == separator && !quoted {
			f := unquote(line.Slice(start, i).Trim())
			if fields = append(fields, f); f.Text != "" {
				keep = len(fields)
			}
			start = i + 1
		} else if line.Text[i] == '"' {
			quoted = !quoted
		}
	}
	return fields[:keep]
}

func unquote(f Field) Field {
	if n := len(f.Text); n >= 2 && f.Text[0] == f.Text[n-1] && (f.Text[0] == '"' || f.Text[0] == '\'') {
		return f.Slice(1, n-1).Trim()
	}
	return f
}

// appendSpaced splits text at white space, but not inside a complex number.
func appendSpaced(fields []Field, line Field) []Field {
	first := len(fields)
	start, end := 0, 0 // of the last field
	for i, s := 0, line.Text; i < len(s); i++ {
		if isSpace(s[i]) {
			continue
		}
		lo := i
		for i < len(s) && !isSpace(s[i]) {
			i++
		}
		if len(fields) > first && continues(s[start:end], s[lo:i]) {
			fields = fields[:len(fields)-1]
		} else {
			start = lo
		}
		end = i
		fields = append(fields, unquote(line.Slice(start, end)))
	}
	return fields
}

// continues reports whether word belongs to the number that precedes it: around
// a lone sign (MATLAB's 1 + 2i), or in NumPy's padded 1.  +2.j. MATLAB's
// [1 -2i] is two numbers.
func continues(before, word string) bool {
	switch last := before[len(before)-1]; {
	case word == "+" || word == "-" || word == "*" || last == '+' || last == '-':
		return true
	case word[0] == 'E':
		return true
	case word[0] == '+' || word[0] == '-':
		return strings.HasSuffix(word, "j") && strings.Contains(word, ".") && last != 'j' && strings.Contains(before, ".")
	}
	return false
}

// decimalCommas turns decimal commas into points, where nothing else can be meant.
func (s *Source) decimalCommas(rows [][]Field, separator byte) error {
	var point, doubtful *Field
	certain := false
	for _, row := range rows {
		for i := range row {
			f := &row[i]
			comma := strings.IndexByte(f.Text, ',')
			switch {
			case comma < 0 && strings.Contains(f.Text, "."):
				point = f
			case comma < 0 || strings.ContainsAny(f.Text, ". ") && !strings.ContainsAny(f.Text, "ijI"):
			default:
				if separator == ';' || !groupsThousands(f.Text, comma) {
					certain = true
				} else if doubtful == nil {
					doubtful = &Field{f.Text, f.Offset}
				}
				if pointed := strings.ReplaceAll(f.Text, ",", "."); isComplex(pointed) {
					f.Text = pointed
				}
			}
		}
	}
	switch {
	case doubtful != nil && !certain:
		return s.Errorf(doubtful.Offset, "the comma of %s may mark decimals or thousands: write a decimal point, or no comma", Quote(doubtful.Text))
	case certain && point != nil:
		return s.Errorf(point.Offset, "%s has a point, but other numbers have a decimal comma: use one of the two, and no thousands separators", Quote(point.Text))
	}
	return nil
}

func groupsThousands(s string, comma int) bool {
	whole := strings.TrimLeft(s[:comma], "+-")
	return whole != "" && len(whole) <= 3 && whole[0] != '0' && countDigits(s[comma+1:]) == 3
}

func isComplex(s string) bool {
	_, _, err := ParseComplex(s)
	return err == nil
}
