package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/Qtui/qtui/scenarios/source"
	"github.com/Qtui/qtui/sim"
	"github.com/Qtui/qtui/sim/debug"
	"github.com/Qtui/qtui/tui/internal/document"
)

var errAssertion = errors.New("an assertion failed")

type checkJSON struct {
	Passed     bool            `json:"passed"`
	Seed       uint64          `json:"seed"`
	Assertions []assertionJSON `json:"assertions"`
	Warnings   []string        `json:"warnings"`
}

type assertionJSON struct {
	Line  int    `json:"line"`
	After string `json:"after,omitempty"`
	That  string `json:"that"`
	// Checked is false for an assertion in a branch that was not taken.
	Checked  bool   `json:"checked"`
	Passed   bool   `json:"passed"`
	Position int64  `json:"position"`
	Expected string `json:"expected,omitempty"`
	Actual   string `json:"actual,omitempty"`
	Command  string `json:"command,omitempty"`
}

type checker struct {
	choice  document.Choice
	options sim.Options
	// flags repeats the user's flags, for the command that opens the debugger.
	flags []string
}

func newCheckCommand() *cobra.Command {
	var c checker
	var asJSON bool
	cmd := &cobra.Command{
		Use:               "check SOURCE",
		Short:             "Validate a file and run its assertions",
		Long:              "Validate a file and run its assertions. The exit status is 1 if one fails.",
		Args:              oneSource,
		ValidArgsFunction: completeSource,
		RunE: func(cmd *cobra.Command, args []string) error {
			d, err := openSource(cmd, args[0])
			if err != nil {
				return err
			}
			cmd.Flags().Visit(func(flag *pflag.Flag) { c.flags = append(c.flags, repeatFlag(flag, c.choice)...) })
			result, err := c.check(cmd.Context(), d)
			if err != nil {
				return err
			}
			if asJSON {
				err = printJSON(cmd.OutOrStdout(), result)
			} else {
				err = printCheck(cmd.OutOrStdout(), d, result)
			}
			if err == nil && !result.Passed {
				return errAssertion
			}
			return err
		},
	}
	addInputs(cmd)
	addSettings(cmd)
	addCircuit(cmd, &c.choice)
	addSimulation(cmd, &c.options)
	addJSON(cmd, &asJSON)
	return cmd
}

func repeatFlag(flag *pflag.Flag, choice document.Choice) []string {
	switch flag.Name {
	case "threshold":
		return []string{fmt.Sprint("--threshold=", *choice.Threshold)}
	case "input":
		var words []string
		for _, name := range slices.Sorted(maps.Keys(flag.Value.(inputsFlag))) {
			words = append(words, "--input", shellWord(fmt.Sprint(name, "=", flag.Value.(inputsFlag)[name])))
		}
		return words
	case "rotations":
		return []string{fmt.Sprint("--rotations=", *choice.Rotations)}
	}
	return nil
}

// check runs each assertion on the chosen circuit. With none chosen that is
// qpe, or q_qpi for an assertion about the search.
func (c checker) check(ctx context.Context, d *document.Document) (checkJSON, error) {
	all := d.Assertions()
	result := checkJSON{Passed: true, Seed: c.options.Seed, Assertions: make([]assertionJSON, len(all)), Warnings: d.Warnings}
	choices := []document.Choice{c.choice, c.choice}
	if choices[1].Name = "q_qpi"; c.choice.Name != "" || d.Scenario == nil {
		choices = choices[:1]
	}
	// unfit holds why each assertion that is still to be checked did not fit the first circuit.
	var unfit map[int]error
	for round, choice := range choices {
		if len(all) == 0 || round > 0 && len(unfit) == 0 {
			break
		}
		verdicts, reasons, err := c.verify(ctx, d, choice)
		if round == 0 && err != nil {
			return result, about(d, err)
		} else if round == 0 {
			unfit = reasons
		}
		for i, v := range verdicts {
			if round > 0 && unfit[i] == nil {
				continue
			}
			delete(unfit, i)
			result.Assertions[i] = assertionJSON{all[i].Line, all[i].After, all[i].That, v.Checked, v.Passed || !v.Checked, v.Position, v.Expected, v.Actual, ""}
			if !result.Assertions[i].Passed {
				result.Passed, result.Assertions[i].Command = false, c.opening(d, choice, v.Position)
			}
		}
	}
	if len(unfit) > 0 {
		return result, unfit[slices.Min(slices.Collect(maps.Keys(unfit)))]
	}
	return result, nil
}

// verify returns, by the assertion's place, a verdict or why it does not fit the circuit.
func (c checker) verify(ctx context.Context, d *document.Document, choice document.Choice) (map[int]debug.Verdict, map[int]error, error) {
	circuit, err := d.Circuit(choice)
	if err != nil {
		return nil, nil, err
	}
	session, unfit, err := d.Session(ctx, circuit, c.options)
	if err != nil {
		return nil, nil, err
	}
	list, err := session.Verify(ctx)
	verdicts := map[int]debug.Verdict{}
	for i := 0; len(list) > 0; i++ {
		if unfit[i] == nil {
			verdicts[i], list = list[0], list[1:]
		}
	}
	return verdicts, unfit, err
}

// opening returns the command that opens the debugger at a position.
func (c checker) opening(d *document.Document, choice document.Choice, position int64) string {
	words := []string{"qtui", shellWord(d.Source)}
	for _, setting := range d.Options.Settings {
		words = append(words, "--set", shellWord(setting))
	}
	if choice.Name != "" {
		words = append(words, "--circuit", choice.Name)
	}
	if d.Scenario == nil { // its measurements must fall the same way
		words = append(words, "--seed", fmt.Sprint(c.options.Seed))
	}
	return strings.Join(append(append(words, c.flags...), "--at", fmt.Sprint(position)), " ")
}

var plainWord = regexp.MustCompile(`^[\pL\pN_./:@%+=,][\pL\pN_./:@%+=,-]*$`)

func shellWord(text string) string {
	if plainWord.MatchString(text) {
		return text
	}
	return "'" + strings.ReplaceAll(text, "'", `'\''`) + "'"
}

func printCheck(w io.Writer, d *document.Document, result checkJSON) error {
	var text report
	holding, skipped, name := 0, 0, source.Printable(d.Source)
	for _, a := range result.Assertions {
		what := source.Printable(a.That)
		if a.After != "" {
			what = "after " + source.Printable(a.After) + ", " + what
		}
		switch {
		case !a.Checked:
			skipped++
			text.line("skip  %s:%d: %s: its branch was not taken", name, a.Line, what)
		case a.Passed:
			holding++
			text.line("ok    %s:%d: %s", name, a.Line, what)
		default:
			text.line("FAIL  %s:%d: %s", name, a.Line, what)
			text.row("    ", "expected", source.Printable(a.Expected))
			text.row("    ", "actual", source.Printable(a.Actual))
			text.row("    ", "debug", source.Printable(a.Command))
		}
	}
	switch total := len(result.Assertions); {
	case total == 0:
		text.line("%s is valid, and has no assertions.", name)
	case skipped > 0:
		text.line("%d of %d assertions hold, and %d were skipped.", holding, total, skipped)
	default:
		text.line("%d of %d assertions hold.", holding, total)
	}
	return text.print(w)
}
