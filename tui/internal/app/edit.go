package app

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	tea "github.com/charmbracelet/bubbletea"
)

// editedMsg says that the editor has ended.
type editedMsg struct{ err error }

// edit hands the terminal to the user's editor, at a line of the document or, given 0, at none. A save reloads as any does.
func (m *Model) edit(line int) tea.Cmd {
	editor := cmp.Or(strings.TrimSpace(os.Getenv("VISUAL")), strings.TrimSpace(os.Getenv("EDITOR")))
	path, err := m.editable()
	if err == nil && editor == "" {
		err = errors.New("no editor is chosen: set $VISUAL or $EDITOR, as in EDITOR=nano")
	}
	if err != nil {
		m.complain(err)
		return nil
	}
	m.current().Hide()
	return tea.ExecProcess(editorCommand(editor, path, line), func(err error) tea.Msg {
		const notFound = 127 // as a shell says it
		if exit, ok := errors.AsType[*exec.ExitError](err); ok && exit.ExitCode() == notFound {
			return editedMsg{fmt.Errorf("the editor %q was not found; see $VISUAL and $EDITOR", editor)}
		} else if err != nil {
			return editedMsg{fmt.Errorf("the editor %q failed: %w", editor, err)}
		}
		return editedMsg{}
	})
}

// editable returns the absolute path of the document's file, which no editor can take for an option.
func (m *Model) editable() (string, error) {
	d := m.config.Document
	if d == nil {
		return "", errors.New("no file is open yet")
	}
	if d.File() == "" {
		return "", fmt.Errorf("%s is built in, and has no file; qtui scenarios %[1]s > my.toml makes one to edit", d.Source)
	}
	if info, err := os.Stat(d.File()); err == nil && !info.Mode().IsRegular() {
		return "", fmt.Errorf("%s is not a file that can be edited", d.File())
	}
	return filepath.Abs(d.File())
}

// editorCommand lets the shell read the editor's own words, as git does. The path is never part of what it reads.
func editorCommand(editor, path string, line int) *exec.Cmd {
	place := placeArguments(editor, path, line)
	if runtime.GOOS != "windows" {
		return exec.Command("/bin/sh", slices.Concat([]string{"-c", editor + ` "$@"`, "editor"}, place)...)
	}
	program, options := cutProgram(editor)
	return exec.Command(program, append(strings.Fields(options), place...)...)
}

// cutProgram returns the first word of a command, which may be in quotes, and the rest.
func cutProgram(command string) (program, rest string) {
	end := " "
	if strings.ContainsAny(command[:1], `"'`) {
		end, command = command[:1], command[1:]
	}
	program, rest, _ = strings.Cut(command, end)
	return program, rest
}

// placeArguments names a line in the way that an editor knows.
func placeArguments(editor, path string, line int) []string {
	program, _ := cutProgram(editor)
	name := strings.TrimSuffix(strings.ToLower(filepath.Base(program)), ".exe")
	switch {
	case line == 0 || name == "notepad" || name == "open":
		return []string{path}
	case slices.Contains([]string{"code", "code-insiders", "codium", "cursor"}, name):
		return []string{"--goto", fmt.Sprint(path, ":", line)}
	case slices.Contains([]string{"subl", "zed", "hx", "helix"}, name):
		return []string{fmt.Sprint(path, ":", line)}
	case slices.Contains([]string{"kate", "mate", "idea"}, name):
		return []string{"--line", fmt.Sprint(line), path}
	}
	return []string{fmt.Sprint("+", line), path}
}
