package why

import (
	"cmp"
	"slices"
	"strings"

	"github.com/agnivade/levenshtein"
)

// replacement puts a text in the place of some bytes of the file.
type replacement struct {
	start, end int
	text       string
}

func (r replacement) applied(file string) string { return file[:r.start] + r.text + file[r.end:] }

// edit is a replacement that may mend the file.
type edit struct {
	replacement
	change string
	// oddity is 0 for the plainest edits. Of two that are alike in that, the familiar one writes
	// what the file has elsewhere, and distance counts the characters that change.
	oddity, distance int
	isFamiliar       bool
	// promise is the fidelity that a walk foresees.
	promise float64
	// angle is set for an edit that gives one a constant value, which is radians.
	angle   angleOf
	radians float64
}

// angleOf is one of a statement's angles.
type angleOf struct {
	statement *statement
	index     int
}

// The oddity of each kind of edit. A gate that the file has nowhere, or an angle of many digits, adds to it.
const (
	angleOddity, orderOddity, removalOddity, operandOddity = 0, 1, 2, 2
	gateOddity, insertionOddity                            = 3, 5
)

// isWhole reports whether a walk expects the edit to restore the state.
func (e edit) isWhole() bool { return e.promise >= sameState }

func comparePlainness(a, b edit) int {
	return cmp.Or(
		a.oddity-b.oddity, trueFirst(a.isFamiliar, b.isFamiliar),
		a.distance-b.distance, a.start-b.start, cmp.Compare(a.text, b.text),
	)
}

func trueFirst(a, b bool) int {
	switch {
	case a == b:
		return 0
	case a:
		return -1
	}
	return 1
}

// rewritten returns the edit that makes a statement another call.
func (p *program) rewritten(s *statement, c call, change string, oddity int) edit {
	text := c.String()
	distance := levenshtein.ComputeDistance(s.String(), text)
	return edit{replacement: replacement{s.start, s.end, text}, change: change, oddity: oddity, distance: distance}
}

// withAngleText returns the edit that changes one angle.
func (p *program) withAngleText(angle angleOf, text string) edit {
	s := angle.statement
	c := s.call
	c.angles = slices.Clone(c.angles)
	c.angles[angle.index] = text
	oddity := angleOddity
	if text == "0" && len(s.angles) == 1 || !isRound(text) && isRound(s.angles[angle.index]) {
		oddity += gateOddity // no turn at all is better said by removing the gate
	}
	if isFormula(s.angles[angle.index]) && !isFormula(text) {
		oddity++ // it would hold for one value of the parameter only
	}
	e := p.rewritten(s, c, "angle changed", oddity)
	e.isFamiliar = p.angles[[2]string{s.name, text}] > 0
	return e
}

// withAngle is withAngleText for a constant.
func (p *program) withAngle(angle angleOf, radians float64, text string) edit {
	e := p.withAngleText(angle, text)
	e.angle, e.radians = angle, radians
	return e
}

// removed takes a statement's head with it, which would else take the next statement as its body.
func (p *program) removed(s *statement) edit {
	r := replacement{s.start - len(s.head), s.end, ""}
	if s.head != "" && (strings.Contains(s.head, "else") || startsWithElse.MatchString(p.code[s.end:])) {
		r = replacement{s.start, s.end, "{ }"}
	}
	// To move a gate that should not be there onto an idle qubit mends as much, and is no plainer.
	return edit{replacement: r, change: "gate removed", oddity: removalOddity}
}

func (p *program) withOperands(s *statement, operands []string) edit {
	c := s.call
	c.operands = operands
	if slices.Equal(slices.Sorted(slices.Values(operands)), slices.Sorted(slices.Values(s.operands))) {
		return p.rewritten(s, c, "operands swapped", orderOddity)
	}
	return p.rewritten(s, c, "operand changed", operandOddity)
}

// swappedWithNext returns the edit that has a statement and the next change places.
func (p *program) swappedWithNext(s *statement) edit {
	next := s.next
	text := p.text[next.start:next.end] + p.text[s.end:next.start] + p.text[s.start:s.end]
	return edit{replacement: replacement{s.start, next.end, text}, change: "neighbours swapped", oddity: orderOddity, distance: len(text)}
}

// strangeness is what a gate that is brought in adds to an edit's oddity.
func (p *program) strangeness(c call) (oddity int) {
	if p.names[c.name] == 0 {
		oddity++
	}
	for _, angle := range c.angles {
		oddity++
		if !isRound(angle) {
			oddity++
		}
	}
	return oddity
}

func (p *program) replaced(s *statement, c call) edit {
	c.comma = s.comma
	return p.rewritten(s, c, "gate replaced", gateOddity+p.strangeness(c))
}

// inserted returns the edit that puts a call beside a statement, on its line. Before one that has a head, it shares that.
func (p *program) inserted(s *statement, c call, isAfter bool) edit {
	c.comma = s.comma
	if len(s.operands) < 2 && len(s.angles) < 2 {
		c.comma = ", "
	}
	own := p.text[s.start:s.end]
	e := edit{replacement: replacement{s.start, s.end, c.String() + " " + own}, change: "gate inserted"}
	switch {
	case isAfter:
		e.text = own + " " + c.String()
	case s.head != "" && p.version == 2:
		e.text = c.String() + " " + s.head + own
	case s.head != "":
		e.text = "{ " + e.text + " }"
	}
	e.oddity, e.distance = insertionOddity+p.strangeness(c), len(c.String())
	return e
}

// swaps returns each list that differs from one in two items that have changed places.
func swaps[T any](items []T) (lists [][]T) {
	for i := range items {
		for j := range i {
			list := slices.Clone(items)
			list[i], list[j] = list[j], list[i]
			lists = append(lists, list)
		}
	}
	return lists
}
