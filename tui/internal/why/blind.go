package why

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
)

// blindEdits lists the ways to edit a statement that need no walk, the plainest first.
func (p *program) blindEdits() []func(*statement) []edit {
	ofCalls := func(edits func(*statement) []edit) func(*statement) []edit {
		return func(s *statement) []edit {
			if s.name == "" {
				return nil
			}
			return edits(s)
		}
	}
	return []func(*statement) []edit{
		ofCalls(p.angleSlips), ofCalls(p.reorderings), p.otherCounts, p.otherTests, ofCalls(p.otherOperands),
		ofCalls(p.otherAngles), ofCalls(p.otherGates), ofCalls(p.insertions),
	}
}

func (p *program) angleSlips(s *statement) (edits []edit) {
	for i, angle := range s.angles {
		for _, text := range slips(angle) {
			edits = append(edits, p.withAngleText(angleOf{s, i}, text))
		}
	}
	return edits
}

// otherAngles sets each angle that is a constant to each multiple of angleStep.
func (p *program) otherAngles(s *statement) (edits []edit) {
	steps := int(math.Round(math.Pi / angleStep))
	if strings.HasPrefix(s.name, "cr") || s.modifiers != "" { // under a control, a whole turn changes a sign
		steps *= 2
	}
	for i, angle := range s.angles {
		if _, isConstant := constantOf(angle, p.version); !isConstant {
			continue
		}
		for step := 1 - steps; step <= steps; step++ {
			radians := float64(step) * angleStep
			edits = append(edits, p.withAngle(angleOf{s, i}, radians, spelled(radians, 1e-9)))
		}
	}
	return edits
}

func (p *program) reorderings(s *statement) []edit {
	const mostOperands = 8
	edits := []edit{p.removed(s)}
	if s.next != nil {
		edits = append(edits, p.swappedWithNext(s))
	}
	if len(s.operands) <= mostOperands {
		for _, operands := range swaps(s.operands) {
			edits = append(edits, p.withOperands(s, operands))
		}
	}
	return edits
}

var (
	loopHead = regexp.MustCompile(`^(for\b[^\[{;]*(?:\[\d+\][^\[{;]*)?\[\s*)([^:\]]+)(:(?:[^:\]]+:)?\s*)([^:\]]+)(\])`)
	testHead = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`^(if\s*\(\s*)([\pL\pN_]+(?:\[\d+\])?)(\s*==\s*)?(\d*)(\s*\))`)
	})
	withIndex = regexp.MustCompile(`^([^\[]+\[)([^\]:,]+)(\])$`)
	lastCount = regexp.MustCompile(`^(.*?)\s*([-+])\s*(\d{1,9})\s*$`)
)

// otherCounts moves either end of a loop's range by one.
func (p *program) otherCounts(s *statement) (edits []edit) {
	parts := loopHead.FindStringSubmatch(p.text[s.start:min(s.start+longestStatement, len(p.text))])
	if parts == nil {
		return nil
	}
	for _, bound := range []int{4, 2} {
		for _, by := range []int{-1, 1} {
			moved := slices.Clone(parts)
			moved[bound] = plus(moved[bound], by)
			head := replacement{s.start, s.start + len(parts[0]), strings.Join(moved[1:], "")}
			edits = append(edits, edit{replacement: head, change: "loop's range changed", oddity: operandOddity, distance: 1})
		}
	}
	return edits
}

// otherTests has a plain condition read other bits, or wait for another value.
func (p *program) otherTests(s *statement) (edits []edit) {
	const bitsPart, valuePart, mostTried = 2, 4, 16
	start := s.start - len(s.head)
	parts := testHead().FindStringSubmatch(p.text[start:])
	if parts == nil {
		return nil
	}
	put := func(part int, text string) {
		changed := slices.Clone(parts)
		changed[part] = text
		head := replacement{start, start + len(parts[0]), strings.Join(changed[1:], "")}
		edits = append(edits, edit{replacement: head, change: "condition changed", oddity: operandOddity, distance: 1})
	}
	name, _, isOneBit := strings.Cut(parts[bitsPart], "[")
	for _, register := range p.circuit.Classical[:min(len(p.circuit.Classical), mostTried)] {
		if !isOneBit {
			put(bitsPart, register.Name)
		}
		for bit := 0; isOneBit && bit < min(register.Size, mostTried); bit++ {
			put(bitsPart, fmt.Sprintf("%s[%d]", register.Name, bit))
		}
		if register.Name != name || parts[valuePart] == "" {
			continue
		}
		values := min(1<<min(register.Size, mostTried), mostTried)
		if isOneBit {
			values = 2
		}
		for value := range values {
			put(valuePart, strconv.Itoa(value))
		}
	}
	return edits
}

// broadcasts has a gate on one qubit act on its whole register, or puts such a gate beside a statement.
func (p *program) broadcasts(s *statement) (edits []edit) {
	if s.name == "" || s.scope != "" {
		return nil
	}
	for _, operand := range s.operands {
		register, _, _ := strings.Cut(operand, "[")
		if len(s.operands) == 1 {
			edits = append(edits, p.withOperands(s, []string{register}))
		}
		for _, name := range []string{"h", "x"} {
			c := call{name: name, operands: []string{register}}
			edits = append(edits, p.inserted(s, c, false))
			if s.next == nil {
				edits = append(edits, p.inserted(s, c, true))
			}
		}
	}
	return edits
}

// plus returns the text of a whole number or an expression, with a little added.
func plus(text string, by int) string {
	if number, err := strconv.Atoi(strings.TrimSpace(text)); err == nil {
		return strconv.Itoa(number + by)
	}
	if parts := lastCount.FindStringSubmatch(text); parts != nil {
		number, _ := strconv.Atoi(parts[2] + parts[3])
		text, by = parts[1], by+number
	}
	switch {
	case by > 0:
		return text + " + " + strconv.Itoa(by)
	case by < 0:
		return text + " - " + strconv.Itoa(-by)
	}
	return text
}

// otherOperands changes one operand, to the next in its register or to any that its neighbours use.
func (p *program) otherOperands(s *statement) (edits []edit) {
	for i, operand := range s.operands {
		var others []string
		if parts := withIndex.FindStringSubmatch(operand); parts != nil {
			others = []string{parts[1] + plus(parts[2], 1) + parts[3], parts[1] + plus(parts[2], -1) + parts[3]}
		}
		for _, other := range append(others, p.operands[s.scope]...) {
			if !slices.Contains(s.operands, other) && !strings.Contains(other, "[-") {
				edits = append(edits, p.withOperands(s, slices.Replace(slices.Clone(s.operands), i, i+1, other)))
			}
		}
	}
	return edits
}

// otherGates puts each gate that takes the same angles and operands in a statement's place, and its inverse.
func (p *program) otherGates(s *statement) (edits []edit) {
	for _, w := range p.words {
		if w.name != s.name && w.angles == len(s.angles) && w.qubits+strings.Count(s.modifiers, "ctrl") == len(s.operands) {
			edits = append(edits, p.replaced(s, call{modifiers: s.modifiers, name: w.name, angles: s.angles, operands: s.operands}))
		}
	}
	if other := s.call; strings.Contains(s.modifiers, "ctrl") {
		other.modifiers = strings.NewReplacer("negctrl", "ctrl", "ctrl", "negctrl").Replace(s.modifiers)
		edits = append(edits, p.rewritten(s, other, "control changed", gateOddity))
	}
	if inverse := s.call; p.version == 3 {
		inverse.modifiers = "inv @ " + s.modifiers
		if plain := strings.NewReplacer("inv @ ", "", "inv@", "").Replace(s.modifiers); plain != s.modifiers {
			inverse.modifiers = plain
		}
		edits = append(edits, p.rewritten(s, inverse, "gate inverted", gateOddity))
	}
	return edits
}

// insertions puts each gate with no angle on a statement's operands before it, or after the last of a run of calls.
// A gate on two qubits may also take one that the statement's neighbours use.
func (p *program) insertions(s *statement) (edits []edit) {
	const mostOperands = 6
	own := s.operands[:min(len(s.operands), mostOperands)]
	pool := own
	if known := p.operands[s.scope]; len(known) <= 2*mostOperands {
		pool = known
	}
	for _, w := range p.words {
		if w.angles > 0 || w.qubits > 1 && p.names[w.name] == 0 && w.name != "cx" && w.name != "cz" {
			continue
		}
		for _, operands := range arrangements(pool, w.qubits) {
			c := call{name: w.name, operands: operands}
			touches := slices.ContainsFunc(operands, func(operand string) bool { return slices.Contains(own, operand) })
			if touches {
				edits = append(edits, p.inserted(s, c, false))
			}
			if s.next == nil && (touches || w.qubits < 3) {
				edits = append(edits, p.inserted(s, c, true))
			}
		}
	}
	return edits
}

// arrangements returns each list of some different items.
func arrangements[T comparable](items []T, count int) [][]T {
	if count == 0 {
		return [][]T{nil}
	}
	var lists [][]T
	for _, shorter := range arrangements(items, count-1) {
		for _, item := range items {
			if !slices.Contains(shorter, item) {
				lists = append(lists, append(slices.Clip(shorter), item))
			}
		}
	}
	return lists
}
