//go:build unix

package source

import (
	"os"
	"syscall"
)

// open does not wait for a named pipe to gain a writer. Reads then block as
// usual, so a slow writer is waited for.
func open(path string) (*os.File, error) {
	file, err := os.OpenFile(path, os.O_RDONLY|syscall.O_NONBLOCK|syscall.O_NOCTTY, 0)
	if err != nil {
		return nil, err
	}
	if err := syscall.SetNonblock(int(file.Fd()), false); err != nil {
		_ = file.Close()
		return nil, err
	}
	return file, nil
}
