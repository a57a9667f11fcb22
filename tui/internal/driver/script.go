package driver

import (
	"context"
	"fmt"
	"strings"

	"github.com/Qtui/qtui/scenarios/source"
)

// These bound a script, and with it the results that a front end keeps.
const mostScriptBytes, mostScriptCommands = 1 << 20, 10_000

// Script is a file of commands, one on each line.
type Script struct {
	name  string
	steps []Step
}

// Step is a command of a script.
type Step struct {
	Command
	Line int
}

// ReadScript reads and parses a script, so that a misspelt command is refused before any runs.
func ReadScript(path string) (*Script, error) {
	file, err := source.Read(path, mostScriptBytes)
	if err != nil {
		return nil, err
	}
	script, number := &Script{name: file.Name}, 0
	for line := range strings.Lines(file.Text) {
		number++
		command, err := Parse(line)
		if err != nil {
			return nil, script.errorAt(number, err)
		}
		if command.Text == "" {
			continue
		}
		if len(script.steps) == mostScriptCommands {
			return nil, script.errorAt(number, fmt.Errorf("a script may have at most %d commands", mostScriptCommands))
		}
		script.steps = append(script.steps, Step{command, number})
	}
	return script, nil
}

func (s *Script) errorAt(line int, err error) error {
	return fmt.Errorf("%s:%d: %w", source.Printable(s.name), line, err)
}

// RunScript runs a script up to its end, a quit or an error, and reports each
// result. A stop at a breakpoint or a failing assertion ends only that command.
func (d *Driver) RunScript(ctx context.Context, script *Script, report func(Step, Result)) error {
	for _, step := range script.steps {
		if err := ctx.Err(); err != nil {
			return err
		}
		result, err := d.Run(ctx, step.Command)
		if err != nil {
			return script.errorAt(step.Line, err)
		}
		report(step, result)
		if _, quits := result.View.(Quit); quits {
			break
		}
	}
	return nil
}

// CutAtPicture returns the script up to its first picture, for which a screen must be drawn, and the rest, or nil.
func (s *Script) CutAtPicture() (first, rest *Script) {
	for i, step := range s.steps {
		switch step.View.(type) {
		case Quit:
			return s, nil
		case Picture:
			return &Script{s.name, s.steps[:i+1]}, &Script{s.name, s.steps[i+1:]}
		}
	}
	return s, nil
}
