package text

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/weyl/weyl/internal/num/bigint"
)

// A Kind is a class of tokens. Punctuation is its own ASCII character.
type Kind byte

// The kinds.
const (
	End         Kind = iota
	Number           // Token.Literal
	Name             // Token.Text
	Quoted           // Token.Text, without the quotes
	Superscript      // Token.Text, a signed integer in ASCII
	Radical          // √ or \sqrt
	Fraction         // \frac
	Equals           // ==
	Assign           // :=
	PlusMinus        // ± or +/-
	Invalid          // Token.Err
)

// Opens reports whether k is an opening bracket.
func (k Kind) Opens() bool { return k == '(' || k == '[' || k == '{' }

// Closes reports whether k is a closing bracket.
func (k Kind) Closes() bool { return k == ')' || k == ']' || k == '}' }

// Closer returns the partner of an opening bracket.
func (k Kind) Closer() Kind {
	if k == '(' {
		return ')'
	}
	return k + 2
}

// IsSign reports whether k is + or -.
func (k Kind) IsSign() bool { return k == '+' || k == '-' }

// A Token is a word of any input, in one spelling for all the programs that print it.
type Token struct {
	Kind         Kind
	NewLine      bool // it is the first of its line
	Offset, Next int  // where it starts, and where the rest does
	Text         string
	Literal      Literal
	Err          error
}

// A Scanner finds the tokens of a text.
type Scanner struct {
	Text    string
	Float64 bool // round each decimal to the nearest double

	data      bool   // there is no variable, so letters are free to be parts of numbers
	exponents string // the letters that open an exponent
	latex     bool   // $, & and ~ may be layout
	slots     bool   // # is the variable of Mathematica's pure function
}

// Formula returns a scanner for all of s as an expression.
func (s *Source) Formula() Scanner {
	scanner := Scanner{Text: s.Text, Float64: s.Float64, exponents: "eE", slots: s.IsPureFunction()}
	scanner.latex = strings.ContainsAny(s.Text, `\$`) || strings.Contains(s.Text, "^{") || strings.Contains(s.Text, "&=")
	if strings.Contains(s.Text[:PromptLength(s.Text)], "%o") {
		scanner.exponents += "b"
	}
	return scanner
}

// Data returns a scanner for a piece of s that holds numbers. It also knows the
// exponents of Fortran and Maxima, R's 1L, comments after %, and names such as np.pi.
func (s *Source) Data(piece string) Scanner {
	return Scanner{Text: piece, Float64: s.Float64, data: true, exponents: "eEdDb"}
}

// IsPureFunction reports whether s has the form of Mathematica's "#^2 - 2 &".
func (s *Source) IsPureFunction() bool {
	body, ok := strings.CutSuffix(strings.TrimRight(s.Text, spaces+";)"), "&")
	return ok && strings.Contains(body, "#")
}

// PromptLength measures a leading "%1 =" (PARI), "Out[1]=" (Mathematica),
// "Out[1]:" (IPython) or "(%o1)" (Maxima).
func PromptLength(s string) int {
	rest := strings.TrimLeft(s, spaces)
	for _, form := range [...][2]string{{"%", " ="}, {"Out[", "]="}, {"Out[", "]:"}, {"(%o", ")/R/"}, {"(%o", ")"}} {
		if after, ok := strings.CutPrefix(rest, form[0]); ok && bigint.CountDigits(after) > 0 {
			if after, ok := strings.CutPrefix(after[bigint.CountDigits(after):], form[1]); ok {
				return len(s) - len(after)
			}
		}
	}
	return 0
}

// Scan returns the token at or after offset i.
func (sc *Scanner) Scan(i int) (t Token) {
	t.Offset, t.NewLine = sc.skipBlank(i)
	s, size := sc.Text[t.Offset:], 1
	if s == "" {
		t.Offset, t.Next = i, len(sc.Text)
		return t
	}
	switch c, pair := s[0], s[:min(2, len(s))]; {
	case isDigit(c) || c == '.' && bigint.CountDigits(pair[1:]) > 0:
		t.Kind = Number
		if t.Literal, size, t.Err = sc.scanLiteral(s); t.Err != nil {
			t.Kind = Invalid
		}
	case pair == "**", pair == ".^":
		t.Kind, size = '^', 2
	case pair == ".*", pair == "./":
		t.Kind, size = Kind(s[1]), 2
	case pair == "==":
		t.Kind, size = Equals, 2
	case pair == ":=":
		t.Kind, size = Assign, 2
	case pair == "+/" && strings.HasPrefix(s, "+/-"):
		t.Kind, size = PlusMinus, 3
	case strings.IndexByte("+-*/^()[]{},;:=", c) >= 0:
		t.Kind = Kind(c)
	case c == '#' && sc.slots:
		size += bigint.CountDigits(s[1:])
		t.Kind, t.Text = Name, "#"+cmp.Or(s[1:size], "1")
	case (c == '"' || c == '\'') && (t.Offset == 0 || strings.IndexByte(spaces+"([{,;=", sc.Text[t.Offset-1]) >= 0):
		t.Kind = Invalid
		if n := strings.IndexAny(s[1:], s[:1]+"\n"); n >= 0 && s[1+n] == c {
			t.Kind, t.Text, size = Quoted, s[1:1+n], n+2
		}
	default:
		t.Kind, t.Text, size = scanWord(s)
		for sc.data && t.Kind == Name && strings.HasPrefix(s[size:], ".") && commandWord(s[size:]) != "" {
			_, last, n := scanWord(s[size+1:])
			t.Text, size = last, size+1+n
		}
	}
	if t.Kind == Invalid && t.Err == nil {
		t.Err = unexpected(s[:size])
	}
	t.Next = t.Offset + size
	return t
}

// unexpected is a character that starts no token.
type unexpected string

func (u unexpected) Error() string {
	switch {
	case u == "&":
		return `unexpected "&": give one polynomial, or one a line with --batch`
	case !utf8.ValidString(string(u)):
		return fmt.Sprintf("byte %#x is not UTF-8: save the text as UTF-8", u[0])
	}
	return "unexpected " + Quote(string(u))
}

// skipBlank passes white space, comments, and LaTeX that only affects the look.
// The edge of a formula in LaTeX counts as a line end.
func (sc *Scanner) skipBlank(i int) (next int, newLine bool) {
	for s := sc.Text; i < len(s); {
		size := 1
		switch c := s[i]; {
		case isSpace(c):
			newLine = newLine || c == '\n'
		case c > '&' && c != '\\' && c != '~' && c != '/':
			return i, newLine
		case sc.isComment(i):
			size = lineLength(s[i:])
		case c == '&' && sc.slots && strings.Trim(s[i+1:], spaces+";)") == "":
		case !sc.latex:
			return i, newLine
		case c == '$':
			newLine = true
		case c == '~', c == '&' && isAlignment(s, i, newLine):
		case c == '\\' && layoutLength(s[i:]) > 0:
			size = layoutLength(s[i:])
			newLine = newLine || strings.IndexByte("\\\n[(", s[i+1]) >= 0 || commandWord(s[i:]) == "begin"
		default:
			return i, newLine
		}
		i += size
	}
	return i, newLine
}

func (sc *Scanner) isComment(i int) bool {
	switch s := sc.Text; {
	case sc.data:
		return IsComment(s, i)
	case sc.slots: // only a line of words
		return strings.HasPrefix(s[i:], "# ") && (i == 0 || s[i-1] == '\n') && commandWord(s[i+1:]) != ""
	}
	return sc.Text[i] == '#'
}

// isAlignment reports whether the & at i opens a line of LaTeX or stands at its equals sign.
func isAlignment(s string, i int, newLine bool) bool {
	before, after := strings.TrimRight(s[:i], " "), strings.TrimLeft(s[i+1:], " ")
	return !strings.HasPrefix(after, "&") && (newLine || before == "" || strings.HasSuffix(before, "=") || strings.HasPrefix(after, "="))
}

// IsComment reports whether a comment starts at offset i of a table or a list.
// There is none in 5%, 5!, 1//2, Maxima's %i, PARI's prompt, or a failed cell such as #N/A.
func IsComment(s string, i int) bool {
	apart, rest := i == 0 || isSpace(s[i-1]), s[i+1:]
	switch s[i] {
	case '#':
		name := strings.TrimLeft(rest, "ABCDEFGHIJKLMNOPQRSTUVWXYZ/0")
		failed := len(rest)-len(name) > 2 && strings.IndexAny(name, "!?") == 0 || strings.HasPrefix(rest, "N/A") || strings.HasPrefix(rest, "NV")
		return !failed && (apart || rest == "" || isSpace(rest[0]))
	case '%':
		word := commandWord(s[i:])
		return word != "i" && word != "pi" && PromptLength(s[i:]) == 0 && (apart || strings.IndexByte("[,;]", s[i-1]) >= 0)
	case '/':
		return apart && strings.HasPrefix(rest, "/")
	}
	return apart && s[i] == '!'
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
		if command := s[:strings.IndexByte(s[:min(len(s), 32)], '}')+1]; !strings.Contains(command, "matrix") {
			return len(command)
		}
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

// scanWord reads a name, a superscript, or a sign of Unicode, LaTeX or Maxima.
func scanWord(s string) (k Kind, word string, size int) {
	r, size := utf8.DecodeRuneInString(s)
	if r == '\\' || r == '%' {
		word = commandWord(s)
	}
	switch sign := s[:size+len(word)]; sign {
	case "·", "×", "⋅", "∗", "∙", "•", "\u2062", `\cdot`, `\times`:
		return '*', "", len(sign)
	case "÷", "⁄", "∕", `\div`:
		return '/', "", len(sign)
	case `\frac`, `\dfrac`, `\tfrac`:
		return Fraction, "", len(sign)
	case "√", `\sqrt`:
		return Radical, "", len(sign)
	case "±":
		return PlusMinus, "", len(sign)
	case "π", "𝜋", `\pi`, "%pi":
		return Name, "pi", len(sign)
	case `\exp`, `\log`, `\ln`, `\sin`, `\cos`, `\tan`:
		return Name, sign[1:], len(sign)
	case "ⅇ", "ℯ", "%e":
		return Name, "E", len(sign)
	case "ⅈ", "𝑖", `\imath`, "%i":
		return Name, "i", len(sign)
	}
	switch {
	case r == '\\' && strings.Contains(greek, " "+word+" "):
		return Name, word, 1 + len(word)
	case r == '\\' && len(s) > 1 && isNamedCharacter(s):
		word = commandWord(s[1:])
		return Name, word, len(word) + 3
	case r == '\\':
		return Invalid, "", 1 + len(word)
	case !unicode.IsLetter(r) && r != '_':
		unsigned := strings.TrimPrefix(s, "⁻")
		if rest := strings.TrimLeft(unsigned, superscripts); len(rest) < len(unsigned) {
			return Superscript, strings.Map(lowered, s[:len(s)-len(rest)]), len(s) - len(rest)
		}
		return Invalid, "", size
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
	return Name, s[:size], size
}

const superscripts = "⁰¹²³⁴⁵⁶⁷⁸⁹"

// lowered returns the ASCII form of a superscript digit or minus sign.
func lowered(r rune) rune { return rune("-0123456789"[1+slices.Index([]rune(superscripts), r)]) }
