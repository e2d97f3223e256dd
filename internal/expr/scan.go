package expr

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/weyl/weyl/internal/text"
)

// A kind is a class of tokens. Punctuation is its own ASCII character.
type kind byte

const (
	end         kind = iota
	number           // token.literal
	name             // token.text
	superscript      // token.text, a signed integer in ASCII
	radical          // √ or \sqrt
	fraction         // \frac
	equals           // ==
	assign           // :=
	invalid          // token.err
)

type token struct {
	kind         kind
	offset, next int // where it starts, and where the rest does
	text         string
	literal      text.Literal
	newLine      bool // it is the first of its line
	err          error
}

// scan returns the token at or after offset i.
func scan(src *text.Source, i int) token {
	start := skipBlank(src.Text, i)
	t := token{offset: start, next: start, newLine: strings.IndexByte(src.Text[i:start], '\n') >= 0}
	s := src.Text[start:]
	size := 1
	switch {
	case s == "":
		t.offset = i
		return t
	case isDigit(s[0]) || s[0] == '.' && len(s) > 1 && isDigit(s[1]):
		literal, err := text.ScanLiteral(s, "eE")
		if err != nil {
			return token{kind: invalid, err: src.Errorf(start, "%w", err)}
		}
		t.kind, t.literal, size = number, literal, literal.Len
	case strings.HasPrefix(s, "**"), strings.HasPrefix(s, ".^"):
		t.kind, size = '^', 2
	case strings.HasPrefix(s, ".*"):
		t.kind, size = '*', 2
	case strings.HasPrefix(s, "=="):
		t.kind, size = equals, 2
	case strings.HasPrefix(s, ":="):
		t.kind, size = assign, 2
	case s[0] == ':': // Maple's other terminator
		t.kind = ';'
	case strings.IndexByte("+-*/^()[]{},;=", s[0]) >= 0:
		t.kind = kind(s[0])
	case s[0] == '\\':
		t.kind, t.text, size = scanCommand(s)
	default:
		t.kind, t.text, size = scanWord(s)
	}
	if t.kind == invalid {
		t.err = src.Errorf(start, "unexpected %s", text.Quote(s[:size]))
		if !utf8.ValidString(s[:size]) {
			t.err = src.Errorf(start, "byte %#x is not UTF-8: save the text as UTF-8", s[0])
		}
	}
	t.next = start + size
	return t
}

// skipBlank passes white space, comments, and LaTeX that only affects the look.
func skipBlank(s string, i int) int {
	for i < len(s) {
		switch s[i] {
		case ' ', '\t', '\n', '\v', '\f', '$', '&', '~':
			i++
		case '#':
			i += len(text.Field{Text: s[i:]}.Before("\n").Text)
		case '\\':
			n := layoutLength(s[i:])
			if n == 0 {
				return i
			}
			i += n
		default:
			return i
		}
	}
	return i
}

// layoutLength is the length of the LaTeX spacing or sizing command that opens s, or 0.
func layoutLength(s string) int {
	word := commandWord(s)
	switch word {
	case "":
		if len(s) > 1 && strings.IndexByte(",;:! \n\\[]()", s[1]) >= 0 && !isNamedCharacter(s) {
			return 2
		}
	case "left", "right", "big", "Big", "bigl", "bigr", "Bigl", "Bigr", "quad", "qquad", "displaystyle", "mathrm", "mathit":
		return 1 + len(word)
	case "begin", "end":
		return strings.IndexByte(s[:min(len(s), 32)], '}') + 1
	}
	return 0
}

// isNamedCharacter reports whether s opens with the like of Mathematica's \[Lambda].
func isNamedCharacter(s string) bool {
	word := commandWord(s[1:])
	return s[1] == '[' && len(word) > 1 && strings.HasPrefix(s[2+len(word):], "]")
}

// commandWord returns the ASCII letters that follow the first byte of s.
func commandWord(s string) string {
	n := 1
	for n < len(s) && 'a' <= s[n]|0x20 && s[n]|0x20 <= 'z' {
		n++
	}
	return s[1:n]
}

const greek = " alpha beta gamma delta epsilon zeta eta theta kappa lambda mu nu xi rho sigma tau phi varphi chi psi omega "

// scanCommand reads a token that opens with a backslash.
func scanCommand(s string) (k kind, word string, size int) {
	word = commandWord(s)
	switch size = 1 + len(word); {
	case word == "cdot", word == "times":
		return '*', "", size
	case word == "div":
		return '/', "", size
	case word == "frac", word == "dfrac", word == "tfrac":
		return fraction, "", size
	case word == "sqrt":
		return radical, "", size
	case word == "pi":
		return name, "pi", size
	case word == "imath":
		return name, "i", size
	case word != "" && strings.Contains(greek, " "+word+" "):
		return name, word, size
	case len(s) > 1 && isNamedCharacter(s):
		word = commandWord(s[1:])
		return name, word, len(word) + 3
	}
	return invalid, "", size
}

// scanWord reads a name, a superscript or a typographic sign.
func scanWord(s string) (k kind, word string, size int) {
	r, size := utf8.DecodeRuneInString(s)
	switch r {
	case '·', '×', '⋅', '∗', '∙', '•', '\u2062':
		return '*', "", size
	case '÷', '⁄', '∕':
		return '/', "", size
	case '√':
		return radical, "", size
	case 'π', '𝜋':
		return name, "pi", size
	case 'ⅈ', '𝑖':
		return name, "i", size
	case '%': // Maxima's constants
		if word := commandWord(s); word == "i" || word == "pi" {
			return name, word, 1 + len(word)
		}
	}
	if !unicode.IsLetter(r) && r != '_' {
		if digits, n := scanSuperscript(s); n > 0 {
			return superscript, digits, n
		}
		return invalid, "", size
	}
	for size < len(s) {
		r, n := utf8.DecodeRuneInString(s[size:])
		subscript := '₀' <= r && r <= '₉'
		if !unicode.IsLetter(r) && r != '_' && !isDigit(s[size]) && !subscript {
			break
		}
		size += n
	}
	if strings.HasPrefix(s[size-1:], "_{") { // x_{1}
		size += strings.IndexByte(s[size:min(len(s), size+16)], '}') + 1
	}
	return name, s[:size], size
}

func scanSuperscript(s string) (digits string, size int) {
	var out []byte
	if rest, ok := strings.CutPrefix(s, "⁻"); ok {
		out, size = append(out, '-'), len(s)-len(rest)
	}
	for _, r := range s[size:] {
		at := strings.IndexRune(superscripts, r)
		if at < 0 {
			break
		}
		out = append(out, "0123456789"[utf8.RuneCountInString(superscripts[:at])])
		size += utf8.RuneLen(r)
	}
	if len(out) == 0 || out[len(out)-1] == '-' {
		return "", 0
	}
	return string(out), size
}

const superscripts = "⁰¹²³⁴⁵⁶⁷⁸⁹"

func isDigit(c byte) bool { return '0' <= c && c <= '9' }
