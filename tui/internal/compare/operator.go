package compare

import (
	"errors"
	"fmt"
	"math"
	"math/cmplx"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/sim"
)

// judgeOperators proves its verdict on Bell pairs if it can, and otherwise samples inputs.
func (c comparison) judgeOperators(j joint) (Verdict, error) {
	trace, err := c.onBellPairs(j)
	if err != nil && !errors.Is(err, sim.ErrMemory) {
		return Verdict{}, err
	}
	isTraced := err == nil
	whole := Verdict{Equal: c.accepts(trace.fidelity), Fidelity: trace.fidelity, Measure: OfOperator, Proved: true, Engine: trace.engine}
	if isTraced && whole.Equal && c.accepts(1-trace.worstLoss) {
		return whole, nil
	}
	sampled, err := c.sample(j, c.inputs(j, trace.suspect))
	if isTraced && !whole.Equal && (err == nil || errors.Is(err, sim.ErrMemory)) {
		whole.witness, whole.Samples = sampled.witness, sampled.Samples
		return whole, nil
	}
	const rounding = 1e-24
	if isTraced && sampled.Equal && trace.loss > rounding {
		const form = "the operators' fidelity falls short of 1 by about %.2g, which may be rounding, or a large difference on very few inputs"
		sampled.doubt = fmt.Sprintf(form, trace.loss)
	}
	return sampled, err
}

// trace is what a run on halves of Bell pairs shows of B†A.
type trace struct {
	// fidelity is a mean over all inputs, so it hardly feels a difference on a few.
	fidelity float64
	// loss sums each qubit's chance of not returning to 0, which has more digits. worstLoss bounds 1 − fidelity for any one input.
	loss, worstLoss float64
	// suspect is the basis state that a difference on a few inputs lies around, or its complement.
	suspect []bool
	engine  sim.Engine
}

// onBellPairs gives each shared qubit a twin beside it, so that one run takes every input at once.
func (c comparison) onBellPairs(j joint) (trace, error) {
	places, width := make([]int, j.layout.Qubits()), 0
	var pairs []circuits.Gate
	for qubit := range places {
		places[qubit] = width
		width++
		if made := len(pairs) / 2; made < len(j.shared) && j.shared[made] == qubit {
			copying := circuits.Gate{Kind: circuits.X, Target: width, Controls: []circuits.Control{{Qubit: places[qubit]}}}
			pairs = append(pairs, circuits.Gate{Kind: circuits.H, Target: places[qubit]}, copying)
			width++
		}
	}
	doubled := joint{a: moved(j.a, places), b: moved(j.b, places)}
	doubled.layout.Registers = []circuits.Register{{Name: "pairs", Span: circuits.Span{Size: width}}}

	// A wide run that is going to fail would take long to fill the whole budget.
	const mostDense, share, least = 24, 256, 8 << 20
	options := c.Options.Options
	if budget := options.Budget(); width > mostDense && options.Engine != sim.Dense {
		options.Memory = max(budget/share, min(budget, least))
	}
	state, err := c.echo(doubled, pairs, options)
	if err != nil {
		return trace{}, err
	}
	t := trace{fidelity: fidelityOf(state, width), engine: state.Engine(), suspect: suspectOf(state, j.shared, places, width)}
	for _, p := range state.Ones() {
		t.loss += math.Abs(p)
	}
	// Of d inputs, one can bear d times the mean loss.
	t.worstLoss = math.Ldexp(t.loss+unseen(state, j.a.Gates()+j.b.Gates()), len(j.shared))
	return t, state.Err()
}

// unseen allows for the probability that an engine drops or rounds away, since that may have been the difference.
func unseen(echo sim.State, gates int64) float64 {
	// A chain takes a sum across a bond for 0 once it has cancelled this far.
	const rounding, cancelled = 1e-26, 1e-14
	p := rounding + echo.Discarded()*float64(gates) // what is dropped adds up as amplitudes do
	for _, cut := range echo.Cuts() {
		if cut.Width > 1 {
			p += 2 * cancelled
		}
	}
	return p
}

// suspectOf reads the part of B†A that is Z on one qubit. Where only the inputs near one
// basis state are changed, those parts have one sign for its zeros and another for its ones.
func suspectOf(echo sim.State, shared, places []int, width int) []bool {
	parts, largest := make([]complex128, len(shared)), complex128(0)
	for i, qubit := range shared {
		parts[i] = echo.Amplitude(noBits(width).Flipped(places[qubit]))
		if cmplx.Abs(parts[i]) > cmplx.Abs(largest) {
			largest = parts[i]
		}
	}
	suspect := make([]bool, len(shared))
	for i, part := range parts {
		suspect[i] = real(part*cmplx.Conj(largest)) > 0
	}
	return suspect
}

// sample tries inputs until one tells the circuits apart. Once one in wide superposition has not fitted, it passes over those.
func (c comparison) sample(j joint, inputs []input) (Verdict, error) {
	worst, isCramped := Verdict{Equal: true, Fidelity: 1, Measure: OfInput}, false
	for _, in := range inputs {
		isWide := in.superposed() > mostNudged
		if isWide && isCramped {
			continue
		}
		verdict, err := c.try(j, in)
		if errors.Is(err, sim.ErrMemory) && isWide {
			isCramped = true
			continue
		}
		if err != nil {
			return Verdict{}, err
		}
		verdict.Samples = worst.Samples + 1
		if !verdict.Equal {
			return verdict, nil
		}
		worst.Fidelity, worst.Samples, worst.Engine = min(worst.Fidelity, verdict.Fidelity), verdict.Samples, verdict.Engine
	}
	if isCramped {
		worst.doubt = fmt.Sprintf("only inputs with up to %d qubits in superposition were sure to fit the memory budget", mostNudged)
	}
	return worst, nil
}
