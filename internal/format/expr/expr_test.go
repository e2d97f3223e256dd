package expr

import (
	"fmt"
	"strings"
	"testing"

	"github.com/weyl/weyl/internal/format/text"
)

// postfix writes code with a word for each instruction.
func postfix(code Code) string {
	names := strings.Fields("number x i pi e load store neg + - * / ^ raise sqrt exp log sin cos tan root family repeat")
	var words []string
	for _, in := range code.Instructions {
		switch word := names[in.Op]; in.Op {
		case Number:
			words = append(words, code.Numbers[in.Arg].String())
		case Load, Store, Raise, Family, Repeat:
			words = append(words, fmt.Sprint(word, in.Arg))
		default:
			words = append(words, word)
		}
	}
	return strings.Join(words, " ")
}

func TestCompile(t *testing.T) {
	for source, want := range map[string]string{
		"1 - 2x + 3":                     "1 2 x * - 3 +",
		"-x^2":                           "x raise2 neg",
		"2^3^x":                          "2 3 x ^ ^",
		"1/2x":                           "1 2 / x *",
		"x² = 2":                         "x raise2 2 -",
		"x^-1":                           "x 1 neg ^",
		"x + 2j":                         "x 2 i * +",
		"j + 2j":                         "x 2 x * +",
		"e^2":                            "x raise2",
		"E*x":                            "e x *",
		`\frac12 x + \sqrt[3]{2}`:        "1 2 / x * 2 1 3 / ^ +",
		"x - root(y^2 - a, 2)":           "x x raise2 load0 - 2 root -",
		"chebyshev(3)":                   "3 x family1",
		"p = 1; repeat 2 { p = p*x }; p": "1 store1 2 repeat4 load1 x * store1 load1",
		"0x1p4":                          "0x1p4",
		"10x1":                           "10 x *",
		"0x":                             "0 x *",
		"0x1 + x1":                       "0 x * x +",
	} {
		if code, err := Compile(text.FromString("", source), "a"); err != nil || postfix(code) != want {
			t.Errorf("%s: got %q and %v, want %q", source, postfix(code), err, want)
		}
	}
}

func TestErrorsHaveTheirPlace(t *testing.T) {
	for source, want := range map[string]string{
		"x + (1":                   "column 5: this bracket is never closed",
		"x + y":                    `column 5: "y" is a second variable`,
		"x 2":                      "column 3: an operator is missing",
		"1/x(x + 1)":               "column 4: this factor may belong above or below",
		"gamma(x)":                 `column 1: unknown function "gamma"`,
		"x - 1\nx - 2":             "line 2, column 1: a second polynomial",
		"0x10":                     "column 1: this may be a hexadecimal number",
		"1 + 0XFF":                 "column 5: this may be a hexadecimal number",
		strings.Repeat("(", 20000): "the nesting is deeper",
	} {
		if _, err := Compile(text.FromString("", source)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.20q: got %v, want %q", source, err, want)
		}
	}
}
