package coq

import (
	"fmt"
	"math/big"
	"slices"
	"strings"
	"text/template"

	"github.com/weyl/weyl/cmd/weyl/internal/theorem"
	"github.com/weyl/weyl/mp"
	"github.com/weyl/weyl/poly"
)

// functions returns those that the template of Roots.v calls.
func (s *statement) functions() template.FuncMap {
	either := func(c bool, a, b string) func() string {
		if !c {
			a = b
		}
		return func() string { return a }
	}
	return template.FuncMap{
		"field":        either(s.Real, "R", "C"),
		"kind":         either(s.Real, "real", "complex"),
		"isRoot":       either(s.Matrix != nil, "eigenvalue A", "root p"),
		"noun":         either(s.Matrix != nil, "eigenvalue", "root"),
		"theorems":     func() string { return strings.Join(s.theorems(), ", ") },
		"rows":         s.rows,
		"clauses":      s.clauses,
		"text":         func(c *condition) string { return c.text(s.Real) },
		"syntax":       (*condition).syntax,
		"curve":        curve.syntax,
		"bound":        end,
		"step":         step,
		"polynomial":   polynomial,
		"coefficients": coefficients,
		"scalar":       scalar,
		"scalarSyntax": scalarSyntax,
		"gaussian":     gaussian,
		"fraction":     fraction,
		"point":        point,
		"denominator":  func() string { return fraction(denominator(slices.Concat(s.Matrix...)...)) },
		"last":         func() int { return len(s.Steps) - 1 },
	}
}

func coefficients(p *poly.Exact) []mp.Gaussian {
	all := make([]mp.Gaussian, p.Degree()+1)
	for k := range all {
		all[k] = p.Coefficient(k)
	}
	return all
}

// A stepText is a step of a program: as a polynomial, as its coefficients, and
// the proof that they agree.
type stepText struct{ Polynomial, Coefficients, Proof string }

func step(s poly.Step) stepText {
	binary := func(symbol, function, lemma string) stepText {
		return stepText{
			fmt.Sprintf("p%d %s p%d", s.A, symbol, s.B),
			fmt.Sprintf("%s f%d f%d", function, s.A, s.B),
			fmt.Sprintf("%s lists_p%d lists_p%d", lemma, s.A, s.B),
		}
	}
	text, syntax := "'X", "(Power 1)"
	switch s.Op {
	case poly.Add:
		return binary("+", "padd", "listsD")
	case poly.Sub:
		return binary("-", "psub", "listsB")
	case poly.Mul:
		return binary("*", "pmul", "listsM")
	case poly.Constant:
		text, syntax = monomial(s.Value, 0), "(Constant ("+scalarSyntax(s.Value)+"))"
	}
	return stepText{text, "coefficients exact_value " + syntax, "lists_denote reading " + syntax}
}

// tableText is a table in the first of the three forms that can hold it.
type tableText struct {
	Type, Name, Noun, Count, Real string // its rows' type, its name, what a row is, and two columns
	Rows                          []string
}

func (s *statement) rows() tableText {
	t := tableText{Type: "disc", Name: "discs", Noun: "disc", Count: "multiplicity", Real: "marked_real"}
	switch {
	case s.Real:
		t = tableText{Type: "span", Name: "intervals", Noun: "interval", Count: "span_count"}
	case slices.ContainsFunc(s.Table.Entries, func(e theorem.Entry) bool { _, ok := e.Shape.(theorem.Disc); return !ok }):
		t = tableText{Type: "entry", Name: "entries", Noun: "entry", Count: "entry_count", Real: "entry_real"}
	}
	for _, e := range s.Table.Entries {
		constructor, arguments := shape(e.Shape)
		switch t.Type {
		case "span":
			t.Rows = append(t.Rows, fmt.Sprintf("Span %s %d", arguments, e.Count))
		case "disc":
			t.Rows = append(t.Rows, fmt.Sprintf("Disc %s %d %t", arguments, e.Count, e.Real))
		default:
			t.Rows = append(t.Rows, fmt.Sprintf("Entry (%s %s) %d %t", constructor, arguments, e.Count, e.Real))
		}
	}
	return t
}

func shape(s theorem.Shape) (constructor, arguments string) {
	endpoint := map[bool]string{false: "(Closed ", true: "(Open "}
	ends := func(i theorem.Interval) string {
		return endpoint[i.LowOpen] + numeral(i.Low) + ") " + endpoint[i.HighOpen] + numeral(i.High) + ")"
	}
	switch s := s.(type) {
	case theorem.Interval:
		return "Segment", ends(s)
	case theorem.Disc:
		return "Round", numeral(s.Re) + " " + numeral(s.Im) + " " + numeral(s.Radius)
	}
	r := s.(theorem.Rectangle)
	return "Box", ends(r.Re) + " " + ends(r.Im)
}

// clauses returns the punctuation of the conjunction that roots_of_p is.
func (s *statement) clauses() (c struct{ Open, First, Second, Third, Close string }) {
	switch t := s.Table; {
	case t.Covers && t.Disjoint:
		c.Open, c.First, c.Second, c.Third, c.Close = `[/\ `, ",", "    ", "  & ", "]"
	case t.Covers:
		c.Open, c.Second, c.Close = `[/\ `, "  & ", "]"
	case t.Disjoint:
		c.Second, c.Third, c.Close = `[/\ `, "  & ", "]"
	default:
		c.Second = "    "
	}
	return c
}

// end returns an end of an interval as a term of type option level.
func end(x *big.Rat) string {
	if x == nil {
		return "None"
	}
	_, syntax := level(x)
	return "(Some " + syntax + ")"
}

// level returns x as the statement writes it, and as a term of type level.
func level(x *big.Rat) (text, syntax string) {
	switch x.RatString() {
	case "0":
		return "0", "Zero"
	case "1":
		return "1", "One"
	}
	return "rational " + numeral(x), "(Number " + numeral(x) + ")"
}

// quantity returns the curve's gauge of x as the statement writes it, and as a
// term of type quantity.
func (c curve) quantity(onLine bool) (text, syntax string) {
	switch re, im := c.center.Parts(); {
	case onLine:
		return "x", "RealPart"
	case c.gauge == abscissa:
		return "'Re x", "RealPart"
	case c.gauge == ordinate:
		return "'Im x", "ImaginaryPart"
	case c.center.IsZero():
		return "`|x|", "Modulus"
	default:
		center := numeral(re) + " " + numeral(im)
		return "`|x - complex " + center + "|", "(Distance " + center + ")"
	}
}

// syntax returns c as a term of type curve.
func (c curve) syntax() string {
	gauge := [...]string{"Abscissa", "Ordinate", "(DistanceFrom (" + gaussian(c.center) + "))"}[c.gauge]
	return "Curve " + gauge + " " + fraction(c.level)
}

var relations = map[relation]struct{ symbol, name string }{
	less: {" < ", "Less"}, atMost: {" <= ", "AtMost"}, atLeast: {" <= ", "AtLeast"}, greater: {" < ", "Greater"},
}

// text returns c as a Boolean expression in x. Coq checks that it is the
// meaning of c.syntax().
func (c *condition) text(onLine bool) string {
	switch c.op {
	case opAnywhere:
		return "true"
	case opIsReal:
		return `x \is Num.real`
	case opNot:
		return "~~ (" + c.a.text(onLine) + ")"
	case opOr:
		return "(" + c.a.text(onLine) + ") || (" + c.b.text(onLine) + ")"
	case opAnd:
		a, b := c.a.text(onLine), c.b.text(onLine)
		if c.a.op == opCompare && c.b.op == opCompare && c.a.relation&greater != 0 && c.b.relation&less != 0 {
			middle, _ := c.a.curve.quantity(onLine)
			if rest, ok := strings.CutPrefix(b, middle); ok {
				return a + rest
			}
		}
		return "(" + a + ") && (" + b + ")"
	}
	left, _ := c.curve.quantity(onLine)
	right, _ := level(c.curve.level)
	if c.relation&greater != 0 {
		left, right = right, left
	}
	return left + relations[c.relation].symbol + right
}

// syntax returns c as a term of type condition.
func (c *condition) syntax() string {
	switch c.op {
	case opAnywhere:
		return "Anywhere"
	case opIsReal:
		return "IsReal"
	case opNot:
		return "(Not " + c.a.syntax() + ")"
	case opAnd:
		return "(And " + c.a.syntax() + " " + c.b.syntax() + ")"
	case opOr:
		return "(Or " + c.a.syntax() + " " + c.b.syntax() + ")"
	}
	_, quantity := c.curve.quantity(false)
	_, bound := level(c.curve.level)
	return "(Compare " + quantity + " " + relations[c.relation].name + " " + bound + ")"
}
