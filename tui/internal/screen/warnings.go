package screen

import "github.com/Qtui/qtui/tui/internal/canvas"

// DrawWarnings wraps each warning from row y on, and returns the row after them.
func DrawWarnings(a canvas.Area, y int, warnings []string) int {
	for _, warning := range warnings {
		y = a.Wrap(y, canvas.Styled(canvas.Alert|canvas.Bold, "! ").Add(canvas.Alert, "%s", warning))
	}
	return y
}
