//go:build !purego

package kernel

import "github.com/weyl/weyl/internal/sys/machine"

func init() {
	avx2 := implementation{"avx2", hornerKernels{hornerShortAVX2, hornerLongAVX2, hornerRealAVX2, 0.85}, secularSumsAVX2, productsAVX2}
	avx512 := implementation{"avx512", hornerKernels{hornerShortAVX512, hornerLongAVX512, hornerRealAVX512, 0.2}, secularSumsAVX512, productsAVX512}
	if !machine.IFMA {
		avx512.horner = avx2.horner
	}
	kernels = machine.Runnable(avx512, avx2, kernels[0])
}

func hornerShortAVX512(acc, point []Limb, negative *Limb, coefficients []Digit, stride, steps int)
func hornerShortAVX2(acc, point []Limb, negative *Limb, coefficients []Digit, stride, steps int)
func hornerLongAVX512(acc, point []Limb, negative *Limb, coefficients []Digit, stride, steps int)
func hornerLongAVX2(acc, point []Limb, negative *Limb, coefficients []Digit, stride, steps int)
func hornerRealAVX512(acc, point []Limb, negative *Limb, coefficients []Digit, stride, steps int)
func hornerRealAVX2(acc, point []Limb, negative *Limb, coefficients []Digit, stride, steps int)
func secularSumsAVX512(sums *Sums, targets *Targets, poles []Pole)
func secularSumsAVX2(sums *Sums, targets *Targets, poles []Pole)
func productsAVX512(out *Product, targets *Targets, nodes []complex128)
func productsAVX2(out *Product, targets *Targets, nodes []complex128)
