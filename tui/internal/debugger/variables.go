package debugger

import (
	"slices"

	"github.com/Qtui/qtui/sim/debug"
	"github.com/Qtui/qtui/tui/internal/canvas"
)

// variablesPane shows a program's classical bits and variables, and marks those that the last move changed.
type variablesPane struct {
	first int
	// asked is set by :locals. A program that computes has the pane from the start.
	asked bool
}

func (p *variablesPane) available(v view) bool {
	program := v.Circuit.Program
	return program != nil && (p.asked || program.Text != nil)
}

func (p *variablesPane) title(view, int) canvas.Line { return canvas.Title("Variables", "") }

func (p *variablesPane) scroll(v view, rows int) {
	p.first = max(min(p.first+rows, len(v.Variables)-1), 0)
}

func (p *variablesPane) follow(view) { p.first = -1 }

func (p *variablesPane) draw(v view, a canvas.Area) {
	if len(v.Variables) == 0 {
		a.Wrap(0, canvas.Styled(canvas.Muted, "None is in scope here."))
		return
	}
	first := p.first
	if first < 0 { // the innermost are the last, and stay in sight unless an earlier one has changed
		first = max(len(v.Variables)-a.H, 0)
		if changed := slices.IndexFunc(v.Variables, func(x debug.Variable) bool { return x.Changed }); changed >= 0 {
			first = min(first, changed)
		}
	}
	shown := v.Variables[first:min(first+a.H, len(v.Variables))]
	nameWidth := 0
	for y, variable := range shown {
		nameWidth = max(nameWidth, a.Sub(0, y, a.W/2, 1).Text(0, 0, canvas.Plain, variable.Name))
	}
	for y, variable := range shown {
		style, mark := canvas.Classical|canvas.Bold, ""
		if variable.Changed {
			style, mark = canvas.Changed|canvas.Bold, " *"
		}
		_, rest := a.Sub(0, y, a.W, 1).Columns(nameWidth + 1)
		end := rest.Line(0, 0, canvas.Styled(style, "%s%s", variable.Value, mark))
		if kind := canvas.Styled(canvas.Muted, "%s", variable.Type); end+kind.Width() < rest.W {
			rest.Right(0, kind)
		}
	}
}
