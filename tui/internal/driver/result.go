package driver

import (
	"fmt"
	"strings"

	"github.com/Qtui/qtui/sim/debug"
	"github.com/Qtui/qtui/tui/internal/document"
)

// Result is what came of a command.
type Result struct {
	// Position is where the cursor is afterwards.
	Position int64
	// Stop says why a motion ended there. It is nil for any other command.
	Stop *debug.Stop
	// Reply is what the command says, and View what it asks of a screen. Either may be nil.
	Reply Reply
	View  View
}

// Warnings lists the broken assertions of a circuit that was opened, and a motion's warning.
func (r Result) Warnings() (warnings []string) {
	if opened, ok := r.Reply.(Opened); ok {
		for _, b := range opened.Broken {
			cause, _, _ := strings.Cut(b.Cause.Error(), "\n")
			warnings = append(warnings, fmt.Sprintf("the assertion on line %d is not checked: %s", b.Line, cause))
		}
	}
	if r.Stop != nil && r.Stop.Warning != "" {
		warnings = append(warnings, r.Stop.Warning)
	}
	return warnings
}

// Reply is one of the types below. Its String is plain text, which a screen may better.
type Reply interface{ fmt.Stringer }

// Message is a reply that is only text.
type Message string

func (m Message) String() string { return string(m) }

// Printed is the value of an expression.
type Printed struct {
	Expression string
	Value      debug.Reading
}

func (p Printed) String() string { return fmt.Sprintf("%s = %v", p.Expression, p.Value) }

// Measured is a collapse that the user asked for.
type Measured struct {
	Register, Label string
	P               float64
}

func (m Measured) String() string {
	return fmt.Sprintf("Measured %s = %s, which had probability %.4g", m.Register, m.Label, m.P)
}

// Added is a new breakpoint. AlreadyTrue marks a condition that holds at the cursor.
type Added struct {
	Breakpoint  debug.Breakpoint
	AlreadyTrue bool
}

func (a Added) String() string { return fmt.Sprintf("Breakpoint %d %s", a.Breakpoint.ID, a.Breakpoint) }

// Listed is all the breakpoints.
type Listed []debug.Breakpoint

func (l Listed) String() string {
	const most = 20
	if len(l) == 0 {
		return "There are no breakpoints"
	}
	var items []string
	for _, b := range l[:min(len(l), most)] {
		item := fmt.Sprintf("%d %s, hits: %d", b.ID, b, b.Hits)
		if b.Disabled {
			item += " (off)"
		}
		items = append(items, item)
	}
	if len(l) > most {
		items = append(items, fmt.Sprintf("and %d more", len(l)-most))
	}
	return strings.Join(items, "; ")
}

// Locals is the program's classical bits and variables.
type Locals []debug.Variable

func (l Locals) String() string {
	const most = 40
	if len(l) == 0 {
		return "No classical variable is in scope here"
	}
	var items []string
	for _, v := range l[:min(len(l), most)] {
		items = append(items, fmt.Sprintf("%s %s = %s", v.Type, v.Name, v.Value))
	}
	if len(l) > most {
		items = append(items, fmt.Sprintf("and %d more", len(l)-most))
	}
	return strings.Join(items, "; ")
}

// Opened tells of a circuit that has been opened, or Reloaded after a save.
type Opened struct {
	Reloaded bool
	// Lost names the breakpoints and watches that did not carry over.
	Lost   []string
	Broken []BrokenAssertion
	// Notes holds the warnings about an OpenQASM file's text.
	Notes []string
	// Forecast is set for a circuit that is not expected to fit.
	Forecast *document.Forecast
}

func (o Opened) String() string {
	if len(o.Lost) == 0 {
		return ""
	}
	return fmt.Sprintf("This circuit has no place for %s.", strings.Join(o.Lost, ", "))
}

// View is a request to a screen, and one of the types below. Where there is no
// screen, all but [Quit] mean nothing.
type View interface{ isView() }

type (
	// SortBy asks for the amplitudes in an order.
	SortBy Order
	// ShowDigits asks for amplitudes with some decimals.
	ShowDigits int
	// ShowBits asks for basis states as bits, or if false, as labels.
	ShowBits bool
	// ShowBreakpoints asks for the pane of breakpoints and assertions.
	ShowBreakpoints struct{}
	// ShowWatches asks for the pane of watches.
	ShowWatches struct{}
	// ShowVariables asks for the pane of classical variables.
	ShowVariables struct{}
	// Inspect asks for the inspector: Pinned to a qubit, or else following the next gate.
	Inspect struct {
		Pinned bool
		Qubit  int
	}
	// Picture asks for the screen to be written to a file.
	Picture struct{ Output }
	// Edit asks for the user's editor.
	Edit struct{}
	// Help asks for the page of keys and commands.
	Help struct{}
	// Quit ends the program, or with no screen, the script.
	Quit struct{}
)

func (SortBy) isView()          {}
func (ShowDigits) isView()      {}
func (ShowBits) isView()        {}
func (ShowBreakpoints) isView() {}
func (ShowWatches) isView()     {}
func (ShowVariables) isView()   {}
func (Inspect) isView()         {}
func (Picture) isView()         {}
func (Edit) isView()            {}
func (Help) isView()            {}
func (Quit) isView()            {}

// Order is a way to sort amplitudes.
type Order int

// The orders.
const (
	ByProbability Order = iota
	ByBasis
	ByPhase
)

var orderNames = []string{ByProbability: "probability", ByBasis: "basis", ByPhase: "phase"}

func (o Order) String() string { return orderNames[o] }

// Next returns the following order, and after the last, the first.
func (o Order) Next() Order { return (o + 1) % Order(len(orderNames)) }
