// Package wholefile writes a file whole or not at all.
package wholefile

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
)

// destination is a file that is about to be replaced or created.
type destination struct {
	path string
	// temporary is in the same folder, so that renaming it to path is atomic.
	temporary *os.File
}

// Check reports what would keep a file from being written at path. It leaves no trace.
func Check(path string) error {
	d, err := prepare(path)
	if err == nil {
		d.discard()
	}
	return cannotWrite(path, err)
}

// Write makes what write writes the file at path. One that is replaced keeps
// its permissions, and a symbolic link to it stays a link.
func Write(path string, write func(io.Writer) error) error {
	d, err := prepare(path)
	if err != nil {
		return cannotWrite(path, err)
	}
	defer d.discard()
	out := bufio.NewWriter(d.temporary)
	for _, step := range []func() error{func() error { return write(out) }, out.Flush, d.temporary.Sync, d.temporary.Close} {
		if err := step(); err != nil {
			return cannotWrite(path, err)
		}
	}
	return cannotWrite(path, os.Rename(d.temporary.Name(), d.path))
}

// WriteText is [Write] for text that is at hand.
func WriteText(path, text string) error {
	return Write(path, func(w io.Writer) error {
		_, err := io.WriteString(w, text)
		return err
	})
}

func prepare(path string) (*destination, error) {
	d := &destination{path: path}
	if target, err := filepath.EvalSymlinks(path); err == nil {
		d.path = target
	}
	old, err := os.Stat(d.path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
	case err != nil:
		return nil, err
	case !old.Mode().IsRegular():
		return nil, errors.New("it is a folder or a special file")
	case old.Mode().Perm()&0o200 == 0:
		return nil, errors.New("it is read-only")
	}

	// os.CreateTemp would make the file private, whatever the umask says.
	folder := filepath.Dir(d.path)
	name := fmt.Sprintf(".qtui-%016x.tmp", rand.Uint64())
	d.temporary, err = os.OpenFile(filepath.Join(folder, name), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("the folder %s does not exist", folder)
	} else if err != nil {
		return nil, err
	}
	if old != nil {
		_ = d.temporary.Chmod(old.Mode().Perm()) // some file systems have no permissions
	}
	return d, nil
}

// discard removes the temporary file. After a rename there is none, and both calls fail.
func (d *destination) discard() { _, _ = d.temporary.Close(), os.Remove(d.temporary.Name()) }

// cannotWrite words an error by the user's path, not the temporary file's.
func cannotWrite(path string, err error) error {
	if err == nil {
		return nil
	}
	if cause := errors.Unwrap(err); cause != nil {
		err = cause
	}
	return fmt.Errorf("cannot write %q: %w", path, err)
}
