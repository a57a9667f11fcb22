package screen

import (
	"github.com/Qtui/qtui/algo"
	"github.com/Qtui/qtui/sim"
	"github.com/Qtui/qtui/tui/internal/canvas"
	"github.com/Qtui/qtui/tui/internal/document"
)

// Provenance says how a result was reached, and from which seed.
func Provenance(method algo.Method, engine sim.Engine, seed uint64) canvas.Line {
	if method == algo.OnState {
		return canvas.Styled(canvas.Muted, "%s state · seed %d", engine, seed)
	}
	return canvas.Styled(canvas.Muted, "closed form · seed %d", seed)
}

// Visit asks for the debugger on a circuit, from which esc comes back.
type Visit struct {
	Document *document.Document
	Choice   document.Choice
	// Skip is how many turns of the operator at the circuit's entry to apply first.
	Skip int64
	// Note says what is being shown, where that is not plain.
	Note string
	// WithModel lets the Model screen show the document too.
	WithModel bool
}
