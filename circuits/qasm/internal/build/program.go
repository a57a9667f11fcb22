// Package build evaluates OpenQASM's typed tree into a circuit. It has one evaluator, and two ways to use it.
//
// A program that changes no variable is built as it is read, a statement at a time. Calls and loops become
// blocks whose contents are built when they are looked into. That later building cannot report an error, and a
// block must know its gate count beforehand, so each is checked and counted once. A value remembers which
// parameters and loop indexes it came from: where none of those decides a qubit, a count or a branch, one check
// covers every call or turn. A test of measured bits becomes a conditional block.
//
// Any other program is run. It goes on until it needs an outcome, and what it has done by then is a circuit that
// can give the next, longer one. The calls and loops in it that only apply gates are built as above.
package build

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"sync"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/circuits/qasm/internal/syntax"
	"github.com/Qtui/qtui/circuits/qasm/internal/typing"
	"github.com/Qtui/qtui/circuits/qasm/internal/value"
	"github.com/Qtui/qtui/scenarios/source"
)

// Limits. Each lies far above real use, and keeps reading within seconds and about a gigabyte.
const (
	// MaxBytes bounds a file together with all that it includes.
	MaxBytes = 64 << 20
	// maxStatements bounds those that are checked or run, counting each turn and call.
	maxStatements = 1 << 22
	// statementWork is the work of a statement, where that of an operator is 1.
	statementWork = 64
	// maxTurns bounds the turns of a while loop that apply gates.
	maxTurns = 100_000
	// maxUnmeasured bounds the statements of a while loop between outcomes, so that an endless one is refused at once.
	maxUnmeasured = 500_000
	// maxNodes bounds the gates, turns, calls and branches that a run keeps below the top level, at up to a kilobyte each.
	maxNodes    = 1_000_000
	maxWarnings = 20
)

// Assertion is the expression of an assertion, and its line.
type Assertion struct {
	That string
	Line int
}

// Program is a file that has been read. After [Read] only its memos change.
type Program struct {
	Circuit    *circuits.Circuit
	Version    int
	Assertions []Assertion
	Warnings   []string
	// Files lists the files included.
	Files   []string
	Sources *Sources

	main    *source.File
	inputs  map[string]string
	checker *typing.Checker
	// layout has the registers, and physical is set once a qubit such as $3 has been used.
	layout   circuits.Circuit
	physical bool
	// localWires has the first bit of the register that stands for some local bits in every call and turn.
	localWires map[*syntax.Variable]circuits.Span

	// top builds the top level as it is read. It is nil for a program that is run, whose statements are kept.
	top        *builder
	statements []*syntax.Statement
	stretches  stretches
	recipes    map[recipeKey]*circuits.Recipe
	// construct names what makes the program one that is run.
	construct string
	// firstMeasure is a position that no measurement comes before, or −1 if there is none.
	firstMeasure int64

	work, bytes int
	including   []inclusion
	text        pieces
	asserted    map[Assertion]bool
	warned      map[warning]bool
	// rehearsing is set while the program runs on made-up outcomes.
	rehearsing bool

	// counts holds the gates of each call that has been checked. Its lock is there since blocks are built on any goroutine.
	counts     map[call]int64
	countsLock sync.Mutex
	// running guards the variables of every run.
	running sync.Mutex
}

// mustRun is the failure of building a program that has to be run.
type mustRun struct{ construct string }

func (m mustRun) Error() string { return m.construct }

func needRun(place syntax.Place, construct string) {
	panic(syntax.Failure{Err: mustRun{fmt.Sprintf("%s on line %d", construct, place.Line)}})
}

// Read builds a file's circuit, given an expression for each of its inputs.
func Read(file source.File, inputs map[string]string) (*Program, error) {
	p := newProgram(&file, inputs, "")
	err := syntax.Catch(p.readMain)
	if reason := (mustRun{}); errors.As(err, &reason) {
		p = newProgram(&file, inputs, reason.construct)
		err = syntax.Catch(p.readMain)
	}
	if err != nil {
		return nil, err
	}
	p.warned, p.asserted = nil, nil
	return p, nil
}

func newProgram(file *source.File, inputs map[string]string, construct string) *Program {
	p := &Program{
		Sources: &Sources{starts: map[*source.File]int{}},
		main:    file, inputs: maps.Clone(inputs), construct: construct, firstMeasure: -1, including: []inclusion{{path: canonical(file.Name)}},
		localWires: map[*syntax.Variable]circuits.Span{}, asserted: map[Assertion]bool{}, warned: map[warning]bool{}, counts: map[call]int64{},
	}
	p.checker = typing.New(host{p})
	parser := syntax.NewParser(&source.File{Name: "the standard gates", Text: compositeGates}, 3)
	for s := parser.Next(); s != nil; s = parser.Next() {
		p.checker.Statement(s)
		p.checker.Standard[s.Routine] = true
	}
	p.checker.Variables, p.checker.Thorough = nil, construct != ""
	if construct == "" {
		p.top = &builder{Program: p, globals: map[*syntax.Variable]*object{}, out: &block{info: mainInfo}, work: &p.work}
	}
	return p
}

var mainInfo = circuits.Info{Name: "main", About: "is the top level of the file"}

func (p *Program) readMain() {
	p.Version = syntax.VersionOf(p.main)
	p.checker.Version, p.layout.QASMVersion = p.Version, p.Version
	parser := syntax.NewParser(p.main, p.Version)
	p.read(p.main, parser)
	p.Sources.Comments = parser.Comments
	whole := syntax.Place{File: p.main, Offset: -1}
	if len(p.inputs) > 0 {
		whole.Fail("the file has no input called %q", slices.Min(slices.Collect(maps.Keys(p.inputs))))
	}
	if p.layout.Qubits() == 0 {
		whole.Fail("the file declares no qubits")
	}
	p.checker.Finish()
	p.layout.Program = p.classicalSide()
	if p.top == nil {
		p.Circuit = p.firstStage()
		return
	}
	circuit := p.layout
	circuit.Root, circuit.Program.Final = p.top.out.node(), p.top.scope()
	if p.firstMeasure >= 0 {
		closeMeasurements(&circuit, p.firstMeasure)
	}
	p.Circuit, p.top = &circuit, nil
}

// take checks a statement of the top level, and builds or keeps it.
func (p *Program) take(s *syntax.Statement) {
	p.checker.Statement(s)
	if s.Kind == syntax.Declare {
		p.declareGlobal(s)
	}
	if p.top == nil {
		p.keep(s)
		return
	}
	if s.Effects&syntax.Computes != 0 {
		cause := firstComputing(s)
		needRun(cause.Place, constructOf(cause))
	}
	if s.Effects&syntax.Measures != 0 && p.firstMeasure < 0 {
		p.firstMeasure = p.top.out.Gates()
	}
	p.buildTop(s)
	if s.Kind == syntax.Define && s.Routine.Kind == syntax.Gate {
		p.tryOut(s.Routine)
	}
	p.top.countable(s.Place)
}

func (p *Program) declareGlobal(s *syntax.Statement) {
	v := s.Variable
	if v.Input {
		p.input(s)
	}
	if v.Type.IsQuantum() && p.physical {
		v.Fail("a file that uses physical qubits such as $0 cannot also declare qubits")
	}
	if v.Type.IsQuantum() || v.Type.IsBits() && !v.Const {
		v.Register, v.First = true, p.addRegister(v, v.Name, v.Type.Size()).First
	}
}

func (p *Program) addRegister(v *syntax.Variable, name string, size int) circuits.Span {
	registers, span := &p.layout.Registers, circuits.Span{First: p.layout.Qubits(), Size: size}
	if v.Type.IsBits() {
		registers, span.First = &p.layout.Classical, p.layout.Bits()
	}
	if span.End() > value.MaxWidth {
		v.Fail("this is past the limit: a file has at most %d qubits, and as many bits", value.MaxWidth)
	}
	if size > 0 {
		*registers = append(*registers, circuits.Register{Name: name, Span: span})
	}
	return span
}
