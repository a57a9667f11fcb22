package engine

import (
	"errors"

	"github.com/dustin/go-humanize"
)

// ErrMemory is wrapped by every error that says a state would pass its budget.
var ErrMemory = errors.New("over the memory budget")

// FormatBytes writes a size such as "1.5 GiB".
func FormatBytes(size float64) string {
	if size >= 1<<62 {
		return "more than 4 EiB"
	}
	return humanize.IBytes(uint64(max(size, 0)))
}
