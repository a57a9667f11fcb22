package kernel

import (
	"os"
	"unsafe"

	"golang.org/x/sys/unix"

	"github.com/Qtui/qtui/sim/internal/parallel"
)

// Allocate returns 2^n zeroed amplitudes. It asks for huge pages, because the first
// touch of a large state otherwise costs as much as dozens of gates.
func Allocate(count int) []complex128 {
	amplitudes := make([]complex128, count)
	if size := 16 * count; size >= 4<<20 {
		start := unsafe.Pointer(&amplitudes[0])
		skip := -uintptr(start) & uintptr(os.Getpagesize()-1)
		_ = unix.Madvise(unsafe.Slice((*byte)(start), size)[skip:], unix.MADV_HUGEPAGE) // only advice
		// A page that is read before it is written ends up a small one, so each is written now.
		parallel.Masked(count-1, func(base, free int) {
			for i := base; i <= base+free; i += 256 {
				amplitudes[i] = 0
			}
		})
	}
	return amplitudes
}
