package driver

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/dustin/go-humanize"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/scenarios/source"
)

// reach is how many lines or gates list shows on each side.
const reach = 5

// Excerpt is a reply of several rows: a call stack, or some of the source.
type Excerpt struct {
	Title string
	Rows  []Row
}

// Row is a numbered line of an excerpt, with a Note that matters less. The Current one is where the cursor is.
type Row struct {
	Number, Text, Note string
	Current            bool
}

// NumberWidth returns the length of the longest number.
func (e Excerpt) NumberWidth() (width int) {
	for _, row := range e.Rows {
		width = max(width, len(row.Number))
	}
	return width
}

func (e Excerpt) String() string {
	var lines []string
	width := e.NumberWidth()
	for _, row := range e.Rows {
		mark := " "
		if row.Current {
			mark = ">"
		}
		lines = append(lines, strings.TrimRight(fmt.Sprintf("%s %*s  %s  %s", mark, width, row.Number, row.Text, row.Note), " "))
	}
	return strings.Join(lines, "\n")
}

func (d *Driver) backtrace(context.Context, string) (Result, error) {
	session := d.Session()
	circuit, position := session.Circuit(), session.Position()
	path, highlighted := circuit.Path(position), len(session.Highlighted())-1
	stack := Excerpt{Title: "Call stack"}
	for depth, frame := range slices.Backward(path) {
		row := Row{Number: fmt.Sprint("#", len(stack.Rows)), Text: frame.Title(), Current: depth == highlighted}
		row.Note = fmt.Sprintf("%s of %s gates done", humanize.Comma(position-frame.Start), humanize.Comma(frame.Gates()))
		if frame.IsGate() {
			row.Text, row.Note = circuit.Describe(frame.Node), "gate "+humanize.Comma(frame.End())
		}
		if line := frame.Info().Line; line > 0 {
			row.Note = fmt.Sprintf("line %d, %s", line, row.Note)
		}
		row.Text = source.Printable(row.Text)
		stack.Rows = append(stack.Rows, row)
	}
	return d.said(stack, nil)
}

// lineOf returns the line of the innermost node of a call stack that has one.
func lineOf(path []circuits.Frame) int {
	for _, frame := range slices.Backward(path) {
		if line := frame.Info().Line; line > 0 {
			return line
		}
	}
	return 0
}

func (d *Driver) list(_ context.Context, argument string) (Result, error) {
	session, lines := d.Session(), d.target.Document.Lines
	if d.target.Document.QASM == nil && argument != "" {
		return Result{}, errors.New("a scenario's gates come from no line; list alone shows those around the next")
	} else if d.target.Document.QASM == nil {
		return d.said(d.gatesAround(), nil)
	}
	current := lineOf(session.Highlighted())
	middle, err := oneNumber(argument, cmp.Or(current, len(lines)))
	if err != nil {
		return Result{}, err
	}
	if middle < 1 || middle > len(lines) {
		return Result{}, fmt.Errorf("there is no line %d: lines run from 1 to %d", middle, len(lines))
	}
	const longest = 400
	listing := Excerpt{Title: d.target.Document.Title}
	for line := max(middle-reach, 1); line <= min(middle+reach, len(lines)); line++ {
		text := lines[line-1]
		if len(text) > longest {
			text = strings.ToValidUTF8(text[:longest], "") + "…"
		}
		text = source.Printable(strings.ReplaceAll(text, "\t", "  "))
		listing.Rows = append(listing.Rows, Row{Number: fmt.Sprint(line), Text: text, Current: line == current})
	}
	return d.said(listing, nil)
}

func (d *Driver) gatesAround() Excerpt {
	circuit, next := d.Session().Circuit(), d.Session().Position()
	listing := Excerpt{Title: "Gates"}
	for position := max(next-reach, 0); position < min(next+reach+1, circuit.Gates()); position++ {
		path := circuit.Path(position)
		listing.Rows = append(listing.Rows, Row{
			Number: humanize.Comma(position + 1), Text: source.Printable(circuit.Describe(path[len(path)-1].Node)),
			Note: "in " + path[max(len(path)-2, 0)].Label(), Current: position == next,
		})
	}
	return listing
}
