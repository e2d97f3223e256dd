package isolate

import "github.com/weyl/weyl/internal/region"

// A Region is a closed subset of the plane.
type Region = region.Region
