package certify

import "github.com/weyl/weyl/mp"

// A Root is a disc together with what is proved about the roots in it.
type Root struct {
	// Disc is closed, and is exactly what gets printed.
	Disc mp.Disc
	// Count is the number of roots in the disc, with multiplicity.
	Count int
	// Real reports that they are proved real. The centre is then real too.
	Real bool
	// Boundary reports that they are not proved to lie in the region asked for.
	Boundary bool
}
