package cli

import (
	"context"
	"fmt"
	"math"

	"github.com/dustin/go-humanize"
	"github.com/dustin/go-humanize/english"
	"github.com/spf13/cobra"

	"github.com/Qtui/qtui/algo"
	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/sim"
	"github.com/Qtui/qtui/tui/internal/app"
	"github.com/Qtui/qtui/tui/internal/figure"
)

func newQPECommand() *cobra.Command {
	var w wholeRun
	cmd := &cobra.Command{
		Use:   "qpe SOURCE",
		Short: "Evaluate the policy by phase estimation (Figure 3)",
		Long: "Quantum policy evaluation estimates the value of a scenario's policy.\n" +
			"On a terminal it is drawn live, unless --json or --out is given.",
		Example: "  qtui qpe bandit_h2\n  qtui qpe bandit_h2 --out figure3.svg\n  qtui qpe robot --method closed-form --seed 1 --json\n" +
			"  qtui qpe frozenlake --set mdp.horizon=20 --set policy=optimal",
	}
	w.addMethod(cmd)
	return w.command(cmd, func(cmd *cobra.Command) error {
		if w.live(cmd) {
			return w.watch(cmd, app.StartQPE, "qpe")
		}
		if err := w.foresee(cmd); err != nil {
			return err
		}
		return w.deliver(cmd, w.evaluate)
	})
}

// foresee says before the work if the state that was asked for is not expected to fit.
func (w *wholeRun) foresee(cmd *cobra.Command) error {
	d := w.Document
	if w.Method != algo.OnState {
		return nil
	}
	forecast := d.Forecast(d.Program.EvaluationCircuit(d.Scenario.Problem.Policy), w.Options)
	if forecast == nil {
		return nil
	}
	if forecast.Hopeless {
		return about(d, forecast)
	}
	warn(cmd, d, []string{forecast.Error()})
	return nil
}

// evaluationJSON is followed by "phase_probabilities".
type evaluationJSON struct {
	Value          float64     `json:"value"`
	EncodedValue   float64     `json:"encoded_value"`
	Rounding       float64     `json:"rounding"`
	Bounds         [2]float64  `json:"bounds"`
	N              int         `json:"n"`
	T              int         `json:"t"`
	Epsilon        float64     `json:"epsilon"`
	QSamples       int64       `json:"qsamples"`
	Qubits         int         `json:"qubits"`
	Gates          int64       `json:"gates"`
	Estimate       float64     `json:"estimate"`
	OutsideEpsilon float64     `json:"outside_epsilon"`
	Method         algo.Method `json:"method"`
	Engine         sim.Engine  `json:"engine,omitempty"`
	Seed           uint64      `json:"seed"`
	Warnings       []string    `json:"warnings"`
	// Optimum and Gap are there for policy = "optimal".
	Optimum *float64 `json:"optimum,omitempty"`
	Gap     *float64 `json:"gap,omitempty"`
}

func (w *wholeRun) evaluate(ctx context.Context, options algo.Options) (outcome, error) {
	e, err := algo.Evaluate(ctx, w.Document.Program, w.Document.Scenario.Problem.Policy, options)
	if err != nil {
		return outcome{}, err
	}
	result := evaluationJSON{
		Value: e.Value, EncodedValue: e.Encoded, Rounding: e.Rounding, Bounds: [2]float64{e.Low, e.High},
		N: e.Bits, T: e.PhaseQubits, Epsilon: e.Epsilon, QSamples: e.QSamples(), Qubits: e.Qubits, Gates: e.Gates,
		Estimate: e.Estimates(options.Sim.Seed, 1)[0], OutsideEpsilon: e.OutsideEpsilon(),
		Method: e.Method, Engine: e.Engine, Seed: options.Sim.Seed, Warnings: w.Document.Warnings,
	}
	if optimum := w.Document.Scenario.Optimum; optimum != nil {
		result.Optimum, result.Gap = &optimum.Value, &optimum.Gap
	}
	return outcome{
		method: describeMethod(e.Method, e.Engine),
		figure: figure.Evaluation(e),
		json: func(j *jsonStream) {
			j.members(result)
			streamNumbers(j, "phase_probabilities", e.Probabilities)
		},
		text: func(text *report) error {
			if note := w.Document.PolicyNote(); note != "" {
				text.row("policy", note)
			}
			reportPrecision(text, e.Precision)
			result.report(text)
			return nil
		},
	}, nil
}

func (q evaluationJSON) report(text *report) {
	gates := english.Plural(int(q.Gates), "gate", "")
	if q.Gates == circuits.MaxGates {
		gates = "too many gates to count"
	}
	text.row("circuit", fmt.Sprintf("%s, %s, %s qsamples", english.Plural(q.Qubits, "qubit", ""), gates, humanize.Comma(q.QSamples)))
	text.line("")
	text.row("exact value", fmt.Sprintf("%.9g", q.Value))
	if q.Rounding > 0 {
		text.row("after rounding", fmt.Sprintf("%.9g", q.EncodedValue))
	}
	text.row("estimate", fmt.Sprintf("%.9g, from one measurement", q.Estimate))
	miss, verdict := math.Abs(q.Estimate-q.Value), "within"
	if miss > q.Epsilon {
		verdict = "outside"
	}
	text.row("error", fmt.Sprintf("%.3g, %s ε", miss, verdict))
	text.row("P(error > ε)", fmt.Sprintf("%.6f", q.OutsideEpsilon))
}
