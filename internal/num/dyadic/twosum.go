package dyadic

import "math"

// TwoSum returns a+b, rounded, and exactly what the rounding lost.
func TwoSum(a, b float64) (sum, rest float64) {
	sum = a + b
	part := sum - a
	return sum, (a - (sum - part)) + (b - part)
}

// TwoProduct returns a·b, rounded, and exactly what the rounding lost, unless that underflows.
func TwoProduct(a, b float64) (product, rest float64) {
	product = float64(a * b)
	return product, math.FMA(a, b, -product)
}
