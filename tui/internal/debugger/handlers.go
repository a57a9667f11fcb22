package debugger

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/Qtui/qtui/sim/debug"
	"github.com/Qtui/qtui/tui/internal/canvas"
)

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

func (b *bench) say(format string, args ...any) {
	b.notice = canvas.Styled(canvas.Plain, format, args...)
}

func parseBreakpoint(text string) debug.Breakpoint {
	word, rest, _ := strings.Cut(text, " ")
	triggers := map[string]debug.Trigger{
		"if": debug.OnCondition, "when": debug.OnCondition, "enter": debug.OnEnter, "leave": debug.OnLeave,
		"touch": debug.OnTouch, "line": debug.OnLine, "gate": debug.OnGate,
	}
	if trigger, ok := triggers[word]; ok {
		rest = strings.TrimSpace(rest)
		number, _ := strconv.ParseInt(strings.ReplaceAll(rest, ",", ""), 10, 64) // the session refuses gate or line 0
		return debug.Breakpoint{Trigger: trigger, Text: rest, Number: number}
	}
	if number, err := strconv.ParseInt(strings.ReplaceAll(text, ",", ""), 10, 64); err == nil {
		return debug.Breakpoint{Trigger: debug.OnGate, Number: number}
	}
	if strings.ContainsAny(text, "(=<") {
		return debug.Breakpoint{Trigger: debug.OnCondition, Text: text}
	}
	return debug.Breakpoint{Trigger: debug.OnEnter, Text: text}
}

func addBreakpoint(ctx context.Context, b *bench, argument string) error {
	added, err := b.session.Break(ctx, parseBreakpoint(argument))
	if err != nil {
		return err
	}
	b.notice = breakpointNotice(added)
	if added.Trigger == debug.OnCondition {
		if now, err := b.session.Eval(added.Text); err == nil && now.Number != 0 {
			b.notice = b.notice.Add(canvas.Muted, "; already true, so C finds where it became so")
		}
	}
	return nil
}

func breakpointNotice(added debug.Breakpoint) canvas.Line {
	return canvas.Styled(canvas.Alert, "● ").Add(canvas.Plain, "Breakpoint %d %s", added.ID, added)
}

func listBreakpoints(_ context.Context, b *bench, _ string) error {
	b.say("b or :break adds a breakpoint; :delete, :disable and :enable take its number.")
	return nil
}

func deleteBreakpoints(_ context.Context, b *bench, argument string) error {
	ids, err := numbers(argument)
	if err != nil {
		return err
	}
	b.say("Deleted breakpoints: %s", cmp.Or(argument, "all"))
	return b.session.Delete(ids...)
}

func enable(enabled bool) benchWork {
	return func(_ context.Context, b *bench, argument string) error {
		ids, err := numbers(argument)
		for _, id := range ids {
			breakpoint, err := b.session.Breakpoint(id)
			if err != nil {
				return err
			}
			breakpoint.Disabled = !enabled
			b.say("Breakpoint %d is %s", id, map[bool]string{true: "on", false: "off"}[enabled])
		}
		return err
	}
}

func ignoreHits(_ context.Context, b *bench, argument string) error {
	pair, err := numbers(argument)
	if err != nil || len(pair) != 2 {
		return errors.New("write ignore ID COUNT, such as ignore 1 10")
	}
	breakpoint, err := b.session.Breakpoint(pair[0])
	if err == nil {
		breakpoint.Ignore = pair[1]
		b.say("Breakpoint %d passes its next %d hits", pair[0], pair[1])
	}
	return err
}

func printValue(_ context.Context, b *bench, argument string) error {
	value, err := b.session.Eval(argument)
	b.notice = canvas.Styled(canvas.Plain, "%s = ", argument).Add(canvas.Quantum|canvas.Bold, "%v", value)
	return err
}

func watch(_ context.Context, b *bench, argument string) error { return b.session.Watch(argument) }

func unwatch(_ context.Context, b *bench, argument string) error {
	number, err := numbers(cmp.Or(argument, "0"))
	if err != nil {
		return err
	}
	return b.session.Unwatch(number[0])
}

func given(_ context.Context, b *bench, argument string) error { return b.session.Given(argument) }

func measure(_ context.Context, b *bench, argument string) error {
	name, outcome, _ := strings.Cut(strings.ReplaceAll(argument, "=", " "), " ")
	label, p, err := b.session.Measure(name, strings.TrimSpace(outcome))
	b.notice = canvas.Styled(canvas.Changed|canvas.Bold, "Measured %s = %s", name, label).Add(canvas.Plain, ", which had probability %.4g. ← undoes it.", p)
	return err
}

func inspect(_ context.Context, b *bench, argument string) error {
	if argument == "" {
		b.inspector = inspector{open: true}
		return nil
	}
	register, err := debug.FindRegister(b.session.Circuit(), argument)
	if err == nil && register.Size == 0 {
		return fmt.Errorf("%s has only one possible value, and so no qubits", argument)
	} else if err == nil {
		b.inspector = inspector{open: true, pinned: true, qubit: register.First}
	}
	return err
}

func goTo(ctx context.Context, b *bench, argument string) error {
	position, err := debug.Locate(ctx, b.session.Circuit(), argument)
	if err != nil {
		return err
	}
	return b.session.Goto(ctx, position)
}

func find(ctx context.Context, b *bench, argument string) error { return b.session.Find(ctx, argument) }
func until(ctx context.Context, b *bench, argument string) error {
	return b.session.Until(ctx, argument)
}
