package expr

import (
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/weyl/weyl/internal/format/text"
)

// The grammar, with the spellings of other programs left out:
//
//	program   = { statement ";" } ( sum [ "=" sum ] | name "=" sum ) .
//	statement = name "=" sum | "repeat" power "{" { statement ";" } "}" .
//	sum       = product { ( "+" | "-" ) product } .
//	product   = signed { ( "*" | "/" ) signed | power } .
//	signed    = { "+" | "-" } power .
//	power     = primary [ "^" signed ] .
//	primary   = number | name | name "(" sum { "," sum } ")" | "(" sum ")" .
//
// A line end stands for ";" where both sides of it are complete.

type parser struct {
	text.Cursor
	src  *text.Source
	code Code

	brackets int
	digits   float64 // of all literals, with their exponents written out
	names    map[string]binding
	variable text.Token // its first use
	unnamed  bool       // a shorthand used the variable without naming it
	suffixes []int      // instructions for the j of Python's 2j
	uses     int        // of the variable and of names so far
	varying  int        // those uses whose value depends on the variable
	euler    bool       // e and E are Euler's number
	firstE   text.Token // the first use of either name
	joined   bool       // a line that opens with a minus sign has been remarked on
}

type binding struct {
	slot     int
	function bool // it was defined as p(x)
	varies   bool // its value depends on the variable
	used     bool
	offset   int
}

// Compile translates a program, in which the given names have values, in the first slots.
// Errors are of type *text.Error, and notes go to src.
//
// The names e and E are Euler's number if there is another variable.
func Compile(src *text.Source, given ...string) (Code, error) {
	notes := len(src.Notes)
	plain := parser{src: src}
	code, err := plain.compile(given)
	if err == nil || plain.firstE.Text == "" {
		return code, err
	}
	src.Notes = src.Notes[:notes]
	p := parser{src: src, euler: true}
	code, second := p.compile(given)
	if p.variable.Text == "" && !p.unnamed && p.uses == 0 && (second != nil || plain.variable.Text != "") {
		return Code{}, err
	}
	if p.firstE.Text == "e" {
		src.Notef(p.firstE.Offset, "e is taken for Euler's number, 2.718…")
	}
	return code, second
}

func (p *parser) compile(given []string) (Code, error) {
	src := p.src
	p.Cursor, p.names = text.Cursor{Scanner: src.Formula()}, map[string]binding{}
	for slot, name := range given {
		p.names[name] = binding{slot: slot, used: true}
	}
	numbers, powers := countNumbers(src.Text)
	p.code.Numbers = make([]text.Literal, 0, numbers+1)
	p.code.Instructions = make([]Instruction, 0, 2*numbers+3*powers+8)
	p.Token.Next = text.PromptLength(src.Text)
	p.Advance()
	p.program()
	if slot := max(strings.Index(p.Text, "#1"), strings.Index(p.Text, "#^")); slot >= 0 && p.uses == 0 {
		p.Fail(slot, "# starts a comment, unless the expression ends with the & of a pure function")
	}
	if v := p.variable; p.uses == 1 && isHexadecimal(p.Text[:v.Offset], v.Text) {
		p.Fail(v.Offset-1, "this may be a hexadecimal number or a product with 0: add p0 after it, or * after the 0")
	}
	if p.Err != nil {
		return Code{}, src.Errorf(p.At, "%w", p.Err)
	}
	p.resolveSuffixes()
	for _, name := range slices.SortedFunc(maps.Keys(p.names), func(a, b string) int { return p.names[a].slot - p.names[b].slot }) {
		if b := p.names[name]; !b.used {
			src.Notef(b.offset, "%s is never used: only the last statement is the polynomial (--batch reads one a line)", text.Quote(name))
		}
	}
	p.code.Names = len(p.names)
	return p.code, nil
}

// isHexadecimal reports whether a name and the text before it end in the like of 0x1f.
func isHexadecimal(before, name string) bool {
	digits, ok := strings.CutPrefix(strings.ToLower(name), "x")
	return ok && digits != "" && strings.Trim(digits, "0123456789abcdef") == "" && before[len(strings.TrimRight(before, "0123456789.")):] == "0"
}

// resolveSuffixes makes the j of 2j the imaginary unit, unless it is the variable.
func (p *parser) resolveSuffixes() {
	if (p.variable.Text != "" || p.unnamed) && p.variable.Text != "j" {
		for _, at := range p.suffixes {
			p.code.Instructions[at].Op = Imaginary
		}
	}
}

// countNumbers is a guess at the literals and the exponents, to size the code once.
func countNumbers(s string) (numbers, powers int) {
	for i := range len(s) {
		switch {
		case !isDigit(s[i]) || i > 0 && (isDigit(s[i-1]) || s[i-1] == '.'):
		case strings.HasSuffix(s[:i], "^"), strings.HasSuffix(s[:i], "**"):
			powers++
		default:
			numbers++
		}
	}
	return numbers, powers
}

func isDigit(c byte) bool { return '0' <= c && c <= '9' }

func (p *parser) unexpected(want string) {
	switch t := p.Token; {
	case t.Kind == text.End:
		p.Fail(t.Offset, "the expression ends where %s should be", want)
	case t.Kind == ',' && t.Offset == p.Last && t.Next < len(p.Text) && isDigit(p.Text[t.Next]):
		p.Fail(t.Offset, "a comma inside a number: write a decimal point, and no thousands separators")
	default:
		p.Fail(t.Offset, "%s stands where %s should be", text.Quote(p.Text[t.Offset:t.Next]), want)
	}
}

func (p *parser) expect(k text.Kind) {
	if !p.Accept(k) {
		p.unexpected(text.Quote(string(rune(k))))
	}
}

func (p *parser) emit(op Op, arg, offset int) {
	p.code.Instructions = append(p.code.Instructions, Instruction{op, int32(arg), int32(offset)})
}

func (p *parser) emitNumber(l text.Literal, offset int) {
	p.digits += float64(len(l.Whole) + len(l.Fraction) + int(max(l.Exp, -l.Exp)))
	if p.digits*math.Log2(10) > float64(text.MaxTotalBits) {
		p.Fail(offset, "%w", text.ErrTotalSize)
	}
	p.emit(Number, len(p.code.Numbers), offset)
	p.code.Numbers = append(p.code.Numbers, l)
}

// emitPower takes a short exponent into the instruction, which halves the numbers of a long polynomial.
func (p *parser) emitPower(offset int) {
	if last := len(p.code.Instructions) - 1; p.Err == nil && p.code.Instructions[last].Op == Number {
		at := p.code.Instructions[last].Arg
		if l := p.code.Numbers[at]; l == (text.Literal{Whole: l.Whole}) && len(l.Whole) < 10 {
			n, _ := strconv.Atoi(l.Whole)
			p.code.Instructions, p.code.Numbers = p.code.Instructions[:last], p.code.Numbers[:at]
			p.emit(Raise, n, offset)
			return
		}
	}
	p.emit(Pow, 0, offset)
}

func (p *parser) program() {
	for p.skipSeparators(); p.Token.Kind != text.End; {
		switch t, assigns := p.target(); {
		case p.Token.Kind == text.Name && p.Token.Text == "repeat":
			p.repeat()
			p.endStatement()
		case !assigns || p.isEquation(t):
			p.equation()
			if p.endStatement(); p.Token.Kind != text.End {
				p.Fail(p.Token.Offset, "a second polynomial starts here (--batch reads one a line)")
			}
			return
		default:
			varies := p.rightSide(t, p.equation)
			if p.endStatement(); p.Token.Kind != text.End {
				p.store(t, varies)
				continue
			}
			// An assignment that ends the program, as "p = x^2 - 1" does, gives the result.
			if _, bound := p.names[t.name.Text]; bound {
				p.Fail(t.sign.Offset, "this may be an assignment or an equation: end with %q, or write ==", "; "+t.name.Text)
			}
			return
		}
	}
	p.unexpected("a polynomial")
}

func (p *parser) skipSeparators() {
	for p.Accept(';') {
	}
}

func (p *parser) endStatement() {
	if k := p.Token.Kind; k != ';' && k != text.End && !p.Token.NewLine && (p.Last == 0 || p.Text[p.Last-1] != '}') {
		p.unexpected("an operator")
	}
	p.skipSeparators()
}

// A target is the left side of an assignment: "p =", "p :=", "p(x) =" or Maxima's "p:".
type target struct {
	name, sign text.Token
	function   bool
}

func (p *parser) target() (target, bool) {
	t := target{name: p.Token}
	if t.name.Kind != text.Name || isReserved(t.name.Text) {
		return t, false
	}
	t.sign = p.Scan(t.name.Next)
	if t.sign.Kind == '(' || t.sign.Kind == '[' {
		argument := p.Scan(t.sign.Next)
		closing := p.Scan(argument.Next)
		if argument.Kind != text.Name || argument.Text == t.name.Text || isReserved(argument.Text) || closing.Kind != t.sign.Kind.Closer() {
			return t, false
		}
		t.function, t.sign = true, p.Scan(closing.Next)
	}
	if t.sign.Kind == ':' {
		if next := p.Scan(t.sign.Next); next.Kind != text.End && !next.NewLine {
			t.sign.Kind = text.Assign
		}
	}
	return t, t.sign.Kind == '=' || t.sign.Kind == text.Assign
}

// isEquation reports whether "x = ..." is an equation in x: x has no value, and
// either it occurs on the right or the program ends with no other variable.
func (p *parser) isEquation(t target) bool {
	if _, bound := p.names[t.name.Text]; bound || t.function || t.sign.Kind == text.Assign {
		return false
	}
	if p.variable.Text != "" {
		return p.variable.Text == t.name.Text
	}
	previous, other := t.sign, false
	for next := p.Scan(previous.Next); next.Kind != text.End; previous, next = next, p.Scan(next.Next) {
		switch {
		case next.Kind == text.Invalid:
			return false
		case next.Kind == ';' || next.Kind == ':' || next.NewLine && endsOperand(previous.Kind) && startsOperand(next.Kind):
			return !other && strings.Trim(p.Text[next.Offset:], ";: \t\n") == ""
		case IsRoot(next, p.Scan(next.Next)): // its variable is its own
			next = SkipGroup(p.Scanner, p.Scan(next.Next))
		case next.Kind == text.Name && next.Text == t.name.Text:
			return true
		case next.Kind == text.Name:
			other = other || !isConstant(next.Text) && !IsElementary(next, p.Scan(next.Next))
		}
	}
	return !other
}

// rightSide reads what is assigned to t, and reports whether it depends on the variable.
func (p *parser) rightSide(t target, read func()) (varies bool) {
	varying := p.varying
	p.Token = t.sign
	p.Advance()
	read()
	return p.varying > varying
}

func (p *parser) store(t target, varies bool) {
	if t.name.Text == p.variable.Text {
		p.Fail(t.name.Offset, "%s is used before it has a value", text.Quote(t.name.Text))
	}
	b, bound := p.names[t.name.Text]
	if !bound {
		b.slot = len(p.names)
	}
	b.function, b.varies, b.offset = t.function, varies, t.name.Offset
	p.names[t.name.Text] = b
	p.emit(Store, b.slot, t.name.Offset)
}

func (p *parser) repeat() {
	p.Enter()
	offset := p.Token.Offset
	p.Advance()
	p.power()
	at := len(p.code.Instructions)
	p.emit(Repeat, 0, offset)
	brace := p.Token.Offset
	p.expect('{')
	for p.skipSeparators(); p.Err == nil && !p.Accept('}'); {
		switch t, ok := p.target(); {
		case p.Token.Kind == text.End:
			p.Fail(brace, "this bracket is never closed")
		case p.Token.Text == "repeat":
			p.repeat()
		case ok:
			p.store(t, p.rightSide(t, p.sum))
		default:
			p.unexpected("an assignment")
		}
		if p.Token.Kind != '}' {
			p.endStatement()
		}
	}
	p.code.Instructions[at].Arg = int32(len(p.code.Instructions) - at - 1)
	p.Depth--
}

func (p *parser) equation() {
	p.sum()
	if offset := p.Token.Offset; p.Accept('=') || p.Accept(text.Equals) {
		p.sum()
		p.emit(Sub, 0, offset)
	}
}

func (p *parser) sum() {
	p.product()
	for t := p.Token; t.Kind.IsSign(); t = p.Token {
		if t.NewLine && t.Kind == '-' && p.brackets == 0 && !p.joined {
			p.joined = true
			p.src.Notef(t.Offset, "this line is taken to continue the one before (--batch reads one polynomial a line)")
		}
		p.Advance()
		p.product()
		if t.Kind == '+' {
			p.emit(Add, 0, t.Offset)
		} else {
			p.emit(Sub, 0, t.Offset)
		}
	}
}

func (p *parser) product() {
	p.signed()
	for divided, byVariable := false, false; ; {
		switch t := p.Token; {
		case p.Accept('*'):
			p.signed()
			p.emit(Mul, 0, t.Offset)
			divided = false
		case p.Accept('/'):
			varying := p.varying
			p.signed()
			p.emit(Quo, 0, t.Offset)
			divided, byVariable = true, p.varying > varying
		case !startsOperand(t.Kind) || t.NewLine && p.brackets == 0:
			return
		case t.Kind == text.Number && strings.IndexByte(")}", p.Text[p.Last-1]) < 0:
			p.Fail(t.Offset, "an operator is missing before %s", text.Quote(p.Text[t.Offset:t.Next]))
		default:
			uses := p.uses
			afterDigit := isDigit(p.Text[p.Last-1]) && !slices.Contains([]Op{Pow, Raise}, p.code.Instructions[len(p.code.Instructions)-1].Op)
			p.power()
			if afterDigit && t.Kind == text.Fraction && p.uses == uses {
				p.Fail(t.Offset, "this may be a mixed number or a product: add + or \\cdot")
			}
			if divided && (byVariable || p.uses == uses) {
				p.Fail(t.Offset, "this factor may belong above or below the division: add * or parentheses")
			}
			p.emit(Mul, 0, t.Offset)
			divided = false
		}
	}
}

func startsOperand(k text.Kind) bool {
	return k == text.Number || k == text.Name || k == text.Radical || k == text.Fraction || k.Opens()
}

func endsOperand(k text.Kind) bool {
	return k == text.Number || k == text.Name || k == text.Superscript || k.Closes()
}

func (p *parser) signed() {
	offset, negative := p.Token.Offset, false
	for ; p.Token.Kind.IsSign(); p.Advance() {
		negative = negative != (p.Token.Kind == '-')
	}
	p.power()
	if negative {
		p.emit(Neg, 0, offset)
	}
}

func (p *parser) power() {
	p.Enter()
	p.primary()
	switch t := p.Token; {
	case p.Accept('^'):
		p.signed()
		p.emitPower(t.Offset)
	case p.Accept(text.Superscript):
		digits, negative := strings.CutPrefix(t.Text, "-")
		p.emitNumber(text.Literal{Whole: digits}, t.Offset)
		if negative {
			p.emit(Neg, 0, t.Offset)
		}
		p.emitPower(t.Offset)
	}
	p.Depth--
}
