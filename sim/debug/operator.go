package debug

import (
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/scenarios/source"
)

// pattern matches an operator by its name, or by a path such as "M/S2/E" whose
// earlier names are blocks anywhere around it.
type pattern struct {
	names []string
	// loose lets case differ, and lets a name without † match an inverse.
	loose bool
}

func parsePattern(text string) pattern {
	names := strings.FieldsFunc(text, func(r rune) bool { return r == '/' || r == '›' || r == '>' })
	for i, name := range names {
		names[i] = strings.ReplaceAll(strings.TrimSpace(name), "'", "†")
	}
	return pattern{names: names}
}

// Name returns what to type for a node: its ASCII name, and † if it is inverted.
func Name(n circuits.Node) string {
	switch name := n.Info().Name; {
	case name == "" && n.IsGate():
		return n.Gate().Name()
	case n.Inverted():
		return name + "†"
	default:
		return name
	}
}

func (p pattern) matches(path []circuits.Frame) bool {
	last := len(p.names) - 1
	if last < 0 || !p.matchesName(p.names[last], path[len(path)-1].Node) {
		return false
	}
	for _, frame := range slices.Backward(path[:len(path)-1]) {
		if last > 0 && p.matchesName(p.names[last-1], frame.Node) {
			last--
		}
	}
	return last == 0
}

func (p pattern) matchesName(name string, n circuits.Node) bool {
	name, inverse := strings.CutSuffix(name, "†")
	if inverse != n.Inverted() && (inverse || !p.loose) || name == "" {
		return false
	}
	info := n.Info()
	if p.loose {
		return strings.EqualFold(name, info.Name) || strings.EqualFold(name, info.Family) || strings.EqualFold(name, info.Label)
	}
	return name == info.Name || name == info.Family || name == info.Label
}

// mostResolved bounds the nodes searched for a name, so that a misspelt one is
// refused in seconds where definitions nest to 2^60 gates.
const mostResolved = 1 << 23

// resolve returns the strictest reading of text that matches something, and
// the match that ends first. That is nil if only a later part of an unfinished circuit can have one.
func resolve(ctx context.Context, c *circuits.Circuit, text string) (pattern, *circuits.Frame, error) {
	strict := parsePattern(text)
	loose := pattern{names: strict.names, loose: true}
	for _, p := range []pattern{strict, loose} {
		visits := 0
		frame, found, err := c.Find(ctx, circuits.Search{To: c.Gates(), AtEnd: true, Match: func(path []circuits.Frame) bool {
			visits++
			return visits > mostResolved || p.matches(path)
		}})
		if found && visits <= mostResolved || err != nil {
			return p, &frame, err
		}
		if later, ok := foreseen(c, p); ok {
			return later, nil, nil
		}
	}
	names := OperatorNames(ctx, c)
	hint := source.Suggest(text, names)
	if hint == "" {
		hint = "; it has " + strings.Join(names[:min(len(names), 16)], ", ")
	}
	return strict, nil, fmt.Errorf("this circuit has no operator %q%s", source.Printable(text), hint)
}

// OperatorNames returns the names of a circuit's operators in order of first
// appearance. In a huge circuit it looks only so far.
func OperatorNames(ctx context.Context, c *circuits.Circuit) []string {
	const mostVisits = 200_000
	var names []string
	seen, visits := map[string]bool{"": true}, 0
	// The search is only a walk, and a cancelled one has listed what it could.
	_, _, _ = c.Find(ctx, circuits.Search{To: c.Gates(), Match: func(path []circuits.Frame) bool {
		if name := path[len(path)-1].Info().Name; !seen[name] {
			seen[name], names = true, append(names, name)
		}
		visits++
		return visits > mostVisits
	}})
	if c.Unfinished() {
		for _, name := range c.Program.Operators {
			if !seen[name] {
				seen[name], names = true, append(names, name)
			}
		}
	}
	return names
}

// Locate returns the position that text names: "start", "end", a number of
// gates applied, or an operator's name or path, meaning just after it first ends.
// The end of an unfinished circuit is [circuits.End].
func Locate(ctx context.Context, c *circuits.Circuit, text string) (int64, error) {
	text = strings.TrimSpace(text)
	switch strings.ToLower(text) {
	case "start":
		return 0, nil
	case "end":
		return c.Last(), nil
	}
	if digits := strings.NewReplacer(",", "", "_", "").Replace(text); digits != "" && strings.Trim(digits, "-0123456789") == "" {
		position, err := strconv.ParseInt(digits, 10, 64)
		if c.Unfinished() && (err != nil || position < 0 || position >= circuits.End) {
			return 0, fmt.Errorf("there is no position %s", text)
		}
		if err != nil || position < 0 || position > c.Last() {
			return 0, fmt.Errorf("there is no position %s: positions run from 0 to %d", text, c.Gates())
		}
		return position, nil
	}
	_, frame, err := resolve(ctx, c, text)
	if err != nil {
		return 0, err
	}
	if frame == nil || c.Unfinished() && frame.End() == c.Gates() {
		return 0, fmt.Errorf("where %s ends %w", source.Printable(text), ErrUnsettled)
	}
	return frame.End(), nil
}
