package sparse

import "slices"

// A Graph collects the places of the entries of a matrix, and of their mirror images.
type Graph [][]int32

// Join records an entry.
func (g Graph) Join(row, column int) {
	if row != column {
		g[row], g[column] = append(g[row], int32(column)), append(g[column], int32(row))
	}
}

// Neighbors returns a copy of g with sorted lists, and without repeats.
func (g Graph) Neighbors() [][]int32 {
	lists := make([][]int32, len(g))
	for v, list := range g {
		slices.Sort(list)
		g[v] = slices.Compact(list)
		lists[v] = slices.Clone(g[v])
	}
	return lists
}

// A Pattern holds the places below the diagonal that elimination fills, in the order of elimination.
type Pattern struct {
	// Position is that of each vertex in the order, and Vertex its inverse.
	Position []int32
	Vertex   []int
	// Left lists the columns of each row, ascending.
	Left [][]int32
	// Column j has the rows Below[Start[j]:Start[j+1]], ascending.
	Below []int32
	Start []int
	// Width is the greatest length of a row.
	Width int
}

// NewPattern finds the fill of a graph in an order. Row k has the vertices on the paths
// of the elimination tree from its earlier neighbours up to k.
func NewPattern(g Graph, position []int32) *Pattern {
	n := len(g)
	p := &Pattern{Position: position, Vertex: make([]int, n), Left: make([][]int32, n), Start: make([]int, n+1)}
	parent, visited := make([]int32, n), slices.Repeat([]int32{-1}, n)
	for v, k := range position {
		p.Vertex[k] = v
	}
	var row []int32
	for k := range int32(n) {
		row, visited[k] = row[:0], k
		for _, v := range g[p.Vertex[k]] {
			for j := position[v]; j < k && visited[j] != k; j = parent[j] {
				if parent[j] == 0 {
					parent[j] = k
				}
				row, visited[j] = append(row, j), k
				p.Start[j+1]++
			}
		}
		slices.Sort(row)
		p.Left[k], p.Width = slices.Clone(row), max(p.Width, len(row))
	}
	for j := range n {
		p.Start[j+1] += p.Start[j]
	}
	p.Below = make([]int32, p.Start[n])
	next := slices.Clone(p.Start)
	for k, row := range p.Left {
		for _, j := range row {
			p.Below[next[j]] = int32(k)
			next[j]++
		}
	}
	return p
}
