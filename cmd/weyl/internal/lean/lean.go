// Package lean turns a claim about real roots into a Lake project that proves it.
//
// The project is a fixed library, embedded from the folder project, and one
// generated file, Roots.lean. The library holds a checker and the proof that it
// is sound. Roots.lean states the claim and has Lean's kernel run the checker on
// a witness, so no Go code is trusted for a theorem to be true.
//
// The statement holds in every ordered field. There a root need not exist, so it
// says that the square-free part changes sign where the claim has a root.
package lean

import (
	"context"
	"embed"

	"github.com/weyl/weyl/cmd/weyl/internal/theorem"
)

//go:embed Roots.lean.tmpl project/*.lean project/Weyl/*.lean project/lakefile.toml project/lean-toolchain
var library embed.FS

// Export returns the project of a claim. An error may be a
// [*theorem.UnsupportedError], or wrap [theorem.ErrFalse].
func Export(ctx context.Context, claim *theorem.Claim) (*theorem.Project, error) {
	s, err := newStatement(ctx, claim)
	if err != nil {
		return nil, err
	}
	p := &theorem.Project{Main: "Roots.lean", Theorems: s.theorems(), Command: "lake build"}
	return p, p.Fill(library, s.functions(), s)
}
