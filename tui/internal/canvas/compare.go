package canvas

import (
	"maps"
	"slices"
)

// SameAbove reports whether two frames of one size are drawn alike above a row.
func (c *Canvas) SameAbove(row int, other *Canvas) bool {
	if c.width != other.width || c.height != other.height {
		return false
	}
	end := row * c.width
	return slices.Equal(c.cells[:end], other.cells[:end]) && maps.Equal(c.clusters, other.clusters)
}
