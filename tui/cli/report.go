package cli

import (
	"bufio"
	"fmt"
	"io"
	"strings"

	"github.com/Qtui/qtui/tui/internal/canvas"
)

// report is plain text in which neighbouring rows line up in columns. Unlike a
// tabwriter, it knows that some characters are two cells wide.
type report struct{ rows [][]string }

// line adds text that takes no part in any columns.
func (r *report) line(format string, args ...any) { r.row(fmt.Sprintf(format, args...)) }

func (r *report) row(cells ...string) { r.rows = append(r.rows, cells) }

func (r *report) print(w io.Writer) error {
	out := bufio.NewWriter(w)
	var widths []int
	for i, row := range r.rows {
		if i == 0 || len(row) != len(r.rows[i-1]) {
			widths = columnWidths(r.rows[i:])
		}
		text := ""
		for column, cell := range row {
			text += cell + strings.Repeat(" ", widths[column]-canvas.Width(cell)+2)
		}
		_, _ = out.WriteString(strings.TrimRight(text, " ") + "\n") // Flush reports the error
	}
	return out.Flush()
}

// columnWidths measures the first rows that have the same number of cells.
func columnWidths(rows [][]string) []int {
	widths := make([]int, len(rows[0]))
	for _, row := range rows {
		if len(row) != len(widths) {
			break
		}
		for column, cell := range row {
			widths[column] = max(widths[column], canvas.Width(cell))
		}
	}
	return widths
}
