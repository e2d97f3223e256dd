package input

import (
	"errors"
	"strings"
	"testing"

	"github.com/weyl/weyl/internal/text"
	"github.com/weyl/weyl/poly"
)

// FuzzRead covers decoding, tables, numbers, lists and .pol files. Errors must
// be one placed line, and Windows line ends must change nothing.
func FuzzRead(f *testing.F) {
	for _, files := range sameFiles {
		for _, file := range files {
			f.Add(file)
		}
	}
	for _, file := range []string{
		"Secular;\nDegree=2;\nReal;\n1 2 3 4", "\xff\xfe1\x00 \x002\x00", "p = np.array([[np.float64(1.5)], [(1-2j)]], dtype=complex)",
		"sep=;\n\"1,5\";−2;;\n", "{1 + 2 I, 4*^1} % note", "1\u00a0234\t2.0 E-3\t1 - 2im",
	} {
		f.Add(file)
	}
	f.Fuzz(func(t *testing.T, file string) {
		p, err := readString(file, Options{Order: Low})
		if err != nil {
			if _, placed := errors.AsType[*text.Error](err); !placed || strings.Contains(err.Error(), "\n") || strings.Contains(err.Error(), "internal error") {
				t.Fatalf("error %q", err)
			}
			return
		}
		exact, ok := p.(*poly.Exact)
		if !ok || !strings.Contains(file, "\n") || strings.ContainsAny(file, "\r\x00\xff") {
			return
		}
		if again := exactOf(t, strings.ReplaceAll(file, "\n", "\r\n"), Options{Order: Low}); !again.Equal(exact) {
			t.Fatalf("%v became %v", exact, again)
		}
	})
}
