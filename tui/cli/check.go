package cli

import (
	"errors"
	"fmt"
	"io"
	"maps"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/dustin/go-humanize"
	"github.com/dustin/go-humanize/english"
	"github.com/spf13/cobra"

	"github.com/Qtui/qtui/scenarios/source"
	"github.com/Qtui/qtui/sim"
	"github.com/Qtui/qtui/sim/debug"
	"github.com/Qtui/qtui/tui/internal/driver"
)

var errAssertion = errors.New("an assertion failed")

// mostOutcomesTold bounds the history that is spelled out with a program's fault.
const mostOutcomesTold = 200

type checkJSON struct {
	Passed    bool   `json:"passed"`
	Seed      uint64 `json:"seed"`
	Histories int    `json:"histories"`
	Sampled   int    `json:"sampled"`
	Complete  bool   `json:"complete"`
	// Unlikely says that the histories left out have a probability of under 1e-12 in all.
	Unlikely   bool            `json:"rest_unlikely,omitempty"`
	Assertions []assertionJSON `json:"assertions"`
	Warnings   []string        `json:"warnings"`
}

type assertionJSON struct {
	Line  int    `json:"line"`
	After string `json:"after,omitempty"`
	That  string `json:"that"`
	// Checked and Passed are both false for an assertion that no history reached.
	Checked  bool  `json:"checked"`
	Passed   bool  `json:"passed"`
	Position int64 `json:"position"`

	// Only a failure has these.
	Expected        string        `json:"expected,omitempty"`
	Actual          string        `json:"actual,omitempty"`
	Probability     *float64      `json:"probability,omitempty"`
	Outcomes        []outcomeJSON `json:"outcomes,omitzero"`
	EarlierOutcomes int           `json:"earlier_outcomes,omitempty"`
	Command         string        `json:"command,omitempty"`

	// Only a failure in a check that sampled has these.
	Estimated bool     `json:"estimated,omitempty"`
	AtLeast   *float64 `json:"at_least,omitempty"`
}

type outcomeJSON struct {
	Position int64   `json:"position"`
	Qubit    string  `json:"qubit"`
	Value    uint64  `json:"value"`
	P        float64 `json:"p"`
}

func newCheckCommand() *cobra.Command {
	var target driver.Target
	var histories int
	var asJSON bool
	cmd := &cobra.Command{
		Use:   "check SOURCE",
		Short: "Validate a file and run its assertions",
		Long: "Validate a file and run its assertions, with every outcome of its measurements.\n" +
			"The exit status is 1 if one fails.",
		Args:              oneSource,
		ValidArgsFunction: completeSource,
		RunE: func(cmd *cobra.Command, args []string) (err error) {
			if cmd.Flags().Changed("histories") && histories < 1 {
				return errors.New("--histories must be 1 or more")
			}
			target.Document, err = openSource(cmd, args[0])
			if err != nil {
				return err
			}
			return runCheck(cmd, target, histories, asJSON)
		},
	}
	addInputs(cmd)
	addSettings(cmd)
	addCircuit(cmd, &target.Choice)
	cmd.Flags().IntVar(&histories, "histories", 0,
		"follow up to `N` histories, then sample as many (default 8192, or fewer if they are slow)")
	addSimulation(cmd, &target.Options)
	addJSON(cmd, &asJSON)
	return cmd
}

func runCheck(cmd *cobra.Command, target driver.Target, histories int, asJSON bool) error {
	d := target.Document
	report, err := driver.Check(cmd.Context(), target, histories)
	if errors.As(err, new(driver.BrokenAssertion)) {
		return err // it names its own file
	}
	if fault := new(debug.HistoryError); errors.As(err, &fault) && len(fault.Outcomes) <= mostOutcomesTold {
		return fmt.Errorf("%w\nThat is with --outcomes %s", about(d, err), outcomesFlagValue(fault.Outcomes))
	}
	if err != nil {
		return about(d, err)
	}
	warn(cmd, d, report.Warnings())
	result := newCheckJSON(target, report)
	if asJSON {
		err = printJSON(cmd.OutOrStdout(), result)
	} else {
		err = printCheck(cmd.OutOrStdout(), d.Source, result)
	}
	if err == nil && !result.Passed {
		return errAssertion
	}
	return err
}

func newCheckJSON(target driver.Target, report driver.Report) checkJSON {
	result := checkJSON{
		Passed: !slices.ContainsFunc(report.Findings, driver.Finding.Failed), Seed: target.Options.Seed,
		Histories: report.Histories, Sampled: report.Sampled, Complete: report.Complete, Unlikely: report.Unlikely,
		Assertions: []assertionJSON{}, Warnings: append(slices.Clip(target.Document.Warnings), report.Warnings()...),
	}
	for _, f := range report.Findings {
		a := assertionJSON{Line: f.Line, After: f.After, That: f.That, Checked: f.Checked, Passed: f.Passed, Position: f.Position}
		if f.Failed() {
			a.Expected, a.Actual, a.Command = f.Expected, f.Actual, openingCommand(target, f)
			a.Probability, a.Outcomes = &f.Probability, []outcomeJSON{}
			a.EarlierOutcomes = len(f.Outcomes) - len(f.Measurements)
		}
		if f.Failed() && !report.Complete && !report.Unlikely {
			a.Estimated, a.AtLeast = true, &f.AtLeast
		}
		for _, m := range f.Measurements {
			a.Outcomes = append(a.Outcomes, outcomeJSON{m.Position, f.Circuit.QubitName(m.Span.First), m.Value, m.P})
		}
		result.Assertions = append(result.Assertions, a)
	}
	return result
}

// openingCommand returns the command that opens the debugger at a failure, in its history.
func openingCommand(target driver.Target, f driver.Finding) string {
	d := target.Document
	words := []string{"qtui", shellWord(d.Source)}
	for _, setting := range d.Options.Settings {
		words = append(words, "--set", shellWord(setting))
	}
	if f.Choice.Name != "" {
		words = append(words, "--circuit", f.Choice.Name)
	}
	if d.QASM != nil && len(f.Outcomes) == 0 { // any measurement comes later, and falls by the seed
		words = append(words, "--seed", fmt.Sprint(target.Options.Seed))
	}
	for _, name := range slices.Sorted(maps.Keys(d.Options.Inputs)) {
		words = append(words, "--input", shellWord(fmt.Sprint(name, "=", d.Options.Inputs[name])))
	}
	if f.Choice.Rotations != nil {
		words = append(words, fmt.Sprint("--rotations=", *f.Choice.Rotations))
	}
	if f.Choice.Threshold != nil {
		words = append(words, fmt.Sprint("--threshold=", *f.Choice.Threshold))
	}
	if target.Options.Engine != sim.Auto {
		words = append(words, "--engine", string(target.Options.Engine))
	}
	if target.Options.Memory > 0 {
		words = append(words, "--memory", fmt.Sprint(target.Options.Memory))
	}
	if len(f.Outcomes) > 0 {
		words = append(words, "--outcomes", outcomesFlagValue(f.Outcomes))
	}
	return strings.Join(append(words, "--at", fmt.Sprint(f.Position)), " ")
}

func outcomesFlagValue(outcomes []byte) string {
	bits := make([]byte, len(outcomes))
	for i, outcome := range outcomes {
		bits[i] = '0' + outcome
	}
	return string(bits)
}

var plainWord = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^[\pL\pN_./:@%+=,][\pL\pN_./:@%+=,-]*$`)
})

func shellWord(text string) string {
	if plainWord().MatchString(text) {
		return text
	}
	return "'" + strings.ReplaceAll(text, "'", `'\''`) + "'"
}

func printCheck(w io.Writer, file string, result checkJSON) error {
	var text report
	holding, skipped, name := 0, 0, source.Printable(file)
	for _, a := range result.Assertions {
		what := source.Printable(a.That)
		if a.After != "" {
			what = "after " + source.Printable(a.After) + ", " + what
		}
		switch {
		case !a.Checked:
			skipped++
			text.line("skip  %s:%d: %s: no history that was followed reaches it", name, a.Line, what)
		case a.Passed:
			holding++
			text.line("ok    %s:%d: %s", name, a.Line, what)
		default:
			text.line("FAIL  %s:%d: %s", name, a.Line, what)
			text.row("    ", "expected", source.Printable(a.Expected))
			text.row("    ", "actual", source.Printable(a.Actual))
			if len(a.Outcomes) > 0 {
				text.row("    ", "probability", a.describeProbability())
				text.row("    ", "outcomes", source.Printable(a.describeOutcomes()))
			}
			text.row("    ", "debug", source.Printable(a.Command))
		}
	}
	switch total := len(result.Assertions); {
	case total == 0:
		text.line("%s is valid, and has no assertions.", name)
	case skipped > 0:
		verb := english.PluralWord(skipped, "was", "were")
		text.line("%d of %d assertions hold%s, and %d %s skipped.", holding, total, describeHistories(result), skipped, verb)
	default:
		text.line("%d of %d assertions hold%s.", holding, total, describeHistories(result))
	}
	return text.print(w)
}

func (a assertionJSON) describeProbability() string {
	if a.Estimated {
		return fmt.Sprintf("about %.2g, estimated by sampling; at least %.9g", *a.Probability, *a.AtLeast)
	}
	return fmt.Sprintf("%.9g", *a.Probability)
}

// describeOutcomes names the last few outcomes. The command has them all.
func (a assertionJSON) describeOutcomes() string {
	const most = 8
	var items []string
	outcomes := a.Outcomes
	if earlier := len(outcomes) - most; earlier > 0 {
		items, outcomes = append(items, fmt.Sprint(a.EarlierOutcomes+earlier, " earlier")), outcomes[earlier:]
	}
	for _, o := range outcomes {
		items = append(items, fmt.Sprintf("%s = %d at gate %d", o.Qubit, o.Value, o.Position))
	}
	return strings.Join(items, ", ")
}

func describeHistories(result checkJSON) string {
	count := humanize.Comma(int64(result.Histories))
	switch {
	case result.Unlikely:
		return " in the " + count + " likeliest histories; the others have a probability of under 1e-12 in all"
	case !result.Complete:
		const form = " in the %s histories followed, which are not all; %s were sampled with seed %d"
		return fmt.Sprintf(form, count, humanize.Comma(int64(result.Sampled)), result.Seed)
	case result.Histories > 1:
		return " in all " + count + " histories"
	}
	return ""
}
