package app

import (
	"slices"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/Qtui/qtui/tui/internal/canvas"
	"github.com/Qtui/qtui/tui/internal/screen"
)

// press is a key whose effect has not been seen yet.
type press struct {
	key screen.Key
	// name is the one of the key's names that was pressed, and before the frame that it was pressed on.
	name   string
	before *canvas.Canvas
}

// say puts a remark in the place of the hints, until the next key.
func (m *Model) say(format string, args ...any) {
	m.remark = canvas.Styled(canvas.Changed, format, args...)
}

func (m *Model) complain(err error) { m.remark = canvas.Styled(canvas.Alert, "✗ %v", err) }

func (m *Model) nameOf(msg tea.KeyMsg) string {
	switch {
	case msg.Paste:
		return "Pasting"
	case msg.String() == " ":
		return "space"
	}
	return keyNames(screen.NewKey(msg.String(), "", ""), m.config.Look)
}

// expectEffect notes a key that is one of those listed, so that [Model.judge] can speak for it.
func (m *Model) expectEffect(msg tea.KeyMsg, keys []screen.Key, before *canvas.Canvas) {
	i := slices.IndexFunc(keys, func(key screen.Key) bool { return slices.Contains(key.Keys(), msg.String()) })
	if i >= 0 && before != nil {
		m.pressed = &press{keys[i], m.nameOf(msg), before}
	}
}

// judge keeps any key from being silent: one whose work is over, and has left the frame as it was, gets a remark.
func (m *Model) judge(frame *canvas.Canvas) {
	switch p := m.pressed; {
	case p == nil:
	case m.remark != nil || !frame.SameAbove(m.height-1, p.before):
		m.pressed = nil
	case !m.current().Busy():
		m.say("%s changes nothing here.", p.name)
		explained := m.remark.Add(canvas.Muted, "  %s: %s", keyNames(p.key, m.config.Look), p.key.Help().Desc)
		m.remark = canvas.Fitting(m.width-2, explained, m.remark)
		m.pressed = nil
	}
}

// drawRemark covers the hints, and as many rows above them as it needs.
func (m *Model) drawRemark(a canvas.Area) {
	const mostRows = 4
	rows := min(canvas.New(a.W-2, mostRows).Area().Wrap(0, m.remark), mostRows)
	a = a.Sub(0, a.H-rows, a.W, rows)
	a.Fill(canvas.Plain, ' ')
	a.Sub(1, 0, a.W-2, rows).Wrap(0, m.remark)
}
