// Package text is the one layer through which weyl reads users' files:
// polynomials, matrices, points and roots. It decodes them, splits them into
// words or rows, reads exact numbers, and places errors by line and column.
package text

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"iter"
	"os"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// MaxBytes is the size of the largest input.
const MaxBytes = 1 << 30

// A Source is decoded input. Text has no byte-order mark, ends its lines with
// "\n", and has ASCII in place of typographic minus signs and spaces. Bytes of
// a legacy code page are kept: they do no harm in a title or a comment.
type Source struct {
	Name string // for messages; may be empty
	Text string

	longExponents int // their sum so far, see Source.Gaussian
}

// A Field is a piece of a Source and its byte offset there.
type Field struct {
	Text   string
	Offset int
}

// An Error is a fault in the input and its place. Line and Column count from
// 1, the column in characters; both are 0 for a fault of the whole input.
type Error struct {
	Name         string
	Line, Column int
	Err          error
}

func (e *Error) Error() string {
	switch {
	case e.Line == 0 && e.Name == "":
		return e.Err.Error()
	case e.Line == 0:
		return fmt.Sprintf("%s: %v", e.Name, e.Err)
	case e.Name != "":
		return fmt.Sprintf("%s: line %d, column %d: %v", e.Name, e.Line, e.Column, e.Err)
	case e.Line == 1:
		return fmt.Sprintf("column %d: %v", e.Column, e.Err)
	}
	return fmt.Sprintf("line %d, column %d: %v", e.Line, e.Column, e.Err)
}

func (e *Error) Unwrap() error { return e.Err }

// Errorf returns an *Error at a byte offset of s.Text, or about the whole
// input if offset is negative.
func (s *Source) Errorf(offset int, format string, args ...any) error {
	e := &Error{Name: s.Name, Err: fmt.Errorf(format, args...)}
	if offset >= 0 {
		before := s.Text[:min(offset, len(s.Text))]
		e.Line = 1 + strings.Count(before, "\n")
		e.Column = 1 + utf8.RuneCountInString(before[strings.LastIndexByte(before, '\n')+1:])
	}
	return e
}

// Quote makes a piece of input safe and short enough for a message.
func Quote(s string) string {
	if utf8.RuneCountInString(s) > 40 {
		return fmt.Sprintf("%.37q...", s)
	}
	return fmt.Sprintf("%q", s)
}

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
	var data bytes.Buffer
	if file, ok := r.(*os.File); ok {
		if info, err := file.Stat(); err == nil {
			if info.Size() > MaxBytes {
				return nil, &Error{Name: name, Err: errTooLarge}
			}
			data.Grow(int(info.Size()) + bytes.MinRead)
		}
	}
	if _, err := data.ReadFrom(io.LimitReader(r, MaxBytes+1)); err != nil {
		return nil, fileError(name, err)
	}
	return Decode(name, data.Bytes())
}

func fileError(name string, err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	return &Error{Name: name, Err: err}
}

var errTooLarge = errors.New("the input is past the limit of 1 GiB")

// Decode reads UTF-8, UTF-16 or UTF-32, with or without a byte-order mark.
func Decode(name string, data []byte) (*Source, error) {
	if len(data) > MaxBytes {
		return nil, &Error{Name: name, Err: errTooLarge}
	}
	if wide := wideEncoding(data); wide != nil {
		var err error
		if data, err = wide.NewDecoder().Bytes(data); err != nil {
			return nil, &Error{Name: name, Err: err}
		}
	}
	switch {
	case bytes.HasPrefix(data, []byte("\x1f\x8b")), bytes.HasPrefix(data, []byte("PK\x03\x04")):
		return nil, &Error{Name: name, Err: errors.New("this is a compressed file or a workbook: unpack it, or save it as CSV")}
	case bytes.IndexByte(data, 0) >= 0:
		return nil, &Error{Name: name, Err: errors.New("this is a binary file, not text")}
	}
	return FromString(name, string(data)), nil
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

// FromString makes a Source of UTF-8 text.
func FromString(name, s string) *Source {
	s = strings.TrimRight(s, "\x1a") // the end-of-file mark of DOS
	if strings.IndexByte(s, '\r') >= 0 {
		s = strings.ReplaceAll(strings.ReplaceAll(s, "\r\n", "\n"), "\r", "\n")
	}
	s = withoutFence(s)
	for i := range len(s) {
		if s[i] >= utf8.RuneSelf {
			return &Source{Name: name, Text: plainTypography(s)}
		}
	}
	return &Source{Name: name, Text: s}
}

// withoutFence empties the two lines of a Markdown code fence around s.
func withoutFence(s string) string {
	body := strings.TrimLeft(s, "\ufeff"+spaces)
	inside, closed := strings.CutSuffix(strings.TrimRight(body, spaces), "\n```")
	if !closed || !strings.HasPrefix(inside, "```") {
		return s
	}
	return s[:len(s)-len(body)] + inside[lineLength(inside):]
}

func plainTypography(s string) string {
	var out strings.Builder
	out.Grow(len(s))
	for i := 0; i < len(s); {
		r, size := utf8.DecodeRuneInString(s[i:])
		switch {
		case strings.ContainsRune("−–‐‑‒－", r):
			out.WriteByte('-')
		case strings.ContainsRune("“”„", r):
			out.WriteByte('"')
		case strings.ContainsRune("\ufeff\u200b\u200c\u200d\u200e\u200f\u2060\u2061\u00ad", r):
		case strings.ContainsRune("\u0085\u2028\u2029", r):
			out.WriteByte('\n')
		case '！' <= r && r <= '～': // the full-width forms of ASCII
			out.WriteRune(r - '！' + '!')
		case strings.ContainsRune("\u00a0\u202f\u205f\u3000", r) || '\u2000' <= r && r <= '\u200a':
			if i > 0 && isDigit(s[i-1]) && countDigits(s[i+size:]) == 3 {
				out.WriteRune(r) // it may group thousands, so it must not part two numbers
			} else {
				out.WriteByte(' ')
			}
		default:
			out.WriteString(s[i : i+size])
		}
		i += size
	}
	return out.String()
}

// Lines yields the lines of s without their line ends.
func (s *Source) Lines() iter.Seq[Field] {
	return func(yield func(Field) bool) {
		offset := 0
		for line := range strings.Lines(s.Text) {
			if !yield(Field{strings.TrimSuffix(line, "\n"), offset}) {
				return
			}
			offset += len(line)
		}
	}
}

// Words yields what stands between white space. Any byte of comments starts a
// comment that runs to the end of its line.
func (s *Source) Words(comments string) iter.Seq[Field] {
	return Field{Text: s.Text}.Words(comments)
}

// Words is Source.Words for a piece of a Source.
func (f Field) Words(comments string) iter.Seq[Field] {
	return func(yield func(Field) bool) {
		var ends [256]bool
		for _, c := range []byte(spaces + comments) {
			ends[c] = true
		}
		for i, s := 0, f.Text; i < len(s); {
			start := i
			for i < len(s) && !ends[s[i]] {
				i++
			}
			switch {
			case i > start:
				if !yield(f.Slice(start, i)) {
					return
				}
			case isSpace(s[i]):
				i++
			default:
				i += lineLength(s[i:])
			}
		}
	}
}

// Slice returns the bytes from lo up to hi.
func (f Field) Slice(lo, hi int) Field { return Field{f.Text[lo:hi], f.Offset + lo} }

// From returns the bytes from lo on.
func (f Field) From(lo int) Field { return f.Slice(lo, len(f.Text)) }

// Trim removes white space from both ends.
func (f Field) Trim() Field {
	lo, hi := 0, len(f.Text)
	for lo < hi && isSpace(f.Text[lo]) {
		lo++
	}
	for lo < hi && isSpace(f.Text[hi-1]) {
		hi--
	}
	return f.Slice(lo, hi)
}

// Before returns what precedes the first of the given bytes, or all of f.
func (f Field) Before(bytes string) Field {
	if i := strings.IndexAny(f.Text, bytes); i >= 0 {
		return f.Slice(0, i)
	}
	return f
}

const spaces = " \t\n\v\f"

func isSpace(c byte) bool { return c == ' ' || '\t' <= c && c <= '\f' }
func isDigit(c byte) bool { return '0' <= c && c <= '9' }

func countDigits(s string) int {
	n := 0
	for n < len(s) && isDigit(s[n]) {
		n++
	}
	return n
}

func lineLength(s string) int {
	if i := strings.IndexByte(s, '\n'); i >= 0 {
		return i
	}
	return len(s)
}
