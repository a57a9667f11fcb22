// Package meter keeps the accounts of one operation on a chain.
package meter

import (
	"fmt"

	"github.com/dustin/go-humanize"

	"github.com/Qtui/qtui/sim/internal/engine"
)

// Meter counts the memory that an operation takes, the work that it does, and what it drops.
type Meter struct {
	Allowed engine.Allowance
	// Held is the memory in use, in bytes.
	Held int64
	// Work counts products of amplitudes, or what takes as long.
	Work float64
	// MostWork, if set, is the work past which another engine should be tried.
	MostWork float64
	// Discarded is the probability that was dropped as rounding noise.
	Discarded float64
}

// Hold counts more memory for a bond of some width. It fails past the allowance, or once that has ended.
func (m *Meter) Hold(bytes int64, width int) error {
	m.Held += bytes
	if m.Held > m.Allowed.Bytes {
		return fmt.Errorf("a bond of the chain has grown to %s states, which is %w: %s is left for the chain",
			humanize.Comma(int64(width)), engine.ErrMemory, engine.FormatBytes(float64(m.Allowed.Bytes)))
	}
	if m.MostWork > 0 && m.Work > m.MostWork {
		return engine.ErrCostly
	}
	return m.Allowed.Err()
}

// Cancelled reports whether the allowance has ended. Long arithmetic may then stop short, since nothing is made of its result.
func (m *Meter) Cancelled() bool { return m.Allowed.Context != nil && m.Allowed.Err() != nil }

// Fits is [Meter.Hold] for memory that is soon given back.
func (m *Meter) Fits(bytes int64, width int) error {
	err := m.Hold(bytes, width)
	m.Held -= bytes
	return err
}
