//go:build !purego

package machine

import "golang.org/x/sys/cpu"

var (
	// The kernels that multiply limbs in doubles round toward zero. An emulator such as
	// Valgrind ignores that mode, and their products, and so the proofs, would be wrong.
	avx2   = cpu.X86.HasAVX2 && cpu.X86.HasFMA && truncateAVX2(0.75) == 0
	avx512 = avx2 && cpu.X86.HasAVX512F && cpu.X86.HasAVX512DQ

	// IFMA reports whether AVX-512 multiplies 52-bit integers.
	IFMA = avx512 && cpu.X86.HasAVX512IFMA
)

// truncateAVX2 returns x·1 + 2^52 − 2^52, rounded toward zero as the kernels do it.
func truncateAVX2(x float64) float64

// Runnable returns those versions of a kernel that the processor runs, fastest first.
func Runnable[T any](forAVX512, forAVX2, portable T) []T {
	switch {
	case avx512:
		return []T{forAVX512, forAVX2, portable}
	case avx2:
		return []T{forAVX2, portable}
	}
	return []T{portable}
}
