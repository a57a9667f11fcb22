package debugger

import (
	"context"
	"strings"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/sim/debug"
	"github.com/Qtui/qtui/tui/internal/canvas"
	"github.com/Qtui/qtui/tui/internal/document"
)

// open replaces the session by one on another circuit.
func (m *Model) open(target Target) tea.Cmd {
	m.Player.Pause()
	return m.do("open", func(ctx context.Context, b *bench) error { return b.open(ctx, target, false) })
}

// Reload replaces the document by a newly saved version, and keeps the position.
func (m *Model) Reload(d *document.Document) tea.Cmd {
	if m.stale = nil; m.snapshot == nil && !m.Busy() {
		m.target.Document = d
		return nil
	}
	m.cancel()
	target := m.target
	target.Document = d
	return m.do("open", func(ctx context.Context, b *bench) error { return b.open(ctx, target, b.session != nil) })
}

// open keeps the old session if the new circuit cannot be built or its state
// does not fit. Otherwise the new one takes over what it can of its breakpoints and watches.
func (b *bench) open(ctx context.Context, target Target, reloads bool) error {
	circuit, err := target.Document.Circuit(target.Choice)
	if err != nil {
		return err
	}
	var position int64
	if reloads {
		if position = min(b.session.Position(), circuit.Gates()); position > 0 && b.session.Position() == b.session.Circuit().Gates() {
			position = circuit.Gates() // the end stays the end
		}
	} else if position, err = target.position(ctx, circuit); err != nil {
		return err
	}
	session, _, err := target.Document.Session(ctx, circuit, target.Options)
	if err != nil {
		return err
	}
	var lost []string
	if b.session != nil {
		lost = session.Adopt(ctx, b.session)
	}
	b.target, b.session, b.operators = target, session, debug.OperatorNames(ctx, circuit)
	b.running.Store(session)
	if reloads {
		b.notice = canvas.Styled(canvas.Truth, "✓ Reloaded. ")
	} else if target.Note != "" {
		b.notice = canvas.Styled(canvas.Plain, "%s", target.Note)
	}
	if len(lost) > 0 {
		b.notice = b.notice.Add(canvas.Plain, "This circuit has no place for %s.", strings.Join(lost, ", "))
	}
	return session.Goto(ctx, position)
}

func (t Target) position(ctx context.Context, circuit *circuits.Circuit) (int64, error) {
	if t.At != "" {
		return debug.Locate(ctx, circuit, t.At)
	}
	if path := circuit.Path(circuit.Entry); t.Skip > 0 && len(path) > 2 {
		return circuit.Entry + t.Skip*path[2].Gates(), nil
	}
	return circuit.Entry, nil
}
