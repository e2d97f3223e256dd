package check

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"
)

const frozenDir = "../../testdata/certificates"

func frozen(t testing.TB) map[string][]byte {
	t.Helper()
	names, _ := filepath.Glob(filepath.Join(frozenDir, "*.json"))
	files := map[string][]byte{}
	for _, name := range names {
		data, err := os.ReadFile(name)
		if err != nil {
			t.Fatal(err)
		}
		files[filepath.Base(name)] = data
	}
	return files
}

// Certificates must verify for good. Those of version 1 are the first release's. These files are never rewritten.
func TestFrozenCertificates(t *testing.T) {
	seen := map[string]bool{}
	for name, data := range frozen(t) {
		statement, err := Verify(t.Context(), data, Options{})
		if err != nil {
			t.Errorf("%s: %v", name, err)
		}
		seen[statement.Kind] = true
	}
	for kind := range kinds {
		if !seen[kind] {
			t.Errorf("%s has no certificate of kind %s", frozenDir, kind)
		}
	}
}

// Each condition has a forgery: a false claim that passes when that condition alone is waived.
func TestEveryConditionIsNeeded(t *testing.T) {
	docs, _ := filepath.Glob("../../docs/*.md")
	var manual []byte
	for _, name := range docs {
		page, _ := os.ReadFile(name)
		manual = append(manual, page...)
	}
	for _, condition := range calls(t, "require", 1) {
		t.Run(condition, func(t *testing.T) {
			path := filepath.Join("testdata", "forgeries", condition)
			data, err := os.ReadFile(path + ".json")
			if err != nil {
				t.Fatal(err)
			}
			var o Options
			o.Input, _ = os.ReadFile(path + ".given")
			if given, err := os.ReadFile(path + ".claim"); err == nil {
				o.Claim = new(decode[Claim](given, path))
			}
			_, err = Verify(t.Context(), data, o)
			if rejection, ok := errors.AsType[*Rejection](err); !ok || rejection.Condition != condition {
				t.Errorf("the forgery gave %v", err)
			}
			c := newChecker(t.Context(), len(data), o)
			c.waived = condition
			if _, err := c.verify(data); err != nil {
				t.Errorf("another condition also stops the forgery: %v", err)
			}
			if !strings.Contains(string(manual), "`"+condition+"`") {
				t.Error("the manual does not explain the condition")
			}
		})
	}
}

const squareRoots = `{"weyl_certificate":1,"kind":"exact","input":{"terms":[{"power":0,"re":"-2"},{"power":2,"re":"1"}],"denominator":"1"},
"roots":[{"re":"-1.41","im":"0","radius":"1e-2","count":1,"real":true},{"re":"1.41","im":"0","radius":"1e-2","count":1,"real":true}],
"witness":{"factors":[{"multiplicity":1,"discs":[
{"root":0,"re":"-181p-7","im":"0","radius":"1p-10","bits":64},{"root":1,"re":"181p-7","im":"0","radius":"1p-10","bits":64}]}]}}`

// Two points with the count 1 may share a double root, which is then not matched one to one.
func TestCountsAreNotStatedAsDistinctRoots(t *testing.T) {
	const shared = `{"weyl_certificate":2,"kind":"exact","input":{"terms":[{"power":0,"re":"1"},{"power":1,"re":"-2"},{"power":2,"re":"1"}]},
"roots":[{"re":"1","im":"0","radius":"1e-2","count":2,"real":true}],
"witness":{"factors":[{"terms":[{"power":0,"re":"-1"},{"power":1,"re":"1"}],"multiplicity":2,"discs":[{"root":0,"re":"1","im":"0","radius":"1p-10","bits":64}]}]},
"claim":{"distinct":true,"entries":[{"re":"0.9","im":"0","count":1},{"re":"1.1","im":"0","count":1}]},
"match":{"entries":[{"roots":[0],"reach":"1"},{"roots":[0],"reach":"1"}]}}`
	statement, err := Verify(t.Context(), []byte(shared), Options{})
	if err != nil || strings.Contains(statement.Text, "one to one") || !strings.Contains(statement.Text, "share out all the roots, with multiplicity") {
		t.Errorf("got %v and\n%s", err, statement.Text)
	}
}

func ExampleVerify() {
	statement, err := Verify(context.Background(), []byte(squareRoots), Options{})
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Print(statement.Text)
	// Output:
	// p(x) = x^2 - 2.
	// Its roots number 2, with multiplicity.
	// Each lies in one of the closed discs listed, which number 2 and are pairwise disjoint.
	// Each disc holds exactly one distinct root, whose multiplicity is the disc's count.
	// The real roots in the discs are those marked real: 2, with multiplicity.
}

func TestMalformed(t *testing.T) {
	for _, edit := range [][2]string{
		{`{"weyl`, `[{"weyl`},
		{`"weyl_certificate":1`, `"weyl_certificate":3`},
		{`"weyl_certificate":1`, `"weyl_certificate":-1`},
		{`"weyl_certificate":1,`, ``},
		{`"exact"`, `"other"`},
		{`"kind"`, `"Kind"`},
		{`"kind"`, `"\u006bind"`},
		{`"kind"`, `"Kind":"balls","kind"`},
		{`"kind"`, `"roots":[],"kind"`},
		{`"kind"`, `"note":"trust me","kind"`},
		{`"kind"`, `"region":{},"kind"`},
		{`"kind"`, `"radii":{"re":"0","im":"0","rings":[{"low":"1","high":"2","count":2}]},"kind"`},
		{`:1,"kind"`, `:2,"radii":{"rings":[{"low":"0","high":"0","count":2}]},"kind"`},
		{`:1,"kind"`, `:2,"tally":{"inside":2},"kind"`},
		{`"count":1`, `"count":1,"count":1`},
		{`"count":1`, `"count":0`},
		{`"count":1`, `"count":1,"boundary":true`},
		{`"radius":"1e-2"`, `"radius":"-1e-2"`},
		{`"radius":"1e-2"`, `"radius":0.01`},
		{`"radius":"1e-2",`, ``},
		{`"im":"0"`, `"im":"1e-9"`},
		{`"denominator":"1"`, `"denominator":"0"`},
		{`"power":2`, `"power":0`},
		{`"re":"1"`, `"re":"0"`},
		{`"re":"1"`, `"re":"1","radius":"1"`},
		{`"root":0`, `"root":2`},
		{`"root":0`, `"root":-1`},
		{`"bits":64`, `"bits":0`},
		{`"multiplicity":1`, `"multiplicity":2`},
		{`]}]}}`, `]}]}} {}`},
	} {
		data := strings.Replace(squareRoots, edit[0], edit[1], 1)
		if _, err := Verify(t.Context(), []byte(data), Options{}); !errors.Is(err, ErrMalformed) {
			t.Errorf("%s: got %v", edit[1], err)
		}
	}
}

func TestFieldsOfVersion2AreRefusedElsewhere(t *testing.T) {
	files := frozen(t)
	for name, edit := range map[string][2]string{
		"region-direct.json": {`"weyl_certificate":2`, `"weyl_certificate":1`},
		"matrix-blocks.json": {`"weyl_certificate":2`, `"weyl_certificate":1`},
		"tally.json":         {`"weyl_certificate":2`, `"weyl_certificate":1`},
		"factorization.json": {`"weyl_certificate":1`, `"weyl_certificate":2,"tally":{"inside":99}`},
	} {
		data := strings.Replace(string(files[name]), edit[0], edit[1], 1)
		if _, err := Verify(t.Context(), []byte(data), Options{}); files[name] == nil || !errors.Is(err, ErrMalformed) {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

func TestAbsurdIsRefusedAtOnce(t *testing.T) {
	files := frozen(t)
	program := `{"weyl_certificate":1,"kind":"program","input":{"steps":[{"op":"x"}%s]},"roots":[],"witness":{"factors":[]}}`
	var squares, manyTerms, manyRoots strings.Builder
	for i := range 100 {
		fmt.Fprintf(&squares, `,{"op":"mul","a":%d,"b":%d}`, i, i)
	}
	for k := range 20000 {
		fmt.Fprintf(&manyTerms, `{"power":%d,"re":"1"},`, 1+k*k)
	}
	for range 5000 {
		manyRoots.WriteString(`{"re":"1p-500000","im":"0","radius":"0","count":1},`)
	}
	bigFactor := `{"multiplicity":1,"terms":[` + strings.TrimSuffix(manyTerms.String(), ",") + `]},`
	edit := func(name, old, replacement string) string {
		return strings.ReplaceAll(string(files[name]), old, replacement)
	}
	rows := make([]string, 30000)
	for i := range rows {
		rows[i] = strconv.Itoa(i)
	}
	zeroMatrix := func(denominator, radius string, bits int) string {
		return fmt.Sprintf(`{"weyl_certificate":2,"kind":"matrix","input":{"order":30000,"denominator":%q,"matrices":[[]]},`+
			`"roots":[{"re":"0","im":"0","radius":%q,"count":30000}],"witness":[{"rows":[%s],"inertia":%d}]}`, denominator, radius, strings.Join(rows, ","), bits)
	}
	for name, data := range map[string]string{
		"long pivots":      zeroMatrix("1", "1", 2500000),
		"long entries":     zeroMatrix(strings.Repeat("9", 300000), "1", 64),
		"long shifts":      zeroMatrix("1", "1e290000", 64),
		"precision":        strings.Replace(squareRoots, `"bits":64`, `"bits":1000000000000`, 1),
		"decimal exponent": strings.Replace(squareRoots, `1e-2`, `1e-999999999`, 1),
		"binary exponent":  strings.Replace(squareRoots, `1p-10`, `1p99999999999999999999`, 1),
		"many exponents":   strings.Replace(squareRoots, `"roots":[`, `"roots":[`+manyRoots.String(), 1),
		"digits":           strings.Replace(squareRoots, `181p`, strings.Repeat("1", 5<<20)+"p", 1),
		"degree":           strings.Replace(squareRoots, `"power":2`, `"power":9000000000000000000`, 1),
		"factors":          strings.Replace(squareRoots, `"factors":[`, `"factors":[`+bigFactor+bigFactor, 1),
		"program degree":   fmt.Sprintf(program, squares.String()),
		"bits for size":    edit("program.json", `"bits":`, `"bits":100000`),
		"arcs":             edit("balls.json", `"arcs":`, `"arcs":100000`),
		"order":            edit("region-cover.json", `"order":`, `"order":1000`),
		"depth":            edit("region-cover.json", `"tree":"`, `"tree":"`+strings.Repeat("s ", 1e5)),
	} {
		// Work that is not refused runs into the deadline.
		ctx, cancel := context.WithTimeout(t.Context(), 20*time.Second)
		if _, err := Verify(ctx, []byte(data), Options{}); !errors.Is(err, ErrTooLarge) {
			t.Errorf("%s: got %v", name, err)
		}
		cancel()
	}
	if _, err := Verify(t.Context(), []byte(squareRoots), Options{MaxWork: 100}); !errors.Is(err, ErrTooLarge) {
		t.Errorf("MaxWork: got %v", err)
	}
}

// Nearly all the work is a block's on a long printed disc, or Horner's rule at a long centre.
func TestBlocksAreChargedForLongNumbers(t *testing.T) {
	const file = `{"weyl_certificate":2,"kind":"matrix","region":{"left":"5"},"input":{"order":1,"matrices":[%s]},"roots":[%s],"witness":[{"rows":[0],%s}]}`
	const one = `[{"row":0,"column":0,"re":"1"}]`
	for name, data := range map[string]string{
		"inertia": fmt.Sprintf(file, one, `{"re":"0","im":"1e100000","radius":"1","count":1}`, `"inertia":32`),
		"similarity": fmt.Sprintf(file, one+","+one, strings.Repeat(" ", 20000), `"similarity":{"discs":[{"re":"-2/3","im":"0","radius":"1","vectors":[{"re":"1"}]}],`+
			`"inverse":[{"re":"1"}],"scale":"1","bits":300000}`),
	} {
		if _, err := Verify(t.Context(), []byte(data), Options{MaxWork: 1e7}); !errors.Is(err, ErrTooLarge) {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

func TestCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for name, data := range frozen(t) {
		if _, err := Verify(ctx, data, Options{}); !errors.Is(err, context.Canceled) {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

func TestGivenInput(t *testing.T) {
	for given, same := range map[string]bool{
		`{"terms":[{"power":0,"re":"-2"},{"power":2,"re":"1"}]}`:                      true,
		`{"terms":[{"power":0,"re":"-6"},{"power":2,"re":"3"}],"denominator":"3"}`:    true,
		`{"terms":[{"power":0,"re":"-6"},{"power":2,"re":"3"}]}`:                      false,
		`{"terms":[{"power":0,"re":"-2","radius":"1e-99"},{"power":2,"re":"1"}]}`:     false,
		`{"terms":[{"power":0,"re":"-2"},{"power":2,"re":"1"},{"power":3,"re":"1"}]}`: false,
		`{"terms":[{"power":2,"re":"1"}]}`:                                            false,
		`{"steps":[{"op":"x"}]}`:                                                      false,
	} {
		if _, err := Verify(t.Context(), []byte(squareRoots), Options{Input: []byte(given)}); (err == nil) != same {
			t.Errorf("%s: got %v", given, err)
		}
	}
}

func TestAbridgedKeepsTheSize(t *testing.T) {
	for number, want := range map[string]string{
		"0.000000000001000e+000000000000099":  "0.000000000001000e+000000000000099",
		"-1" + strings.Repeat("0", 49) + "/3": "-1000000000000000[26 digits]00000000/3",
	} {
		if got := abridged(number); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

// FuzzRead gives any bytes to the reader, as a certificate and as a number.
func FuzzRead(f *testing.F) {
	for _, data := range frozen(f) {
		if len(data) < 4096 {
			f.Add(data)
		}
	}
	for _, number := range []string{"-12", "1.5e-3", "2/3", "5p-3", "0.25e+2"} {
		f.Add([]byte(number))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		c := newChecker(t.Context(), len(data), Options{Jobs: 1})
		var x fraction
		if attempt(func() { x = c.number(string(data)) }) == nil && x.bits() < 1e4 {
			if want, ok := ratOfText(string(data)); !ok || x.rat().Cmp(want) != 0 {
				t.Errorf("read %q as %v", data, x.rat())
			}
		}
		err := attempt(func() {
			c.readEnvelope(data)
			c.readClaim()
			in := c.readInput()
			c.factors(in, decode[regionWitness](c.file.Witness, "witness").Factors)
			_ = in.String()
		})
		if err != nil && !errors.Is(err, ErrMalformed) && !errors.Is(err, ErrTooLarge) {
			t.Error(err)
		}
	})
}

func TestTermsAreWrittenPlainly(t *testing.T) {
	for want, term := range map[string]termText{
		"-x":                                    {Power: 1, Re: "-1"},
		"x^11":                                  {Power: 11, Re: "1"},
		"21*x":                                  {Power: 1, Re: "21", Im: "0"},
		"(1 + -2*i)":                            {Re: "1", Im: "-2"},
		"(1 +/- 1e-9)*x^2":                      {Power: 2, Re: "1", Radius: "1e-9"},
		"1111111111111111[16 digits]11111111*x": {Power: 1, Re: strings.Repeat("1", 40)},
	} {
		if got := term.String(); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}
