package driver

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/Qtui/qtui/sim/debug"
)

var triggerWords = map[string]debug.Trigger{
	"if": debug.OnCondition, "when": debug.OnCondition, "enter": debug.OnEnter, "leave": debug.OnLeave,
	"touch": debug.OnTouch, "line": debug.OnLine, "gate": debug.OnGate,
}

// parseBreakpoint reads the argument of break. Without a trigger's word, a
// number is a gate, a test is a condition, and anything else is an operator.
func parseBreakpoint(text string) (debug.Breakpoint, error) {
	word, rest := cutWord(text)
	trigger, explicit := triggerWords[word]
	if explicit && (trigger == debug.OnLine || trigger == debug.OnGate) {
		number, err := parsePlace(rest)
		if err != nil {
			return debug.Breakpoint{}, fmt.Errorf("write break %s and a number, such as break %s 12", word, word)
		}
		return debug.Breakpoint{Trigger: trigger, Number: number}, nil
	}
	if explicit {
		return debug.Breakpoint{Trigger: trigger, Text: rest}, nil
	}
	if number, err := parsePlace(text); err == nil {
		return debug.Breakpoint{Trigger: debug.OnGate, Number: number}, nil
	}
	if strings.ContainsAny(text, "(=<") {
		return debug.Breakpoint{Trigger: debug.OnCondition, Text: text}, nil
	}
	return debug.Breakpoint{Trigger: debug.OnEnter, Text: text}, nil
}

// breakpointText is the argument of break that gives a breakpoint.
func breakpointText(b debug.Breakpoint) string {
	words := []string{
		debug.OnGate: "gate", debug.OnLine: "line", debug.OnEnter: "enter", debug.OnLeave: "leave",
		debug.OnTouch: "touch", debug.OnCondition: "if",
	}
	if b.Trigger == debug.OnGate || b.Trigger == debug.OnLine {
		return fmt.Sprint(words[b.Trigger], " ", b.Number)
	}
	return words[b.Trigger] + " " + b.Text
}

func parsePlace(text string) (int64, error) {
	return strconv.ParseInt(strings.ReplaceAll(text, ",", ""), 10, 64)
}

func (d *Driver) addBreakpoint(ctx context.Context, argument string) (Result, error) {
	wanted, err := parseBreakpoint(argument)
	if err != nil {
		return Result{}, err
	}
	b, err := d.Session().Break(ctx, wanted)
	if err != nil {
		return Result{}, err
	}
	return d.said(Added{Breakpoint: b, AlreadyTrue: d.Session().ConditionHolds(b)}, nil)
}

// Toggle removes the breakpoints that are just like one, or if there are none, adds it.
func (d *Driver) Toggle(ctx context.Context, wanted debug.Breakpoint) (Result, error) {
	b, added, err := d.Session().Toggle(ctx, wanted)
	if added {
		return d.said(Added{Breakpoint: b}, err)
	}
	return d.said(message("Removed breakpoint %d %s", b.ID, b), err)
}

func message(format string, args ...any) Message { return Message(fmt.Sprintf(format, args...)) }

func (d *Driver) listBreakpoints(context.Context, string) (Result, error) {
	return d.said(Listed(d.Session().Breakpoints()), nil)
}

func (d *Driver) deleteBreakpoints(_ context.Context, argument string) (Result, error) {
	ids, err := numbers(argument)
	if err != nil {
		return Result{}, err
	}
	if len(ids) == 0 {
		d.shelved = slices.DeleteFunc(d.shelved, func(m Mark) bool { return m.Break != "" && m.isFor(d.target) })
	}
	return d.said(message("Deleted breakpoints: %s", cmp.Or(argument, "all")), d.Session().Delete(ids...))
}

func enabling(enabled bool) handler {
	setting := "off"
	if enabled {
		setting = "on"
	}
	return func(d *Driver, _ context.Context, argument string) (Result, error) {
		ids, err := numbers(argument)
		if err != nil {
			return Result{}, err
		}
		var reply Message
		for _, id := range ids {
			b, err := d.Session().Breakpoint(id)
			if err != nil {
				return Result{}, err
			}
			b.Disabled = !enabled
			reply = message("Breakpoint %d is %s", id, setting)
		}
		return d.said(reply, nil)
	}
}

func (d *Driver) ignoreHits(_ context.Context, argument string) (Result, error) {
	pair, err := numbers(argument)
	if err != nil || len(pair) != 2 {
		return Result{}, errors.New("write ignore ID COUNT, such as ignore 1 10")
	}
	id, count := pair[0], pair[1]
	b, err := d.Session().Breakpoint(id)
	if err != nil {
		return Result{}, err
	}
	b.Ignore = count
	return d.said(message("Breakpoint %d passes its next %d hits", id, count), nil)
}
