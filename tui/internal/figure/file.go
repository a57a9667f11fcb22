package figure

import (
	"context"
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"github.com/Qtui/qtui/tui/internal/wholefile"
)

// Check reports what would keep a figure from being saved at path. It leaves no trace.
func Check(path string) error {
	if _, err := writerFor(path); err != nil {
		return err
	}
	return wholefile.Check(path)
}

// Save writes the figure, whole or not at all, in the format of path's extension: .svg, .png or .csv.
func (f Figure) Save(ctx context.Context, path string) error {
	write, err := writerFor(path)
	if err != nil {
		return err
	}
	return wholefile.Write(path, func(w io.Writer) error { return write(f, interruptible{ctx, w}) })
}

func writerFor(path string) (func(Figure, io.Writer) error, error) {
	switch strings.ToLower(filepath.Ext(path)) {
	case ".svg":
		return Figure.writeSVG, nil
	case ".png":
		return Figure.writePNG, nil
	case ".csv":
		return Figure.writeCSV, nil
	}
	return nil, fmt.Errorf("cannot write %q: the name must end in .svg, .png or .csv", path)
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
