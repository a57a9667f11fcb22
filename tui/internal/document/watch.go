package document

import (
	"context"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/Qtui/qtui/scenarios/source"
)

const (
	// pollEvery is the time between looks at the files.
	pollEvery = 100 * time.Millisecond
	// settling is how long they must be left alone to count as saved. Editors save in several steps.
	settling = 60 * time.Millisecond
	// retryEvery is the time between attempts to read a document that has a fault.
	retryEvery = 400 * time.Millisecond
	// restRatio stretches those times where the work is slow, to keep it to a tenth of a core.
	restRatio = 9
)

// origin is the working folder in which a document was opened, and the versions of its files that were read.
type origin struct {
	folder string
	stamps stamps
}

// Watcher reads a document again whenever it has been saved.
//
// It polls the paths, since a path can come to lead elsewhere with no event in
// any folder that could be watched. A failed reading does not tell which files
// it wanted, so while there is a fault it keeps trying.
type Watcher struct {
	name    string
	options Options
	origin
	// fault is the error of the last reading, and retryAt the time for the next.
	fault   error
	retryAt time.Time
}

// Watch returns a watcher, or nil for a built-in scenario or a pipe, which are never saved.
func (d *Document) Watch() *Watcher {
	if len(d.Files) == 0 || !d.origin.stamps[d.Source].isOrdinary() {
		return nil
	}
	return &Watcher{name: d.Source, options: d.Options, origin: d.origin}
}

// Next waits for the next version and returns it, or why it cannot be read, or the error of ctx.
func (w *Watcher) Next(ctx context.Context) (*Document, error) {
	for rest := pollEvery; sleep(ctx, rest); {
		began := time.Now()
		now := w.look()
		rest = max(pollEvery, restRatio*time.Since(began))
		isSaved := !now.equals(w.stamps)
		isRetry := w.fault != nil && began.After(w.retryAt)
		if !isSaved && !isRetry || !sleep(ctx, settling) || !now.equals(w.look()) {
			continue
		}
		earlier := w.fault
		d, err := w.read(now)
		if isSaved || err == nil || err.Error() != earlier.Error() {
			return d, err
		}
	}
	return nil, ctx.Err()
}

// path returns the document's name, made absolute if another folder has taken the working folder's place.
func (w *Watcher) path() string {
	named, err := os.Stat(w.folder)
	if err != nil || filepath.IsAbs(w.name) {
		return w.name
	}
	if working, err := os.Stat("."); err == nil && os.SameFile(working, named) {
		return w.name
	}
	return w.folder + string(filepath.Separator) + w.name // not cleaned, since .. may follow a symlink
}

// look stamps the document's own file, and those that were last read.
func (w *Watcher) look() stamps {
	paths := slices.Collect(maps.Keys(w.stamps))
	if path := w.path(); !slices.Contains(paths, path) {
		paths = append(paths, path)
	}
	return stampsOf(paths)
}

// read opens the document, given the stamps of its files just before.
func (w *Watcher) read(before stamps) (*Document, error) {
	began := time.Now()
	d, err := reopen(w.path(), w.options)
	w.stamps, w.fault = before, err
	w.retryAt = time.Now().Add(max(retryEvery, restRatio*time.Since(began)))
	if err == nil {
		w.stamps = before.narrowedTo(d, began)
	}
	return d, err
}

// reopen never waits on a pipe, nor takes a built-in scenario for a file of its name that has gone.
func reopen(path string, options Options) (*Document, error) {
	info, err := os.Stat(path)
	switch {
	case os.IsNotExist(err):
		return nil, MissingError{path}
	case err == nil && !info.Mode().IsRegular():
		return nil, &source.Error{Name: path, Cause: "this is no longer an ordinary file"}
	}
	return OpenWith(path, options)
}

// MissingError is the fault of a document whose own file has gone.
type MissingError struct{ path string }

func (m MissingError) Error() string {
	return source.Printable(m.path) + ": the file is gone, and is read again when it comes back"
}

// sleep reports false if ctx ends first.
func sleep(ctx context.Context, duration time.Duration) bool {
	select {
	case <-ctx.Done():
		return false
	case <-time.After(duration):
		return true
	}
}
