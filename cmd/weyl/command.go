package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"time"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/weyl/weyl/cmd/weyl/internal/report"
	"github.com/weyl/weyl/internal/sys/parallel"
	"github.com/weyl/weyl/internal/sys/progress"
)

// A call is one run of a subcommand: its arguments, its streams, and the flags
// that the subcommands share.
type call struct {
	args   []string
	stdin  io.Reader
	stdout io.Writer
	stderr io.Writer

	cert    string
	format  report.Format
	jobs    int
	timeout time.Duration
	maxBits uint
	seed    uint64
	stats   bool

	cmd   *cobra.Command
	bar   *progress.Bar // nil unless stderr is a terminal
	start time.Time
	// stopped is the JSON to print if a limit is reached before anything was printed.
	stopped string
}

// grace is how long work may take, after a time-out or Ctrl-C, to return what it has proved.
const grace = 600 * time.Millisecond

// A flagSet chooses among the shared flags. Every subcommand has --jobs and --timeout.
type flagSet uint8

const (
	withCert flagSet = 1 << iota
	withFormat
	withMaxBits
	withSeed
	withStats
	withAll = withCert | withFormat | withMaxBits | withSeed | withStats
)

// setAction gives cmd the shared flags and makes it run action. The context
// carries --jobs, and ends on --timeout or Ctrl-C.
func setAction(cmd *cobra.Command, shared flagSet, action func(ctx context.Context, c *call) error) *cobra.Command {
	c := &call{cmd: cmd, format: report.Text, stopped: `{"complete": false}`}
	flags := cmd.Flags()
	flags.SortFlags = false
	if shared&withCert != 0 {
		flags.StringVar(&c.cert, "cert", "", "write a certificate to `FILE`, for weyl verify")
	}
	if shared&withFormat != 0 {
		choiceFlag(cmd, &c.format, "format", "print as `text`, json or csv", "text", "json", "csv")
	}
	flags.IntVarP(&c.jobs, "jobs", "j", 0, "use at most `N` cores (default all)")
	flags.DurationVar(&c.timeout, "timeout", 0, "give up after this `time`, such as 30s or 2h")
	if shared&withMaxBits != 0 {
		flags.UintVar(&c.maxBits, "max-bits", 0, "give up rather than work with more than `N` bits")
	}
	if shared&withSeed != 0 {
		flags.Uint64Var(&c.seed, "seed", 0, "seed the randomized steps with `N`")
	}
	if shared&withStats != 0 {
		flags.BoolVar(&c.stats, "stats", false, "print the engine, its precision, its work and the time to stderr")
	}
	cmd.RunE = func(_ *cobra.Command, args []string) error { return c.run(args, action) }
	return cmd
}

func (c *call) run(args []string, action func(ctx context.Context, c *call) error) error {
	if c.jobs < 0 || c.timeout < 0 {
		return errors.New("--jobs and --timeout cannot be negative")
	}
	if err := checkOutput(c.cert, args...); err != nil && !c.cmd.Flags().Changed("batch") { // --cert then names a directory
		return err
	}
	c.args, c.start = args, time.Now()
	c.stdin, c.stdout, c.stderr = c.cmd.InOrStdin(), c.cmd.OutOrStdout(), c.cmd.ErrOrStderr()
	ctx := parallel.WithJobs(c.cmd.Context(), c.jobs)
	if c.timeout > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, c.timeout)
		defer cancel()
	}
	if isTerminal(c.stderr) {
		c.bar = progress.NewBar(c.stderr, time.Second/2)
		defer c.bar.Stop()
		ctx = progress.With(ctx, c.bar.Update)
		c.stderr = beforeWrite{c.stderr, c.bar.Clear}
		if isTerminal(c.stdout) {
			c.stdout = beforeWrite{c.stdout, c.bar.Stop}
		}
		if isTerminal(c.stdin) {
			c.stdin = beforeRead{c.stdin, c.bar.Stop}
		}
	}
	printed := false
	c.stdout = beforeWrite{c.stdout, func() { printed = true }}
	err := action(ctx, c)
	if exitCode(err) == exitUndecided && c.format == report.JSON && !printed {
		fmt.Fprintln(c.stdout, c.stopped)
	}
	switch { // a limit is worded in terms of what set it
	case errors.Is(err, context.DeadlineExceeded):
		return undecided(fmt.Errorf("undecided: --timeout %v was reached", c.timeout))
	case errors.Is(err, context.Canceled):
		return undecided(errors.New("undecided: interrupted"))
	}
	return err
}

// notef prints a remark that is not an error.
func (c *call) notef(format string, args ...any) {
	fmt.Fprintf(c.stderr, "weyl: note: "+format+"\n", args...)
}

// statsf prints a line of statistics and the time so far, if --stats asks for it.
func (c *call) statsf(format string, args ...any) {
	if c.stats {
		fmt.Fprintf(c.stderr, "%s, time %.3fs\n", fmt.Sprintf(format, args...), time.Since(c.start).Seconds())
	}
}

func isTerminal[Stream any](s Stream) bool {
	file, ok := any(s).(*os.File)
	return ok && term.IsTerminal(int(file.Fd()))
}

type beforeWrite struct {
	w     io.Writer
	first func()
}

func (b beforeWrite) Write(p []byte) (int, error) {
	b.first()
	return b.w.Write(p)
}

type beforeRead struct {
	r     io.Reader
	first func()
}

func (b beforeRead) Read(p []byte) (int, error) {
	b.first()
	return b.r.Read(p)
}
