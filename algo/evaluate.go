package algo

import (
	"context"
	"fmt"
	"math"
	"runtime"
	"slices"

	"github.com/Qtui/qtui/circuits/qmdp"
	"github.com/Qtui/qtui/mdp"
	"github.com/Qtui/qtui/sim"
)

// Evaluation is the outcome of QPE, just before the phase register is measured.
type Evaluation struct {
	qmdp.Precision
	// Value is the policy's exact value, and Encoded its value with the returns
	// rounded as the circuit rounds them.
	Value, Encoded float64
	// Probabilities has the probability of each of the 2^t values of x.
	Probabilities []float64
	// Method is the one used, and Engine that of the state if there was one.
	Method Method
	Engine sim.Engine
	// Qubits and Gates are the size of the circuit, whether or not it was simulated.
	Qubits int
	Gates  int64
}

// Evaluate runs QPE (Figure 1) on a policy.
func Evaluate(ctx context.Context, program *qmdp.Program, policy mdp.Policy, options Options) (*Evaluation, error) {
	m := program.MDP()
	if err := m.ValidatePolicy(policy); err != nil {
		return nil, err
	}
	circuit := program.EvaluationCircuit(policy)
	e := &Evaluation{
		Precision: program.Precision, Value: m.Value(policy), Encoded: m.Expected(policy, program.Encoded),
		Qubits: circuit.Qubits(), Gates: circuit.Gates(),
	}
	phase, _ := circuit.Register("phase")
	probabilities, engine, err := options.marginal(ctx, circuit, phase.Span)
	if err != nil {
		return nil, err
	}
	if probabilities != nil {
		e.Method, e.Engine, e.Probabilities = OnState, engine, probabilities
		return e, nil
	}
	work := fmt.Sprintf("QPE in closed form on %d phase qubits", e.PhaseQubits)
	if err := options.afford(work, closedFormBytes(e.PhaseQubits)); err != nil {
		return nil, err
	}
	form := newClosedForm(e.PhaseQubits)
	peak := form.peak(e.Scale(e.Encoded))
	e.Method, e.Probabilities = ClosedForm, make([]float64, form.size)
	for x := range e.Probabilities {
		e.Probabilities[x] = form.chance(peak, x)
	}
	return e, nil
}

// EvaluateInStages is [Evaluate], and reports on the way what the phase register
// would read after its first 1, 2 … t qubits have been used.
func EvaluateInStages(
	ctx context.Context, program *qmdp.Program, policy mdp.Policy, options Options, report func(*Evaluation),
) (e *Evaluation, err error) {
	earlierStages := math.Ldexp(floatBytes, program.PhaseQubits)
	work := fmt.Sprintf("QPE in %d stages", program.PhaseQubits)
	if err := options.afford(work, earlierStages+closedFormBytes(program.PhaseQubits)); err != nil {
		return nil, err
	}
	if options.Method != OnState && !options.Sim.Fits(program.EvaluationCircuit(policy)) {
		options.Method = ClosedForm // so that all stages come the same way
	}
	for t := 1; t <= program.PhaseQubits; t++ {
		e, err = Evaluate(ctx, program.WithPhaseQubits(t), policy, options)
		if err != nil {
			return nil, err
		}
		report(e)
	}
	return e, ctx.Err()
}

// OutsideEpsilon returns the probability that an estimate misses the exact value by more than ε.
func (e *Evaluation) OutsideEpsilon() (outside float64) {
	for x, p := range e.Probabilities {
		if math.Abs(e.Estimate(x)-e.Value) > e.Epsilon {
			outside += p
		}
	}
	return outside
}

// Estimates measures the phase register in a number of separate runs, and
// returns each one's estimate. More runs with the same seed begin with the same ones.
func (e *Evaluation) Estimates(seed uint64, runs int) []float64 {
	rng := stream(seed, measuring, e.PhaseQubits, 0)
	distribution := newSampler(e.Probabilities)
	estimates := make([]float64, runs)
	for run := range estimates {
		estimates[run] = e.Estimate(distribution.pick(rng.Float64()))
	}
	return estimates
}

// MonteCarlo is the classical baseline. It returns the estimates of the runs
// numbered from first up to end, each the mean return of some samples.
func MonteCarlo(ctx context.Context, m *mdp.MDP, policy mdp.Policy, samples int64, seed uint64, first, end int) ([]float64, error) {
	sampler, estimates := m.Sampler(policy), make([]float64, end-first)
	return estimates, inParallel(ctx, runtime.GOMAXPROCS(0), len(estimates), func(from, to int) error {
		for i := from; i < to; i++ {
			rng, total := stream(seed, sampling, int(samples), first+i), 0.0
			for sample := range samples {
				if sample%256 == 0 && ctx.Err() != nil {
					return ctx.Err()
				}
				total += sampler.Episode(rng)
			}
			estimates[i] = total / float64(samples)
		}
		return nil
	})
}

// MedianError returns the median distance of estimates from a value, or NaN if there are none.
func MedianError(estimates []float64, value float64) float64 {
	if len(estimates) == 0 {
		return math.NaN()
	}
	misses := make([]float64, len(estimates))
	for i, estimate := range estimates {
		misses[i] = math.Abs(estimate - value)
	}
	slices.Sort(misses)
	return (misses[(len(misses)-1)/2] + misses[len(misses)/2]) / 2
}
