package driver

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/Qtui/qtui/sim/debug"
)

// Mark is a breakpoint or a watch, in a form that outlasts a session.
type Mark struct {
	// One of these is set: the argument of break, or that of watch.
	Break string `json:"break,omitempty"`
	Watch string `json:"watch,omitempty"`

	Disabled bool `json:"disabled,omitempty"`
	// Circuit names the one whose gate a breakpoint counts, and Code is the text of the line that one is on.
	Circuit string `json:"circuit,omitempty"`
	Code    string `json:"code,omitempty"`
}

func (m Mark) String() string {
	if m.Watch != "" {
		return "watch " + m.Watch
	}
	return "break " + m.Break
}

func (m Mark) isFor(target Target) bool { return m.Circuit == "" || m.Circuit == target.circuitName() }

func (m Mark) isLike(other Mark) bool {
	return m.Break == other.Break && m.Watch == other.Watch && m.Circuit == other.Circuit
}

// Marks returns the breakpoints and watches, with those that the open circuit has no place for.
func (d *Driver) Marks() (marks []Mark) {
	for _, b := range d.Session().Breakpoints() {
		mark := Mark{Break: breakpointText(b), Disabled: b.Disabled}
		switch b.Trigger {
		case debug.OnGate:
			mark.Circuit = d.target.circuitName()
		case debug.OnLine:
			mark.Code = codeAt(d.target.Document.Lines, b.Number)
		}
		marks = append(marks, mark)
	}
	watches, _ := d.Session().Expressions()
	for _, watch := range watches {
		marks = append(marks, Mark{Watch: watch})
	}
	return append(marks, d.shelved...)
}

// codeAt returns enough of a source line to know it again.
func codeAt(lines []string, line int64) string {
	const most = 200
	if line < 1 || line > int64(len(lines)) {
		return ""
	}
	text := strings.TrimSpace(lines[line-1])
	return strings.ToValidUTF8(text[:min(len(text), most)], "")
}

// Restored tells what came of some marks.
type Restored struct {
	Breakpoints, Watches int
	// Changes tells of breakpoints whose line has moved or been edited.
	Changes []string
	// Unfit lists those that the circuit has no place for.
	Unfit []Mark
}

// Restore sets the marks that are not set yet. It shelves those that do not fit, and those of other circuits.
func (d *Driver) Restore(ctx context.Context, marks []Mark) (restored Restored) {
	present := d.Marks()
	for _, kept := range marks {
		mark, change := d.relocated(kept)
		switch {
		case slices.ContainsFunc(present, mark.isLike):
			continue
		case !mark.isFor(d.target):
			d.shelved = append(d.shelved, kept)
			continue
		case d.set(ctx, mark) != nil:
			d.shelved = append(d.shelved, kept)
			restored.Unfit = append(restored.Unfit, kept)
			continue
		case mark.Watch != "":
			restored.Watches++
		default:
			restored.Breakpoints++
		}
		present = append(present, mark)
		if change != "" {
			restored.Changes = append(restored.Changes, change)
		}
	}
	return restored
}

// relocated moves a breakpoint on a line to the nearest line that has its code, and says what has changed.
func (d *Driver) relocated(mark Mark) (_ Mark, change string) {
	b, err := parseBreakpoint(mark.Break)
	if err != nil || b.Trigger != debug.OnLine || mark.Code == "" {
		return mark, ""
	}
	switch line := nearestLine(d.target.Document.Lines, mark.Code, b.Number); line {
	case b.Number:
		return mark, ""
	case 0:
		return mark, fmt.Sprintf("line %d, which has a breakpoint, was “%s”", b.Number, mark.Code)
	default:
		mark.Break = fmt.Sprint("line ", line)
		return mark, fmt.Sprintf("the breakpoint of line %d has followed its code to line %d", b.Number, line)
	}
}

// nearestLine returns the line with some code that is nearest to another, or 0.
func nearestLine(lines []string, code string, to int64) (nearest int64) {
	distance := func(line int64) int64 { return max(line-to, to-line) }
	for line := int64(1); line <= int64(len(lines)); line++ {
		if (nearest == 0 || distance(line) < distance(nearest)) && codeAt(lines, line) == code {
			nearest = line
		}
	}
	return nearest
}

// followCode moves the breakpoints on lines to where a save has put their code. If
// no line came or went, a line that differs was edited, and its breakpoint stays.
func (d *Driver) followCode(saved []string) {
	lines := d.target.Document.Lines
	for _, listed := range d.Session().Breakpoints() {
		b, err := d.Session().Breakpoint(listed.ID)
		if err == nil && b.Trigger == debug.OnLine && len(saved) != len(lines) {
			b.Number = cmp.Or(nearestLine(saved, codeAt(lines, b.Number), b.Number), b.Number)
		}
	}
}

func (d *Driver) set(ctx context.Context, mark Mark) error {
	if mark.Watch != "" {
		return d.Session().Watch(mark.Watch)
	}
	b, err := parseBreakpoint(mark.Break)
	if err != nil {
		return err
	}
	b.Disabled = mark.Disabled
	_, err = d.Session().Break(ctx, b)
	return err
}

// carryOver sees to the marks of the last session that the new one did not adopt.
// A gate's number means nothing in another circuit, so such a breakpoint waits for its own.
func (d *Driver) carryOver(ctx context.Context, marks []Mark, isAnotherCircuit bool) {
	for _, b := range d.Session().Breakpoints() {
		if b.Trigger == debug.OnGate && isAnotherCircuit {
			_ = d.Session().Delete(b.ID) // it was just listed
		}
	}
	d.shelved = nil
	adopted := d.Marks()
	d.Restore(ctx, slices.DeleteFunc(marks, func(m Mark) bool { return slices.ContainsFunc(adopted, m.isLike) }))
}
