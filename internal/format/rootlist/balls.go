package rootlist

import (
	"math/big"
	"slices"
	"strings"

	"github.com/weyl/weyl/internal/format/text"
	"github.com/weyl/weyl/internal/format/tree"
	"github.com/weyl/weyl/internal/prove/region"
	"github.com/weyl/weyl/mp"
)

// hasBalls reports whether a number of src has a radius, or Sage's question mark.
func hasBalls(src *text.Source) bool {
	if !strings.ContainsAny(src.Text, "/±?") {
		return false
	}
	scanner := src.Data(src.Text)
	for t := scanner.Scan(0); t.Kind != text.End; t = scanner.Scan(t.Next) {
		if t.Kind == text.PlusMinus || t.Kind == text.Number && strings.HasPrefix(src.Text[t.Next:], "?") {
			return true
		}
	}
	return false
}

// progress is how the lines of FLINT's progress open.
var progress = []string{"searching for ", "prec=", "done!", "cpu/wall", "computing "}

// readBalls reads FLINT's "[1.5 +/- 1e-9] + [2 +/- 1e-9]*I" and Sage's "1.414?", which are
// boxes, and "1.5 + 2i +/- 1e-9", which is a disc. They may stand in a list, and in pairs
// with their multiplicities. A number without a radius is exact.
//
// FLINT's programs print their progress between the roots, and each multiplicity above its roots.
func (r *reader) readBalls() {
	whole, start, count := text.Field{Text: r.Text}, 0, 0
	for line := range r.Lines() {
		line = line.Trim()
		_, multiplicity, isHeading := strings.Cut(line.Text, "roots with multiplicity ")
		if !isHeading && (line.Text == "" || !isWords(line.Text) || text.IsComment(line.Text, 0) ||
			text.PromptLength(line.Text) > 0 || tree.IsNumber(line.Text) || hasBalls(&text.Source{Text: line.Text})) {
			continue
		}
		r.readBallList(whole.Slice(start, line.Offset), count)
		start = line.Offset + len(line.Text)
		switch {
		case isHeading:
			count = r.count(line.From(len(line.Text) - len(multiplicity)))
		case slices.ContainsFunc(progress, func(s string) bool { return strings.HasPrefix(line.Text, s) }):
		case len(r.Entries) > 0:
			r.notBall(line)
		default:
			r.skip(line)
		}
	}
	r.readBallList(whole.From(start), count)
}

func (r *reader) readBallList(body text.Field, count int) {
	todo, err := tree.Sequence(r.Source, body.From(text.PromptLength(body.Text)))
	if r.err == nil {
		r.err = err
	}
	var last tree.Node
	for slices.Reverse(todo); len(todo) > 0 && r.err == nil; {
		n := todo[len(todo)-1]
		todo = todo[:len(todo)-1]
		items := n.Items()
		switch kind := n.Kind(); {
		case kind == '(' && len(items) == 2 && strings.Contains(items[1].Text, "+/-"): // acb_print
			re, reRadius := r.binaryBall(items[0].Field)
			im, imRadius := r.binaryBall(items[1].Field)
			r.addBall(n.Offset, mp.Gaussian{Re: re, Im: im}, mp.Gaussian{Re: reRadius, Im: imRadius}).Count = count
		case kind == '(' && len(items) == 2:
			r.readBall(items[0].Field).Count = r.count(items[1].Field)
		case kind == tree.Row, kind == tree.Line, kind == tree.Keyword, kind == '[' && !r.isRealBall(n.Field):
			todo = append(todo, items...)
			slices.Reverse(todo[len(todo)-len(items):])
			continue
		default:
			r.readBall(n.Field).Count = count
		}
		if last.Text != "" && !strings.ContainsAny(r.Text[last.Offset+len(last.Text):n.Offset], "\n,;") {
			r.fail(last.Offset, "a comma or a line end is missing after this entry")
		}
		last = n
	}
}

// binaryBall reads "(3 * 2^-1) +/- (1 * 2^-30)".
func (r *reader) binaryBall(f text.Field) (mid, radius *big.Rat) {
	before, after, _ := strings.Cut(f.Text, "+/-")
	inside := func(f text.Field) *big.Rat {
		if f = f.Trim(); !strings.HasPrefix(f.Text, "(") || !strings.HasSuffix(f.Text, ")") {
			r.notBall(f)
			return new(big.Rat)
		}
		return r.real(f.Slice(1, len(f.Text)-1))
	}
	mid, radius = inside(f.Slice(0, len(before))), inside(f.From(len(f.Text)-len(after)))
	if radius.Sign() < 0 {
		r.notBall(f)
	}
	return mid, radius
}

// addBall appends the box with a radius for each part.
func (r *reader) addBall(offset int, mid, radii mp.Gaussian) *Entry {
	left, bottom := mid.Sub(radii).Parts()
	right, top := mid.Add(radii).Parts()
	return r.add(offset, mid, region.New(region.Box, mp.Gaussian{Re: left}, mp.Gaussian{Re: right}, mp.Gaussian{Re: bottom}, mp.Gaussian{Re: top}))
}

func (r *reader) notBall(f text.Field) {
	r.fail(f.Offset, "%s is not a ball such as [1.5 +/- 1e-9] + [2 +/- 1e-9]*I", text.Quote(f.Text))
}

// A ballScanner reads the tokens of one entry. After a fault it is at the end.
type ballScanner struct{ text.Cursor }

func (r *reader) scanBall(f text.Field) *ballScanner {
	s := &ballScanner{text.Cursor{Scanner: r.Data(f.Text)}}
	s.Advance()
	return s
}

func (s *ballScanner) require(ok bool) {
	if !ok {
		s.Fail(0, "no ball")
	}
}

// sign reads any signs, and returns their product.
func (s *ballScanner) sign() *big.Rat {
	sign := big.NewRat(1, 1)
	for k := s.Token.Kind; k.IsSign() && s.Accept(k); k = s.Token.Kind {
		if k == '-' {
			sign.Neg(sign)
		}
	}
	return sign
}

// literal reads an unsigned number. In Sage's 1.414?e-5 the last digit may be off by one, which gives a radius.
func (s *ballScanner) literal() (x, radius *big.Rat) {
	t, radius := s.Token, new(big.Rat)
	if rest, ok := strings.CutPrefix(s.Text[t.Next:], "?"); ok && t.Kind == text.Number {
		s.Text = s.Text[:t.Next] + rest
		t = s.Scan(t.Offset)
		same := t.Literal.Whole+t.Literal.Fraction == s.Token.Literal.Whole+s.Token.Literal.Fraction
		s.Token, radius = t, text.Scalar{Num: big.NewInt(1), Exp: t.Literal.Exp - int32(len(t.Literal.Fraction))}.Rat()
		s.require(same)
	}
	s.require(s.Accept(text.Number))
	return t.Literal.Scalar().Rat(), radius
}

func (s *ballScanner) radius() *big.Rat {
	x, doubt := s.literal()
	s.require(doubt.Sign() == 0)
	return x
}

// part reads a signed number or "[mid +/- radius]".
func (s *ballScanner) part() (mid, radius *big.Rat) {
	sign := s.sign()
	if !s.Accept('[') {
		mid, radius = s.literal()
		return mid.Mul(mid, sign), radius
	}
	if mid = new(big.Rat); s.Token.Kind != text.PlusMinus {
		mid.Mul(s.sign(), s.radius())
	}
	s.require(s.Accept(text.PlusMinus))
	radius = s.radius()
	s.require(s.Accept(']'))
	return mid.Mul(mid, sign), radius
}

// unit reads the imaginary unit, if it is next.
func (s *ballScanner) unit() bool {
	times := s.Accept('*')
	found := tree.IsUnit(s.Token.Text) && s.Accept(text.Name)
	s.require(found || !times)
	return found
}

// isRealBall tells "[1.5 +/- 1e-9]" from a list.
func (r *reader) isRealBall(f text.Field) bool {
	s := r.scanBall(f)
	s.part()
	return s.Err == nil
}

func (r *reader) readBall(f text.Field) *Entry {
	s := r.scanBall(f)
	for t := s.Token; t.Kind != text.End; t = s.Scan(t.Next) {
		if t.Kind == text.Number { // it counts against the limit on exponents
			r.real(f.Slice(t.Offset, t.Next))
		}
	}
	if r.err != nil {
		return r.addPoint(f.Offset, mp.Gaussian{})
	}
	var mid, radii mp.Gaussian
	bracketed := s.Accept('(')
	if x, radius := s.part(); s.unit() {
		mid.Im, radii.Im = x, radius
	} else if mid.Re, radii.Re = x, radius; s.Token.Kind.IsSign() {
		mid.Im, radii.Im = s.part()
		s.require(s.unit())
	}
	if bracketed {
		s.require(s.Accept(')'))
	}
	var round *big.Rat
	if s.Accept(text.PlusMinus) {
		if s.require(radii.IsZero()); s.Accept('(') { // acb_printd: "(1.5 + 2j)  +/-  (1e-9, 1e-9j)"
			radii.Re = s.radius()
			s.require(s.Accept(','))
			radii.Im = s.radius()
			s.require(s.unit() && s.Accept(')'))
		} else {
			round = s.radius()
		}
	}
	if s.Err != nil || s.Token.Kind != text.End {
		r.notBall(f)
	}
	if round != nil {
		return r.add(f.Offset, mid, region.New(region.Disc, mid, mp.Gaussian{Re: round}))
	}
	return r.addBall(f.Offset, mid, radii)
}
