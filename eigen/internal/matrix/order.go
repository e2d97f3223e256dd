package matrix

import "slices"

// Narrowed returns p with rows and columns in the order of Cuthill and McKee, if
// that makes its band narrower. The determinant stays the same.
func (p *Polynomial) Narrowed() *Polynomial {
	below, above := p.Band()
	if min(below, above) <= 1 || p.Count()/p.Order > (below+above)/4 {
		return p
	}
	position, q := p.breadthFirst(), *p
	q.Coefficients = nil
	for _, s := range p.Coefficients {
		s = slices.Clone(s)
		for i, e := range s {
			s[i].Row, s[i].Column = position[e.Row], position[e.Column]
		}
		slices.SortFunc(s, byPlace)
		q.Coefficients = append(q.Coefficients, s)
	}
	if b, a := q.Band(); b+a < below+above {
		return &q
	}
	return p
}

// breadthFirst numbers the vertices of the graph of p, from a far end of each component.
func (p *Polynomial) breadthFirst() (position []int) {
	neighbors := make([][]int, p.Order)
	for _, s := range p.Coefficients {
		for _, e := range s {
			neighbors[e.Row], neighbors[e.Column] = append(neighbors[e.Row], e.Column), append(neighbors[e.Column], e.Row)
		}
	}
	for _, list := range neighbors {
		slices.SortStableFunc(list, func(v, w int) int { return len(neighbors[v]) - len(neighbors[w]) })
	}
	visits := make([]int, p.Order)
	walk := func(start int) []int {
		visits[start]++
		queue := []int{start}
		for i := 0; i < len(queue); i++ {
			for _, v := range neighbors[queue[i]] {
				if visits[v] < visits[start] {
					visits[v], queue = visits[start], append(queue, v)
				}
			}
		}
		return queue
	}
	position = make([]int, p.Order)
	for start, next := 0, 0; start < p.Order; start++ {
		if visits[start] == 0 {
			component := walk(start)
			for _, v := range walk(component[len(component)-1]) {
				position[v], next = next, next+1
			}
		}
	}
	return position
}
