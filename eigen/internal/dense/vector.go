package dense

import (
	"math"
	"math/rand/v2"
	"slices"
)

// vectorStep is the number of doubles that a vectorKernel takes at a time.
const vectorStep = 32

// A vectorKernel does a positive number of steps of a loop. The zero value leaves it all to Go.
type vectorKernel struct {
	dot       func(x, y *float64, steps int) float64
	addScaled func(y, x *float64, c float64, steps int)
}

// vectorKernels lists those that this processor runs, fastest first.
var vectorKernels = []vectorKernel{{}}

// sum returns that of the x[i]·y[i]. A nil slice stands for zeros.
func (k *vectorKernel) sum(x, y []float64) (sum float64) {
	if x == nil || y == nil {
		return 0
	}
	if y = y[:len(x)]; k.dot != nil && len(x) >= vectorStep {
		done := len(x) &^ (vectorStep - 1)
		sum, x, y = k.dot(&x[0], &y[0], done/vectorStep), x[done:], y[done:]
	}
	for i, v := range x {
		sum += v * y[i]
	}
	return sum
}

// add adds c·x to y.
func (k *vectorKernel) add(y []float64, c float64, x []float64) {
	if c == 0 {
		return
	}
	if y = y[:len(x)]; k.addScaled != nil && len(x) >= vectorStep {
		done := len(x) &^ (vectorStep - 1)
		k.addScaled(&y[0], &x[0], c, done/vectorStep)
		x, y = x[done:], y[done:]
	}
	for i, v := range x {
		y[i] += c * v
	}
}

// A Vector is Re + i·Im. It is real if Im is nil.
type Vector struct{ Re, Im []float64 }

// NewVector returns a vector of zeros.
func NewVector(n int, isReal bool) Vector {
	if isReal {
		return Vector{Re: make([]float64, n)}
	}
	return Vector{make([]float64, n), make([]float64, n)}
}

// RandomVector returns a vector with parts between -1 and 1, which depend only on the seed.
func RandomVector(n int, isReal bool, seed int) Vector {
	x, random := NewVector(n, isReal), rand.NewPCG(uint64(seed), 1)
	for _, part := range [][]float64{x.Re, x.Im} {
		for i := range part {
			part[i] = float64(int64(random.Uint64())) * 0x1p-63
		}
	}
	return x
}

// IsReal reports whether x has no imaginary part.
func (x Vector) IsReal() bool { return x.Im == nil }

// At returns a component.
func (x Vector) At(i int) complex128 {
	if x.IsReal() {
		return complex(x.Re[i], 0)
	}
	return complex(x.Re[i], x.Im[i])
}

// Set sets a component, or its real part if x is real.
func (x Vector) Set(i int, z complex128) {
	if x.Re[i] = real(z); !x.IsReal() {
		x.Im[i] = imag(z)
	}
}

// Slice returns the components from lo up to hi, which share memory with x.
func (x Vector) Slice(lo, hi int) Vector {
	if x.Re = x.Re[lo:hi]; !x.IsReal() {
		x.Im = x.Im[lo:hi]
	}
	return x
}

// Clone returns a copy of x.
func (x Vector) Clone() Vector { return Vector{slices.Clone(x.Re), slices.Clone(x.Im)} }

// Conj returns the conjugate of x, in new memory.
func (x Vector) Conj() Vector {
	x = x.Clone()
	for i, v := range x.Im {
		x.Im[i] = -v
	}
	return x
}

// Dot returns x*y. Each part is a plain sum of twice as many products as x has components.
func (x Vector) Dot(y Vector) complex128 {
	k := &vectorKernels[0]
	return complex(k.sum(x.Re, y.Re)+k.sum(x.Im, y.Im), k.sum(x.Re, y.Im)-k.sum(x.Im, y.Re))
}

// Norm returns the Euclidean length, as the root of a plain sum of squares.
func (x Vector) Norm() float64 {
	k := &vectorKernels[0]
	return math.Sqrt(k.sum(x.Re, x.Re) + k.sum(x.Im, x.Im))
}

// Largest returns the greatest modulus of a part, or NaN if one is.
func (x Vector) Largest() (size float64) {
	for _, part := range [...][]float64{x.Re, x.Im} {
		for _, v := range part {
			if v = math.Abs(v); v > size || math.IsNaN(v) {
				size = v
			}
		}
	}
	return size
}

// Add adds c·y to x, or its real part if x is real.
func (x Vector) Add(c complex128, y Vector) {
	k := &vectorKernels[0]
	k.add(x.Re, real(c), y.Re)
	k.add(x.Re, -imag(c), y.Im)
	if !x.IsReal() {
		k.add(x.Im, real(c), y.Im)
		k.add(x.Im, imag(c), y.Re)
	}
}

// Scale multiplies x by c.
func (x Vector) Scale(c float64) {
	for _, part := range [...][]float64{x.Re, x.Im} {
		for i := range part {
			part[i] *= c
		}
	}
}
