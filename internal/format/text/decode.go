package text

import (
	"bufio"
	"bytes"
	"cmp"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"iter"
	"os"
	"strings"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/weyl/weyl/internal/num/bigint"
	"github.com/weyl/weyl/internal/sys/machine"
)

// MaxBytes is the size of the largest input.
const MaxBytes = 1 << 30

var errTooLarge = errors.New("the input is past the limit of 1 GiB")

// Open opens the named file, or stdin for "-", and gives its name for messages.
func Open(path string, stdin io.Reader) (io.ReadCloser, string, error) {
	if path == "-" {
		return io.NopCloser(stdin), "stdin", nil
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, path, fileError(path, err)
	}
	return file, path, nil
}

// ReadFile reads and decodes the named file, or stdin for "-".
func ReadFile(path string, stdin io.Reader) (*Source, error) {
	r, name, err := Open(path, stdin)
	if err != nil {
		return nil, err
	}
	defer r.Close()
	return Read(name, r)
}

// Read reads UTF-8, UTF-16, UTF-32 or NumPy's .npy, compressed by gzip or not. It
// stops as soon as the input is seen to be past a limit.
func Read(name string, r io.Reader) (*Source, error) {
	var first strings.Builder // has room for all of a plain file
	if file, ok := r.(*os.File); ok {
		if info, err := file.Stat(); err == nil && info.Size() > MaxBytes {
			return nil, fileError(name, errTooLarge)
		} else if err == nil && machine.Afford("reading", 16*float64(info.Size())) == nil {
			first.Grow(int(info.Size()))
		}
	}
	r, err := decoded(r)
	chunks := []string{""} // so that growing never copies
	var size meter
	for buffer := make([]byte, 1<<16); err == nil; {
		var n int
		n, err = r.Read(buffer)
		if len(chunks) == 1 && first.Len()+n <= first.Cap() {
			first.Write(buffer[:n])
			chunks[0] = first.String()
		} else {
			chunks = append(chunks, string(buffer[:n]))
		}
		if err == nil || errors.Is(err, io.EOF) {
			err = cmp.Or(size.add(buffer[:n]), err)
		}
	}
	if !errors.Is(err, io.EOF) {
		return nil, fileError(name, err)
	}
	return FromString(name, strings.Join(chunks, "")), nil
}

// StreamLines decodes r as Read would and yields each line as it arrives, in
// memory that follows the longest line. An error ends the sequence.
func StreamLines(name string, r io.Reader) iter.Seq2[*Source, error] {
	return func(yield func(*Source, error) bool) {
		r, err := decoded(r)
		if err == nil {
			scanner := bufio.NewScanner(r)
			scanner.Buffer(make([]byte, 1<<16), MaxBytes)
			scanner.Split(splitLines())
			for scanner.Scan() && scanner.Err() == nil {
				if !yield(FromString("", scanner.Text()), nil) {
					return
				}
			}
			err = scanner.Err()
		}
		if err != nil {
			yield(nil, fileError(name, err))
		}
	}
}

// splitLines ends a line at LF, CRLF or CR, without waiting for what follows a CR.
func splitLines() bufio.SplitFunc {
	afterCR, searched, size := false, 0, meter{}
	return func(data []byte, atEOF bool) (advance int, line []byte, err error) {
		start := 0
		if afterCR && len(data) > 0 && data[0] == '\n' {
			start = 1
		}
		from := max(start, searched)
		if i := bytes.IndexAny(data[from:], "\r\n"); i >= 0 {
			afterCR, searched, size = data[from+i] == '\r', 0, meter{}
			return from + i + 1, data[start : from+i], nil
		}
		if searched = len(data); atEOF && len(data) > start {
			searched = 0
			return len(data), data[start:], nil
		}
		return 0, nil, size.add(data[from:])
	}
}

func fileError(name string, err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	if errors.Is(err, io.ErrUnexpectedEOF) {
		err = errors.New("the file is cut short")
	}
	return &Error{Name: name, Err: err}
}

// decoded returns r as UTF-8. It waits for no more than two bytes of ordinary text.
func decoded(r io.Reader) (io.Reader, error) {
	buffered := bufio.NewReader(r)
	head, _ := buffered.Peek(2) // an error comes back when reading
	if string(head) == "\x1f\x8b" {
		unpacked, err := gzip.NewReader(buffered)
		if err != nil {
			return nil, err
		}
		buffered = bufio.NewReader(unpacked)
		head, _ = buffered.Peek(2)
	}
	if bytes.IndexByte(head, 0) >= 0 || len(head) == 2 && (head[0] > 0x7f || string(head) == "PK") {
		head, _ = buffered.Peek(4)
	}
	switch wide := wideEncoding(head); {
	case string(head) == npyMagic[:4]:
		return npyText(buffered)
	case string(head) == "PK\x03\x04":
		return nil, errors.New("this is a zip archive or a workbook: unpack it, or save it as CSV")
	case wide != nil:
		return wide.NewDecoder().Reader(buffered), nil
	}
	return buffered, nil
}

// wideEncoding recognises UTF-16 and UTF-32 from the first bytes; nil means UTF-8.
func wideEncoding(head []byte) encoding.Encoding {
	has := func(prefix string) bool { return bytes.HasPrefix(head, []byte(prefix)) }
	switch {
	case len(head) < 2:
		return nil
	case has("\xff\xfe\x00\x00"), len(head) >= 4 && head[0] != 0 && string(head[1:4]) == "\x00\x00\x00":
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case has("\x00\x00\xfe\xff"), len(head) >= 4 && has("\x00\x00\x00"):
		return utf32.UTF32(utf32.BigEndian, utf32.UseBOM)
	case has("\xff\xfe"), head[0] != 0 && head[1] == 0:
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case has("\xfe\xff"), head[0] == 0 && head[1] != 0:
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	}
	return nil
}

// A meter watches input arrive, and estimates the memory that reading it will take.
type meter struct {
	bytes, words int64
	run          int // the length of the current word or gap
	inWord       bool
}

// The memory that reading takes, at its peak, for a byte and for a word.
const (
	bytesPerByte = 4
	bytesPerWord = 250
)

func (m *meter) add(data []byte) error {
	if bytes.IndexByte(data, 0) >= 0 {
		return errors.New("this is a binary file, not text")
	}
	for rest := data; len(rest) > 0; {
		c, n := rest[0], 1
		if inWord := isDigit(c) || c >= 'A' || c == '.'; inWord != m.inWord {
			m.inWord, m.run = inWord, 0
			if inWord {
				m.words++
			}
		}
		if isDigit(c) {
			n = bigint.CountDigits(rest)
		}
		m.run, rest = m.run+n, rest[n:]
	}
	if m.bytes += int64(len(data)); m.run > 2*MaxDigits {
		return fmt.Errorf("a word or a gap is past the limit of %d characters", 2*MaxDigits)
	}
	return m.check()
}

func (m *meter) check() error {
	if m.bytes > MaxBytes {
		return errTooLarge
	}
	if machine.Afford("reading", float64(bytesPerByte*m.bytes+bytesPerWord*m.words)) != nil {
		return fmt.Errorf("the input is too long to read in the %s of memory that this process may use", machine.Size(float64(machine.Memory())))
	}
	return nil
}
