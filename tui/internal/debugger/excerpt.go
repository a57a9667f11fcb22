package debugger

import (
	"slices"

	"github.com/Qtui/qtui/tui/internal/canvas"
	"github.com/Qtui/qtui/tui/internal/driver"
	"github.com/Qtui/qtui/tui/internal/screen"
)

// drawExcerpt shows a call stack or a listing over the panes. One that is too tall keeps its current row in sight.
func drawExcerpt(a canvas.Area, excerpt driver.Excerpt) {
	const widest = 100
	inside := screen.Dialog(a, excerpt.Title, widest, len(excerpt.Rows))
	current := slices.IndexFunc(excerpt.Rows, func(row driver.Row) bool { return row.Current })
	digits := excerpt.NumberWidth()
	for y, row := range excerpt.Rows[screen.Window(current, len(excerpt.Rows), inside.H):] {
		mark, style := " ", canvas.Plain
		if row.Current {
			mark, style = "▶", canvas.Accent|canvas.Bold
		}
		text := inside
		if row.Note != "" {
			text, _ = inside.Columns(inside.Right(y, canvas.Styled(canvas.Muted, "  %s", row.Note)))
		}
		text.Line(0, y, canvas.Styled(style, "%s ", mark).Add(canvas.Muted, "%*s  ", digits, row.Number).Add(style, "%s", row.Text))
	}
}
