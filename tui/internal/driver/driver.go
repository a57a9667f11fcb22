// Package driver is the debugger without a screen. It opens a document's circuit
// with its assertions, and runs the commands of one table on it. The debugger's
// screen, qtui state, qtui check and scripts only render the results.
package driver

import (
	"context"
	"errors"
	"fmt"
	"sync/atomic"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/sim"
	"github.com/Qtui/qtui/sim/debug"
	"github.com/Qtui/qtui/tui/internal/document"
)

// Target is what a driver opens.
type Target struct {
	Document *document.Document
	Choice   document.Choice
	// At is the position to open at, as typed. It defaults to the circuit's entry.
	At string
	// Skip moves that default on by some turns of the operator there.
	Skip int64
	// Outcomes fixes those of the first measurements and resets. Like the seed, it outlasts a restart.
	Outcomes []uint64
	Options  sim.Options
	// Varied says that the document is not as its source has it, so that no script can open it again.
	Varied bool
}

// Validate finds what would keep a target from opening, without simulating it.
func (t Target) Validate(ctx context.Context) error {
	circuit, err := t.Document.Circuit(t.Choice)
	if err != nil {
		return err
	}
	if _, err := t.position(ctx, circuit); err != nil && !errors.Is(err, debug.ErrUnsettled) {
		return err
	}
	_, err = t.Options.Choose(circuit)
	return err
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

// Driver has one circuit open at a time, and at first none. Only
// [Driver.Session] is safe to call while another method runs.
type Driver struct {
	// Compare has each snapshot hold a scenario's registers against their exact distributions.
	Compare bool
	// Foresee, if set, is told before the work when a circuit is opened at a position that is not expected to fit.
	Foresee func(document.Forecast)
	// Display is what save writes of the amplitudes' look. Commands change it, and a screen may.
	Display Display

	target  Target
	session atomic.Pointer[debug.Session]
	broken  []BrokenAssertion
	// shelved holds the marks that the open circuit has no place for. Each comes back when one has.
	shelved []Mark
}

// Target returns what is open.
func (d *Driver) Target() Target { return d.target }

// Session returns the session to take snapshots of, or nil if nothing is open.
func (d *Driver) Session() *debug.Session { return d.session.Load() }

// Broken returns the document's assertions that do not compile.
func (d *Driver) Broken() []BrokenAssertion { return d.broken }

// Open opens a target, and moves to its position. What was open stays so if the
// circuit cannot be built or its state does not fit. Otherwise the new session
// takes over what it can of the breakpoints and watches.
func (d *Driver) Open(ctx context.Context, target Target) (Result, error) {
	return d.OpenWith(ctx, target, func(*debug.Session) error { return nil })
}

// OpenWith is [Driver.Open], and calls prepare before anything is simulated.
func (d *Driver) OpenWith(ctx context.Context, target Target, prepare func(*debug.Session) error) (Result, error) {
	circuit, err := target.Document.Circuit(target.Choice)
	if err != nil {
		return Result{}, err
	}
	position, err := target.position(ctx, circuit)
	isSettled := !errors.Is(err, debug.ErrUnsettled)
	if err != nil && isSettled {
		return Result{}, err
	}
	opened, err := d.replace(ctx, target, circuit)
	if err == nil {
		err = d.heed(ctx, opened.Forecast, position)
	}
	if err == nil {
		err = prepare(d.Session())
	}
	if err == nil {
		err = d.followOutcomes(ctx)
	}
	if err != nil {
		return Result{}, err
	}
	if !isSettled {
		return d.moved(opened, d.Session().GotoNamed(ctx, target.At))
	}
	return d.moved(opened, d.Session().Goto(ctx, position))
}

// Reload replaces the open document by a newly saved version, and keeps the position.
func (d *Driver) Reload(ctx context.Context, saved *document.Document) (Result, error) {
	target, old := d.target, d.Session()
	target.Document = saved
	circuit, err := saved.Circuit(target.Choice)
	if err != nil {
		return Result{}, err
	}
	position := min(old.Position(), circuit.Last())
	if position > 0 && old.Position() == old.Circuit().Last() {
		position = circuit.Last() // the end stays the end
	}
	opened, err := d.replace(ctx, target, circuit)
	if err != nil {
		return Result{}, err
	}
	opened.Reloaded = true
	if d.followOutcomes(ctx) != nil && ctx.Err() == nil {
		opened.Lost = append(opened.Lost, "the history of --outcomes")
		d.target.Outcomes = nil
	}
	session := d.Session()
	err = session.Goto(ctx, position)
	if hasEnded := session.Position() == session.Circuit().Last(); err != nil && hasEnded { // the run has become shorter
		err = session.Goto(ctx, circuits.End)
	}
	return d.moved(opened, err)
}

// replace puts a new session in the place of the old.
func (d *Driver) replace(ctx context.Context, target Target, circuit *circuits.Circuit) (Opened, error) {
	session, err := debug.New(circuit, target.Options)
	if err != nil {
		return Opened{}, err
	}
	if d.Compare {
		session.Expect(target.Document.Expectations(circuit))
	}
	_, unfit := addAssertions(ctx, session, target.Document.Assertions())
	opened := Opened{Broken: brokenAmong(ctx, target, unfit), Forecast: target.Document.Forecast(circuit, target.Options)}
	if target.Document.QASM != nil {
		opened.Notes = target.Document.Warnings
	}
	if err := ctx.Err(); err != nil {
		return Opened{}, err
	}
	var marks []Mark
	if old := d.Session(); old != nil {
		marks = d.Marks()
		d.followCode(target.Document.Lines)
		opened.Lost = session.Adopt(ctx, old)
	}
	wasAnother := d.target.circuitName() != target.circuitName()
	d.target, d.broken = target, opened.Broken
	d.session.Store(session)
	d.carryOver(ctx, marks, wasAnother)
	return opened, nil
}

// heed refuses a position that is hopeless, and passes on a warning of one that is in doubt.
func (d *Driver) heed(ctx context.Context, forecast *document.Forecast, position int64) error {
	if forecast == nil {
		return nil
	}
	limit, err := debug.Locate(ctx, d.Session().Circuit(), forecast.Operator)
	switch {
	case err != nil || position < limit:
		return ctx.Err()
	case forecast.Hopeless:
		return forecast
	case d.Foresee != nil:
		d.Foresee(*forecast)
	}
	return nil
}

func (d *Driver) followOutcomes(ctx context.Context) error {
	if len(d.target.Outcomes) == 0 {
		return nil
	}
	if err := d.Session().Follow(ctx, d.target.Outcomes); err != nil {
		return fmt.Errorf("--outcomes: %w", err)
	}
	return nil
}

// Run runs a command.
func (d *Driver) Run(ctx context.Context, command Command) (Result, error) {
	if d.Session() == nil {
		return Result{}, errors.New("no circuit is open")
	}
	d.Display.heed(command.View)
	if command.run == nil {
		return Result{Position: d.Session().Position(), View: command.View}, nil
	}
	result, err := command.run(d, ctx, command.argument)
	if result.View == nil {
		result.View = command.View
	}
	return result, err
}

// said returns the result of a command that did not move the cursor.
func (d *Driver) said(reply Reply, err error) (Result, error) {
	if err != nil {
		return Result{}, err
	}
	return Result{Position: d.Session().Position(), Reply: reply}, nil
}

// moved returns the result of a command that did.
func (d *Driver) moved(reply Reply, err error) (Result, error) {
	if err != nil {
		return Result{}, err
	}
	stop := d.Session().Stop()
	return Result{Position: d.Session().Position(), Stop: &stop, Reply: reply}, nil
}
