package cli

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	runtimedebug "runtime/debug"
	"slices"
	"strconv"
	"strings"

	"github.com/dustin/go-humanize"
	"github.com/spf13/cobra"

	"github.com/Qtui/qtui/scenarios"
	"github.com/Qtui/qtui/sim"
	"github.com/Qtui/qtui/tui/internal/document"
)

// choiceFlag is a flag with a fixed list of values, which also complete it.
type choiceFlag struct {
	value   *string
	choices []string
}

func (f choiceFlag) String() string { return *f.value }
func (f choiceFlag) Type() string   { return "NAME" }

func (f choiceFlag) Set(text string) error {
	text = strings.ToLower(text)
	if !slices.Contains(f.choices, text) {
		return fmt.Errorf("choose from %s", strings.Join(f.choices, ", "))
	}
	*f.value = text
	return nil
}

func addChoice(cmd *cobra.Command, value *string, name, usage string, choices ...string) {
	cmd.Flags().Var(choiceFlag{value, choices}, name, usage+": "+strings.Join(choices, ", "))
	// This fails only for a flag that does not exist.
	_ = cmd.RegisterFlagCompletionFunc(name, cobra.FixedCompletions(choices, cobra.ShellCompDirectiveNoFileComp))
}

// sizeFlag is a number of bytes, such as 512MiB.
type sizeFlag struct{ bytes *int64 }

func (f sizeFlag) String() string { return "" }
func (f sizeFlag) Type() string   { return "SIZE" }

func (f sizeFlag) Set(text string) error {
	size, err := humanize.ParseBytes(text)
	if err != nil || size == 0 || size > math.MaxInt64 {
		return errors.New("write a size such as 512MiB or 8GiB")
	}
	*f.bytes = int64(size)
	return nil
}

// addSimulation adds the flags that say how a state is simulated.
func addSimulation(cmd *cobra.Command, options *sim.Options) {
	options.Engine = sim.Auto
	addChoice(cmd, (*string)(&options.Engine), "engine", "how the state is stored", "auto", "dense", "sparse", "chain")
	cmd.Flags().BoolVar(&options.NoShortcuts, "no-shortcuts", false, "apply every gate, even where a block could be applied at once")
	addMemory(cmd, options)
	addSeed(cmd, &options.Seed)
}

// addMemory adds --memory, and holds the garbage collector to it.
func addMemory(cmd *cobra.Command, options *sim.Options) {
	cmd.Flags().Var(sizeFlag{&options.Memory}, "memory", "the memory budget (default 4GiB, or half the machine's memory if less)")
	cmd.PreRun = func(*cobra.Command, []string) {
		budget := min(options.Budget(), math.MaxInt64/2)
		runtimedebug.SetMemoryLimit(budget + budget/5 + 32<<20)
	}
}

// addSeed draws a seed that is short to type, and that JSON readers hold exactly.
func addSeed(cmd *cobra.Command, seed *uint64) {
	cmd.Flags().Uint64Var(seed, "seed", 0, "the same seed `N` gives the same result (default random)")
	*seed = uint64(rand.Uint32())
}

// addCircuit adds the flags that choose a circuit.
func addCircuit(cmd *cobra.Command, choice *document.Choice) {
	addChoice(cmd, &choice.Name, "circuit", "a scenario's circuit (default qpe)", document.KindNames()...)
	cmd.Flags().Func("threshold", "for q_qpi: mark estimates above `V` (default the initial policy's value)", func(text string) error {
		threshold, err := strconv.ParseFloat(text, 64)
		if err != nil || math.IsNaN(threshold) {
			return errors.New("write a number such as 0.8")
		}
		choice.Threshold = &threshold
		return nil
	})
	cmd.Flags().Func("rotations", "for q_qpi: apply Q_QPI `R` times (default 1)", func(text string) error {
		rotations, err := strconv.ParseInt(text, 10, 64)
		if err != nil || rotations < 0 {
			return errors.New("write a whole number, 0 or more")
		}
		choice.Rotations = &rotations
		return nil
	})
}

// completeSource offers the built-in scenarios, beside the shell's own files.
func completeSource(_ *cobra.Command, args []string, typed string) (names []string, _ cobra.ShellCompDirective) {
	if len(args) > 0 {
		return nil, cobra.ShellCompDirectiveNoFileComp
	}
	for _, builtin := range scenarios.Builtins() {
		if strings.HasPrefix(builtin.Name, typed) {
			names = append(names, cobra.CompletionWithDesc(builtin.Name, builtin.Title))
		}
	}
	return names, cobra.ShellCompDirectiveDefault
}
