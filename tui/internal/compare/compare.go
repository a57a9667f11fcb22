// Package compare says whether two circuits end in the same state, or are the same operator, and if not, how they differ.
//
// Every verdict rests on one kind of run: prepare an input, apply A, undo B, undo the preparation, and
// read the amplitude of all zeros. That takes one state, and any engine can hold it.
package compare

import (
	"context"
	"errors"
	"fmt"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/sim"
)

// DefaultTolerance is how far below 1 the fidelity of equal circuits may lie.
const DefaultTolerance = 1e-9

// Side is one of the two circuits, and what messages call it.
type Side struct {
	Name string
	*circuits.Circuit
}

// Options say what is asked, and how it is simulated.
type Options struct {
	sim.Options
	// EveryInput compares the operators, and not just what they make of all zeros.
	EveryInput bool
	Tolerance  float64
	// Progress, if set, is told how far each run is, from another goroutine.
	Progress func(share float64)
}

// Measure says what a fidelity is that of.
type Measure string

// The fidelity of two operators is |Tr B†A|² / d². That of an input is the least that any of those tried had.
const (
	OfState    Measure = "state"
	OfOperator Measure = "operator"
	OfInput    Measure = "input"
)

// Verdict is whether two circuits are equal, and what that rests on.
type Verdict struct {
	Equal    bool
	Fidelity float64
	Measure  Measure
	// Proved is false only where circuits are called equal because no sampled input told them apart.
	Proved bool
	// Samples counts the inputs that were tried.
	Samples int
	Engine  sim.Engine

	// witness is an input on which the circuits differ, if one is known.
	witness input
	// doubt says what speaks against a sampled verdict.
	doubt string
}

// Result is a verdict, and all that was found out beside it.
type Result struct {
	Verdict
	// WorkA and WorkB name the qubits that only one circuit has. They start at 0, and must end there.
	WorkA, WorkB []string
	// Deferred counts the measurements and resets in mid-circuit whose outcomes were kept in qubits.
	Deferred int
	// Input is the one that the outcomes are for, where that is not all zeros.
	Input string
	Contrast
	// Order is set where the circuits would be equal with their qubits in another order.
	Order    *Order
	Warnings []string
}

// comparison is the work on two circuits that have no measurements.
type comparison struct {
	Options
	ctx  context.Context
	a, b Side
}

// Circuits compares two circuits as they are before their closing measurements.
func Circuits(ctx context.Context, a, b Side, options Options) (Result, error) {
	c := comparison{Options: options, ctx: ctx}
	var err error
	c.a, err = unitaryPart(ctx, a, options.EveryInput)
	if err == nil {
		c.b, err = unitaryPart(ctx, b, options.EveryInput)
	}
	if errors.Is(err, errNotUnitary) {
		return deferring(ctx, a, b, options, err)
	}
	if err != nil {
		return Result{}, err
	}
	paired, verdict, err := c.judgeAnyPairing()
	if err != nil {
		return Result{}, err
	}
	result := Result{Verdict: verdict}
	result.WorkA, result.WorkB = c.workQubits(paired)
	if verdict.Equal {
		result.Warnings = c.caveats(paired, result)
		return result, nil
	}
	err = c.explain(paired, &result)
	if errors.Is(err, sim.ErrMemory) {
		result.Warnings = append(result.Warnings, "to say more of how they differ takes two states, which is more than the memory budget")
		return result, nil
	}
	return result, err
}

// judgeAnyPairing returns the first pairing of the qubits under which the circuits are equal, or else the likeliest.
func (c comparison) judgeAnyPairing() (pairing, Verdict, error) {
	pairings, isSettled := declaredPairings(c.a.Circuit, c.b.Circuit)
	first := pairings[0]
	verdict, err := c.judge(c.join(first))
	if err != nil || verdict.Equal {
		return first, verdict, err
	}
	others := pairings[1:]
	if !isSettled {
		found, err := c.pairingsAroundZeros()
		if err != nil {
			return nil, verdict, err
		}
		others = append(others, found...)
	}
	for _, other := range distinct(others, first) {
		better, err := c.confirm(c.join(other))
		if err != nil || better.Equal {
			return other, better, err
		}
	}
	return first, verdict, nil
}

func (c comparison) judge(j joint) (Verdict, error) {
	if c.EveryInput {
		return c.judgeOperators(j)
	}
	verdict, err := c.try(j, input{})
	verdict.Measure = OfState
	return verdict, err
}

// confirm judges a guess, of which most are wrong and one input shows it.
func (c comparison) confirm(j joint) (Verdict, error) {
	if c.EveryInput {
		verdict, err := c.try(j, c.inputs(j, nil)[1])
		if !verdict.Equal && !errors.Is(err, sim.ErrMemory) {
			return verdict, err
		}
	}
	return c.judge(j)
}

func (c comparison) accepts(fidelity float64) bool {
	const rounding = 1e-14
	return fidelity >= 1-max(c.Tolerance, rounding)
}

// explain finds how unequal circuits differ.
func (c comparison) explain(paired pairing, result *Result) error {
	j := c.join(paired)
	if result.witness != nil {
		result.Input = result.witness.describe(c.a.Circuit)
		a, b, err := c.ends(j, result.witness.gates())
		if err != nil {
			return err
		}
		result.Contrast, err = c.contrast(j, a, b)
		if err != nil {
			return err
		}
		if result.Difference == Unknown && c.canListDensely(j) {
			c.Engine = sim.Dense
			return c.explain(paired, result)
		}
		if !c.EveryInput {
			return c.findOrder(paired, a, b, result)
		}
	}
	a, b, err := c.ends(j, symmetricInput(j))
	if err != nil {
		return err
	}
	return c.findOrder(paired, a, b, result)
}

// canListDensely reports whether two dense states, whose outcomes can all be listed in seconds, may take the place of those chosen.
func (c comparison) canListDensely(j joint) bool {
	const mostQubits, bytesInBoth = 24, 2 * 16
	qubits := j.layout.Qubits()
	return (c.Engine == sim.Auto || c.Engine == "") && qubits <= mostQubits && bytesInBoth<<qubits < c.Budget()
}

// caveats lists what someone who is told "equal" should also know.
func (c comparison) caveats(paired pairing, result Result) (warnings []string) {
	if result.doubt != "" {
		warnings = append(warnings, result.doubt)
	}
	for qubit, partner := range paired {
		if partner >= 0 && partner != qubit && c.a.QubitName(qubit) != c.b.QubitName(partner) {
			const form = "they are equal only with the work qubits left out, so that %s of %s is %s of %s"
			warnings = append(warnings, fmt.Sprintf(form, c.a.QubitName(qubit), c.a.Name, c.b.QubitName(partner), c.b.Name))
			break
		}
	}
	if !sameReadout(c.a.Readout, c.b.Readout, paired) {
		warnings = append(warnings, "their closing measurements differ; the verdict is on the states before those")
	}
	return warnings
}

// sameReadout reports whether each bit is measured from the same qubit, or one circuit measures nothing.
func sameReadout(a, b []circuits.Gate, paired pairing) bool {
	sources := map[int]int{}
	for _, gate := range b {
		sources[gate.Bit] = gate.Target
	}
	for _, gate := range a {
		if source, isWritten := sources[gate.Bit]; len(b) > 0 && (!isWritten || source != paired[gate.Target]) {
			return false
		}
	}
	return len(a) == len(b) || len(a) == 0 || len(b) == 0
}
