package figure

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
)

// destination is a file that a figure is about to replace or create.
type destination struct {
	path  string
	write func(Figure, io.Writer) error
	// temporary is in the same folder, so that renaming it to path is atomic.
	temporary *os.File
}

// Check reports what would keep a figure from being saved at path. It leaves no trace.
func Check(path string) error {
	d, err := prepare(path)
	if err == nil {
		d.discard()
	}
	return cannotWrite(path, err)
}

// Save writes the figure in the format of path's extension: .svg, .png or .csv.
// The file is written whole or not at all. One that is replaced keeps its
// permissions, and a symbolic link to it stays a link.
func (f Figure) Save(ctx context.Context, path string) error {
	d, err := prepare(path)
	if err != nil {
		return cannotWrite(path, err)
	}
	defer d.discard()
	out := bufio.NewWriter(interruptible{ctx, d.temporary})
	for _, step := range []func() error{func() error { return d.write(f, out) }, out.Flush, d.temporary.Sync, d.temporary.Close} {
		if err := step(); err != nil {
			return cannotWrite(path, err)
		}
	}
	return cannotWrite(path, os.Rename(d.temporary.Name(), d.path))
}

func prepare(path string) (*destination, error) {
	d := &destination{path: path}
	switch strings.ToLower(filepath.Ext(path)) {
	case ".svg":
		d.write = Figure.writeSVG
	case ".png":
		d.write = Figure.writePNG
	case ".csv":
		d.write = Figure.writeCSV
	default:
		return nil, errors.New("the name must end in .svg, .png or .csv")
	}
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

// interruptible is a writer that fails once its context is cancelled.
type interruptible struct {
	ctx context.Context
	w   io.Writer
}

func (i interruptible) Write(data []byte) (int, error) {
	if err := i.ctx.Err(); err != nil {
		return 0, err
	}
	return i.w.Write(data)
}
