package parallel

import "context"

// Abandonable runs work that may not heed ctx for a while. Once ctx is done it returns
// at once, and leaves work to finish on its own. A panic of work becomes an error.
func Abandonable[T any](ctx context.Context, work func() (T, error)) (T, error) {
	var result, none T
	done := make(chan error, 1)
	go func() {
		var err error
		if failure := For(ctx, 1, 1, func(int, int) { result, err = work() }); failure != nil {
			err = failure
		}
		done <- err
	}()
	select {
	case err := <-done:
		return result, err
	case <-ctx.Done():
		return none, ctx.Err()
	}
}
