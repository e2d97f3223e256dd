package text

import (
	"bufio"
	"bytes"
	"io"
	"iter"
)

// StreamLines decodes r as Decode would and yields each line as it arrives, in
// memory that follows the longest line. An error ends the sequence.
func StreamLines(name string, r io.Reader) iter.Seq2[*Source, error] {
	return func(yield func(*Source, error) bool) {
		buffered := bufio.NewReaderSize(r, 1<<16)
		head, _ := buffered.Peek(2) // an error comes back when scanning
		if bytes.IndexByte(head, 0) >= 0 || bytes.Equal(head, []byte("\xff\xfe")) {
			head, _ = buffered.Peek(4)
		}
		var r io.Reader = buffered
		if wide := wideEncoding(head); wide != nil {
			r = wide.NewDecoder().Reader(r)
		}
		scanner := bufio.NewScanner(r)
		scanner.Buffer(nil, MaxBytes)
		scanner.Split(splitLines())
		for scanner.Scan() {
			if !yield(FromString("", scanner.Text()), nil) {
				return
			}
		}
		if err := scanner.Err(); err != nil {
			yield(nil, fileError(name, err))
		}
	}
}

// splitLines ends a line at LF, CRLF or CR, without waiting for what follows a CR.
func splitLines() bufio.SplitFunc {
	afterCR, searched := false, 0
	return func(data []byte, atEOF bool) (advance int, line []byte, err error) {
		start := 0
		if afterCR && len(data) > 0 && data[0] == '\n' {
			start = 1
		}
		from := max(start, searched)
		if i := bytes.IndexAny(data[from:], "\r\n"); i >= 0 {
			afterCR, searched = data[from+i] == '\r', 0
			return from + i + 1, data[start : from+i], nil
		}
		if searched = len(data); atEOF && len(data) > start {
			searched = 0
			return len(data), data[start:], nil
		}
		return 0, nil, nil
	}
}
