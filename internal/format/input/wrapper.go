package input

import (
	"fmt"

	"github.com/weyl/weyl/internal/format/tree"
)

// A basisOfList says what the coefficients multiply. The zero value means powers of x.
type basisOfList struct {
	member   string // the format of member number %d, as an expression in t
	argument string // t, as an expression in x
}

// wrappers are the calls that make a polynomial of a list, or take a list for one.
var wrappers = map[string]struct {
	order  Order
	member string
}{
	"poly1d": {High, ""}, "roots": {High, ""}, "poly2sym": {High, ""}, "Pol": {High, ""}, "Poly": {High, ""}, "PurePoly": {High, ""},
	"Polynomial": {Low, ""}, "polyroot": {Low, ""}, "polyroots": {Unknown, ""}, "Polrev": {Low, ""},
	"Chebyshev": {Low, "chebyshev(%d, t)"}, "Legendre": {Low, "legendre(%d, t)"}, "Laguerre": {Low, "laguerre(%d, t)"}, "Hermite": {Low, "hermite(%d, t)"},
}

// readWrapper reads the order that a call implies, and its other arguments. NumPy
// maps the domain of a series onto its window.
func (l *list) readWrapper() error {
	name, arguments := l.Wrapper.Name(), l.Wrapper.Items()[1:]
	w := wrappers[name]
	if name == "Poly" && len(arguments) == 0 { // Julia's has the other order than SymPy's
		w.order = Unknown
	}
	if l.basis.member, l.teller = w.member, name; w.order != Unknown {
		l.powers = PowersIn(w.order, len(l.re))
	}
	ends := map[string][2]string{"domain": {"-1", "1"}, "window": {"-1", "1"}}
	if name == "Laguerre" {
		ends = map[string][2]string{"domain": {"0", "1"}, "window": {"0", "1"}}
	}
	for i, a := range arguments {
		var value tree.Node
		if a.Kind() == tree.Keyword {
			value = a.Items()[0]
		}
		_, isEnds := ends[a.Name()]
		switch {
		case isEnds && w.order == Low && len(value.Items()) == 2:
			var pair [2]string
			for k, end := range value.Items() {
				z, err := l.Gaussian(end.Field)
				if pair[k] = z.String(); err != nil {
					return err
				}
			}
			ends[a.Name()] = pair
		case a.Kind() == tree.Keyword && (a.Name() == "symbol" || a.Name() == "variable"):
		case a.Kind() == tree.Leaf && i == 0 && name != "poly1d" && len([]rune(a.Text)) == 1 && !tree.IsNumber(a.Text): // the variable
		default:
			return l.Unknown(a)
		}
	}
	if d, w := ends["domain"], ends["window"]; d != w {
		l.basis.argument = fmt.Sprintf("(%[3]s) + (x - (%[1]s))*((%[4]s) - (%[3]s))/((%[2]s) - (%[1]s))", d[0], d[1], w[0], w[1])
	}
	return nil
}
