package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime"

	"github.com/dustin/go-humanize"
	"github.com/spf13/cobra"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/sim"
	"github.com/Qtui/qtui/sim/debug"
	"github.com/Qtui/qtui/tui/internal/document"
)

// mostListed bounds --top, since a listed amplitude takes over ten times the
// memory of a stored one.
const mostListed = 1 << 22

type stateFlags struct {
	choice       document.Choice
	options      sim.Options
	at           string
	until, given string
	watches      []string
	top, shots   int
	asJSON       bool
}

func newStateCommand() *cobra.Command {
	var flags stateFlags
	cmd := &cobra.Command{
		Use:               "state SOURCE",
		Short:             "Print the state at a position",
		Example:           "  qtui state bandit_h2 --at G\n  qtui state bandit_h2 --circuit q_qpe --at Q_QPE/S0 --json",
		Args:              oneSource,
		ValidArgsFunction: completeSource,
		RunE: func(cmd *cobra.Command, args []string) error {
			if flags.top < 0 {
				return errors.New("--top must be 0 or more")
			}
			if flags.given != "" && cmd.Flags().Changed("shots") {
				return errors.New("--shots counts runs of the whole circuit, and cannot be conditioned by --given")
			}
			d, err := openSource(cmd, args[0])
			if err != nil {
				return err
			}
			snapshot, err := flags.snapshot(cmd.Context(), d)
			if err != nil {
				return about(d, err)
			}
			var counts map[string]int
			if cmd.Flags().Changed("shots") {
				if counts, err = flags.count(cmd.Context(), snapshot.Circuit); err != nil {
					return about(d, err)
				}
			}
			if flags.asJSON {
				result := newStateJSON(snapshot, flags.options.Seed, counts)
				result.Warnings = d.Warnings
				return printJSON(cmd.OutOrStdout(), result)
			}
			return printState(cmd.OutOrStdout(), d, snapshot, flags, counts)
		},
	}
	addInputs(cmd)
	addSettings(cmd)
	addCircuit(cmd, &flags.choice)
	cmd.Flags().StringVar(&flags.at, "at", "", "`POS`: start, end (the default), a number of gates, or just after an operator such as G or M/S2")
	cmd.Flags().IntVar(&flags.top, "top", 32, "list the `N` likeliest amplitudes and values of each register; 0 is all")
	cmd.Flags().StringVar(&flags.until, "until", "", "stop at the first position at which `EXPR` is true, from --at or the start")
	cmd.Flags().StringArrayVar(&flags.watches, "watch", nil, "evaluate `EXPR` (repeatable)")
	cmd.Flags().StringVar(&flags.given, "given", "", "condition all that is printed on `COND`, such as 'phase == 446'")
	cmd.Flags().IntVar(&flags.shots, "shots", 0, "also run the whole circuit `N` times, closing measurements included, and count the outcomes")
	addSimulation(cmd, &flags.options)
	addJSON(cmd, &flags.asJSON)
	return cmd
}

func (f stateFlags) snapshot(ctx context.Context, d *document.Document) (*debug.Snapshot, error) {
	circuit, err := d.Circuit(f.choice)
	if err != nil {
		return nil, err
	}
	session, err := debug.New(circuit, f.options)
	if err != nil {
		return nil, err
	}
	if err := f.travel(ctx, session); err != nil {
		return nil, err
	}
	top := f.top
	if top == 0 || top > mostListed {
		if top = session.State().NonZero(); top > mostListed {
			return nil, fmt.Errorf("the state has %s non-zero amplitudes, and --top lists at most %s",
				humanize.Comma(int64(top)), humanize.Comma(mostListed))
		}
	}
	snapshot := session.Snapshot(debug.Request{Amplitudes: top, Values: top})
	err = snapshot.GivenErr
	for _, watch := range snapshot.Watches {
		err = cmp.Or(err, watch.Err)
	}
	return snapshot, err
}

// travel checks every expression before it simulates anything.
func (f stateFlags) travel(ctx context.Context, session *debug.Session) error {
	if err := session.Given(f.given); err != nil {
		return fmt.Errorf("--given: %w", err)
	}
	for _, watch := range f.watches {
		if err := session.Watch(watch); err != nil {
			return fmt.Errorf("--watch: %w", err)
		}
	}
	at := cmp.Or(f.at, "end")
	if f.until != "" {
		at = cmp.Or(f.at, "start")
	}
	position, err := debug.Locate(ctx, session.Circuit(), at)
	if err != nil {
		return err
	}
	if err := session.Goto(ctx, position); err != nil || f.until == "" {
		return err
	}
	if err := session.Until(ctx, f.until); err != nil {
		return fmt.Errorf("--until: %w", err)
	}
	return nil
}

func (f stateFlags) count(ctx context.Context, circuit *circuits.Circuit) (map[string]int, error) {
	runtime.GC() // the state that was printed makes room for this one
	simulator, err := sim.New(circuit, f.options)
	if err != nil {
		return nil, err
	}
	return simulator.Counts(ctx, f.shots)
}
