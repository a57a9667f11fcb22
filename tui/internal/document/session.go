package document

import (
	"context"
	"fmt"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/sim"
	"github.com/Qtui/qtui/sim/debug"
)

// Assertions returns the assertions that the file makes.
func (d *Document) Assertions() (all []debug.Assertion) {
	if d.QASM != nil {
		for _, a := range d.QASM.Assertions {
			all = append(all, debug.Assertion{That: a.That, Line: a.Line})
		}
		return all
	}
	for _, a := range d.Scenario.Assertions {
		all = append(all, debug.Assertion(a))
	}
	return all
}

// Session opens one of the document's circuits for debugging, with the built-in
// checks and the file's assertions. It also returns, by their place in
// [Document.Assertions], why any of those do not apply to this circuit.
func (d *Document) Session(ctx context.Context, circuit *circuits.Circuit, options sim.Options) (*debug.Session, map[int]error, error) {
	session, err := debug.New(circuit, options)
	if err != nil {
		return nil, nil, err
	}
	if d.Scenario != nil {
		session.Expect(newExact(d, circuit).after)
	}
	unfit := map[int]error{}
	for i, a := range d.Assertions() {
		if err := session.Assert(ctx, a); err != nil {
			unfit[i] = fmt.Errorf("%s:%d: %w", d.Source, a.Line, err)
		}
	}
	return session, unfit, ctx.Err()
}
