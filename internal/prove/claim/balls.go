package claim

import "github.com/weyl/weyl/mp"

// Balls collects the answer of a [Refiner]: the ball of each enclosure that was asked for.
func Balls(which []int, ball func(i int) mp.Complex) []mp.Complex {
	balls := make([]mp.Complex, len(which))
	for k, i := range which {
		balls[k] = ball(i)
	}
	return balls
}
