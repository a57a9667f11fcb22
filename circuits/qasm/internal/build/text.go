package build

import (
	"maps"
	"slices"
	"strings"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/circuits/qasm/internal/dialect"
	"github.com/Qtui/qtui/circuits/qasm/internal/export"
	"github.com/Qtui/qtui/circuits/qasm/internal/syntax"
	"github.com/Qtui/qtui/circuits/qasm/internal/value"
	"github.com/Qtui/qtui/scenarios/source"
)

// pieces is the program as one text, with its includes and inputs filled in, and all its assertions as comments.
type pieces struct {
	list []string
	// copied is how much of the file being read is in the list.
	copied int
	// builtIn has each built-in gate that is called, and how many angles it is given, or −1 if that varies.
	builtIn map[string]int
	// untranslated is the error of the first piece of version 2 that would mean something else in version 3.
	untranslated error
}

func (t *pieces) replace(s *syntax.Statement, text string) {
	t.list = append(t.list, s.File.Text[t.copied:s.Offset], text)
	t.copied = s.End
	if text == "" && strings.HasPrefix(s.File.Text[s.End:], "\n") && (s.Offset == 0 || s.File.Text[s.Offset-1] == '\n') {
		t.copied++ // it was all of its line
	}
}

// visit goes through some statements in the order of the text, and says of each whether it is all of its block.
func visit(body []*syntax.Statement, nested bool, each func(s *syntax.Statement, alone bool)) {
	code := 0
	for _, s := range body {
		if s.Kind != syntax.Assert {
			code++
		}
	}
	for _, s := range body {
		each(s, nested && code == 1)
		if s.Kind == syntax.Define {
			visit(s.Routine.Body, false, each)
		} else if s.Kind != syntax.Claim {
			visit(s.Body, true, each)
			visit(s.Else, true, each)
		}
	}
}

// takeAndNote takes a top-level statement, and notes what the program's text needs for it.
func (p *Program) takeAndNote(s *syntax.Statement) {
	var foreign []*syntax.Statement
	var needBraces []bool
	visit([]*syntax.Statement{s}, false, func(s *syntax.Statement, alone bool) {
		if s.Kind == syntax.Claim || s.Kind == syntax.Pragma && strings.HasPrefix(s.Name, "#") {
			foreign, needBraces = append(foreign, s), append(needBraces, alone)
		}
	})
	p.take(s)
	for i, s := range foreign {
		if s.Kind != syntax.Claim {
			p.text.replace(s, asComment(s, needBraces[i]))
		}
	}
	if p.text.builtIn == nil {
		p.text.builtIn = map[string]int{}
	}
	visit([]*syntax.Statement{s}, false, p.noteCall)
	if p.Version == 2 {
		visit([]*syntax.Statement{s}, false, p.noteVersion2)
	}
}

func asComment(s *syntax.Statement, inBraces bool) string {
	comment := "// " + s.Name
	if s.Kind == syntax.Assert {
		comment = "// assert: " + s.Name
	}
	if inBraces {
		return "{ " + comment + "\n}"
	}
	if rest := s.File.Text[s.End:]; !strings.HasPrefix(rest, "\n") && !strings.HasPrefix(rest, "\r\n") {
		comment += "\n"
	}
	return comment
}

func (p *Program) noteCall(s *syntax.Statement, _ bool) {
	if s.Kind != syntax.Call || s.Routine != nil && !p.checker.Standard[s.Routine] {
		return
	}
	angles, seen := p.text.builtIn[s.Name]
	if !seen {
		p.text.builtIn[s.Name] = len(s.Arguments)
	} else if angles != len(s.Arguments) {
		p.text.builtIn[s.Name] = -1
	}
}

// noteVersion2 looks for what version 3 would read differently in a statement of version 2.
func (p *Program) noteVersion2(s *syntax.Statement, _ bool) {
	differs := func(place syntax.Place, difference string) {
		if p.text.untranslated == nil {
			const format = "only OpenQASM 3 can express this program, and there %s"
			p.text.untranslated = place.File.Errorf(place.Offset, format, difference)
		}
	}
	switch {
	case s.Kind == syntax.Call && s.Routine == nil && (s.Name == "U" || s.Name == "u2" || s.Name == "u3"):
		differs(s.Place, s.Name+" has another global phase; write u to keep that of u2 and u3")
	case s.Kind == syntax.Assert && strings.Contains(s.Name, "^"):
		differs(s.Place, "^ may be an exclusive or; write ** for a power")
	case s.Variable != nil && syntax.IsKeyword(s.Variable.Name):
		differs(s.Variable.Place, s.Variable.Name+" is a keyword; rename it")
	case s.Kind == syntax.Define && s.Routine.Name != "delay" && syntax.IsKeyword(s.Routine.Name):
		differs(s.Routine.Place, s.Routine.Name+" is a keyword; rename it")
	}
	s.Expressions(func(e *syntax.Expr) {
		switch {
		case e.Form != syntax.Operator:
		case e.Text == "**" && e.File.Text[e.Offset] == '^':
			differs(e.Place, "^ is an exclusive or; write ** for a power")
		case e.Text == "/" && !e.Plain && e.Type.Kind == value.Float && e.Parts[0].Type.IsWhole() && e.Parts[1].Type.IsWhole():
			differs(e.Place, "this division drops its remainder; write a float such as 2.0 to keep it")
		}
	})
}

// knownEverywhere lists the gates of the language and of stdgates.inc.
var knownEverywhere = strings.Fields(`U gphase p x y z h s sdg t tdg sx rx ry rz cx cy cz cp crx cry crz ch swap ccx cswap cu
	CX phase cphase id u1 u2 u3`)

// definitions defines the built-in gates that the program calls and that other readers may not know.
func (p *Program) definitions() string {
	var text strings.Builder
	for _, name := range slices.Sorted(maps.Keys(p.text.builtIn)) {
		r, angles := p.checker.Routines[name], p.text.builtIn[name]
		signature, isNative := native(name)
		switch {
		case r == nil && !isNative, slices.Contains(knownEverywhere, name) || angles < 0 || r != nil && !p.checker.Standard[r]:
		case r != nil:
			line, _, _ := strings.Cut(r.File.Text[r.Offset:], "\n")
			text.WriteString("gate " + line + "\n")
		default:
			text.WriteString(export.Definition(name, angles, signature.Qubits, func(angles []float64, qubits []int) []circuits.Gate {
				if gate, ok := dialect.Lookup(name); ok {
					return gate.Build(angles, qubits)
				}
				return []circuits.Gate{primitives[name].gate(3, angles, qubits)}
			}))
		}
	}
	return text.String()
}

var plainSpaces = strings.NewReplacer("\t", "    ", "\u00a0", " ")

// printed returns the program as one file of version 3.
func (p *Program) printed() (string, error) {
	if p.text.untranslated != nil {
		return "", p.text.untranslated
	}
	lines := strings.Split(strings.TrimSpace(strings.Join(p.text.list, "")), "\n")
	for i, line := range lines {
		lines[i] = source.Printable(strings.TrimRight(plainSpaces.Replace(line), " \r"))
	}
	return "OPENQASM 3.0;\ninclude \"stdgates.inc\";\n" + p.definitions() + strings.Join(lines, "\n") + "\n", nil
}
