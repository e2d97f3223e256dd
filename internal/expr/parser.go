package expr

import (
	"math"
	"strings"

	"github.com/weyl/weyl/internal/text"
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

// A parser keeps its first error, and from then on reads the end of the input.
type parser struct {
	src   *text.Source
	token token // the next one
	last  int   // where the previous token ended
	err   error
	code  Code

	nesting, brackets int
	digits            float64 // of all literals, with their exponents written out
	names             map[string]binding
	variable          token // its first use
	unnamed           bool  // a shorthand used the variable without naming it
	suffixes          []int // instructions for the j of Python's 2j
	uses              int   // of the variable so far
}

type binding struct {
	slot     int
	function bool // it was defined as p(x)
}

// Compile translates a program. Errors are of type *text.Error.
func Compile(src *text.Source) (Code, error) {
	p := parser{src: src}
	numbers := countNumbers(src.Text)
	p.code.Numbers = make([]text.Literal, 0, numbers)
	p.code.Instructions = make([]Instruction, 0, 3*numbers+8)
	p.last = promptLength(src.Text)
	p.token.next = p.last
	p.advance()
	p.program()
	if (p.variable.text != "" || p.unnamed) && p.variable.text != "j" {
		for _, at := range p.suffixes {
			p.code.Instructions[at].Op = Imaginary
		}
	}
	p.code.Names = len(p.names)
	return p.code, p.err
}

// countNumbers is a guess, to size the code once.
func countNumbers(s string) (n int) {
	for i := range len(s) {
		if isDigit(s[i]) && (i == 0 || !isDigit(s[i-1]) && s[i-1] != '.') {
			n++
		}
	}
	return n
}

// promptLength measures a leading "%1 =" (PARI), "Out[1]=" (Mathematica),
// "Out[1]:" (IPython) or "(%o1)" (Maxima).
func promptLength(s string) int {
	rest := strings.TrimLeft(s, " \t\n")
	for _, form := range [...][2]string{{"%", " ="}, {"Out[", "]="}, {"Out[", "]:"}, {"(%o", ")"}} {
		if after, ok := strings.CutPrefix(rest, form[0]); ok {
			if after, ok := strings.CutPrefix(strings.TrimLeft(after, "0123456789"), form[1]); ok {
				return len(s) - len(after)
			}
		}
	}
	return 0
}

func (p *parser) advance() {
	if p.err != nil {
		return
	}
	p.last = p.token.next
	if p.token = scan(p.src, p.last); p.token.kind == invalid {
		p.err, p.token = p.token.err, token{}
	}
}

func (p *parser) accept(k kind) bool {
	if p.token.kind != k {
		return false
	}
	p.advance()
	return true
}

func (p *parser) fail(offset int, format string, args ...any) {
	if p.err == nil {
		p.err, p.token = p.src.Errorf(offset, format, args...), token{}
	}
}

func (p *parser) unexpected(want string) {
	switch t := p.token; {
	case t.kind == end:
		p.fail(t.offset, "the expression ends where %s should be", want)
	case t.kind == ',' && t.offset == p.last && t.next < len(p.src.Text) && isDigit(p.src.Text[t.next]):
		p.fail(t.offset, "a comma inside a number: write a decimal point, and no thousands separators")
	default:
		p.fail(t.offset, "%s stands where %s should be", text.Quote(p.src.Text[t.offset:t.next]), want)
	}
}

func (p *parser) emit(op Op, arg, offset int) {
	p.code.Instructions = append(p.code.Instructions, Instruction{op, int32(arg), int32(offset)})
}

func (p *parser) emitNumber(l text.Literal, offset int) {
	p.digits += float64(l.Len + max(l.Exp, -l.Exp))
	if p.digits*math.Log2(10) > float64(text.MaxTotalBits) {
		p.fail(offset, "%w", text.ErrTotalSize)
	}
	p.emit(Number, len(p.code.Numbers), offset)
	p.code.Numbers = append(p.code.Numbers, l)
}

// enter guards each recursion; its caller decrements p.nesting.
func (p *parser) enter() {
	if p.nesting++; p.nesting > MaxNesting {
		p.fail(p.token.offset, "the nesting is deeper than the limit of %d", MaxNesting)
	}
}

func (p *parser) program() {
	for p.skipSeparators(); ; {
		start := p.token
		if start.kind == end {
			p.unexpected("a polynomial")
			return
		}
		if start.kind == name && start.text == "repeat" {
			p.repeat()
			p.endStatement()
			continue
		}
		if target, ok := p.target(); ok && !p.isEquation(target) {
			if p.topAssignment(target) {
				return
			}
			continue
		}
		p.equation()
		if p.endStatement(); p.token.kind != end {
			p.fail(p.token.offset, "a second polynomial starts here (--batch reads one a line)")
		}
		return
	}
}

func (p *parser) skipSeparators() {
	for p.token.kind == ';' {
		p.advance()
	}
}

func (p *parser) endStatement() {
	if k := p.token.kind; k != ';' && k != end && !p.token.newLine && (p.last == 0 || p.src.Text[p.last-1] != '}') {
		p.unexpected("an operator")
	}
	p.skipSeparators()
}

// A target is the left side of an assignment: "p =", "p :=" or "p(x) =".
type target struct {
	name, sign token
	function   bool
}

func (p *parser) target() (target, bool) {
	t := target{name: p.token}
	if t.name.kind != name || isReserved(t.name.text) {
		return t, false
	}
	t.sign = scan(p.src, t.name.next)
	if t.sign.kind == '(' || t.sign.kind == '[' {
		argument := scan(p.src, t.sign.next)
		closing := scan(p.src, argument.next)
		if argument.kind != name || argument.text == t.name.text || isReserved(argument.text) || closing.kind != closer(t.sign.kind) {
			return t, false
		}
		t.function, t.sign = true, scan(p.src, closing.next)
	}
	return t, t.sign.kind == '=' || t.sign.kind == assign
}

// isEquation reports whether "x = ..." is an equation in x: x has no value, and
// either it occurs on the right or the program ends with no other variable.
func (p *parser) isEquation(t target) bool {
	if _, bound := p.names[t.name.text]; bound || t.function || t.sign.kind == assign {
		return false
	}
	if p.variable.text != "" {
		return p.variable.text == t.name.text
	}
	previous, other := t.sign, false
	for next := scan(p.src, previous.next); next.kind != end; previous, next = next, scan(p.src, next.next) {
		switch {
		case next.kind == invalid:
			return false
		case next.kind == ';' || next.newLine && endsOperand(previous.kind) && startsOperand(next.kind):
			return !other && strings.Trim(p.src.Text[next.offset:], ";: \t\n") == ""
		case next.kind == name && next.text == t.name.text:
			return true
		case next.kind == name:
			other = other || !isConstant(next.text)
		}
	}
	return !other
}

// topAssignment reads an assignment outside any loop. If it ends the program,
// as "p = x^2 - 1" does, its value is the result.
func (p *parser) topAssignment(t target) (last bool) {
	_, bound := p.names[t.name.text]
	p.token = t.sign
	p.advance()
	p.sum()
	p.rightSide()
	if p.endStatement(); p.token.kind != end {
		p.store(t)
		return false
	}
	if bound {
		p.fail(t.sign.offset, "this may be an assignment or an equation: end with %q, or write ==", "; "+t.name.text)
	}
	return true
}

func (p *parser) store(t target) {
	if t.name.text == p.variable.text {
		p.fail(t.name.offset, "%s is used before it has a value", text.Quote(t.name.text))
	}
	b, bound := p.names[t.name.text]
	if !bound {
		b.slot = len(p.names)
	}
	if p.names == nil {
		p.names = map[string]binding{}
	}
	b.function = t.function
	p.names[t.name.text] = b
	p.emit(Store, b.slot, t.name.offset)
}

func (p *parser) repeat() {
	p.enter()
	offset := p.token.offset
	p.advance()
	p.power()
	at := len(p.code.Instructions)
	p.emit(Repeat, 0, offset)
	brace := p.token.offset
	if !p.accept('{') {
		p.unexpected(`"{"`)
	}
	for p.skipSeparators(); p.err == nil && !p.accept('}'); {
		switch t, ok := p.target(); {
		case p.token.kind == end:
			p.fail(brace, "this bracket is never closed")
		case p.token.text == "repeat":
			p.repeat()
		case ok:
			p.token = t.sign
			p.advance()
			p.sum()
			p.store(t)
		default:
			p.unexpected("an assignment")
		}
		if p.token.kind != '}' {
			p.endStatement()
		}
	}
	p.code.Instructions[at].Arg = int32(len(p.code.Instructions) - at - 1)
	p.nesting--
}

func (p *parser) equation() {
	p.sum()
	p.rightSide()
}

func (p *parser) rightSide() {
	if offset := p.token.offset; p.accept('=') || p.accept(equals) {
		p.sum()
		p.emit(Sub, 0, offset)
	}
}

func (p *parser) sum() {
	p.product()
	for t := p.token; t.kind == '+' || t.kind == '-'; t = p.token {
		p.advance()
		p.product()
		if t.kind == '+' {
			p.emit(Add, 0, t.offset)
		} else {
			p.emit(Sub, 0, t.offset)
		}
	}
}

func (p *parser) product() {
	p.signed()
	for divided := false; ; {
		switch t := p.token; {
		case t.kind == '*':
			p.advance()
			p.signed()
			p.emit(Mul, 0, t.offset)
			divided = false
		case t.kind == '/':
			p.advance()
			p.signed()
			p.emit(Quo, 0, t.offset)
			divided = true
		case !startsOperand(t.kind) || t.newLine && p.brackets == 0:
			return
		case t.kind == number && strings.IndexByte(")}", p.src.Text[p.last-1]) < 0:
			p.fail(t.offset, "an operator is missing before %s", text.Quote(p.src.Text[t.offset:t.next]))
		default:
			uses := p.uses
			afterDigit := isDigit(p.src.Text[p.last-1]) && p.code.Instructions[len(p.code.Instructions)-1].Op != Pow
			p.power()
			if afterDigit && t.kind == fraction && p.uses == uses {
				p.fail(t.offset, "this may be a mixed number or a product: add + or \\cdot")
			}
			if divided && p.uses == uses {
				p.fail(t.offset, "this factor may belong above or below the division: add * or parentheses")
			}
			p.emit(Mul, 0, t.offset)
			divided = false
		}
	}
}

func startsOperand(k kind) bool {
	return k == number || k == name || k == radical || k == fraction || k == '(' || k == '[' || k == '{'
}

func endsOperand(k kind) bool {
	return k == number || k == name || k == superscript || k == ')' || k == ']' || k == '}'
}

func (p *parser) signed() {
	offset, negative := p.token.offset, false
	for ; p.token.kind == '+' || p.token.kind == '-'; p.advance() {
		negative = negative != (p.token.kind == '-')
	}
	p.power()
	if negative {
		p.emit(Neg, 0, offset)
	}
}

func (p *parser) power() {
	p.enter()
	p.primary()
	switch t := p.token; t.kind {
	case '^':
		p.advance()
		p.signed()
		p.emit(Pow, 0, t.offset)
	case superscript:
		p.advance()
		digits, negative := strings.CutPrefix(t.text, "-")
		p.emitNumber(text.Literal{Whole: digits, Len: len(digits)}, t.offset)
		if negative {
			p.emit(Neg, 0, t.offset)
		}
		p.emit(Pow, 0, t.offset)
	}
	p.nesting--
}
