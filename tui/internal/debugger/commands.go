package debugger

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/Qtui/qtui/scenarios/source"
	"github.com/Qtui/qtui/sim/debug"
	"github.com/Qtui/qtui/tui/internal/canvas"
	"github.com/Qtui/qtui/tui/internal/screen"
)

// command is one entry of the table that drives the command line, its
// completion, the help page and the manual.
type command struct {
	// words holds the name, and then the other words that gdb and Delve have for it.
	words     []string
	arguments string
	help      string
	// takes and keywords say what completes the arguments.
	takes    vocabulary
	keywords []string
	run      handler
}

type handler func(m *Model, argument string) tea.Cmd

// benchWork is a command's work on the session. It runs away from Update.
type benchWork func(ctx context.Context, b *bench, argument string) error

type vocabulary int

const (
	operators vocabulary = 1 << iota
	qubits
	expressions
	circuitNames
)

func (c command) usage() string { return strings.TrimSpace(c.words[0] + " " + c.arguments) }

func commands() []command {
	entry := func(words, arguments, help string, takes vocabulary, run handler, keywords ...string) command {
		return command{strings.Fields(words), arguments, help, takes, keywords, run}
	}
	return []command{
		entry("break b", "WHERE", "OPERATOR, GATE, leave OPERATOR, touch REG, line N or if EXPR",
			operators|expressions, onBench(addBreakpoint), "if", "leave", "touch", "line"),
		entry("breakpoints bp info", "", "List the breakpoints", 0, showing(breakpointsAt, listBreakpoints)),
		entry("delete d clear", "[ID …]", "Delete breakpoints, or all of them", 0, onBench(deleteBreakpoints)),
		entry("disable", "ID …", "Keep breakpoints from firing", 0, onBench(enable(false))),
		entry("enable", "ID …", "Let them fire again", 0, onBench(enable(true))),
		entry("ignore", "ID COUNT", "Pass a breakpoint's next COUNT hits", 0, onBench(ignoreHits)),
		entry("print p", "EXPR", "Show an expression's value, such as P(anc == 1)", expressions, onBench(printValue)),
		entry("watch w display", "EXPR", "Show it at every stop, with its history", expressions, showing(watchesAt, watch)),
		entry("unwatch undisplay", "[N]", "Remove a watch, or all of them", 0, onBench(unwatch)),
		entry("given", "[COND]", "View everything given a test of registers; alone, stop", expressions, onBench(given)),
		entry("measure", "REG [VALUE]", "Collapse a register, by the seed or to VALUE; ← undoes it", qubits, onBench(measure)),
		entry("inspect", "[REG]", "Inspect a register or qubit; alone, the next gate's", qubits, showing(inspectorAt, inspect)),
		entry("goto jump", "POS", "Go to start, end, a number of gates, or after an operator", operators, onBench(goTo), "start", "end"),
		entry("find", "OPERATOR", "Go to where an operator next starts", operators, onBench(find)),
		entry("until u", "EXPR", "Go on to the first position at which EXPR is true", expressions, onBench(until)),
		entry("stepi si", "[COUNT]", "Apply one gate", 0, moving(debug.Gate, debug.Forward)),
		entry("step s", "[COUNT]", "Step into the highlighted operator", 0, moving(debug.Into, debug.Forward)),
		entry("next n", "[COUNT]", "Step over it", 0, moving(debug.Over, debug.Forward)),
		entry("finish stepout so", "[COUNT]", "Step out of the block around it", 0, moving(debug.Out, debug.Forward)),
		entry("continue c", "[COUNT]", "Continue to a breakpoint", 0, moving(debug.Continue, debug.Forward)),
		entry("reverse rev", "MOTION", "Do one of the five above backward, as in reverse-next", 0, (*Model).reverse, "stepi", "step", "next", "finish", "continue"),
		entry("restart r run", "", "Restart where the circuit opened", 0, func(m *Model, _ string) tea.Cmd { return m.restart(0) }),
		entry("circuit", "NAME", "Open another circuit", circuitNames, (*Model).openCircuit),
		entry("sort", "ORDER", "Sort amplitudes by probability, basis or phase", 0, (*Model).sortBy, orderNames...),
		entry("digits", "N", "Show amplitudes with 4 to 15 decimals", 0, (*Model).setDigits),
		entry("bits", "", "Show basis states as bits", 0, func(m *Model, _ string) tea.Cmd { m.amplitudes().asBits = true; return nil }),
		entry("labels", "", "Show them as the registers' labels", 0, func(m *Model, _ string) tea.Cmd { m.amplitudes().asBits = false; return nil }),
		entry("help h", "", "Show the keys and commands", 0, pressing('?')),
		entry("quit q exit", "", "Quit", 0, func(*Model, string) tea.Cmd { return tea.Quit }),
	}
}

// Commands describes the commands of the command line.
func Commands() (described []screen.Command) {
	for _, c := range commands() {
		described = append(described, screen.Command{Usage: c.usage(), Aliases: c.words[1:], Help: c.help})
	}
	return described
}

func findCommand(word string) (command, bool) {
	all := commands()
	if i := slices.IndexFunc(all, func(c command) bool { return slices.Contains(c.words, strings.ToLower(word)) }); i >= 0 {
		return all[i], true
	}
	return command{}, false
}

func (m *Model) execute(line string) tea.Cmd {
	word, argument, _ := strings.Cut(strings.Replace(strings.TrimSpace(line), "reverse-", "reverse ", 1), " ")
	c, known := findCommand(word)
	switch argument = strings.TrimSpace(argument); {
	case word == "":
		return nil
	case !known:
		var names []string
		for _, c := range commands() {
			names = append(names, c.words[0])
		}
		return m.refuse(fmt.Errorf("there is no command %q%s", word, cmp.Or(source.Suggest(word, names), "; ? lists them")))
	case argument == "" && c.arguments != "" && c.arguments[0] != '[':
		return m.refuse(fmt.Errorf("write %s. %s", c.usage(), c.help))
	}
	return c.run(m, argument)
}

func (m *Model) refuse(err error) tea.Cmd {
	m.notice = canvas.Styled(canvas.Alert, "✗ %v", err)
	return nil
}

func pressing(key rune) handler {
	return func(*Model, string) tea.Cmd {
		return func() tea.Msg { return tea.KeyMsg{Type: tea.KeyRunes, Runes: []rune{key}} }
	}
}

// onBench makes a handler of work on the session.
func onBench(work benchWork) handler {
	return func(m *Model, argument string) tea.Cmd {
		return m.do("", func(ctx context.Context, b *bench) error { return work(ctx, b, argument) })
	}
}

// showing also brings the pane with the result into sight.
func showing(pane int, work benchWork) handler {
	return func(m *Model, argument string) tea.Cmd {
		m.bringForward(pane)
		return onBench(work)(m, argument)
	}
}

func moving(motion debug.Motion, direction debug.Direction) handler {
	return onBench(func(ctx context.Context, b *bench, argument string) error {
		counts, err := numbers(cmp.Or(argument, "1"))
		for i := 0; err == nil && i < counts[0] && ctx.Err() == nil; i++ {
			before := b.session.Position()
			if err = b.session.Move(ctx, motion, direction); motion != debug.Into && b.session.Position() == before {
				break
			}
		}
		return err
	})
}

func (m *Model) reverse(argument string) tea.Cmd {
	word, count, _ := strings.Cut(argument, " ")
	c, known := findCommand(word)
	if known {
		if motion := slices.Index([]string{"stepi", "step", "next", "finish", "continue"}, c.words[0]); motion >= 0 {
			return moving(debug.Motion(motion), debug.Backward)(m, strings.TrimSpace(count))
		}
	}
	return m.refuse(errors.New("reverse takes stepi, step, next, finish or continue"))
}

func (m *Model) openCircuit(name string) tea.Cmd {
	target := m.target
	target.Choice.Name, target.At, target.Skip, target.Note = name, "", 0, ""
	return m.open(target)
}

func (m *Model) amplitudes() *amplitudesPane { return m.panes[amplitudesAt].(*amplitudesPane) }

func (m *Model) sortBy(name string) tea.Cmd {
	order := slices.IndexFunc(orderNames, func(known string) bool { return strings.HasPrefix(known, strings.ToLower(name)) })
	if order < 0 {
		return m.refuse(fmt.Errorf("amplitudes sort by %s", strings.Join(orderNames, ", ")))
	}
	if m.amplitudes().order = order; m.snapshot != nil {
		m.amplitudes().follow(m.view())
	}
	return nil
}

func (m *Model) setDigits(argument string) tea.Cmd {
	digits, err := numbers(argument)
	if err != nil || digits[0] < 4 || digits[0] > 15 {
		return m.refuse(errors.New("digits takes a number from 4 to 15"))
	}
	m.amplitudes().extraDigits = digits[0] - 4
	return nil
}
