package cli

import (
	"encoding/json"
	"fmt"
	"io"
	"strings"

	"github.com/dustin/go-humanize"
	"github.com/spf13/cobra"

	"github.com/Qtui/qtui/scenarios/source"
	"github.com/Qtui/qtui/sim/debug"
	"github.com/Qtui/qtui/tui/internal/driver"
)

// addOutcomes adds the flag that fixes a history.
func addOutcomes(cmd *cobra.Command, outcomes *[]uint64) {
	const usage = "fix the outcomes of the first measurements and resets to `BITS`, the first on the left"
	cmd.Flags().Func("outcomes", usage, func(text string) (err error) {
		*outcomes, err = driver.ParseOutcomes(text)
		return err
	})
}

// readScript reads the file of --script, or returns nil if the flag was not given.
func readScript(cmd *cobra.Command) (*driver.Script, error) {
	flag := cmd.Flags().Lookup("script")
	if !flag.Changed {
		return nil, nil
	}
	return driver.ReadScript(flag.Value.String())
}

// stepJSON is what came of one command of a script.
type stepJSON struct {
	Line     int    `json:"line"`
	Command  string `json:"command"`
	Position int64  `json:"position"`
	// Stop is set for a motion, and with it the Breakpoint or the Assertion that stopped it.
	Stop       string       `json:"stop,omitempty"`
	Breakpoint int          `json:"breakpoint,omitempty"`
	Assertion  *failureJSON `json:"assertion,omitempty"`
	// Value is the number or truth value that print gave, or the label that measure gave.
	Value json.RawMessage `json:"value,omitempty"`
	Text  string          `json:"text,omitempty"`
}

type failureJSON struct {
	Line     int    `json:"line"`
	That     string `json:"that"`
	Expected string `json:"expected"`
	Actual   string `json:"actual"`
}

var stopNames = map[debug.Reason]string{debug.Arrived: "arrived", debug.Hit: "breakpoint", debug.Failed: "assertion"}

func newStepJSON(step driver.Step, result driver.Result) stepJSON {
	s := stepJSON{Line: step.Line, Command: step.Text, Position: result.Position, Value: valueOf(result.Reply)}
	if result.Reply != nil {
		s.Text = result.Reply.String()
	}
	stop := result.Stop
	if stop == nil {
		return s
	}
	s.Stop, s.Breakpoint = stopNames[stop.Reason], stop.Breakpoint.ID
	s.Text = strings.TrimSpace(s.Text + " " + describeStop(*stop, result.Position))
	if v := stop.Verdict; stop.Reason == debug.Failed {
		s.Assertion = &failureJSON{Line: v.Line, That: v.That, Expected: v.Expected, Actual: v.Actual}
	}
	return s
}

func valueOf(reply driver.Reply) (value json.RawMessage) {
	// Neither a string nor a finite number can fail to be written.
	switch reply := reply.(type) {
	case driver.Measured:
		value, _ = json.Marshal(reply.Label)
	case driver.Printed:
		if reply.Value.IsTruth {
			return json.RawMessage(reply.Value.String())
		}
		value, _ = json.Marshal(reply.Value.Number + 0)
	}
	return value
}

func describeStop(stop debug.Stop, position int64) string {
	place := "at position " + humanize.Comma(position)
	switch v := stop.Verdict; stop.Reason {
	case debug.Hit:
		return fmt.Sprintf("%s, breakpoint %d %s", place, stop.Breakpoint.ID, stop.Breakpoint)
	case debug.Failed:
		return fmt.Sprintf("%s, the assertion on line %d fails: %s; expected %s; actual %s", place, v.Line, v.That, v.Expected, v.Actual)
	}
	return place
}

// printSteps prints each command of a script, and under it what it said.
func printSteps(w io.Writer, steps []stepJSON) error {
	var text strings.Builder
	for _, step := range steps {
		text.WriteString(":" + source.Printable(step.Command) + "\n")
		for line := range strings.Lines(step.Text) {
			text.WriteString("  " + source.Printable(strings.TrimSuffix(line, "\n")) + "\n")
		}
	}
	if len(steps) > 0 {
		text.WriteString("\n")
	}
	_, err := io.WriteString(w, text.String())
	return err
}
