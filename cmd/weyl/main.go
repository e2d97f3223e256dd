// Weyl finds the roots of polynomials and the eigenvalues of matrices to any
// precision, and proves its answers. Run "weyl help" for its commands.
package main

import (
	"context"
	"fmt"
	"os"
	"os/signal"
	"runtime/debug"
	"strings"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/weyl/weyl/internal/sys/parallel"
)

func main() {
	tuneCollector(exit)
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop) // a second Ctrl-C kills
	exit(parallel.Guard(func() error { return newRootCommand().ExecuteContext(ctx) }))
}

func exit(err error) {
	if err != nil {
		fmt.Fprintln(os.Stderr, "weyl:", err)
	}
	os.Exit(exitCode(err))
}

func newRootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:   "weyl",
		Short: "Find the roots of polynomials and the eigenvalues of matrices, with proof",
		Long: `weyl finds the roots of polynomials and the eigenvalues of matrices to any
precision. Each answer is a disc that is proved to hold its root.

Exit codes: 0 proved; 1 a certificate or a claim was rejected; 2 bad input or
usage; 3 undecided, because a limit was reached or Ctrl-C was pressed.`,
		Example: `  weyl roots 'x^5 - x - 1' --digits 50
  weyl roots 'mandelbrot(30)' --in 'disc(I, 1e-9)'
  weyl roots 'x^3 - 2' --cert proof.json && weyl verify proof.json`,
		Version:       version(),
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.SetFlagErrorFunc(explainFlagError)
	root.AddCommand(newRootsCommand(), newCountCommand(), newRadiiCommand(), newEigCommand(), newFactorCommand(), newEvalCommand(),
		newShowCommand(), newMergeCommand(), newCertifyCommand(), newVerifyCommand(), newExportCommand())
	return root
}

func explainFlagError(cmd *cobra.Command, err error) error {
	if strings.HasPrefix(err.Error(), "unknown shorthand flag") && cmd.Flags().Lookup("expression") != nil {
		return fmt.Errorf("%w (put -e before an expression that starts with a minus sign)", err)
	}
	return fmt.Errorf("%w (see %s --help)", err, cmd.CommandPath())
}

func version() string {
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		return info.Main.Version
	}
	return "(devel)"
}
