package driver

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/Qtui/qtui/sim/debug"
)

func (d *Driver) print(_ context.Context, expression string) (Result, error) {
	value, err := d.Session().Eval(expression)
	if err != nil { // an array or a complex number is no value of an expression, but can be shown whole
		for _, v := range d.Session().Variables() {
			if v.Name == expression {
				return d.said(Locals{v}, nil)
			}
		}
	}
	return d.said(Printed{Expression: expression, Value: value}, err)
}

func (d *Driver) locals(context.Context, string) (Result, error) {
	return d.said(Locals(d.Session().Variables()), nil)
}

func (d *Driver) watch(_ context.Context, expression string) (Result, error) {
	return d.said(nil, d.Session().Watch(expression))
}

func (d *Driver) unwatch(_ context.Context, argument string) (Result, error) {
	number, err := oneNumber(argument, 0)
	if err != nil {
		return Result{}, err
	}
	if number == 0 {
		d.shelved = slices.DeleteFunc(d.shelved, func(m Mark) bool { return m.Watch != "" })
	}
	return d.said(nil, d.Session().Unwatch(number))
}

func (d *Driver) given(_ context.Context, condition string) (Result, error) {
	return d.said(nil, d.Session().Given(condition))
}

func (d *Driver) measure(_ context.Context, argument string) (Result, error) {
	name, outcome := cutWord(strings.ReplaceAll(argument, "=", " "))
	label, p, err := d.Session().Measure(name, outcome)
	return d.said(Measured{Register: name, Label: label, P: p}, err)
}

func (d *Driver) inspect(_ context.Context, name string) (Result, error) {
	result := Result{Position: d.Session().Position(), View: Inspect{}}
	if name == "" {
		return result, nil
	}
	register, err := debug.FindRegister(d.Session().Circuit(), name)
	if err != nil {
		return Result{}, err
	}
	if register.Size == 0 {
		return Result{}, fmt.Errorf("%s has only one possible value, and so no qubits", name)
	}
	result.View = Inspect{Pinned: true, Qubit: register.First}
	return result, nil
}
