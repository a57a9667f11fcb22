package debugger

import (
	"path/filepath"
	"slices"
	"strings"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/scenarios/source"
	"github.com/Qtui/qtui/sim/debug"
	"github.com/Qtui/qtui/tui/internal/canvas"
	"github.com/Qtui/qtui/tui/internal/driver"
)

func errorNotice(err error) canvas.Line { return canvas.Styled(canvas.Alert, "✗ %v", err) }

// stacked puts each of some notices on a line of its own.
func stacked(notices ...canvas.Line) (all canvas.Line) {
	for _, notice := range notices {
		if all != nil && notice != nil {
			all = all.Add(canvas.Plain, "\n")
		}
		all = slices.Concat(all, notice)
	}
	return all
}

// resultNotice returns all that there is to say of a result, or nil.
func resultNotice(result driver.Result, circuit *circuits.Circuit) canvas.Line {
	notice := replyNotice(result.Reply)
	if result.Stop == nil {
		return notice
	}
	notice = stacked(notice, stopNotice(*result.Stop, circuit, result.Position))
	if result.Stop.Warning != "" {
		notice = stacked(notice, canvas.Styled(canvas.Changed, "%s.", result.Stop.Warning))
	}
	return notice
}

func replyNotice(reply driver.Reply) canvas.Line {
	switch reply := reply.(type) {
	case nil, driver.Excerpt:
		return nil
	case driver.Printed:
		return canvas.Styled(canvas.Plain, "%s = ", reply.Expression).Add(canvas.Quantum|canvas.Bold, "%v", reply.Value)
	case driver.Measured:
		return canvas.Styled(canvas.Changed|canvas.Bold, "Measured %s = %s", reply.Register, reply.Label).
			Add(canvas.Plain, ", which had probability %.4g. ← undoes it.", reply.P)
	case driver.Added:
		notice := canvas.Styled(canvas.Alert, "● ").Add(canvas.Plain, "%v", reply)
		if reply.AlreadyTrue {
			notice = notice.Add(canvas.Muted, "; already true, so C finds where it became so")
		}
		return notice
	case driver.Listed: // the pane lists them
		return canvas.Styled(canvas.Plain, "b or :break adds a breakpoint; :delete, :disable and :enable take its number.")
	case driver.Opened:
		return openedNotice(reply)
	}
	return canvas.Styled(canvas.Plain, "%v", reply)
}

func openedNotice(opened driver.Opened) (notice canvas.Line) {
	if opened.Reloaded {
		notice = canvas.Styled(canvas.Truth, "✓ Reloaded. ")
	}
	if len(opened.Lost) > 0 {
		notice = notice.Add(canvas.Plain, "%v", opened)
	}
	if len(opened.Notes) > 0 {
		notice = stacked(notice, warningsNotice(opened.Notes))
	}
	if opened.Forecast != nil {
		notice = stacked(notice, canvas.Styled(canvas.Changed, "! It opens, but %v.", opened.Forecast))
	}
	if len(opened.Broken) > 0 { // the Breakpoints pane lists them all
		notice = stacked(notice, errorNotice(opened.Broken[0]))
	}
	return notice
}

// warningsNotice gives the first few of a file's warnings, each without the folders of its file.
func warningsNotice(warnings []string) (notice canvas.Line) {
	const most = 2
	for _, warning := range warnings[:min(len(warnings), most)] {
		file, rest, _ := strings.Cut(warning, ":")
		notice = stacked(notice, canvas.Styled(canvas.Changed, "! %s:%s", filepath.Base(file), rest))
	}
	if more := len(warnings) - most; more > 0 {
		notice = notice.Add(canvas.Muted, " (%d more: qtui check lists them)", more)
	}
	return notice
}

func stopNotice(stop debug.Stop, circuit *circuits.Circuit, position int64) canvas.Line {
	b, verdict := stop.Breakpoint, stop.Verdict
	switch {
	case stop.Reason == debug.Hit && b.Trigger == debug.OnCondition:
		path := circuit.Path(position - 1)
		return canvas.Styled(canvas.Alert, "● Breakpoint %d: %s became true", b.ID, b.Text).
			Add(canvas.Muted, "\nby gate %d, ", position).Add(canvas.Plain, "%s", circuit.Describe(path[len(path)-1].Node))
	case stop.Reason == debug.Hit:
		return canvas.Styled(canvas.Alert, "● Breakpoint %d %s", b.ID, b).Add(canvas.Muted, ", hit %d", b.Hits)
	case stop.Reason == debug.Failed:
		return canvas.Styled(canvas.Alert, "✗ The assertion on line %d fails: %s", verdict.Line, source.Printable(verdict.That)).
			Add(canvas.Muted, "\nexpected ").Add(canvas.Plain, "%s", verdict.Expected).
			Add(canvas.Muted, "; actual ").Add(canvas.Plain, "%s", verdict.Actual)
	}
	return nil
}

// standingNotice is what is shown where the last command said nothing.
func standingNotice(s *debug.Snapshot) canvas.Line {
	notice := stopNotice(s.Stop, s.Circuit, s.Position)
	if notice == nil && s.GivenErr != nil {
		return canvas.Styled(canvas.Alert, "✗ %v. This is the whole state; :given alone ends the condition.", s.GivenErr)
	}
	if notice == nil && s.Err != nil {
		return canvas.Styled(canvas.Alert, "✗ Some panes are empty: %v.", s.Err)
	}
	return notice
}
