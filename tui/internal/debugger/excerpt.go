package debugger

import (
	"slices"

	"github.com/Qtui/qtui/tui/internal/canvas"
	"github.com/Qtui/qtui/tui/internal/driver"
	"github.com/Qtui/qtui/tui/internal/screen"
)

// drawExcerpt shows a call stack or a listing over the panes. One that is too tall keeps its current row in sight.
func drawExcerpt(a canvas.Area, excerpt driver.Excerpt) {
	var lines []canvas.Line
	width, digits := max(canvas.Width(excerpt.Title)+2, 30), excerpt.NumberWidth()
	for _, row := range excerpt.Rows {
		mark, style := " ", canvas.Plain
		if row.Current {
			mark, style = "▶", canvas.Accent|canvas.Bold
		}
		line := canvas.Styled(style, "%s ", mark).Add(canvas.Muted, "%*s  ", digits, row.Number).Add(style, "%s", row.Text)
		if row.Note != "" {
			line = line.Add(canvas.Muted, "  %s", row.Note)
		}
		lines, width = append(lines, line), max(width, line.Width())
	}
	inside := screen.Dialog(a, excerpt.Title, width, len(lines))
	current := slices.IndexFunc(excerpt.Rows, func(row driver.Row) bool { return row.Current })
	for y, line := range lines[screen.Window(current, len(lines), inside.H):] {
		inside.Line(0, y, line)
	}
}
