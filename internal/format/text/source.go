// Package text is the one layer through which weyl reads users' files:
// polynomials, matrices, points and roots. It decodes them, finds their tokens
// and exact numbers, and places errors by line and column.
package text

import (
	"fmt"
	"iter"
	"regexp"
	"strings"
	"unicode/utf8"

	"github.com/weyl/weyl/internal/num/bigint"
)

// A Source is decoded input. Text has no byte-order mark, ends its lines with
// "\n", and has ASCII in place of typographic minus signs and spaces. Bytes of
// a legacy code page are kept: they do no harm in a title or a comment.
type Source struct {
	Name string // for messages; may be empty
	Text string

	Float64 bool     // each decimal stands for the nearest double
	Notes   []string // what the readers had to say that is no error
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

// Notef adds a remark, placed as by Errorf, unless there are many already.
func (s *Source) Notef(offset int, format string, args ...any) {
	if len(s.Notes) < 8 {
		s.Notes = append(s.Notes, s.Errorf(offset, format, args...).Error())
	}
}

// Quote makes a piece of input safe and short enough for a message.
func Quote(s string) string {
	if utf8.RuneCountInString(s) > 40 {
		return fmt.Sprintf("%.37q...", s)
	}
	return fmt.Sprintf("%q", s)
}

// FromString makes a Source of UTF-8 text.
func FromString(name, s string) *Source {
	s = strings.TrimRight(s, "\x1a") // the end-of-file mark of DOS
	if strings.IndexByte(s, '\r') >= 0 {
		s = strings.ReplaceAll(strings.ReplaceAll(s, "\r\n", "\n"), "\r", "\n")
	}
	if strings.Contains(s, "\x1b[") { // the colours of a terminal
		s = regexp.MustCompile("\x1b\\[[0-9;]*m").ReplaceAllString(s, "")
	}
	if s = withoutFence(s); utf8.RuneCountInString(s) < len(s) {
		s = plainTypography(s)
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
			if i > 0 && isDigit(s[i-1]) && bigint.CountDigits(s[i+size:]) == 3 {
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
func (s *Source) Lines() iter.Seq[Field] { return Field{Text: s.Text}.Lines() }

// Lines is Source.Lines for a piece of a Source.
func (f Field) Lines() iter.Seq[Field] {
	return func(yield func(Field) bool) {
		offset := f.Offset
		for line := range strings.Lines(f.Text) {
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
			i += bigint.CountDigits(s[i:]) // the bulk of a long word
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

func lineLength(s string) int {
	if i := strings.IndexByte(s, '\n'); i >= 0 {
		return i
	}
	return len(s)
}
