package driver

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/sim"
)

// Place is where the cursor is, with all that decided the state there.
type Place struct {
	// Circuit is the argument of circuit, and empty for an OpenQASM file.
	Circuit  string `json:"circuit,omitempty"`
	Position int64  `json:"position"`
	// Route holds the commands that lead there from the circuit's start, whatever the seed.
	Route []string `json:"route"`
}

// Equal reports whether two places are reached in the same way.
func (p Place) Equal(other Place) bool {
	return p.Circuit == other.Circuit && slices.Equal(p.Route, other.Route)
}

// Place returns the cursor's.
func (d *Driver) Place() Place {
	session := d.Session()
	var route []string
	var bits []byte
	endOutcomes := func() {
		if len(bits) > 0 {
			route = append(route, "outcomes "+string(bits))
		}
		bits = nil
	}
	for _, m := range session.Measurements() {
		if !m.Asked {
			bits = append(bits, '0'+byte(m.Value))
			continue
		}
		if m.Span.Size > 0 { // a register with one value has no qubit to collapse
			endOutcomes()
			route = append(route, fmt.Sprint("goto ", m.Position))
			route = append(route, measuring(session.Circuit(), m)...)
		}
	}
	endOutcomes()
	if len(route) > 0 {
		route = slices.Insert(route, 0, "goto start")
	}
	route = append(route, fmt.Sprint("goto ", session.Position()))

	// A jump highlights the largest operator that starts there, and each step the next one in.
	path := session.Highlighted()
	largest := slices.IndexFunc(path[1:], func(f circuits.Frame) bool { return f.Start == session.Position() }) + 1
	if steps := len(path) - 1 - largest; largest > 0 && steps > 0 {
		route = append(route, fmt.Sprint("step ", steps))
	}
	return Place{Circuit: d.target.circuitName(), Position: session.Position(), Route: route}
}

// measuring returns the commands that repeat a measurement: by its label if that is exact and plain, or else by qubit.
func measuring(circuit *circuits.Circuit, m sim.Measurement) (commands []string) {
	for _, register := range circuit.Registers {
		label := register.Label(m.Value)
		isExact := register.Meaning == nil || m.Value < uint64(len(register.Labels))
		if register.Span == m.Span && isExact && isPlainWord(label) {
			return []string{fmt.Sprintf("measure %s %s", register.Name, label)}
		}
		for i := range m.Span.Size {
			if qubit := m.Span.First + i; register.Contains(qubit) {
				commands = append(commands, fmt.Sprintf("measure %s[%d] %d", register.Name, qubit-register.First, m.Value>>i&1))
			}
		}
	}
	return commands
}

func isPlainWord(text string) bool {
	isOdd := func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsDigit(r) && !strings.ContainsRune("_-./", r)
	}
	return text != "" && !strings.ContainsFunc(text, isOdd)
}

// Return goes to a place. The place may come from a file, so its route may only move and measure.
func (d *Driver) Return(ctx context.Context, place Place) (Result, error) {
	for _, line := range place.Route {
		if word, _ := cutWord(line); !slices.Contains([]string{"goto", "outcomes", "measure", "step"}, word) {
			return Result{}, fmt.Errorf("%q is no way to a position", line)
		}
	}
	opening := "restart"
	if place.Circuit != d.target.circuitName() {
		opening = "circuit " + place.Circuit
	}
	for _, line := range slices.Concat([]string{opening}, place.Route) {
		command, err := Parse(line)
		if err != nil {
			return Result{}, err
		}
		_, err = d.Run(ctx, command)
		if err != nil {
			return Result{}, err
		}
	}
	return d.moved(nil, nil)
}
