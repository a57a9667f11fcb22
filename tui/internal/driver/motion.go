package driver

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/sim/debug"
)

func moving(motion debug.Motion, direction debug.Direction) handler {
	return func(d *Driver, ctx context.Context, argument string) (Result, error) {
		count, err := oneNumber(argument, 1)
		if err != nil {
			return Result{}, err
		}
		return d.Move(ctx, motion, direction, count)
	}
}

// Move makes a motion some times over, and stops at the first breakpoint or failing assertion.
func (d *Driver) Move(ctx context.Context, motion debug.Motion, direction debug.Direction, count int) (Result, error) {
	session := d.Session()
	var stop debug.Stop
	for range count {
		before, warning := session.Position(), stop.Warning
		if err := cmp.Or(session.Move(ctx, motion, direction), ctx.Err()); err != nil {
			return Result{}, err
		}
		stop = session.Stop()
		stop.Warning = cmp.Or(warning, stop.Warning)
		if stop.Reason != debug.Arrived || before == edge(session, direction) {
			break
		}
	}
	return Result{Position: session.Position(), Stop: &stop}, nil
}

// edge returns the position beyond which no motion goes.
func edge(session *debug.Session, direction debug.Direction) int64 {
	if direction == debug.Forward {
		return session.Circuit().Last()
	}
	return 0
}

func (d *Driver) reverse(ctx context.Context, argument string) (Result, error) {
	word, count := cutWord(argument)
	motion := indexOf(motions, word)
	if motion < 0 {
		return Result{}, errors.New("reverse takes stepi, step, next, finish or continue")
	}
	return moving(debug.Motion(motion), debug.Backward)(d, ctx, count)
}

// Play applies some gates in one go, and stops at the first breakpoint or failing assertion.
func (d *Driver) Play(ctx context.Context, gates int) (Result, error) {
	session := d.Session()
	return d.moved(nil, session.Run(ctx, min(session.Position()+int64(gates), session.Circuit().Last())))
}

func (d *Driver) until(ctx context.Context, test string) (Result, error) {
	return d.moved(nil, d.Session().RunUntil(ctx, test))
}

// Search jumps to the first position from the cursor on at which a test is true.
// Like goto, and unlike until, it passes breakpoints and assertions.
func (d *Driver) Search(ctx context.Context, test string) (Result, error) {
	return d.moved(nil, d.Session().Until(ctx, test))
}

func (d *Driver) goTo(ctx context.Context, place string) (Result, error) {
	return d.moved(nil, d.Session().GotoNamed(ctx, place))
}

// GoToNode moves to the last node of a call stack, and highlights it.
func (d *Driver) GoToNode(ctx context.Context, path []circuits.Frame) (Result, error) {
	err := d.Session().Goto(ctx, path[len(path)-1].Start)
	d.Session().Highlight(len(path) - 1)
	return d.moved(nil, err)
}

func (d *Driver) find(ctx context.Context, name string) (Result, error) {
	word, rest := cutWord(name)
	if word != "line" || rest == "" {
		return d.moved(nil, d.Session().Find(ctx, name))
	}
	line, err := oneNumber(rest, 0)
	if err != nil {
		return Result{}, err
	}
	return d.moved(nil, d.Session().FindLine(ctx, line))
}

func (d *Driver) otherOutcome(ctx context.Context, _ string) (Result, error) {
	return d.moved(nil, d.Session().OtherOutcome(ctx))
}

func (d *Driver) restart(ctx context.Context, _ string) (Result, error) {
	session := d.Session()
	if len(d.target.Outcomes) == 0 {
		return d.moved(nil, session.Restart(ctx))
	}
	if err := d.followOutcomes(ctx); err != nil {
		return Result{}, err
	}
	return d.moved(nil, session.Goto(ctx, session.Circuit().Entry))
}

func (d *Driver) steer(ctx context.Context, bits string) (Result, error) {
	outcomes, err := ParseOutcomes(bits)
	if err != nil {
		return Result{}, err
	}
	session := d.Session()
	if err := session.Steer(ctx, outcomes); err != nil {
		return Result{}, err
	}
	return d.moved(nil, session.Goto(ctx, session.Position()))
}

// ParseOutcomes reads the outcomes of some measurements, the first on the left.
func ParseOutcomes(bits string) (outcomes []uint64, err error) {
	if strings.Trim(bits, "01") != "" {
		return nil, errors.New("write a 0 or a 1 for each measurement, such as 101")
	}
	for _, digit := range bits {
		outcomes = append(outcomes, uint64(digit-'0'))
	}
	return outcomes, nil
}

func (d *Driver) openCircuit(ctx context.Context, argument string) (Result, error) {
	name, settings := cutWord(argument)
	target := d.target.WithCircuit(name)
	for setting := range strings.FieldsSeq(settings) {
		key, value, _ := strings.Cut(setting, "=")
		threshold, thresholdErr := strconv.ParseFloat(value, 64)
		rotations, rotationsErr := strconv.ParseInt(value, 10, 64)
		switch {
		case key == "threshold" && thresholdErr == nil && !math.IsNaN(threshold):
			target.Choice.Threshold = &threshold
		case key == "rotations" && rotationsErr == nil && rotations >= 0:
			target.Choice.Rotations = &rotations
		default:
			return Result{}, fmt.Errorf("after the name, write threshold=0.8 or rotations=2, and not %q", setting)
		}
	}
	return d.Open(ctx, target)
}

// circuitName returns the argument of circuit that opens a target's. An OpenQASM file has none.
func (t Target) circuitName() string {
	if t.Document == nil || t.Document.QASM != nil {
		return ""
	}
	name := t.Choice.Kind()
	if name == "q_qpi" && t.Choice.Threshold != nil {
		name += fmt.Sprint(" threshold=", *t.Choice.Threshold)
	}
	if t.Choice.Kind() == "q_qpi" && t.Choice.Rotations != nil {
		name += fmt.Sprint(" rotations=", *t.Choice.Rotations)
	}
	return name
}

// WithCircuit returns the target for the entry of another of the document's circuits.
func (t Target) WithCircuit(name string) Target {
	t.Choice.Name, t.At, t.Skip = name, "", 0
	return t
}
