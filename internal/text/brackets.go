package text

import "strings"

// bracketStart finds the bracket that opens a list at the start of s, after
// such lead-ins as "p = ", "Out[1]= ", "%1 = " and "np.array(".
func bracketStart(s string) (offset int, ok bool) {
	head := s[:min(lineLength(s), 256)]
	if equals := strings.IndexByte(head, '='); equals >= 0 && !strings.ContainsAny(head[:equals], ",.{^+-") {
		offset = len(s) - len(strings.TrimLeft(s[equals+1:], spaces))
		head = s[:offset+min(lineLength(s[offset:]), 256)]
	} else if strings.HasPrefix(head, "Out[") {
		offset = strings.IndexByte(head, ':') + 1
	}
	bracket := strings.IndexAny(head[offset:], "[{")
	if bracket < 0 {
		return 0, false
	}
	if call := strings.TrimSpace(head[offset : offset+bracket]); call != "" && !isListCall(call) {
		return 0, false
	}
	offset += bracket
	inside := strings.TrimLeft(s[offset:], "[{"+spaces)
	return offset, inside == "" || strings.IndexByte("0123456789+-.(]}\"'", inside[0]) >= 0 ||
		strings.HasPrefix(inside, "np.") || isNumeric(Field{Text: inside}.Before(spaces+",;]}").Text)
}

func isNumeric(s string) bool { return isComplex(s) || isNonFinite(s) }

func isListCall(s string) bool {
	switch strings.ToLower(s[strings.LastIndexByte(s, '.')+1:]) {
	case "array(", "matrix(", "vector(", "poly1d(", "mat(", "list(", "tensor(":
		return true
	}
	return false
}

// bracketedRows reads from an opening bracket on. A row ends at a closing
// bracket, at a semicolon and, as in MATLAB, at a line end between numbers
// that stand in one pair of brackets with no comma after them.
func (s *Source) bracketedRows(body Field) ([][]Field, error) {
	var (
		rows  [][]Field
		row   []Field
		open  []int // offsets of the unclosed brackets
		start int   // of the text not yet split into fields
		comma bool  // a comma was the last thing read
	)
	commas := strings.Contains(strings.SplitN(body.Text, "dtype", 2)[0], ",")
	for i := 0; i < len(body.Text); i++ {
		c := body.Text[i]
		if strings.IndexByte("[]{},;\n#%", c) < 0 {
			continue
		}
		switch piece := body.Slice(start, i).Trim(); {
		case piece.Text == "" && c == ',' && comma:
			return nil, s.Errorf(body.Offset+i, "a number is missing")
		case piece.Text == "":
		case len(open) == 0 || c == '[' || c == '{':
			return nil, s.Errorf(piece.Offset, "%s stands outside the brackets of a row", Quote(piece.Text))
		case commas:
			row, comma = append(row, unwrap(piece)), false
		default:
			row, comma = appendSpaced(row, piece), false
		}
		switch c {
		case '#', '%':
			i += lineLength(body.Text[i:]) - 1
		case ',':
			comma = true
		case '[', '{':
			open, comma = append(open, body.Offset+i), true
		case ']', '}':
			if len(open) == 0 {
				return nil, s.Errorf(body.Offset+i, "this bracket closes nothing")
			}
			open, comma = open[:len(open)-1], false
		}
		if len(row) > 0 && (strings.IndexByte("[]{};", c) >= 0 || c == '\n' && len(open) == 1 && !comma) {
			rows, row = append(rows, row), nil
		}
		if start = i + 1; len(open) == 0 && isListEnd(body.Text[start:]) {
			return rows, nil
		}
		for len(open) == 0 && i+1 < len(body.Text) && strings.IndexByte(spaces+";,", body.Text[i+1]) >= 0 {
			i++ // so that isListEnd does not read them again
			start = i + 1
		}
	}
	if len(open) > 0 {
		return nil, s.Errorf(open[len(open)-1], "this bracket is never closed")
	}
	rest := body.From(start).Trim()
	return nil, s.Errorf(rest.Offset, "%s stands after the list", Quote(rest.Text))
}

// isListEnd reports whether s is all that may follow the last bracket.
func isListEnd(s string) bool {
	s = strings.TrimLeft(s, spaces)
	if rest, ok := strings.CutPrefix(strings.TrimLeft(s, spaces+","), "dtype="); ok {
		_, s, _ = strings.Cut(rest, ")")
	}
	return strings.TrimLeft(s, spaces+");~") == ""
}

// unwrap removes quotes, and the type that NumPy prints around a list's entries.
func unwrap(f Field) Field {
	if open := strings.IndexByte(f.Text, '('); open > 0 && strings.HasPrefix(f.Text, "np.") && strings.HasSuffix(f.Text, ")") {
		for _, kind := range [...]string{"float", "int", "uint", "complex"} {
			if strings.HasPrefix(f.Text[len("np."):], kind) {
				return f.Slice(open+1, len(f.Text)-1)
			}
		}
	}
	return unquote(f)
}
