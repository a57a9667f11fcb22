package driver

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/Qtui/qtui/scenarios/source"
	"github.com/Qtui/qtui/sim/debug"
)

// Definition is one entry of the table that drives the command line, its
// completion, scripts, the help page and the manual.
type Definition struct {
	// words holds the name, and then the other words that gdb and Delve have for it.
	words string
	// arguments is in square brackets if it may be left out.
	arguments string
	// takesTopic lets words follow that change nothing, as in gdb's info breakpoints.
	takesTopic bool
	Help       string
	// Takes and Keywords say what completes the arguments.
	Takes    Vocabulary
	Keywords []string

	// A command has run, to work on the session, or view, to ask something of a screen, or both.
	run  handler
	view func(argument string) (View, error)
}

type handler func(d *Driver, ctx context.Context, argument string) (Result, error)

// Vocabulary is a set of kinds of word.
type Vocabulary int

// The kinds of word.
const (
	Operators Vocabulary = 1 << iota
	Qubits
	Expressions
	CircuitNames
)

// Name returns the command's name.
func (c Definition) Name() string { return strings.Fields(c.words)[0] }

// Aliases returns the other words for it.
func (c Definition) Aliases() []string { return strings.Fields(c.words)[1:] }

// Completes reports whether the name is offered. One that overrides a refusal is to be typed in full.
func (c Definition) Completes() bool { return !strings.HasSuffix(c.Name(), "!") }

// Usage returns its name and arguments.
func (c Definition) Usage() string { return strings.TrimSpace(c.Name() + " " + c.arguments) }

// Definitions returns the table of commands, which must not be changed.
func Definitions() []Definition { return definitions }

var definitions = slices.Concat(
	breakpointCommands, valueCommands, placeCommands, jumpCommands, motionCommands(), sessionCommands,
	wholeCircuitCommands, fileCommands, viewCommands,
)

var breakpointCommands = []Definition{
	{
		words: "break b", arguments: "WHERE", Help: "OPERATOR, GATE, leave OPERATOR, touch REG, line N or if EXPR",
		Takes: Operators | Expressions, Keywords: []string{"if", "leave", "touch", "line"}, run: (*Driver).addBreakpoint,
	},
	{
		words: "breakpoints bp info", takesTopic: true, Help: "List the breakpoints",
		run: (*Driver).listBreakpoints, view: asking(ShowBreakpoints{}),
	},
	{words: "delete d clear", arguments: "[ID …]", Help: "Delete breakpoints, or all of them", run: (*Driver).deleteBreakpoints},
	{words: "disable", arguments: "ID …", Help: "Keep breakpoints from firing", run: enabling(false)},
	{words: "enable", arguments: "ID …", Help: "Let them fire again", run: enabling(true)},
	{words: "ignore", arguments: "ID COUNT", Help: "Pass a breakpoint's next COUNT hits", run: (*Driver).ignoreHits},
}

var valueCommands = []Definition{
	{
		words: "print p", arguments: "EXPR", Help: "Show an expression's value, such as P(anc == 1)",
		Takes: Expressions, run: (*Driver).print,
	},
	{
		words: "watch w display", arguments: "EXPR", Help: "Show it at every stop, with its history",
		Takes: Expressions, run: (*Driver).watch, view: asking(ShowWatches{}),
	},
	{
		words: "why", arguments: "[EXPR]", Help: "Find the cause of a failing assertion, or of a false claim",
		Takes: Expressions, run: (*Driver).why,
	},
	{words: "locals", Help: "Show the program's classical bits and variables", run: (*Driver).locals, view: asking(ShowVariables{})},
	{words: "unwatch undisplay", arguments: "[N]", Help: "Remove a watch, or all of them", run: (*Driver).unwatch},
	{
		words: "given", arguments: "[COND]", Help: "View everything given a test of registers; alone, stop",
		Takes: Expressions, run: (*Driver).given,
	},
	{
		words: "measure", arguments: "REG [VALUE]", Help: "Collapse a register, by the seed or to VALUE; ← undoes it",
		Takes: Qubits, run: (*Driver).measure,
	},
	{words: "outcome x", Help: "Take the other outcome of the last measurement gate", run: (*Driver).otherOutcome},
	{
		words: "inspect", arguments: "[REG]", Help: "Inspect a register or qubit; alone, the next gate's",
		Takes: Qubits, run: (*Driver).inspect,
	},
}

var placeCommands = []Definition{
	{words: "backtrace bt where", Help: "Show the call stack of the next gate", run: (*Driver).backtrace},
	{words: "list l", arguments: "[LINE]", Help: "Show the source, or a scenario's gates, around the next one", run: (*Driver).list},
}

var jumpCommands = []Definition{
	{
		words: "goto jump", arguments: "POS", Help: "Go to start, end, a number of gates, or after an operator",
		Takes: Operators, Keywords: []string{"start", "end"}, run: (*Driver).goTo,
	},
	{words: "find", arguments: "OPERATOR", Help: "Go to where an operator, or line N, next starts", Takes: Operators, run: (*Driver).find},
	{
		words: "until u", arguments: "EXPR", Help: "Go on to the first position at which EXPR is true",
		Takes: Expressions, run: (*Driver).until,
	},
	{words: "outcomes", arguments: "BITS", Help: "Go through the next measurements, with these outcomes", run: (*Driver).steer},
}

// motions describes the commands that go either way.
var motions = []Definition{
	debug.Gate:     {words: "stepi si", Help: "Apply one gate"},
	debug.Into:     {words: "step s", Help: "Step into the highlighted operator"},
	debug.Over:     {words: "next n", Help: "Step over it"},
	debug.Out:      {words: "finish stepout so", Help: "Step out of the block around it"},
	debug.Continue: {words: "continue c", Help: "Continue to a breakpoint"},
}

func motionCommands() (all []Definition) {
	var names []string
	for motion, c := range motions {
		c.arguments, c.run = "[COUNT]", moving(debug.Motion(motion), debug.Forward)
		all, names = append(all, c), append(names, c.Name())
	}
	return append(all, Definition{
		words: "reverse rev", arguments: "MOTION", Help: "Do one of the five above backward, as in reverse-next",
		Keywords: names, run: (*Driver).reverse,
	})
}

var sessionCommands = []Definition{
	{words: "restart r run", Help: "Restart where the circuit opened", run: (*Driver).restart},
	{words: "circuit", arguments: "NAME", Help: "Open another circuit", Takes: CircuitNames, run: (*Driver).openCircuit},
}

var fileCommands = []Definition{
	{words: "save", arguments: "FILE", Help: "Write a script that restores this view, for --script", run: saving(false)},
	{words: "save!", arguments: "FILE", Help: "Write it even over a file that qtui did not write", run: saving(true)},
	{words: "picture", arguments: "FILE", Help: "Write the screen as .svg or .txt", view: picturing(false)},
	{words: "picture!", arguments: "FILE", Help: "Write it even over a file that qtui did not write", view: picturing(true)},
	{words: "edit e", Help: "Open the file in $VISUAL or $EDITOR, at the current line", view: asking(Edit{})},
}

var viewCommands = []Definition{
	{words: "sort", arguments: "ORDER", Help: "Sort amplitudes by probability, basis or phase", Keywords: orderNames, view: parseOrder},
	{words: "digits", arguments: "N", Help: "Show amplitudes with 4 to 15 decimals", view: parseDigits},
	{words: "bits", Help: "Show basis states as bits", view: asking(ShowBits(true))},
	{words: "labels", Help: "Show them as the registers' labels", view: asking(ShowBits(false))},
	{words: "help h", takesTopic: true, Help: "Show the keys and commands", view: asking(Help{})},
	{words: "quit q exit", Help: "Quit", view: asking(Quit{})},
}

func asking(view View) func(string) (View, error) {
	return func(string) (View, error) { return view, nil }
}

func parseOrder(name string) (View, error) {
	order := slices.IndexFunc(orderNames, func(known string) bool { return strings.HasPrefix(known, strings.ToLower(name)) })
	if order < 0 {
		return nil, fmt.Errorf("amplitudes sort by %s", strings.Join(orderNames, ", "))
	}
	return SortBy(order), nil
}

func parseDigits(argument string) (View, error) {
	digits, err := strconv.Atoi(argument)
	if err != nil || digits < 4 || digits > 15 {
		return nil, errors.New("digits takes a number from 4 to 15")
	}
	return ShowDigits(digits), nil
}

// Lookup returns the command that a word names.
func Lookup(word string) (Definition, bool) {
	if i := indexOf(definitions, word); i >= 0 {
		return definitions[i], true
	}
	return Definition{}, false
}

func indexOf(table []Definition, word string) int {
	return slices.IndexFunc(table, func(c Definition) bool {
		for known := range strings.FieldsSeq(c.words) {
			if strings.EqualFold(known, word) {
				return true
			}
		}
		return false
	})
}

// Command is a line that has been parsed, for [Driver.Run].
type Command struct {
	// Text is the line without its colon and its comment. It is empty for a line that holds no command.
	Text string
	// View is what the command asks of a screen, as far as that is known before it runs.
	View View

	run      handler
	argument string
}

// NeedsSession reports whether a command has work to do. If not, a screen can heed its View at once.
func (c Command) NeedsSession() bool { return c.run != nil }

// Parse reads a command, which may start with a colon and end with a # comment.
func Parse(line string) (Command, error) {
	text := strings.TrimSpace(strings.TrimPrefix(strings.TrimSpace(withoutComment(line)), ":"))
	if text == "" {
		return Command{}, nil
	}
	word, argument := cutWord(text)
	if motion, ok := strings.CutPrefix(strings.ToLower(word), "reverse-"); ok {
		word, argument = "reverse", strings.TrimSpace(motion+" "+argument)
	}
	definition, known := Lookup(word)
	if !known {
		return Command{}, unknownCommand(word)
	}
	needsArgument := definition.arguments != "" && !strings.HasPrefix(definition.arguments, "[")
	if argument == "" && needsArgument {
		return Command{}, fmt.Errorf("write %s. %s", definition.Usage(), definition.Help)
	}
	if argument != "" && definition.arguments == "" && !definition.takesTopic {
		return Command{}, fmt.Errorf("write %s with nothing after it. %s", definition.Name(), definition.Help)
	}
	command := Command{Text: text, run: definition.run, argument: argument}
	if definition.view == nil {
		return command, nil
	}
	var err error
	command.View, err = definition.view(argument)
	return command, err
}

func unknownCommand(word string) error {
	var names []string
	for _, c := range definitions {
		names = append(names, c.Name())
	}
	return fmt.Errorf("there is no command %q%s", word, cmp.Or(source.Suggest(word, names), "; ? lists them"))
}

// cutWord returns the first word of some trimmed text, and the rest.
func cutWord(text string) (word, rest string) {
	if i := strings.IndexFunc(text, unicode.IsSpace); i >= 0 {
		return text[:i], strings.TrimSpace(text[i:])
	}
	return text, ""
}

// withoutComment cuts a line at a # outside quotes. A ' just after a name is no quote, but the inverse, as in A'.
func withoutComment(line string) string {
	var quote, previous rune
	for i, r := range line {
		afterName := unicode.IsLetter(previous) || unicode.IsNumber(previous)
		switch {
		case r == quote && previous != '\\':
			quote = 0
		case quote != 0:
		case r == '#':
			return line[:i]
		case r == '"' || r == '\'' && !afterName:
			quote = r
		}
		previous = r
	}
	return line
}

// numbers reads whole numbers that are separated by spaces.
func numbers(text string) (list []int, err error) {
	for word := range strings.FieldsSeq(text) {
		number, err := strconv.Atoi(strings.ReplaceAll(word, ",", ""))
		if err != nil || number < 0 {
			return nil, fmt.Errorf("%q is not a whole number", word)
		}
		list = append(list, number)
	}
	return list, nil
}

// oneNumber reads a whole number, which has a usual value if it is left out.
func oneNumber(text string, usual int) (int, error) {
	list, err := numbers(text)
	switch {
	case err != nil:
		return 0, err
	case len(list) > 1:
		return 0, fmt.Errorf("write one number, and not %q", text)
	case len(list) == 0:
		return usual, nil
	}
	return list[0], nil
}
