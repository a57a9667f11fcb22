package app

import (
	"context"
	"errors"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/tui/internal/debugger"
	"github.com/Qtui/qtui/tui/internal/document"
	"github.com/Qtui/qtui/tui/internal/qpe"
)

const qpeTab = 1

// watcher follows the saves of one document.
type watcher struct {
	// await waits for the next save, and stop ends the wait.
	await tea.Cmd
	stop  context.CancelFunc
	// outgoing is the circuit that Debug showed at the last save, until it has dealt with that.
	outgoing *circuits.Circuit
}

// reloadedMsg is the result of reading the document again after a save.
type reloadedMsg struct {
	watcher  *watcher
	document *document.Document
	err      error
}

// watch waits for the document's files to be saved.
func (m *Model) watch() tea.Cmd {
	m.unwatch()
	if m.config.Document == nil {
		return nil
	}
	versions := m.config.Document.Watch()
	if versions == nil {
		return nil
	}
	ctx, stop := context.WithCancel(context.Background())
	w := &watcher{stop: stop}
	w.await = func() tea.Msg {
		saved, err := versions.Next(ctx)
		return reloadedMsg{w, saved, err}
	}
	m.watcher = w
	return w.await
}

func (m *Model) unwatch() {
	if m.watcher != nil {
		m.watcher.stop()
		m.watcher = nil
	}
}

// reloaded hands the new document to Debug and QPE, and starts the other screens afresh.
func (m *Model) reloaded(msg reloadedMsg) tea.Cmd {
	if msg.watcher != m.watcher {
		return nil
	}
	first := m.tabs[debugTab].screen.(*debugger.Model)
	if msg.err != nil {
		m.warning = "bad save: see Debug"
		if errors.As(msg.err, new(document.MissingError)) {
			m.warning = "the file is gone"
		}
		first.Report(msg.err)
		return m.watcher.await
	}
	for _, s := range m.screens()[1:] {
		s.Close()
	}
	earlier := m.tabs
	m.config.Document, m.warning, m.visit = msg.document, "", nil
	m.tabs = m.tabsFor(first)
	if len(earlier) > qpeTab && len(m.tabs) > qpeTab {
		m.tabs[qpeTab] = earlier[qpeTab]
		m.tabs[qpeTab].screen.(*qpe.Model).Reload(msg.document)
	}
	m.active = min(m.active, len(m.tabs)-1) // a scenario may have become a circuit
	if shown := first.Snapshot(); shown != nil {
		m.watcher.outgoing = shown.Circuit
	}
	return tea.Batch(first.Reload(msg.document), m.current().Show(), m.watcher.await)
}

// checkReload warns if Debug has kept its circuit, as when the saved one does not fit in memory.
func (m *Model) checkReload() {
	first, _ := m.tabs[debugTab].screen.(*debugger.Model)
	if m.watcher == nil || m.watcher.outgoing == nil || first.Busy() {
		return
	}
	if first.Snapshot().Circuit == m.watcher.outgoing {
		m.warning = "Debug is out of date"
	}
	m.watcher.outgoing = nil
}
