// Package written carries the factors that the parser has seen in an expression to the
// solver, without making them part of the API of package poly.
package written

// A Polynomial is a poly.Oracle.
type Polynomial interface{ Degree() int }

// A Power is a factor of positive degree, and how often it is taken.
type Power struct {
	Base     Polynomial
	Exponent int
}

// A Product is embedded in a polynomial. Unless it is empty, it is that polynomial up to a constant.
type Product []Power

func (p Product) product() Product { return p }

// Factors returns the Product that p embeds, or nil.
func Factors(p Polynomial) Product {
	if p, ok := p.(interface{ product() Product }); ok {
		return p.product()
	}
	return nil
}
