package kept

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/Qtui/qtui/tui/internal/document"
	"github.com/Qtui/qtui/tui/internal/driver"
)

var builtIn = &document.Document{Source: "bandit_h2"}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func load(t *testing.T, folder string) Record {
	t.Helper()
	record, err := Store{Folder: folder}.Keeper(builtIn).Load()
	must(t, err)
	return record
}

func TestKeepersAtOnceLoseNothing(t *testing.T) {
	store := Store{Folder: t.TempDir()}
	var all sync.WaitGroup
	for i := range 3 {
		all.Go(func() {
			k := store.Keeper(builtIn)
			for j := range 4 {
				k.ChangeMarks(nil, []driver.Mark{{Watch: fmt.Sprint(i, "+", j)}})
				if err := k.Flush(); err != nil {
					t.Error(err)
				}
			}
		})
	}
	all.Wait()
	if marks := load(t, store.Folder).Marks; len(marks) != 12 {
		t.Errorf("of 12 marks there are %v", marks)
	}
}

func TestOnlyADamagedRecordIsReplaced(t *testing.T) {
	for text, isReplaced := range map[string]bool{
		"": true, `{"version": 1, "marks": [{"bre`: true, `{"version": 1, "marks": 3}`: true, "null": true, "\x00\xff": true,
		`{"marks": {"new": "shape"}, "version": 2}`: false, `{"version": 1}` + strings.Repeat(" ", mostBytes): false,
	} {
		store := Store{Folder: t.TempDir()}
		path, k := store.pathOf(builtIn.Source), store.Keeper(builtIn)
		must(t, os.WriteFile(path, []byte(text), 0o600))
		if record, err := k.Load(); err == nil || record.Marks != nil {
			t.Errorf("%.50q is read as %v", text, record)
		}
		k.AddCommand("next")
		err := k.Flush()
		after, _ := os.ReadFile(path)
		if (err == nil) != isReplaced || (string(after) != text) != isReplaced {
			t.Errorf("%.50q became %.50q, with %v", text, after, err)
		}
	}
}

func TestTheFolderIsBounded(t *testing.T) {
	store := Store{Folder: t.TempDir()}
	newer := store.pathOf("newer")
	must(t, os.WriteFile(newer, []byte(`{"version": 2}`), 0o600))
	for i := range mostRecords + 20 {
		must(t, os.WriteFile(store.pathOf(fmt.Sprint(i)), []byte(`{"version": 1}`), 0o600))
	}
	k := store.Keeper(builtIn)
	for i := range 2 * mostCommands {
		k.AddCommand(fmt.Sprint("goto ", i))
	}
	k.Leave(Last{Place: driver.Place{Route: []string{strings.Repeat("1", mostBytes)}}})
	must(t, k.Flush())
	files, _ := filepath.Glob(filepath.Join(store.Folder, "*.json"))
	if len(files) > mostRecords+1 || !slices.Contains(files, newer) {
		t.Errorf("%d files are left; the newer one: %v", len(files), slices.Contains(files, newer))
	}
	if history := load(t, store.Folder).History; len(history) != mostCommands || history[mostCommands-1] != "goto 399" {
		t.Errorf("the history is %q", history)
	}
}

func TestAFileHasOneRecordByAnyName(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, os.WriteFile("bandit_h2", nil, 0o600))
	if err := os.Symlink("bandit_h2", "link"); err != nil {
		t.Skip(err)
	}
	nameOf := func(path string) string {
		return Store{Folder: "x"}.Keeper(&document.Document{Source: path, Files: []string{path}}).name
	}
	if nameOf("link") != nameOf("./bandit_h2") || nameOf("bandit_h2") == builtIn.Source {
		t.Errorf("the names are %s and %s", nameOf("link"), nameOf("bandit_h2"))
	}
}

func TestTheUsersFolder(t *testing.T) {
	state := t.TempDir()
	t.Setenv("XDG_STATE_HOME", state)
	if got := UserFolder(); got != filepath.Join(state, "qtui") {
		t.Error(got)
	}
}
