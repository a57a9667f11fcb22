package screen

import (
	tea "github.com/charmbracelet/bubbletea"

	"github.com/Qtui/qtui/tui/internal/canvas"
)

// Menu is a list to pick one item from.
type Menu struct {
	Items    []Item
	Selected int
}

// Item is a name and a few words on it.
type Item struct{ Name, Help string }

// MenuKeys describes the keys of a menu.
func MenuKeys() []Key {
	return []Key{NewKey("up down k j", "move", "Move in the list"), NewKey("enter", "open", "Open the selected item")}
}

// Key moves the selection, and reports whether the key picks the selected item.
func (m *Menu) Key(msg tea.KeyMsg) (picked, used bool) {
	switch msg.String() {
	case "up", "k":
		m.Selected = (m.Selected + len(m.Items) - 1) % len(m.Items)
	case "down", "j":
		m.Selected = (m.Selected + 1) % len(m.Items)
	case "enter":
		return true, true
	default:
		return false, false
	}
	return false, true
}

// Draw draws the items around the selected one.
func (m *Menu) Draw(a canvas.Area) {
	width := 0
	for _, item := range m.Items {
		width = min(max(width, canvas.Width(item.Name)), a.W/2)
	}
	first := Window(m.Selected, len(m.Items), a.H)
	for y, item := range m.Items[first:min(first+a.H, len(m.Items))] {
		name, help := canvas.Plain, canvas.Muted
		if first+y == m.Selected {
			name, help = canvas.Accent|canvas.Bold, canvas.Plain
			a.Put(0, y, name, '▶')
		}
		a.Sub(2, y, width, 1).Text(0, 0, name, item.Name)
		a.Text(width+4, y, help, item.Help)
	}
}

// Window returns the first of count rows to show in height, so that the row
// focus is near the middle.
func Window(focus, count, height int) int { return max(min(focus-height/2, count-height), 0) }

// Dialog clears a box in the middle of an area, and returns its inside.
func Dialog(a canvas.Area, title string, width, height int) canvas.Area {
	width, height = min(width+4, a.W), min(height+2, a.H)
	box := a.Sub((a.W-width)/2, (a.H-height)/2, width, height)
	box.Fill(canvas.Plain, ' ')
	return box.Pane(canvas.Title(title, ""), true, true)
}
