package check

import "testing"

func BenchmarkVerify(b *testing.B) {
	for name, data := range frozen(b) {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				if _, err := Verify(b.Context(), data, Options{Jobs: 1}); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
