package app

import (
	"slices"
	"strings"

	"github.com/Qtui/qtui/tui/internal/canvas"
	"github.com/Qtui/qtui/tui/internal/screen"
)

func (m *Model) drawHeader(a canvas.Area) {
	var tabs canvas.Line
	for i, t := range m.tabs {
		if len(m.tabs) == 1 {
			break
		}
		if i == m.active {
			tabs = tabs.Add(canvas.Accent|canvas.Bold|canvas.Reverse, " %d %s ", i+1, t.name)
		} else {
			tabs = tabs.Add(canvas.Accent, " %d", i+1).Add(canvas.Muted, " %s", t.name)
			if a.W >= 100 || i+1 == m.active || i+1 == len(m.tabs) {
				tabs = tabs.Add(canvas.Muted, " ")
			}
		}
	}
	left, _ := a.Columns(a.Right(0, tabs))
	title := canvas.Styled(canvas.Accent|canvas.Bold, " qtui")
	if d := m.config.Document; d != nil {
		title = title.Add(canvas.Bold, " %s", d.Title)
	}
	left.Line(0, 0, title)
}

// drawHints shows as many of the screen's keys as fit beside the window's own.
func drawHints(a canvas.Area, keys, always []screen.Key) {
	var right, left canvas.Line
	for _, key := range always {
		right = append(right, hint(key, 1)...)
	}
	room := a.Right(0, right.Add(canvas.Plain, " "))
	for _, key := range keys {
		if longer := slices.Concat(left, hint(key, 2)); longer.Width() < room {
			left = longer
		}
	}
	a.Line(-1, 0, left)
}

// hint names the first few keys of a binding, and what they do.
func hint(key screen.Key, most int) canvas.Line {
	if key.Hint == "" {
		return nil
	}
	names := strings.Fields(key.Help().Key)
	if len(names) > 1 && canvas.Width(names[1]) > 1 {
		most = 1
	}
	return canvas.Styled(canvas.Accent, "  %s", strings.Join(names[:min(most, len(names))], "")).Add(canvas.Muted, " %s", key.Hint)
}
