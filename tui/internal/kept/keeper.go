package kept

import (
	"crypto/sha256"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"sync"

	"github.com/Qtui/qtui/tui/internal/document"
	"github.com/Qtui/qtui/tui/internal/driver"
)

// Keeper gathers the changes to one document's record. Only [Keeper.Load] and
// [Keeper.Flush] touch the disk, and they may run on any goroutine.
type Keeper struct {
	store Store
	name  string
	// isAside holds while a fresh start has changed no mark, and so leaves the record as it is.
	isAside bool

	writing sync.Mutex
	mutex   sync.Mutex
	edits   []func(*Record)
}

// Keeper returns a document's, or nil if the store has no folder or the document came through a pipe.
func (s Store) Keeper(d *document.Document) *Keeper {
	if s.Folder == "" {
		return nil
	}
	name := d.Source
	if d.File() != "" {
		name = realPath(d.File())
	}
	if name == "" {
		return nil
	}
	return &Keeper{store: s, name: name, isAside: s.Fresh}
}

// realPath returns the one name of a regular file, and "" for anything else.
func realPath(path string) string {
	path, err := filepath.Abs(path)
	if err != nil {
		return ""
	}
	path, err = filepath.EvalSymlinks(path)
	if err != nil {
		return ""
	}
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return ""
	}
	return path
}

// Stamp returns a word that changes when a document's files are saved, or its settings or inputs differ.
func Stamp(d *document.Document) string {
	facts := fmt.Sprintf("%q %q", d.Options.Settings, d.Options.Inputs)
	for _, file := range d.Files {
		if info, err := os.Stat(file); err == nil {
			facts += fmt.Sprintln(info.Size(), info.ModTime().UnixNano())
		}
	}
	digest := sha256.Sum256([]byte(facts))
	return fmt.Sprintf("%x", digest[:8])
}

// Load returns what was kept. With an error, that is nothing.
func (k *Keeper) Load() (Record, error) {
	if k.store.Fresh {
		return Record{}, nil
	}
	return read(k.store.pathOf(k.name))
}

func (k *Keeper) add(edit func(*Record)) {
	k.mutex.Lock()
	defer k.mutex.Unlock()
	k.edits = append(k.edits, edit)
}

// ChangeMarks notes the difference between two lists of marks. After a fresh start, the first one replaces all that were kept.
func (k *Keeper) ChangeMarks(before, after []driver.Mark) {
	replaces := k.isAside
	k.isAside = false
	k.add(func(r *Record) {
		if replaces {
			r.Marks, r.Last = nil, nil
		}
		r.Marks = slices.DeleteFunc(r.Marks, func(m driver.Mark) bool { return slices.Contains(before, m) && !slices.Contains(after, m) })
		for _, m := range after {
			if !slices.Contains(before, m) && !slices.Contains(r.Marks, m) {
				r.Marks = append(r.Marks, m)
			}
		}
	})
}

// AddCommand notes a line that was typed.
func (k *Keeper) AddCommand(line string) {
	k.add(func(r *Record) {
		r.History = append(slices.DeleteFunc(r.History, func(old string) bool { return old == line }), line)
	})
}

// Leave notes where the user is.
func (k *Keeper) Leave(last Last) {
	if !k.isAside {
		k.add(func(r *Record) { r.Last = &last })
	}
}

// Flush writes the changes so far, if there are any.
func (k *Keeper) Flush() error {
	k.writing.Lock()
	defer k.writing.Unlock()
	k.mutex.Lock()
	edits := k.edits
	k.edits = nil
	k.mutex.Unlock()
	if len(edits) == 0 {
		return nil
	}
	return k.store.change(k.name, edits)
}
