// Package reduce makes an eigenvalue problem smaller or better conditioned, by steps that are exact.
package reduce

import (
	"encoding/binary"
	"math/big"
	"slices"

	"github.com/weyl/weyl/eigen/internal/matrix"
)

// A Block stands on the diagonal once for each of its Places, which list the rows that it has there.
type Block struct {
	*matrix.Polynomial
	Places [][]int
}

// Blocks returns the distinct diagonal blocks of the finest block triangular form that one
// permutation of the rows and columns gives, or with diagonal, of the finest block diagonal form.
// The determinant is the product of theirs. They are the strong components of the graph of p.
func Blocks(p *matrix.Polynomial, diagonal bool) (blocks []Block) {
	places := Components(p, diagonal)
	if len(places) == 1 {
		return []Block{{p, places}}
	}
	owner, index, parts := make([]int, p.Order), make([]int, p.Order), make([]matrix.Polynomial, len(places))
	for b, rows := range places {
		parts[b] = matrix.Polynomial{Order: len(rows), Coefficients: make([]matrix.Entries, 2), Denominator: p.Denominator, Standard: p.Standard}
		for i, row := range rows {
			owner[row], index[row] = b, i
		}
	}
	for k, s := range p.Coefficients {
		for _, e := range s {
			if part := &parts[owner[e.Row]]; owner[e.Row] == owner[e.Column] {
				part.Coefficients = append(part.Coefficients, make([]matrix.Entries, max(0, k-part.Degree()))...)
				e.Row, e.Column = index[e.Row], index[e.Column]
				part.Coefficients[k] = append(part.Coefficients[k], e)
			}
		}
	}
	seen := map[string]int{}
	for b := range parts {
		key := spell(&parts[b])
		if twin, found := seen[key]; found && parts[b].IsExact() {
			blocks[twin].Places = append(blocks[twin].Places, places[b])
			continue
		}
		if parts[b].IsExact() {
			seen[key] = len(blocks)
		}
		blocks = append(blocks, Block{&parts[b], [][]int{places[b]}})
	}
	return blocks
}

// spell returns a text that only polynomials with the same integers share.
func spell(p *matrix.Polynomial) string {
	text := binary.AppendVarint(nil, int64(p.Order))
	for _, s := range p.Coefficients {
		text = binary.AppendVarint(text, int64(len(s)))
		for _, e := range s {
			text = binary.AppendVarint(binary.AppendVarint(text, int64(e.Row)), int64(e.Column))
			for _, x := range [...]*big.Int{e.Re, e.Im} {
				text = append(binary.AppendVarint(text, int64(x.Sign()*x.BitLen())), x.Bytes()...)
			}
		}
	}
	return string(text)
}

// Components returns the rows of every block, each in ascending order, by Tarjan's algorithm.
// No row has an entry in a column of a later block.
func Components(p *matrix.Polynomial, diagonal bool) (all [][]int) {
	successors := make([][]int32, p.Order)
	for _, s := range p.Coefficients {
		for _, e := range s {
			if successors[e.Row] = append(successors[e.Row], int32(e.Column)); diagonal {
				successors[e.Column] = append(successors[e.Column], int32(e.Row))
			}
		}
	}
	finished := len(successors) + 1
	depth := make([]int, len(successors)) // on the stack, from 1
	var stack []int
	var visit func(v int) int
	visit = func(v int) int {
		if depth[v] > 0 {
			return depth[v]
		}
		stack = append(stack, v)
		own := len(stack)
		depth[v] = own
		least := own
		for _, w := range successors[v] {
			least = min(least, visit(int(w)))
		}
		if least == own {
			for _, w := range stack[own-1:] {
				depth[w] = finished
			}
			all, stack = append(all, slices.Sorted(slices.Values(stack[own-1:]))), stack[:own-1]
		}
		return least
	}
	for v := range successors {
		visit(v)
	}
	return all
}
