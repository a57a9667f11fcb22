package app

import (
	"slices"
	"strings"

	"github.com/Qtui/qtui/tui/internal/canvas"
	"github.com/Qtui/qtui/tui/internal/screen"
)

// brand starts the header, and so each picture in plain text.
const brand = " qtui"

func (m *Model) drawHeader(a canvas.Area) {
	var tabs canvas.Line
	ends := []int{0}
	for i, t := range m.tabs {
		switch {
		case len(m.tabs) == 1:
		case i == m.active:
			tabs = tabs.Add(canvas.Accent|canvas.Bold|canvas.Reverse, " %d %s ", i+1, t.name)
		case a.W >= 100 || i+1 == m.active || i+1 == len(m.tabs):
			tabs = tabs.Add(canvas.Accent, " %d", i+1).Add(canvas.Muted, " %s ", t.name)
		default:
			tabs = tabs.Add(canvas.Accent, " %d", i+1).Add(canvas.Muted, " %s", t.name)
		}
		ends = append(ends, tabs.Width())
	}
	left, right := a.Columns(a.Right(0, tabs))
	m.tabPlaces = screen.Places{}
	for i := range m.tabs {
		m.tabPlaces[i] = right.Sub(ends[i], 0, ends[i+1]-ends[i], 1)
	}
	title := canvas.Styled(canvas.Accent|canvas.Bold, brand)
	if m.warning != "" {
		title = title.Add(canvas.Alert|canvas.Bold, " ✗ %s", m.warning)
	} else if d := m.shownDocument(); d != nil {
		if len(d.Warnings) > 0 && d.Scenario != nil {
			title = title.Add(canvas.Alert|canvas.Bold, " ! ε too wide: see Model ")
		}
		title = title.Add(canvas.Bold, " %s", d.Title)
	}
	left.Sub(0, 0, left.W-1, 1).Line(0, 0, title)
}

// drawHints shows as many of the screen's keys as fit beside the window's own.
func (m *Model) drawHints(a canvas.Area, keys, always []screen.Key) {
	var right, left canvas.Line
	for _, key := range always {
		right = append(right, m.hint(key, 1)...)
	}
	room := a.Right(0, right.Add(canvas.Plain, " "))
	for _, key := range keys {
		if longer := slices.Concat(left, m.hint(key, 2)); longer.Width() < room {
			left = longer
		}
	}
	a.Line(-1, 0, left)
}

// hint names the first few keys of a binding, and what they do.
func (m *Model) hint(key screen.Key, most int) canvas.Line {
	if key.Hint == "" {
		return nil
	}
	names := strings.Fields(keyNames(key, m.config.Look))
	if len(names) > 1 && canvas.Width(names[1]) > 1 {
		most = 1
	}
	return canvas.Styled(canvas.Accent, "  %s", strings.Join(names[:min(most, len(names))], "")).Add(canvas.Muted, " %s", key.Hint)
}

// keyNames spells out the arrows where they cannot be drawn, since > and v are other keys.
func keyNames(key screen.Key, look canvas.Look) string {
	if look.ASCII {
		return strings.NewReplacer("→", "right", "←", "left", "↑", "up", "↓", "down").Replace(key.Help().Key)
	}
	return key.Help().Key
}
