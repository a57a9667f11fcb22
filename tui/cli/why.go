package cli

import (
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/spf13/cobra"

	"github.com/Qtui/qtui/scenarios/source"
	"github.com/Qtui/qtui/tui/internal/blame"
	"github.com/Qtui/qtui/tui/internal/document"
	"github.com/Qtui/qtui/tui/internal/driver"
	"github.com/Qtui/qtui/tui/internal/why"
)

type whyJSON struct {
	Claim    string        `json:"claim,omitempty"`
	Line     int           `json:"line,omitempty"`
	Holds    bool          `json:"holds"`
	Actual   float64       `json:"actual"`
	Suspects []suspectJSON `json:"suspects"`
	Scored   int           `json:"scored"`
	Tried    int           `json:"tried"`
	Untried  int           `json:"untried"`
	Blame    *blame.Result `json:"blame,omitempty"`
	Warnings []string      `json:"warnings"`
}

type suspectJSON struct {
	File     string  `json:"file"`
	Line     int     `json:"line"`
	Column   int     `json:"column"`
	Was      string  `json:"was"`
	Repair   string  `json:"repair"`
	Change   string  `json:"change"`
	Achieves float64 `json:"achieves"`
	Mends    bool    `json:"mends"`
	Dodges   bool    `json:"dodges"`
	Breaks   int     `json:"breaks"`
	Leaves   int     `json:"leaves"`
}

func newWhyCommand() *cobra.Command {
	var target driver.Target
	var question why.Question
	var like string
	var asJSON bool
	cmd := &cobra.Command{
		Use:   "why SOURCE",
		Short: "Find the gate at fault in a false claim, and its repair",
		Long: "List the plainest edits of an OpenQASM file that make its first failing assertion hold, the best first.\n" +
			"Each is proved by simulating the repaired file; the file itself is never changed. For a scenario, name the\n" +
			"rows and policy entries that carry the offending probability. The exit status is 1 if the claim is false.",
		Example:           "  qtui why scenarios/adder_bug.qasm\n  qtui why tuned.qasm --like original.qasm",
		Args:              oneSource,
		ValidArgsFunction: completeSource,
		RunE: func(cmd *cobra.Command, args []string) (err error) {
			switch {
			case question.Top < 1 || cmd.Flags().Changed("trials") && question.Trials < 1:
				return errors.New("--top and --trials must be 1 or more")
			case cmd.Flags().Changed("expect") && question.Expect == "" || cmd.Flags().Changed("like") && like == "":
				return errors.New("--expect needs a claim, and --like a source")
			}
			target.Document, err = openSource(cmd, args[0])
			if err == nil && like != "" {
				question.Like, err = openLike(cmd, like)
			}
			if err != nil {
				return err
			}
			return runWhy(cmd, target, question, asJSON)
		},
	}
	cmd.Flags().StringVar(&question.Expect, "expect", "", "mend the claim `EXPR` about the end, such as 'P(q == 5) > 0.9'")
	cmd.Flags().StringVar(&like, "like", "", "make the final state that of the source `OTHER`, up to a global phase")
	cmd.MarkFlagsMutuallyExclusive("expect", "like")
	cmd.Flags().IntVar(&question.Top, "top", why.UsualTop, "list up to `N` suspects")
	cmd.Flags().IntVar(&question.Trials, "trials", 0, "simulate up to `N` edits (default as many as take some seconds)")
	addInputs(cmd)
	addSettings(cmd)
	addCircuit(cmd, &target.Choice)
	addSimulation(cmd, &target.Options)
	addJSON(cmd, &asJSON)
	return cmd
}

// openLike opens the other source as it is, or if it needs them, with the same inputs.
func openLike(cmd *cobra.Command, name string) (*document.Document, error) {
	d, err := document.Open(name)
	if inputs := sourceOptions(cmd).Inputs; err != nil && len(inputs) > 0 {
		d, err = document.OpenWith(name, document.Options{Inputs: inputs})
	}
	if err == nil {
		warn(cmd, d, d.Warnings)
	}
	return d, err
}

func runWhy(cmd *cobra.Command, target driver.Target, question why.Question, asJSON bool) error {
	d := target.Document
	progress := startProgress(cmd.ErrOrStderr(), "trying edits")
	question.Progress = progress.set
	found, err := driver.Why(cmd.Context(), target, question)
	progress.stop()
	if errors.As(err, new(driver.BrokenAssertion)) {
		return err // it names its own file
	}
	if errors.Is(err, why.ErrNoClaim) {
		err = fmt.Errorf("%w; say what should hold with --expect EXPR or --like OTHER", err)
	}
	if err != nil {
		return about(d, err)
	}
	warn(cmd, d, found.Warnings)
	if asJSON {
		err = printJSON(cmd.OutOrStdout(), newWhyJSON(d, found))
	} else {
		err = printLines(cmd.OutOrStdout(), found.Lines())
	}
	if err == nil && !found.Holds {
		return errAssertion
	}
	return err
}

func newWhyJSON(d *document.Document, found driver.Diagnosis) whyJSON {
	result := whyJSON{
		Claim: found.Claim, Line: found.Line, Holds: found.Holds, Actual: found.Actual, Suspects: []suspectJSON{}, Blame: found.Blame,
		Scored: found.Scored, Tried: found.Tried, Untried: found.Untried, Warnings: append(slices.Clip(d.Warnings), found.Warnings...),
	}
	for _, s := range found.Suspects {
		result.Suspects = append(result.Suspects, suspectJSON{
			File: d.Source, Line: s.Line, Column: s.Column, Was: s.Was, Repair: s.Repair, Change: s.Change,
			Achieves: s.Achieves, Mends: s.Mends, Dodges: s.Dodges, Breaks: s.Breaks, Leaves: s.Leaves,
		})
	}
	return result
}

func printLines(w io.Writer, lines []string) error {
	var text report
	for _, line := range lines {
		text.line("%s", source.Printable(line))
	}
	return text.print(w)
}
