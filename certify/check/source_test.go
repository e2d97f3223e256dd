package check

import (
	"go/ast"
	"go/parser"
	"go/token"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// inspectSource visits every node of the package, its tests apart.
func inspectSource(t *testing.T, visit func(file string, node ast.Node)) {
	t.Helper()
	names, err := filepath.Glob("*.go")
	if err != nil || len(names) == 0 {
		t.Fatal("no source", err)
	}
	for _, name := range names {
		if strings.HasSuffix(name, "_test.go") {
			continue
		}
		file, err := parser.ParseFile(token.NewFileSet(), name, nil, 0)
		if err != nil {
			t.Fatal(err)
		}
		ast.Inspect(file, func(node ast.Node) bool { visit(name, node); return true })
	}
}

// calls returns the string that each call of a method has as its n-th argument.
func calls(t *testing.T, method string, n int) []string {
	t.Helper()
	var found []string
	inspectSource(t, func(file string, node ast.Node) {
		call, ok := node.(*ast.CallExpr)
		if !ok {
			return
		}
		if selector, ok := call.Fun.(*ast.SelectorExpr); ok && selector.Sel.Name == method {
			literal, ok := call.Args[n].(*ast.BasicLit)
			if !ok {
				t.Fatalf("%s: an argument of %s is not a literal", file, method)
			}
			found = append(found, strings.Trim(literal.Value, `"`))
		}
	})
	slices.Sort(found)
	return slices.Compact(found)
}

func TestImportsOnlyTheStandardLibrary(t *testing.T) {
	inspectSource(t, func(file string, node ast.Node) {
		if spec, ok := node.(*ast.ImportSpec); ok {
			path, _ := strconv.Unquote(spec.Path.Value)
			if first, _, _ := strings.Cut(path, "/"); strings.Contains(first, ".") || slices.Contains([]string{"C", "unsafe", "os", "net"}, first) {
				t.Errorf("%s imports %s", file, path)
			}
		}
	})
}

func TestUsesNoFloatingPoint(t *testing.T) {
	banned := []string{"float32", "float64", "complex64", "complex128", "Float", "NewFloat", "Float32", "Float64", "ParseFloat", `"math"`, `"math/cmplx"`}
	inspectSource(t, func(file string, node ast.Node) {
		switch node := node.(type) {
		case *ast.Ident:
			if slices.Contains(banned, node.Name) {
				t.Errorf("%s uses %s", file, node.Name)
			}
		case *ast.BasicLit:
			if node.Kind == token.FLOAT || node.Kind == token.IMAG || slices.Contains(banned, node.Value) {
				t.Errorf("%s uses %s", file, node.Value)
			}
		}
	})
}
