package cli

import (
	"bufio"
	"fmt"
	"io"
	"iter"
	"slices"
	"strings"

	"github.com/Qtui/qtui/tui/internal/canvas"
)

// report is plain text in which neighbouring rows line up in columns. Unlike a
// tabwriter, it knows that some characters are two cells wide.
type report struct{ parts []iter.Seq[[]string] }

// line adds text that takes no part in any columns.
func (r *report) line(format string, args ...any) { r.row(fmt.Sprintf(format, args...)) }

func (r *report) row(cells ...string) { r.rows(slices.Values([][]string{cells})) }

// rows adds rows that are too many to hold. They are listed twice: to measure them, and to print them.
func (r *report) rows(rows iter.Seq[[]string]) { r.parts = append(r.parts, rows) }

// all yields each row, and the number of its table: a stretch of rows that have equally many cells.
func (r *report) all(yield func(table int, row []string) bool) {
	table, cells := -1, -1
	for _, part := range r.parts {
		for row := range part {
			if len(row) != cells {
				table, cells = table+1, len(row)
			}
			if !yield(table, row) {
				return
			}
		}
	}
}

func (r *report) print(w io.Writer) error {
	var widths [][]int
	for table, row := range r.all {
		if table == len(widths) {
			widths = append(widths, make([]int, len(row)))
		}
		for column, cell := range row {
			widths[table][column] = max(widths[table][column], canvas.Width(cell))
		}
	}
	out := bufio.NewWriter(w)
	for table, row := range r.all {
		var text strings.Builder
		for column, cell := range row {
			text.WriteString(cell)
			width := 0
			// A list that is interrupted ends early the second time, and then the tables are not those measured.
			if table < len(widths) && column < len(widths[table]) {
				width = widths[table][column]
			}
			text.WriteString(strings.Repeat(" ", max(width-canvas.Width(cell), 0)+2))
		}
		if _, err := out.WriteString(strings.TrimRight(text.String(), " ") + "\n"); err != nil {
			return err
		}
	}
	return out.Flush()
}
