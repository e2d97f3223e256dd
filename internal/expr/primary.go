package expr

import (
	"strings"
	"unicode/utf8"

	"github.com/weyl/weyl/internal/text"
)

func (p *parser) primary() {
	switch t := p.token; t.kind {
	case number:
		p.advance()
		p.emitNumber(t.literal, t.offset)
	case name:
		p.name()
	case '(', '[', '{':
		p.open()
		p.sum()
		p.close(t)
	case radical:
		if p.advance(); p.token.kind == '[' {
			p.fail(t.offset, "only square roots are known")
		}
		p.enter()
		p.primary()
		p.nesting--
		p.emit(Sqrt, 0, t.offset)
	case fraction:
		p.advance()
		p.latexArgument()
		p.latexArgument()
		p.emit(Quo, 0, t.offset)
	default:
		p.unexpected("a number, a name or a parenthesis")
	}
}

// latexArgument reads a group or, as in \frac12, a single digit.
func (p *parser) latexArgument() {
	if t := p.token; t.kind == number && t.literal.Whole != "" {
		p.emitNumber(text.Literal{Whole: t.literal.Whole[:1], Len: 1}, t.offset)
		p.token.next = t.offset + 1
		p.advance()
		return
	}
	p.enter()
	p.primary()
	p.nesting--
}

func (p *parser) open() {
	p.brackets++
	p.advance()
}

func (p *parser) close(opening token) {
	p.brackets--
	switch {
	case p.token.kind == end:
		p.fail(opening.offset, "this bracket is never closed")
	case !p.accept(closer(opening.kind)):
		p.unexpected(text.Quote(string(rune(closer(opening.kind)))))
	}
}

func closer(opening kind) kind {
	if opening == '(' {
		return ')'
	}
	return opening + 2 // ] and }
}

func (p *parser) name() {
	t := p.token
	suffix := t.offset == p.last && t.offset > 0 && strings.IndexByte("0123456789.", p.src.Text[t.offset-1]) >= 0
	p.advance()
	called := (p.token.kind == '(' || p.token.kind == '[') && !p.token.newLine
	if b, bound := p.names[t.text]; bound {
		if called {
			p.skipArgument(t, b)
		}
		p.uses++
		p.emit(Load, b.slot, t.offset)
		return
	}
	switch {
	case t.text == p.variable.text:
		p.useVariable(t)
	case t.text == "i" || t.text == "I" || t.text == "im" && suffix:
		p.emit(Imaginary, 0, t.offset)
	case t.text == "j" && suffix:
		p.suffixes = append(p.suffixes, len(p.code.Instructions))
		p.emit(Variable, 0, t.offset)
	case strings.EqualFold(t.text, "pi"):
		p.emit(Pi, 0, t.offset)
	case called && utf8.RuneCountInString(t.text) > 1 && isFunction(t.text):
		p.call(t)
	case called && len(t.text) > 2 && p.token.offset == t.next:
		p.fail(t.offset, "unknown function %s", text.Quote(t.text))
	case isNonNumber(t.text):
		p.fail(t.offset, "%s cannot be the variable", text.Quote(t.text))
	default:
		p.useVariable(t)
	}
}

// skipArgument passes the "(x)" of p(x).
func (p *parser) skipArgument(t token, b binding) {
	opening := p.token
	if !b.function && opening.offset > t.next {
		return // p (x + 1) is a product
	}
	p.open()
	if !b.function || p.token.text != p.variable.text || scan(p.src, p.token.next).kind != closer(opening.kind) {
		p.fail(opening.offset, "%s takes no argument: for a product write *", text.Quote(t.text))
	}
	p.advance()
	p.close(opening)
}

func (p *parser) useVariable(t token) {
	switch first := p.variable.text; {
	case first == "":
		p.variable = t
	case first != t.text:
		hint := ""
		if strings.HasPrefix(first, t.text) || strings.HasPrefix(t.text, first) || first[0] == t.text[0] {
			hint = " (powers need ^, and products of names need *)"
		}
		p.fail(t.offset, "%s is a second variable, after %s%s", text.Quote(t.text), text.Quote(first), hint)
	}
	p.uses++
	p.emit(Variable, 0, t.offset)
}

// call reads the bracketed arguments of a known function.
func (p *parser) call(function token) {
	opening := p.token
	p.open()
	p.sum()
	switch word := strings.ToLower(function.text); word {
	case "sqrt":
		p.emit(Sqrt, 0, function.offset)
	case "expand":
	case "eq":
		p.secondArgument()
		p.emit(Sub, 0, function.offset)
	case "rational":
		p.secondArgument()
		p.emit(Quo, 0, function.offset)
	case "poly":
		p.skipPolyOptions()
	default:
		if p.accept(',') {
			p.sum()
		} else {
			p.uses, p.unnamed = p.uses+1, true
			p.emit(Variable, 0, function.offset)
		}
		family, _ := familyOf(word)
		p.emit(Family, family, function.offset)
	}
	p.close(opening)
}

func (p *parser) secondArgument() {
	if !p.accept(',') {
		p.unexpected(`","`)
	}
	p.sum()
}

// skipPolyOptions passes the ", x, domain='ZZ'" of SymPy's Poly.
func (p *parser) skipPolyOptions() {
	for p.accept(',') {
		switch t := p.token; {
		case t.text == "domain":
			domain, _, _ := strings.Cut(strings.TrimPrefix(p.src.Text[t.next:], "='"), "'")
			if !strings.HasPrefix(p.src.Text[t.next:], "='"+domain+"'") || strings.Contains(domain, "F(") {
				p.fail(t.offset, "only polynomials over subfields of the complex numbers are read")
				return
			}
			p.token.next += len("=''") + len(domain)
		case t.kind != name || t.text != p.variable.text && p.variable.text != "":
			p.unexpected("the variable")
		}
		p.advance()
	}
}

func familyOf(word string) (family int, ok bool) {
	switch word {
	case "mandelbrot":
		return Mandelbrot, true
	case "chebyshev", "chebyshevt":
		return Chebyshev, true
	case "chebyshevu":
		return ChebyshevU, true
	case "legendre", "legendrep":
		return Legendre, true
	case "hermite", "hermiteh":
		return Hermite, true
	case "laguerre", "laguerrel":
		return Laguerre, true
	case "wilkinson":
		return Wilkinson, true
	}
	return 0, false
}

func isFunction(word string) bool {
	word = strings.ToLower(word)
	_, family := familyOf(word)
	return family || word == "sqrt" || word == "expand" || word == "eq" || word == "rational" || word == "poly"
}

// isConstant reports whether a name can stand in an expression with no variable.
func isConstant(word string) bool {
	return word == "i" || word == "I" || strings.EqualFold(word, "pi") || strings.EqualFold(word, "sqrt")
}

func isReserved(word string) bool {
	_, family := familyOf(strings.ToLower(word))
	return isConstant(word) || family || word == "repeat"
}

// isNonNumber reports whether a name would be misread as the variable.
func isNonNumber(word string) bool {
	switch strings.ToLower(word) {
	case "nan", "inf", "infinity", "oo", "zoo":
		return true
	}
	return isReserved(word)
}
