//go:build !linux

package sim

// allocate returns zeroed amplitudes.
func allocate(count int) []complex128 { return make([]complex128, count) }
