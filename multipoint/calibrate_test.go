package multipoint

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/weyl/weyl/internal/dev/family"
	"github.com/weyl/weyl/mp"
)

// BenchmarkCalibration reports the speeds that belong in calibrated. Run it as it is,
// with GODEBUG=cpu.avx512f=off, and with the tag purego.
func BenchmarkCalibration(b *testing.B) {
	for _, test := range []struct {
		method Method
		size   int
		prec   uint
	}{
		{Moroz, 1000, 64}, {Moroz, 20_000, 64}, {Moroz, 2000, 600},
		{Kirrinnis, 1024, 25_000}, // where it competes: small trees take half as long a unit
	} {
		b.Run(fmt.Sprintf("%v/size=%d/bits=%d", test.method, test.size, test.prec), func(b *testing.B) {
			p, rng, points := family.Random(test.size, 20, 1), rand.New(rand.NewPCG(1, 1)), make([]mp.Complex, test.size)
			for i := range points {
				points[i] = onCircle(rng).Ball(test.prec).Mid()
			}
			options, t := Options{Method: test.method, Jobs: 1}, newTask(test.size, points, test.prec)
			work := map[Method]float64{Kirrinnis: t.kirrinnisWork()}
			work[Moroz], _ = prepared(b, p, options).pieces().Work(b.Context(), points, test.prec, math.Inf(1))
			for b.Loop() {
				if _, err := prepared(b, p, options).Balls(b.Context(), points, test.prec); err != nil {
					b.Fatal(err)
				}
			}
			b.ReportMetric(float64(b.Elapsed())/float64(b.N)/work[test.method], "ns/unit")
		})
	}
}
