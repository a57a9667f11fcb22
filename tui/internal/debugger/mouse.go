package debugger

import (
	"slices"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/Qtui/qtui/circuits"
)

// picker is a pane in which a click picks a node. It remembers where it last drew each.
type picker interface {
	// pick returns the call stack of the node to go to, or nil.
	pick(x, y int) []circuits.Frame
}

// Mouse implements [screen.Screen]. The wheel scrolls the pane under the
// pointer, and a click focuses it and picks what is there.
func (m *Model) Mouse(msg tea.MouseMsg) tea.Cmd {
	if m.excerpt != nil {
		m.excerpt = nil
		return nil
	}
	i := slices.IndexFunc(m.placements, func(p placement) bool { return p.area.Contains(msg.X, msg.Y) })
	if i < 0 || m.menu != nil || m.prompt.IsOpen || !m.available(m.placements[i].pane) {
		return nil
	}
	switch under := m.placements[i].pane; msg.Button {
	case tea.MouseButtonWheelDown:
		return m.scroll(under, 1)
	case tea.MouseButtonWheelUp:
		return m.scroll(under, -1)
	case tea.MouseButtonLeft:
		m.focus, m.notice = under, nil
		if p, ok := m.panes[under].(*sourcePane); ok {
			p.selectAt(m.view(), msg.X, msg.Y)
		}
		if p, ok := m.panes[under].(picker); ok {
			if path := p.pick(msg.X, msg.Y); path != nil {
				return m.goTo(path)
			}
		}
	}
	return nil
}

// pick selects a row, and goes there when it is clicked again.
func (p *programPane) pick(x, y int) []circuits.Frame {
	row := p.first + y - p.area.Y
	if !p.area.Contains(x, y) || row >= len(p.rows) {
		return nil
	}
	if row == p.selected {
		return p.selection()
	}
	p.selected, p.held = row, true
	return nil
}
