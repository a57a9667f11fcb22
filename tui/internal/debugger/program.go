package debugger

import (
	"slices"
	"strings"

	"github.com/dustin/go-humanize"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/sim/debug"
	"github.com/Qtui/qtui/tui/internal/canvas"
	"github.com/Qtui/qtui/tui/internal/screen"
)

// Siblings listed on each side of a block on the call stack, and of a turn of a repeat.
const nearSiblings, nearTurns = 60, 1

// programPane is the operator tree, opened down to the highlighted operator.
type programPane struct {
	always
	rows []programRow
	// current is the highlighted row, and selected the one picked with the arrows.
	current, selected int
	circuit           *circuits.Circuit
	position          int64
	// first and area are the first row last drawn, and where. While held, after a click, the rows stay there.
	first int
	area  canvas.Area
	held  bool
}

// programRow is a node, or if skipped is set, a run of siblings left out.
type programRow struct {
	path    []circuits.Frame
	open    bool
	skipped int64
}

func (p *programPane) title(view, int) canvas.Line { return canvas.Title("Program", "") }

func (p *programPane) follow(v view) {
	rows, current := len(p.rows), p.current
	p.rows, p.held = nil, false
	p.list(v, 0)
	if len(v.Path) == 1 {
		p.current = len(p.rows)
	}
	if v.Circuit != p.circuit || v.Position != p.position || rows != len(p.rows) || current != p.current {
		p.selected = p.current
	}
	p.circuit, p.position = v.Circuit, v.Position
}

// list adds the children of the block at a depth of the call stack.
func (p *programPane) list(v view, depth int) {
	block, children := v.Path[depth], v.Path[depth].Children()
	here, near := children.Len(), int64(nearSiblings)
	if depth+1 < len(v.Path) {
		here = v.Path[depth+1].Index
	}
	if children.Repeats() {
		near = nearTurns
	}
	stack := slices.Clip(v.Path[:depth+1])
	first, end := max(here-near, 0), min(here+near+1, children.Len())
	if first > 0 {
		p.rows = append(p.rows, programRow{path: append(stack, block.Child(children, 0)), skipped: first})
	}
	for i := first; i < end; i++ {
		child := block.Child(children, i)
		if child.Barrier() != nil {
			continue
		}
		open := i == here && depth+1 < v.Depth
		if i == here && !open {
			p.current = len(p.rows)
		}
		p.rows = append(p.rows, programRow{path: append(stack, child), open: open})
		if open {
			p.list(v, depth+1)
		}
	}
	if rest := children.Len() - end; rest > 0 {
		p.rows = append(p.rows, programRow{path: append(stack, block.Child(children, end)), skipped: rest})
	}
}

func (p *programPane) scroll(_ view, rows int) {
	p.selected, p.held = max(min(p.selected+rows, len(p.rows)-1), 0), false
}

func (p *programPane) selection() []circuits.Frame {
	if p.selected == p.current || p.selected >= len(p.rows) {
		return nil
	}
	return p.rows[p.selected].path
}

func (p *programPane) draw(v view, a canvas.Area) {
	p.area = a
	if !p.held {
		p.first = screen.Window(p.selected, len(p.rows), a.H)
	}
	first := p.first
	visible := p.rows[first:min(first+a.H, len(p.rows))]
	// Deep in the tree, rows are indented from the shallowest in sight.
	shallowest, deepest := len(v.Path)+1, 0
	for _, row := range visible {
		shallowest, deepest = min(shallowest, len(row.path)), max(deepest, len(row.path))
	}
	indent := 2
	if a.W < 2*(deepest-shallowest)+26 {
		indent = 1
	}
	for y, row := range visible {
		x := 2 + min(indent*(len(row.path)-shallowest), a.W/2)
		row.draw(v, a.Sub(0, y, a.W, 1), x, first+y == p.current, first+y == p.selected)
	}
}

func (row programRow) draw(v view, a canvas.Area, x int, current, selected bool) {
	if row.skipped > 0 {
		style := canvas.Muted
		if selected {
			style |= canvas.Reverse
		}
		a.Text(x, 0, style, "⋮ "+humanize.Comma(row.skipped)+" more")
		return
	}
	frame := row.path[len(row.path)-1]
	style, icon := canvas.Plain, "▸ "
	switch {
	case row.open:
		icon = "▾ "
	case frame.End() <= v.Position:
		style, icon = canvas.Muted, "✓ "
	case frame.IsGate():
		icon = "· "
	}
	if current {
		style = canvas.Accent | canvas.Bold
		a.Put(0, 0, style, '▶')
	} else if selected {
		style |= canvas.Reverse
	}
	if slices.ContainsFunc(v.Breakpoints, func(b debug.Breakpoint) bool { return !b.Disabled && b.Marks(row.path) }) {
		a.Put(1, 0, canvas.Alert, '●')
	}
	x = a.Text(x, 0, style, icon+frame.Title())
	if operands := v.operands(frame); operands != "" {
		if canvas.Width(operands) >= a.W-x {
			operands = tightened.Replace(strings.TrimPrefix(operands, "on "))
		}
		a.Text(x+1, 0, canvas.Muted, operands)
		return
	}
	brief := frame.Info().Brief
	if frame.Inverted() {
		brief, _, _ = strings.Cut(frame.Info().Undo, ";")
	}
	x = max(x+1, min(a.W-20, 22))
	if canvas.Width(brief) <= a.W-x || a.W-x >= 18 {
		a.Text(x, 0, canvas.Muted, brief)
	}
}

var tightened = strings.NewReplacer(" = ", "=", ", ", ",")

// operands names what a gate or a call acts on. A statement that is several calls speaks for itself.
func (v view) operands(frame circuits.Frame) string {
	operands, info := v.Circuit.Operands(frame.Node), frame.Info()
	if operands == "" && (info.Kind == circuits.BroadcastBlock || info.Kind == circuits.PlainBlock && info.Label != "") {
		return strings.TrimSuffix(v.statementText(frame.Node), ";")
	}
	return operands
}
