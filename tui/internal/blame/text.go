package blame

import (
	"fmt"
	"io"
	"strings"
	"text/tabwriter"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/scenarios/source"
)

// Lines lists at most this many rows and policy entries.
const mostRows, mostEntries = 5, 3

// Lines gives the result as a few lines of plain text, which are safe to print.
// It lists only what the offending trajectories take more often than the others.
func (r *Result) Lines() []string {
	lines := []string{fmt.Sprintf("The offending trajectories have %s, with probability %.6g.", source.Printable(r.Event), r.Probability)}
	if r.Amplified {
		lines = append(lines, "Q has turned the state, so these are not the MDP's own probabilities.")
	}
	var rows, entries []string
	for _, row := range r.Rows {
		what := fmt.Sprintf("%s → %s, reward %s", row.choice(), stateName(row.Next, row.NextCell), circuits.NumberLabel(row.Reward))
		rows = r.listed(rows, row.Entry, what)
	}
	for _, entry := range r.Policy {
		entries = r.listed(entries, entry, entry.choice())
	}
	switch {
	case r.Steps == 0:
		return append(lines, "That is settled before the first step, so no row or policy entry carries it.")
	case len(rows)+len(entries) == 0:
		return append(lines, "They take no row or policy entry more often than the others do.")
	case r.HasOthers:
		lines = append(lines, fmt.Sprintf("Mean uses up to step %d, in an offending trajectory and in the others:", r.Steps))
	default:
		lines = append(lines, fmt.Sprintf("There are no others to compare with. Mean uses up to step %d:", r.Steps))
	}

	return append(lines, aligned(append(section("row", rows, mostRows), section("policy entry", entries, mostEntries)...))...)
}

// aligned indents some lines, and lines up their tabs.
func aligned(tabbed []string) (lines []string) {
	var text strings.Builder
	table := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
	_, _ = io.WriteString(table, strings.Join(tabbed, "\n")+"\n") // a strings.Builder never fails
	_ = table.Flush()
	for line := range strings.Lines(text.String()) {
		lines = append(lines, "  "+strings.TrimRight(line, " \n"))
	}
	return lines
}

// listed adds a line of the table, if the entry has an excess.
func (r *Result) listed(lines []string, e Entry, what string) []string {
	if e.Excess <= 0 {
		return lines
	}
	others, place := "-", ""
	if r.HasOthers {
		others = fmt.Sprintf("%.4g", e.Others)
	}
	if e.Line > 0 {
		place = fmt.Sprintf("%s:%d", source.Printable(e.File), e.Line)
	}
	return append(lines, fmt.Sprintf("%.4g\t%s\t%s, p %.4g\t%s", e.Offending, others, what, e.P, place))
}

func section(title string, lines []string, most int) []string {
	if len(lines) == 0 {
		return nil
	}
	if len(lines) > most {
		title += fmt.Sprintf(" (the first %d of %d)", most, len(lines))
	}
	return append([]string{"offending\tothers\t" + title + "\t"}, lines[:min(len(lines), most)]...)
}

func (e Entry) choice() string { return stateName(e.State, e.Cell) + ", " + source.Printable(e.Action) }

func stateName(state string, cell *Cell) string {
	if cell == nil {
		return source.Printable(state)
	}
	return fmt.Sprintf("cell %s (row %d, col %d)", state, cell.Row, cell.Column)
}
