package multipoint

import (
	"fmt"
	"slices"
)

// A Method is an algorithm for evaluation.
type Method int

// The methods. Moroz and Kirrinnis need coefficients, and so expand a polynomial
// that is given in another form.
const (
	Auto      Method = iota // whichever is estimated to be fastest
	Horner                  // point by point: Horner's rule on dense coefficients, or else the polynomial's own rule
	Kirrinnis               // product and remainder trees
	Moroz                   // short series on a cover of the plane by discs; at most 8,192 bits
)

var methodNames = [...]string{"auto", "horner", "kirrinnis", "moroz"}

func (m Method) valid() bool { return m >= 0 && int(m) < len(methodNames) }

// String returns the name of m in lower case.
func (m Method) String() string {
	if !m.valid() {
		return fmt.Sprintf("Method(%d)", int(m))
	}
	return methodNames[m]
}

// UnmarshalText accepts what String returns.
func (m *Method) UnmarshalText(text []byte) error {
	i := slices.Index(methodNames[:], string(text))
	if i < 0 {
		return fmt.Errorf("unknown method %q: use auto, horner, kirrinnis or moroz", text)
	}
	*m = Method(i)
	return nil
}
