package check

import (
	"bytes"
	"cmp"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"runtime"
	"sync"
	"sync/atomic"
)

// DefaultMaxWork is the work limit of the zero Options: about an hour of one core.
const DefaultMaxWork = 1 << 42

var (
	// ErrMalformed is wrapped by the error for data that is no certificate of a known version and kind.
	ErrMalformed = errors.New("malformed certificate")
	// ErrTooLarge is wrapped by the error for a certificate past a limit on precision, exponents or work.
	ErrTooLarge = errors.New("certificate too large")
)

// A Rejection is the error for a well-formed certificate that does not prove its claim.
type Rejection struct { //nolint:errname // a verdict, and reads as one
	Condition string // the name of the condition that failed, as in docs/certificates.md
	Detail    string
}

func (r *Rejection) Error() string {
	return fmt.Sprintf("certificate rejected (%s): %s", r.Condition, r.Detail)
}

// Options controls Verify. The zero value is ready to use.
type Options struct {
	// Input, if not nil, is a JSON object shaped like a certificate's "input".
	// The certificate is rejected unless its claim covers that input.
	Input []byte
	// Claim, if not nil, must have the entries of the certificate's claim, written alike, and be
	// no stricter in Isolating and Tolerance. Its Distinct replaces the certificate's.
	Claim *Claim
	// Jobs is the number of goroutines. Zero means one for each core.
	Jobs int
	// MaxWork limits the estimated work, in units of about a nanosecond.
	// Zero means DefaultMaxWork.
	MaxWork int64
}

// A Statement is what a certificate proves.
type Statement struct {
	Kind   string  `json:"kind"`
	Digest string  `json:"digest"` // "sha256:" and the hash of the certificate's input, without white space
	Region *Region `json:"region"` // nil for the whole plane
	Total  *Total  `json:"total"`  // nil if the statement counts no roots
	Tally  *Tally  `json:"tally,omitempty"`
	Radii  *Radii  `json:"radii,omitempty"`
	Claim  *Claim  `json:"claim,omitempty"`
	Text   string  `json:"statement"` // in English, a sentence to a line
	Roots  []Root  `json:"roots"`     // the discs that Text speaks of
}

// A Total bounds the number of roots in the region, with multiplicity.
type Total struct {
	Low  int64 `json:"low"`
	High int64 `json:"high"`
}

// Verify checks a certificate and returns the statement that it proves.
// An error is a *Rejection, wraps ErrMalformed or ErrTooLarge, or is ctx's.
func Verify(ctx context.Context, certificate []byte, o Options) (Statement, error) {
	return newChecker(ctx, len(certificate), o).verify(certificate)
}

// A checker holds the state of one verification. Its methods fail by
// panicking with an error, which attempt catches, so that a proof reads as a
// list of requirements.
type checker struct {
	ctx       context.Context
	options   Options
	size      int64 // of the certificate, in bytes
	file      envelope
	charging  sync.Mutex
	work      bound        // charged so far
	expansion atomic.Int64 // bits that exponents have been expanded to so far
	single    bool         // each printed disc is shown to hold one distinct root
	proved    Statement    // so far
	pending   []func()
	waived    string // set by tests alone, to show that a condition is needed
}

// kinds holds, for each kind of certificate, the function that compares its input
// with Options.Input, proves its claim and states it, or fails.
var kinds = map[string]func(*checker){
	"exact": (*checker).verifyRoots, "program": (*checker).verifyRoots, "region": (*checker).verifyRoots,
	"balls": (*checker).verifyBalls, "matrix": (*checker).verifyMatrix, "factorization": (*checker).verifyFactorization,
}

func newChecker(ctx context.Context, size int, o Options) *checker {
	o.Jobs, o.MaxWork = cmp.Or(max(o.Jobs, 0), runtime.GOMAXPROCS(0)), cmp.Or(max(o.MaxWork, 0), DefaultMaxWork)
	return &checker{ctx: ctx, options: o, size: int64(size)}
}

func (c *checker) verify(certificate []byte) (Statement, error) {
	err := attempt(func() {
		c.readEnvelope(certificate)
		expect(kinds[c.file.Kind] != nil, "unknown kind %.40q", c.file.Kind)
		kinds[c.file.Kind](c)
		c.each(len(c.pending), func(i int) { c.pending[i]() })
		c.verifyEntries()
		expect(c.proved.Total != nil || c.file.Tally == nil && c.file.Radii == nil, "kind %q has no tally or radii", c.file.Kind)
	})
	if err != nil {
		return Statement{}, err
	}
	s := c.proved
	s.Kind, s.Region, s.Roots, s.Tally, s.Radii = c.file.Kind, c.file.Region, c.file.Roots, c.file.Tally, c.file.Radii
	s.Digest = fmt.Sprintf("sha256:%x", sha256.Sum256(bytes.Join(bytes.Fields(c.file.Input), nil)))
	return s, nil
}

// attempt runs f and returns the error that it failed with.
func attempt(f func()) (err error) {
	defer func() {
		failure := recover()
		if err, _ = failure.(error); err == nil && failure != nil {
			err = fmt.Errorf("check: %v", failure)
		}
	}()
	f()
	return nil
}

// require rejects the certificate unless the named condition of a proof holds.
func (c *checker) require(holds bool, condition, format string, args ...any) {
	if !holds && condition != c.waived {
		panic(&Rejection{condition, fmt.Sprintf(format, args...)})
	}
}

// expect fails with ErrMalformed unless a rule of the format holds.
func expect(holds bool, format string, args ...any) {
	if !holds {
		panic(fmt.Errorf("%w: %s", ErrMalformed, fmt.Sprintf(format, args...)))
	}
}

// limit fails with ErrTooLarge unless a limit is kept.
func limit(kept bool, what string) {
	if !kept {
		panic(fmt.Errorf("%w: %s", ErrTooLarge, what))
	}
}

// charge adds the product of the factors to the estimated work. A kind charges
// for all its evaluations before it makes any, but for those that follow a failed shortcut.
func (c *checker) charge(factors ...int) {
	work := boundOf(1)
	for _, f := range factors {
		work = work.mul(boundOf(uint64(f)), up)
	}
	c.charging.Lock()
	defer c.charging.Unlock()
	c.work = c.work.add(work, up)
	limit(c.work.less(boundOf(uint64(c.options.MaxWork))), "checking it would pass the work limit")
}

// later puts off a test that has been charged for, until all have been. Nothing is proved before verify has run it.
func (c *checker) later(test func()) { c.pending = append(c.pending, test) }

// poll fails if the context is done.
func (c *checker) poll() {
	if err := c.ctx.Err(); err != nil {
		panic(err)
	}
}

// each runs body(0), ..., body(n-1) in parallel, and fails as the first that fails.
func (c *checker) each(n int, body func(i int)) {
	var next atomic.Int64
	var workers sync.WaitGroup
	failures := make([]error, n)
	for range min(n, c.options.Jobs) {
		workers.Go(func() {
			for i := next.Add(1) - 1; i < int64(n); i = next.Add(1) - 1 {
				if failures[i] = attempt(func() { c.poll(); body(int(i)) }); failures[i] != nil {
					next.Add(int64(n)) // so that no more are started
				}
			}
		})
	}
	workers.Wait()
	if err := cmp.Or(failures...); err != nil {
		panic(err)
	}
}

// state adds a sentence to the statement.
func (c *checker) state(format string, args ...any) {
	c.proved.Text += fmt.Sprintf(format, args...) + "\n"
}
