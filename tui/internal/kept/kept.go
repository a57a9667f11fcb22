// Package kept stores what the debugger remembers of each file between runs.
// docs/debugging.md describes the format.
package kept

import (
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"time"

	"github.com/adrg/xdg"
	"github.com/gofrs/flock"

	"github.com/Qtui/qtui/scenarios/source"
	"github.com/Qtui/qtui/tui/internal/driver"
	"github.com/Qtui/qtui/tui/internal/wholefile"
)

// version is that of the format.
const version = 1

// These bound the folder. The oldest records, commands and marks give way.
const (
	mostRecords  = 200
	mostCommands = 200
	mostMarks    = 1000
	mostBytes    = 1 << 20
)

// errDamaged marks a record that is of use to no qtui, and may be replaced.
var errDamaged = errors.New("is damaged")

// Record is what is kept of one file.
type Record struct {
	Version int `json:"version"`
	// Source is the file's real path, or a built-in scenario's name.
	Source  string        `json:"source"`
	Marks   []driver.Mark `json:"marks,omitempty"`
	History []string      `json:"history,omitempty"`
	Last    *Last         `json:"last,omitempty"`
}

// Last is where the user left off.
type Last struct {
	driver.Place
	// Stamp is what [Stamp] gave for the document then.
	Stamp string `json:"stamp"`
}

// Store says where records are. With no folder, nothing is read or written.
type Store struct {
	Folder string
	// Fresh ignores what is there.
	Fresh bool
}

// UserFolder returns the platform's place for the user's records, or "" for a user with no home.
func UserFolder() string {
	xdg.Reload()
	if _, err := os.UserHomeDir(); err != nil && !filepath.IsAbs(os.Getenv("XDG_STATE_HOME")) {
		return ""
	}
	return filepath.Join(xdg.StateHome, "qtui")
}

func (s Store) pathOf(name string) string {
	digest := sha256.Sum256([]byte(name))
	return filepath.Join(s.Folder, fmt.Sprintf("%x.json", digest[:16]))
}

// read returns the record at a path, which is empty if there is none, or if it cannot be used.
func read(path string) (Record, error) {
	info, err := os.Stat(path)
	if errors.Is(err, fs.ErrNotExist) || errors.Is(err, syscall.ENOTDIR) {
		return Record{}, nil
	}
	if err == nil && !info.Mode().IsRegular() {
		return Record{}, fmt.Errorf("%s is a folder or a special file", path)
	}
	data, err := source.ReadBytes(path, mostBytes)
	if err != nil {
		return Record{}, err
	}
	// A newer format may give the other keys other types, which is an error that leaves the version read.
	var record Record
	err = json.Unmarshal(data, &record)
	if record.Version > version {
		return Record{}, fmt.Errorf("%s was written by a newer qtui", path)
	}
	if err != nil || record.Version < 1 {
		return Record{}, fmt.Errorf("%s %w", path, errDamaged)
	}
	record.trim()
	return record, nil
}

func (r *Record) trim() {
	r.History = r.History[max(len(r.History)-mostCommands, 0):]
	r.Marks = r.Marks[max(len(r.Marks)-mostMarks, 0):]
}

// change rewrites a record as it is now on disk, so that what another qtui has put there stays.
func (s Store) change(name string, edits []func(*Record)) error {
	if err := os.MkdirAll(s.Folder, 0o700); err != nil {
		return err
	}
	ctx, cancel := context.WithTimeout(context.Background(), time.Second)
	defer cancel()
	// Without the lock, which some file systems lack, a record is still whole, but may miss the other's last change.
	lock := flock.New(filepath.Join(s.Folder, "lock"))
	_, _ = lock.TryLockContext(ctx, 5*time.Millisecond)
	defer func() { _ = lock.Unlock() }()

	path := s.pathOf(name)
	record, err := read(path)
	if err != nil && !errors.Is(err, errDamaged) {
		return err
	}
	if record.Version == 0 {
		s.makeRoom()
	}
	record.Version, record.Source = version, name
	for _, edit := range edits {
		edit(&record)
	}
	text, err := record.encode()
	if err != nil {
		return err
	}
	return wholefile.WriteText(path, text)
}

// encode leaves out the position and then the history, if the record is too large with them.
func (r Record) encode() (string, error) {
	r.trim()
	for _, shorten := range []func(){func() {}, func() { r.Last = nil }, func() { r.History = nil }} {
		shorten()
		var text strings.Builder
		encoder := json.NewEncoder(&text)
		encoder.SetEscapeHTML(false)
		encoder.SetIndent("", "  ")
		if err := encoder.Encode(r); err != nil || text.Len() <= mostBytes {
			return text.String(), err
		}
	}
	return "", errors.New("the breakpoints and watches take more than 1 MiB")
}

// makeRoom removes the records that have gone unchanged the longest, but none of a newer qtui. It does what it can.
func (s Store) makeRoom() {
	entries, _ := os.ReadDir(s.Folder)
	var records []fs.FileInfo
	for _, entry := range entries {
		if info, err := entry.Info(); err == nil && filepath.Ext(entry.Name()) == ".json" {
			records = append(records, info)
		}
	}
	slices.SortFunc(records, func(a, b fs.FileInfo) int { return cmp.Compare(b.ModTime().UnixNano(), a.ModTime().UnixNano()) })
	for _, info := range records[min(len(records), mostRecords-1):] {
		path := filepath.Join(s.Folder, info.Name())
		if _, err := read(path); err == nil || errors.Is(err, errDamaged) {
			_ = os.Remove(path)
		}
	}
}
