package isolate

import (
	"context"
	"slices"
)

// An assignment gives roots to candidates, no root more often than its count.
type assignment struct {
	choices []choice
	left    []int   // for each root, how much of its count is free
	holders [][]int // for each root, the candidates without a Count that have it
	visited []int   // for each root, the last search that reached it
	search  int
}

// assign serves the candidates that state a count, and then finds a greatest
// matching of the others by augmenting paths. The nearest go first, so that of
// two candidates for one root the worse is named.
func assign(ctx context.Context, candidates []Candidate, choices []choice, roots []Root) (verdicts []Verdict, missing []int, err error) {
	a := assignment{choices: choices, left: make([]int, len(roots)), holders: make([][]int, len(roots)), visited: make([]int, len(roots))}
	for i, r := range roots {
		a.left[i] = r.Count
	}
	order := make([]int, len(candidates))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(i, j int) int { return choices[i].distance.Cmp(choices[j].distance) })
	verdicts = make([]Verdict, len(candidates))
	for _, i := range order {
		if candidates[i].Count > 0 {
			verdicts[i] = Verdict{Fault: a.takeCounted(candidates[i], choices[i], roots), Roots: choices[i].roots}
		}
	}
	for _, i := range order {
		if err := ctx.Err(); err != nil {
			return nil, nil, err
		}
		if a.search++; candidates[i].Count == 0 && !a.augment(i) {
			verdicts[i].Fault = choices[i].fault()
		}
	}
	for root, holders := range a.holders {
		for _, i := range holders {
			verdicts[i].Roots = []int{root}
		}
	}
	return verdicts, a.left, nil
}

// fault says why a candidate got none of its choices.
func (c choice) fault() Fault {
	switch {
	case c.open:
		return Ambiguous
	case len(c.roots) == 0:
		return Wrong
	}
	return Doubled
}

// takeCounted gives a region all the roots in it, and a bare point Count of its nearest.
func (a *assignment) takeCounted(candidate Candidate, c choice, roots []Root) Fault {
	total, free := 0, 0
	for _, i := range c.roots {
		total, free = total+roots[i].Count, free+a.left[i]
	}
	switch {
	case c.open || total == 0:
		return c.fault()
	case total < candidate.Count || total > candidate.Count && !candidate.Within.IsPlane():
		return Miscounted
	case free < candidate.Count:
		return Doubled
	}
	for _, i := range c.roots {
		a.left[i] -= min(a.left[i], candidate.Count)
	}
	return NoFault
}

// augment finds a root for the candidate, moving others to their other choices if need be.
func (a *assignment) augment(candidate int) bool {
	for _, root := range a.choices[candidate].roots {
		if a.left[root] > 0 {
			a.left[root]--
			a.holders[root] = append(a.holders[root], candidate)
			return true
		}
	}
	for _, root := range a.choices[candidate].roots {
		if a.visited[root] == a.search {
			continue
		}
		a.visited[root] = a.search
		for k, holder := range a.holders[root] {
			if a.augment(holder) {
				a.holders[root][k] = candidate
				return true
			}
		}
	}
	return false
}
