// Command asmgen writes the project's assembly kernels with avo.
//
//	go run .           rewrite every generated file
//	go run . -check    fail if a generated file is stale
package main

import (
	"bytes"
	"flag"
	"log"
	"os"
	"path"
	"regexp"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/pass"
	"github.com/mmcloughlin/avo/printer"
)

var check = flag.Bool("check", false, "compare the generated files instead of writing them")

func main() {
	flag.Parse()
	log.SetFlags(0)
	both, narrow := []bool{true, false}, []bool{false}
	assembly("internal/eval/kernel/horner_amd64.s", both, hornerShort, hornerLong, hornerReal)
	assembly("internal/eval/kernel/cauchy_amd64.s", both, secularSums, products)
	assembly("internal/eval/fixed/fixed_amd64.s", both, fixedKernels()...)
	assembly("eigen/internal/dense/kernel_amd64.s", both, tileProduct)
	assembly("internal/num/fftmul/kernels_amd64.s", narrow, fftKernels()...)
	assembly("eigen/internal/dense/vector_amd64.s", both, dot, addScaled)
	assembly("internal/sys/machine/processor_amd64.s", narrow, truncate)
	formulas("internal/eval/vector", multiplyShort(), multiplyLong(), addShort(), addLong())
	formulas("internal/guess/fmm", cauchySum(), differenceProduct())
}

// assembly writes each kernel for each width: see [isa].
func assembly(name string, widths []bool, kernels ...func(isa)) {
	c := build.NewContext()
	c.ConstraintExpr("!purego")
	for _, wide := range widths {
		for _, kernel := range kernels {
			kernel(isa{c, wide, new(frame)})
			c.VZEROUPPER()
			c.RET()
		}
	}
	file := must(c.Result())
	text := must(printer.NewGoAsm(printer.Config{Name: "internal/dev/asmgen"}).Print(must(file, pass.Compile.Execute(file))))
	if r := upperRegister.Find(text); r != nil {
		log.Fatalf("%s: AVX2 has no register %s", name, r)
	}
	write(name, text)
}

// upperRegister matches those that avo hands out when the sixteen of AVX2 are taken.
var upperRegister = regexp.MustCompile(`\bY(1[6-9]|[23]\d)\b`)

// formulas writes the kernels of the package in dir, in assembly and in Go.
func formulas(dir string, all ...*formula) {
	var kernels []func(isa)
	for _, f := range all {
		kernels = append(kernels, f.assemble)
	}
	assembly(dir+"/kernels_amd64.s", []bool{true, false}, kernels...)
	write(dir+"/kernels_generated.go", must(portableFile(path.Base(dir), all)))
}

// write writes or checks a file, which is named from the root of the project.
func write(name string, text []byte) {
	if name = "../../../" + name; !*check {
		must(name, os.WriteFile(name, text, 0o644))
	} else if !bytes.Equal(must(os.ReadFile(name)), text) {
		log.Fatalf("%s is stale: run `go run .` in internal/dev/asmgen", name)
	}
}

func must[T any](result T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return result
}
