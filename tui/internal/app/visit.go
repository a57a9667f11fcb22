package app

import (
	tea "github.com/charmbracelet/bubbletea"

	"github.com/Qtui/qtui/tui/internal/debugger"
	"github.com/Qtui/qtui/tui/internal/document"
	"github.com/Qtui/qtui/tui/internal/driver"
	"github.com/Qtui/qtui/tui/internal/model"
	"github.com/Qtui/qtui/tui/internal/screen"
)

// The tabs that a visit can stand in for.
const debugTab, modelTab = 0, 4

// visit is a document opened from a screen, which it covers until esc.
type visit struct {
	document *document.Document
	// screens holds what stands in for some tabs, and shown is the tab in view.
	screens map[int]screen.Screen
	shown   int
}

// openVisit covers the current screen with the debugger.
func (m *Model) openVisit(wanted screen.Visit) tea.Cmd {
	m.current().Hide()
	target := debugger.Target{
		Target: driver.Target{Document: wanted.Document, Choice: wanted.Choice, Skip: wanted.Skip, Options: m.config.Options},
		Note:   wanted.Note, Window: m.config.Window,
	}
	target.Varied = wanted.Document != m.config.Document
	m.visit = &visit{document: wanted.Document, screens: map[int]screen.Screen{debugTab: debugger.New(target)}}
	if wanted.WithModel {
		m.visit.screens[modelTab] = model.New(wanted.Document)
	}
	return m.current().Show()
}

// spans reports whether a tab's key stays within the visit. A visit to the debugger alone ends at any.
func (v *visit) spans(tab int) bool { return len(v.screens) > 1 && v.screens[tab] != nil }

func (v *visit) close() {
	for _, s := range v.screens {
		s.Close()
	}
}

// hints names the keys that lead on from the visit, given the name of the screen that it covers.
func (v *visit) hints(covered string) []screen.Key {
	back := screen.NewKey("esc", "back to "+covered, "")
	switch {
	case !v.spans(modelTab):
		return []screen.Key{back}
	case v.shown == modelTab:
		return []screen.Key{screen.NewKey("1", "its circuit", ""), back}
	}
	return []screen.Key{screen.NewKey("5", "its model", ""), back}
}

// shownDocument returns the document of the screen in view, or nil in the picker.
func (m *Model) shownDocument() *document.Document {
	if m.visit != nil {
		return m.visit.document
	}
	return m.config.Document
}
