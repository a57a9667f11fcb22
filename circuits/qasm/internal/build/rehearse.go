package build

import (
	"context"
	"math/rand/v2"

	"github.com/Qtui/qtui/circuits"
)

// A rehearsal goes so far past the first outcome, which takes some tens of milliseconds.
const rehearsedPauses, rehearsedStatements = 200, 20_000

// rehearse runs a program on made-up outcomes, for the warnings that a real run would raise too late to be shown.
// Whatever else goes wrong is left for a real run, since these outcomes may be impossible.
// Each rehearsal repeats the work before the first outcome, so a program with much of that gets fewer.
func (p *Program) rehearse(firstWork int) {
	coin := rand.New(rand.NewPCG(1, 1)) //nolint:gosec // the warnings must be the same each time
	histories := []func(int64) bool{
		func(int64) bool { return false }, func(int64) bool { return true }, func(int64) bool { return coin.IntN(2) == 1 },
	}
	if firstWork > rehearsedStatements*statementWork {
		histories = histories[2:]
	}
	p.rehearsing = true
	for _, outcome := range histories {
		r := p.newRunner()
		r.run.allowance = firstWork + rehearsedStatements*statementWork
		for r.pauses == 0 || r.last.awaited != nil && r.pauses < rehearsedPauses {
			_ = r.advance(context.Background(), circuits.History{Outcome: outcome}) // it fails only with its context
		}
	}
	p.rehearsing = false
}
