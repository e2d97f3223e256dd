package claim

import "github.com/weyl/weyl/internal/prove/region"

// A Placed root has its side of the boundary of what was asked for.
type Placed struct {
	Root
	Side region.Side
}

// SideOf tells where the roots of r lie with respect to a region, or to its real points.
func SideOf(r Root, in region.Region, onlyReal bool) region.Side {
	if onlyReal && !MeetsAxis(r.Disc) {
		return region.Exterior
	}
	side := region.SideOf(in, r.Disc, r.Real)
	if onlyReal && !r.Real && side != region.Exterior {
		return region.Unknown
	}
	return side
}

// A Statement is all that is proved about the roots that were asked for.
type Statement struct {
	Roots    []Root // none is known to lie outside
	Clusters bool   // a disc with a count above 1 may hold distinct roots
	// These count roots with multiplicity. Low and High bound those asked for.
	Inside, On, Outside, Low, High int
	Failure                        float64 // bounds the chance that it is wrong; 0 for a theorem
}

// A Subject is what a statement is about.
type Subject struct {
	Degree   int
	IsReal   bool // the polynomial is
	Region   region.Region
	OnlyReal bool
}

// State counts the placed roots, and keeps those that may be among the ones asked for.
// If they are complete, no root that was asked for is missing from them.
func (s Subject) State(placed []Placed, complete, clusters bool) Statement {
	var counts [region.Exterior + 1]int
	t := Statement{Roots: make([]Root, 0, len(placed))}
	for _, r := range placed {
		if counts[r.Side] += r.Count; r.Side == region.Exterior {
			continue
		}
		r.Boundary, r.Undecided = r.Side != region.Interior, r.Side == region.Unknown
		t.Roots, t.Clusters = append(t.Roots, r.Root), t.Clusters || clusters && r.Count > 1
		// In a disc that is its own mirror image, a real polynomial has its other roots in pairs.
		if r.Undecided && r.Count%2 == 1 && s.IsReal && r.Disc.Im.Sign() == 0 && region.LocateDisc(s.Region, r.Disc, true) == region.Inside {
			t.Low++
		}
	}
	t.Inside, t.On, t.Outside = counts[region.Interior], counts[region.Boundary], counts[region.Exterior]
	if complete {
		t.Outside = s.Degree - t.Inside - t.On - counts[region.Unknown]
	}
	if t.Low, t.High = t.Low+t.Inside+t.On, s.Degree-t.Outside; s.Region.IsPlane() && !s.OnlyReal {
		t.Low = s.Degree
	}
	return t
}

// Whole states that the roots asked for are those of the discs, and that none is on a boundary.
func Whole(roots []Root, degree int) Statement {
	n := 0
	for _, r := range roots {
		n += r.Count
	}
	return Statement{Roots: roots, Inside: n, Outside: degree - n, Low: n, High: n}
}
