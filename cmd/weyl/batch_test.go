package main

import (
	"bufio"
	"io"
	"os"
	"os/exec"
	"runtime"
	"strings"
	"testing"
)

// A batch answers each line while its input is still open, and Ctrl-C ends the wait for the next.
func TestBatchStreamsUntilInterrupted(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("Windows cannot send an interrupt")
	}
	must := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	var stderr strings.Builder
	cmd := exec.CommandContext(t.Context(), "weyl", "roots", "--batch", "-")
	cmd.Stderr = &stderr
	in, err := cmd.StdinPipe()
	must(err)
	out, err := cmd.StdoutPipe()
	must(err)
	must(cmd.Start())
	_, err = io.WriteString(in, "x^2\r")
	must(err)
	line, err := bufio.NewReader(out).ReadString('\n')
	must(err)
	must(cmd.Process.Signal(os.Interrupt))
	if err := cmd.Wait(); cmd.ProcessState.ExitCode() != exitUndecided || !strings.Contains(line, `"count": 2`) || !strings.Contains(stderr.String(), "interrupted") {
		t.Errorf("printed %q and %q, then %v", line, &stderr, err)
	}
}
