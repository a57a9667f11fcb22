package app

import (
	"slices"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/Qtui/qtui/tui/internal/debugger"
	"github.com/Qtui/qtui/tui/internal/document"
)

// reloadedMsg is the result of reading the document again after a save.
type reloadedMsg struct {
	watcher  *document.Watcher
	document *document.Document
	err      error
}

// watch waits for the document's files to be saved. Where they cannot be
// watched, the rest works as well, and the header says so.
func (m *Model) watch() tea.Cmd {
	m.unwatch()
	d := m.config.Document
	if d == nil || len(d.Files) == 0 {
		return nil
	}
	var err error
	m.watcher, err = document.Watch(d.Files)
	if err != nil {
		m.warning = "saves are not noticed"
		return nil
	}
	return m.awaitSave()
}

func (m *Model) unwatch() {
	if m.watcher != nil {
		m.watcher.Close()
		m.watcher = nil
	}
}

func (m *Model) awaitSave() tea.Cmd {
	watcher, d := m.watcher, m.config.Document
	return func() tea.Msg {
		if !watcher.Wait() {
			return nil
		}
		fresh, err := d.Reopen()
		return reloadedMsg{watcher, fresh, err}
	}
}

// reloaded hands the debugger the new document, and starts the other screens afresh.
func (m *Model) reloaded(msg reloadedMsg) tea.Cmd {
	if msg.watcher != m.watcher {
		return nil
	}
	first := m.tabs[0].screen.(*debugger.Model)
	if msg.err != nil {
		m.warning = "bad save: see Debug"
		first.Report(msg.err)
		return m.awaitSave()
	}
	for _, s := range m.screens()[1:] {
		s.Close()
	}
	watched := m.config.Document.Files
	m.config.Document, m.warning, m.visit = msg.document, "", nil
	m.tabs = m.tabsFor(first)
	next := m.awaitSave
	if !slices.Equal(watched, msg.document.Files) {
		next = m.watch
	}
	return tea.Batch(first.Reload(msg.document), m.current().Show(), next())
}
