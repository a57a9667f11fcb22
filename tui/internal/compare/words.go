package compare

import (
	"fmt"
	"strings"
)

// Summary is the result in one line.
func (r Result) Summary() string {
	switch {
	case r.Equal && !r.Proved:
		return fmt.Sprintf("equal on %d sampled inputs, which is no proof", r.Samples)
	case r.Equal && r.Deferred > 0 && r.Measure == OfState:
		return "equal: the same outcomes, and the same final state after each"
	case r.Equal && r.Measure == OfOperator:
		return "equal on every input, up to a global phase: proved"
	case r.Equal:
		return "equal: the same final state, up to a global phase"
	case r.Order != nil:
		return "not equal: only the order of the qubits differs"
	}
	switch r.Difference {
	case InPhase:
		return "not equal: the probabilities agree, and the phases differ"
	case InProbability:
		return "not equal: the probabilities differ"
	case InBoth:
		return "not equal: the probabilities differ, and so do the phases"
	case Unknown:
		return "not equal: the likeliest outcomes' probabilities agree, and the rest are too many to list"
	}
	return "not equal"
}

// FormatFidelity writes a fidelity so that one just short of 1 does not read as 1.
func FormatFidelity(fidelity float64) string {
	if loss := 1 - fidelity; loss > 1e-12 && loss < 1e-6 {
		return fmt.Sprintf("1 − %.3g", loss)
	}
	return fmt.Sprintf("%.9f", fidelity)
}

// String says which qubit of A is which of B.
func (o Order) String() string {
	var moves []string
	for _, move := range o.Moves {
		moves = append(moves, move[0]+" → "+move[1])
	}
	text := strings.Join(moves, ", ")
	if o.Reversed {
		text = "reversed"
	}
	if o.AtEnd {
		text += ", at the output only"
	}
	if !o.Proved {
		text += ", on sampled inputs"
	}
	return text
}
