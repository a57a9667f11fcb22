// Package cli is the qtui command line. Each command parses its flags, calls
// the same code as the screens do, and prints the result as text or JSON.
package cli

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	runtimedebug "runtime/debug"
	"strings"
	"syscall"
	"time"

	"github.com/spf13/cobra"

	"github.com/Qtui/qtui/scenarios/source"
)

// Exit statuses.
const (
	exitDone        = 0
	exitFailed      = 1
	exitBadInput    = 2
	exitInterrupted = 130
)

// Run runs qtui with the given arguments, and returns its exit status: 0 when
// done, 1 if an assertion failed, and 2 for bad usage, bad input or a limit.
func Run(args []string, stdout, stderr io.Writer) int {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM, syscall.SIGHUP)
	defer stop()
	context.AfterFunc(ctx, stop) // a second signal ends the process at once

	root := newRoot()
	root.SetArgs(append([]string{}, args...))
	root.SetOut(stdout)
	root.SetErr(stderr)
	switch err := execute(ctx, root); {
	case err == nil:
		return exitDone
	case errors.Is(err, errAssertion):
		return exitFailed // the report has said it all
	case errors.Is(err, context.Canceled):
		return exitInterrupted
	default:
		lines := strings.Split(err.Error(), "\n")
		for i, line := range lines {
			lines[i] = source.Printable(line)
		}
		_, _ = fmt.Fprintln(stderr, "qtui:", strings.Join(lines, "\n")) // there is nowhere left to report to
		return exitBadInput
	}
}

// execute gives an interrupted command a moment to put the terminal back, and
// then returns without it, since reading and printing do not watch for signals.
func execute(ctx context.Context, root *cobra.Command) error {
	result := make(chan error, 1)
	go func() { result <- root.ExecuteContext(ctx) }()
	select {
	case err := <-result:
		return err
	case <-ctx.Done():
	}
	select {
	case err := <-result:
		return err
	case <-time.After(1500 * time.Millisecond):
		return ctx.Err()
	}
}

func newRoot() *cobra.Command {
	root := newDebugCommand()
	root.Version, root.SilenceUsage, root.SilenceErrors = version(), true, true
	root.SetFlagErrorFunc(func(cmd *cobra.Command, err error) error {
		return fmt.Errorf("%w; see %s --help", err, cmd.CommandPath())
	})
	root.AddCommand(newQPECommand(), newIterateCommand(), newExperimentCommand())
	root.AddCommand(newStateCommand(), newCheckCommand(), newExportCommand(), newScenariosCommand())
	root.AddCommand(newWhyCommand(), newDiffCommand(), newCostCommand())
	return root
}

// release is the version that the linker gives a release archive.
var release string

func version() string {
	if release != "" {
		return release
	}
	if info, ok := runtimedebug.ReadBuildInfo(); ok && info.Main.Version != "" {
		return info.Main.Version
	}
	return "(devel)"
}

// oneSource accepts exactly one argument.
func oneSource(cmd *cobra.Command, args []string) error {
	if len(args) != 1 {
		return fmt.Errorf("%s takes one SOURCE, such as bandit_h2 or a file, and was given %d", cmd.Name(), len(args))
	}
	return nil
}

func printJSON(w io.Writer, value any) error {
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	return encoder.Encode(value)
}
