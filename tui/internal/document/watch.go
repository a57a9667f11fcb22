package document

import (
	"path/filepath"
	"time"

	"github.com/fsnotify/fsnotify"
)

// settling is how long a file must be left alone before it counts as saved.
// Editors save in several steps.
const settling = 60 * time.Millisecond

// Watcher tells when one of a document's files has been saved.
type Watcher struct {
	events *fsnotify.Watcher
	files  map[string]bool
}

// Watch starts watching some files. It watches their folders, because many
// editors save by replacing the file.
func Watch(files []string) (*Watcher, error) {
	events, err := fsnotify.NewWatcher()
	if err != nil {
		return nil, err
	}
	w := &Watcher{events, map[string]bool{}}
	for _, file := range files {
		if target, err := filepath.EvalSymlinks(file); err == nil {
			file = target
		}
		w.files[filepath.Clean(file)] = true
		if err := events.Add(filepath.Dir(file)); err != nil {
			w.Close()
			return nil, err
		}
	}
	return w, nil
}

// Wait blocks until a file has been saved, and reports false once the watcher is closed.
func (w *Watcher) Wait() bool {
	var settled <-chan time.Time
	for {
		select {
		case event, open := <-w.events.Events:
			if !open {
				return false
			}
			if w.files[filepath.Clean(event.Name)] && event.Op != fsnotify.Chmod {
				settled = time.After(settling)
			}
		case err := <-w.events.Errors: // events may have been lost, and one of them a save
			if err != nil {
				settled = time.After(settling)
			}
		case <-settled:
			return true
		}
	}
}

// Close stops the watcher.
func (w *Watcher) Close() { _ = w.events.Close() } // nothing is left to do about a failure
