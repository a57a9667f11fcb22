package driver

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/Qtui/qtui/scenarios/source"
)

// scriptSignature starts each script that save writes.
const scriptSignature = "# A view saved by qtui."

// Display is how amplitudes are shown. Its zero value is the way they are at first.
type Display struct {
	Order  Order
	Digits int
	Bits   bool
}

func (d *Display) heed(request View) {
	switch request := request.(type) {
	case SortBy:
		d.Order = Order(request)
	case ShowDigits:
		d.Digits = int(request)
	case ShowBits:
		d.Bits = bool(request)
	}
}

func (d Display) commands() []string {
	basis := "labels"
	if d.Bits {
		basis = "bits"
	}
	return []string{fmt.Sprint("sort ", d.Order), fmt.Sprint("digits ", cmp.Or(d.Digits, 4)), basis}
}

func saving(force bool) handler {
	return func(d *Driver, _ context.Context, argument string) (Result, error) {
		if d.target.Varied {
			return Result{}, errors.New("this circuit has another screen's policy and t, which no script can set; :picture works here")
		}
		output, commands := newOutput(argument, force), d.viewCommands()
		text := fmt.Sprintf("%s To see it again:\n#   %s\n%s\n", scriptSignature, d.commandLine(output.Path), strings.Join(commands, "\n"))
		if len(text) > mostScriptBytes || len(commands) > mostScriptCommands {
			return Result{}, errors.New("this view takes more commands than a script may hold")
		}
		said, err := output.Write(d.target.Document, scriptSignature, text)
		return d.said(message("%s, which --script restores.", said), err)
	}
}

// viewCommands returns the commands that turn a new session into this one.
func (d *Driver) viewCommands() (commands []string) {
	place := d.Place()
	if place.Circuit != "" {
		commands = append(commands, "circuit "+place.Circuit)
	}
	commands = append(commands, place.Route...)
	for i, b := range d.Session().Breakpoints() {
		commands = append(commands, "break "+breakpointText(b))
		if b.Disabled {
			commands = append(commands, fmt.Sprint("disable ", i+1))
		}
		if b.Ignore > 0 {
			commands = append(commands, fmt.Sprint("ignore ", i+1, b.Ignore))
		}
	}
	watches, given := d.Session().Expressions()
	for _, watch := range watches {
		commands = append(commands, "watch "+watch)
	}
	if given != "" {
		commands = append(commands, "given "+given)
	}
	for i, command := range commands { // an expression from a flag may span lines
		commands[i] = strings.ReplaceAll(command, "\n", " ")
	}
	return append(commands, d.Display.commands()...)
}

// commandLine returns what to type in a shell to run a script on the open document.
func (d *Driver) commandLine(script string) string {
	options := d.target.Document.Options
	words := []string{"qtui", d.target.Document.Source}
	for _, setting := range options.Settings {
		words = append(words, "--set", setting)
	}
	for _, name := range slices.Sorted(maps.Keys(options.Inputs)) {
		words = append(words, "--input", name+"="+options.Inputs[name])
	}
	words = append(words, "--seed", fmt.Sprint(d.target.Options.Seed), "--script", script)
	for i, word := range words {
		if !isPlainWord(strings.ReplaceAll(word, "=", "")) {
			words[i] = "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
		}
	}
	return source.Printable(strings.Join(words, " "))
}
