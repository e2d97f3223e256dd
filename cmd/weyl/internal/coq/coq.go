// Package coq turns a claim into a Coq project that proves it.
//
// The project is a fixed library, embedded from the folder project, and one
// generated file, Roots.v. The library holds a checker and the proof that it is
// sound. Roots.v states the claim and has Coq's kernel run the checker on a
// witness, so no Go code is trusted for a theorem to be true.
//
// Whatever the question, the witness is the same: a ball around each root of
// the polynomial, small enough to tell which of the claim's sets the root is in.
package coq

import (
	"context"
	"embed"
	"maps"
	"slices"
	"strings"

	"github.com/weyl/weyl/cmd/weyl/internal/theorem"
)

//go:embed Roots.v.tmpl project/*.v project/Makefile project/_CoqProject
var library embed.FS

// Export returns the project of a claim. An error may be a
// [*theorem.UnsupportedError], or wrap [theorem.ErrFalse].
func Export(ctx context.Context, claim *theorem.Claim) (*theorem.Project, error) {
	s, err := newStatement(ctx, claim)
	if err != nil {
		return nil, err
	}
	p := &theorem.Project{Main: "Roots.v", Theorems: s.theorems(), Command: "make"}
	if err := p.Fill(library, s.functions(), s); err != nil {
		return nil, err
	}
	// Real.v needs a package that other statements can do without.
	unused := map[string]bool{"Real.v": !s.Real, "Matrix.v": s.Matrix == nil, "Matching.v": s.Hands == nil}
	maps.DeleteFunc(p.Files, func(name string, _ []byte) bool { return unused[name] })
	lines := strings.Split(string(p.Files["_CoqProject"]), "\n")
	lines = slices.DeleteFunc(lines, func(line string) bool { return unused[line] })
	p.Files["_CoqProject"] = []byte(strings.Join(lines, "\n"))
	return p, nil
}
