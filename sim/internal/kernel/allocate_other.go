//go:build !linux

package kernel

// Allocate returns zeroed amplitudes.
func Allocate(count int) []complex128 { return make([]complex128, count) }
