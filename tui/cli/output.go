package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/Qtui/qtui/algo"
	"github.com/Qtui/qtui/circuits/qmdp"
	"github.com/Qtui/qtui/sim"
	"github.com/Qtui/qtui/tui/internal/app"
	"github.com/Qtui/qtui/tui/internal/figure"
)

// wholeRun is what qpe, iterate and experiment share: their flags, and the
// choice between a live screen, text, JSON and a file.
type wholeRun struct {
	app.Config
	asJSON bool
	out    string
}

// outcome is a finished computation, in each form that it can be given in.
type outcome struct {
	// json writes the members of the object.
	json   func(*jsonStream)
	text   func(*report) error
	figure figure.Figure
	// method says how the numbers came about. The text and the picture both carry it.
	method string
	// title defaults to the document's.
	title string
	// warnings are about this result. Those about the document have been given.
	warnings []string
}

// command completes cmd, which takes one SOURCE, with the shared flags. When
// act is called, the document is open and --out is known to be writable.
func (w *wholeRun) command(cmd *cobra.Command, act func(*cobra.Command) error) *cobra.Command {
	cmd.Args, cmd.ValidArgsFunction = oneSource, completeSource
	addSettings(cmd)
	addJSON(cmd, &w.asJSON)
	cmd.Flags().StringVar(&w.out, "out", "", "write the figure (.svg, .png) or its data (.csv) to `FILE`")
	_ = cmd.MarkFlagFilename("out", "svg", "png", "csv") // this fails only for a flag that does not exist
	cmd.RunE = func(cmd *cobra.Command, args []string) (err error) {
		if cmd.Flags().Changed("out") {
			if err := checkOut(w.out, args[0]); err != nil {
				return err
			}
		}
		w.Document, err = openSource(cmd, args[0])
		if err != nil {
			return err
		}
		return act(cmd)
	}
	return cmd
}

func checkOut(out, source string) error {
	outInfo, outErr := os.Stat(out)
	if sourceInfo, err := os.Stat(source); err == nil && outErr == nil && os.SameFile(outInfo, sourceInfo) {
		return fmt.Errorf("--out %s would overwrite the source", out)
	}
	return figure.Check(out)
}

// addMethod adds --method and the flags of the simulation that it may choose.
func (w *wholeRun) addMethod(cmd *cobra.Command) {
	w.Method = algo.Auto
	addChoice(cmd, (*string)(&w.Method), "method", "simulate the state, or use the formula for its distribution",
		string(algo.Auto), string(algo.OnState), string(algo.ClosedForm))
	addSimulation(cmd, &w.Options)
}

// runsFlag is a number of runs.
type runsFlag struct{ runs *int }

func (f runsFlag) String() string { return strconv.Itoa(*f.runs) }
func (f runsFlag) Type() string   { return "K" }

func (f runsFlag) Set(text string) error {
	runs, err := strconv.Atoi(text)
	if err != nil || runs < 1 || runs > algo.MaxRuns {
		return fmt.Errorf("write a whole number from 1 to %d", algo.MaxRuns)
	}
	*f.runs = runs
	return nil
}

// live reports whether the user is to watch a screen rather than read a result.
func (w *wholeRun) live(cmd *cobra.Command) bool {
	return !w.asJSON && w.out == "" && onTerminal(cmd.OutOrStdout())
}

// watch opens a screen. If the state of the named circuit was insisted on and
// cannot fit, it says so instead, while an error can still be printed plainly.
func (w *wholeRun) watch(cmd *cobra.Command, start app.Start, circuit string) error {
	if w.Method == algo.OnState {
		target := w.Target
		target.Choice.Name = circuit
		if err := target.Validate(cmd.Context()); err != nil {
			return about(target.Document, err)
		}
	}
	w.Start = start
	return openWindow(cmd, w.Config)
}

// deliver computes an outcome, saves its figure if asked to, and prints it.
func (w *wholeRun) deliver(cmd *cobra.Command, compute func(context.Context, algo.Options) (outcome, error)) error {
	bar := startProgress(cmd.ErrOrStderr(), cmd.CommandPath())
	result, err := compute(cmd.Context(), algo.Options{Method: w.Method, Sim: w.Options, Progress: bar.set})
	bar.stop()
	if errors.Is(err, sim.ErrMemory) && w.Method != algo.OnState { // no state is at fault, so advice about one would mislead
		return fmt.Errorf("%s: %w. Raise --memory", w.Document.Source, err)
	}
	if err != nil {
		return about(w.Document, err)
	}
	warn(cmd, w.Document, result.warnings)
	title := cmp.Or(result.title, w.Document.Title)
	if w.out != "" {
		result.figure.Title = title
		result.figure.Note = fmt.Sprintf("Method: %s. Seed %d. %s", result.method, w.Options.Seed, result.figure.Note)
		if err := result.figure.Save(cmd.Context(), w.out); err != nil {
			return err
		}
	}
	if w.asJSON {
		return streamJSON(cmd.OutOrStdout(), result.json)
	}
	var text report
	text.line("%s", title)
	text.row("method", result.method)
	text.row("seed", strconv.FormatUint(w.Options.Seed, 10))
	if err := result.text(&text); err != nil {
		return err
	}
	return text.print(cmd.OutOrStdout())
}

func describeMethod(method algo.Method, engine sim.Engine) string {
	if method == algo.OnState {
		return fmt.Sprintf("simulated state, %s engine", engine)
	}
	return "closed form, no state simulated"
}

// reportPrecision adds what the scenario's settings come to.
func reportPrecision(text *report, p qmdp.Precision) {
	text.row("precision", fmt.Sprintf("ε = %.6g, from n = %d and t = %d, for returns in [%.9g, %.9g]",
		p.Epsilon, p.Bits, p.PhaseQubits, p.Low, p.High))
	if p.Rounding > 0 {
		text.row("rounding", fmt.Sprintf("returns are rounded by at most %.3g, which ε includes", p.Rounding))
	}
}
