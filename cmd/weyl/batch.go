package main

import (
	"bufio"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"strings"
	"time"

	"github.com/weyl/weyl/cmd/weyl/internal/report"
	"github.com/weyl/weyl/internal/format/input"
	"github.com/weyl/weyl/internal/format/text"
	"github.com/weyl/weyl/internal/sys/parallel"
	"github.com/weyl/weyl/internal/sys/progress"
	"github.com/weyl/weyl/isolate"
)

// A batch streams lines through one worker for each core. Each line is queued
// twice, for the workers and, in order, for the writer; the writer's queue is
// bounded, and so is the memory.
type batch struct {
	reading input.Options
	solving isolate.Options
	certDir string // for the certificates, if they are wanted

	todo, inOrder chan *batchLine
	readErr       error // valid once inOrder is closed
	noted         map[string]bool
}

type batchLine struct {
	number int
	source *text.Source
	done   chan struct{} // closed once the rest is set
	json   []byte
	notes  []string
	code   int
}

func runBatch(ctx context.Context, c *call, path string, in *inputFlags, o isolate.Options) error {
	if err := c.refuseWith("batch", "expression", "plot", "shard"); err != nil {
		return err
	}
	if len(c.args) > 0 {
		return errors.New("--batch reads its polynomials from the file, so it takes no other")
	}
	reading, err := in.checked(c)
	if err != nil {
		return err
	}
	file, name, err := text.Open(path, c.stdin)
	if err != nil {
		return err
	}
	defer file.Close()
	if err := makeEmptyDir(c.cert); err != nil {
		return err
	}

	c.format = report.Text // each line is whole, and no lines are a valid answer
	jobs := parallel.Jobs(ctx)
	o.Jobs = 1
	b := &batch{reading: reading, solving: o, certDir: c.cert, noted: map[string]bool{}, todo: make(chan *batchLine, 128*jobs), inOrder: make(chan *batchLine, 128*jobs)}
	working, stop := context.WithCancel(progress.With(parallel.WithJobs(ctx, 1), nil))
	defer stop()
	go b.read(working, name, file)
	for range jobs {
		go func() {
			for line := range b.todo {
				b.solve(working, line)
			}
		}()
	}
	return b.write(ctx, c)
}

// refuseWith refuses the other flags, and any format but JSON, beside the named flag.
func (c *call) refuseWith(flag string, others ...string) error {
	for _, other := range others {
		if c.cmd.Flags().Changed(other) {
			return fmt.Errorf("--%s does not go with --%s", flag, other)
		}
	}
	if c.cmd.Flags().Changed("format") && c.format != report.JSON {
		return fmt.Errorf("--%s writes only JSON", flag)
	}
	return nil
}

func (b *batch) read(ctx context.Context, name string, file io.Reader) {
	defer close(b.inOrder)
	defer close(b.todo)
	number := 0
	for source, err := range text.StreamLines(name, file) {
		if b.readErr = err; err != nil {
			return
		}
		number++
		if content := strings.TrimSpace(source.Text); content == "" || content[0] == '#' {
			continue
		}
		line := &batchLine{number: number, source: source, done: make(chan struct{})}
		select {
		case b.inOrder <- line:
			b.todo <- line
		case <-ctx.Done():
			b.readErr = ctx.Err()
			return
		}
	}
}

func (b *batch) solve(ctx context.Context, line *batchLine) {
	defer close(line.done)
	var result isolate.Result
	var cert string
	read, reading := false, b.reading
	reading.Note = func(note string) { line.notes = append(line.notes, note) }
	// A panic is the error of this line alone.
	err := parallel.Guard(func() error {
		p, _, err := input.Read(ctx, line.source, reading)
		if read = err == nil; read {
			result, err = isolate.Roots(ctx, p, b.solving)
		}
		if err == nil && b.certDir != "" {
			cert = filepath.Join(b.certDir, fmt.Sprintf("%d.json", line.number))
			err = writeMade(ctx, cert, func() ([]byte, error) { return isolate.Certify(ctx, p, result, b.solving) })
		}
		return err
	})
	line.code = exitCode(err)
	line.json = fmt.Appendf(make([]byte, 0, 2048), `{"line": %d`, line.number)
	if line.code != exitBadInput && read || cert != "" {
		line.json = report.Answer{Result: result, Digits: b.solving.Digits}.AppendFields(append(line.json, ", "...))
	}
	if err != nil {
		message, _ := json.Marshal(err.Error()) // a string always marshals
		line.json = append(append(line.json, `, "error": `...), message...)
	} else if cert != "" {
		name, _ := json.Marshal(cert)
		line.json = append(append(line.json, `, "certificate": `...), name...)
	}
	line.json = append(line.json, "}\n"...)
}

// passNotes prints each note for the first line that has it, up to a number that a reader can take.
func (b *batch) passNotes(c *call, line *batchLine) {
	const most = 20
	for _, note := range line.notes {
		if !b.noted[note] && len(b.noted) < most {
			if b.noted[note] = true; len(b.noted) == most {
				note += " (no more notes are shown)"
			}
			c.notef("line %d, and perhaps later ones: %s", line.number, note)
		}
	}
}

func (b *batch) write(ctx context.Context, c *call) error {
	out := bufio.NewWriterSize(c.stdout, 1<<16)
	// A reader at the other end of a pipe must not wait for the buffer to fill.
	flush := time.NewTicker(20 * time.Millisecond)
	defer flush.Stop()
	var (
		next                *batchLine
		total, failed, code int
		firstFailed         int
	)
	for {
		queue, finished := b.inOrder, (chan struct{})(nil)
		if next != nil {
			queue, finished = nil, next.done
		}
		select {
		case next = <-queue:
			if next != nil {
				continue
			}
			c.statsf("%d polynomials", total)
			if err := errors.Join(out.Flush(), b.readErr); err != nil || failed == 0 {
				return err
			}
			return exitError{fmt.Errorf("%d of %d polynomials failed, the first on line %d", failed, total, firstFailed), code}
		case <-finished:
			out.Write(next.json)
			b.passNotes(c, next)
			if total++; next.code != exitProved {
				if failed++; failed == 1 {
					firstFailed = next.number
				}
			}
			next, code = nil, max(code, next.code)
		case <-flush.C:
			progress.Report(ctx, "solving", total, 0)
			if err := out.Flush(); err != nil {
				return err
			}
		case <-ctx.Done():
			return errors.Join(out.Flush(), ctx.Err())
		}
	}
}
