// Package build turns OpenQASM statements into a circuit.
//
// Calls and loops become blocks whose contents are built when they are looked
// into. That later building cannot report an error, and a block must know its
// gate count beforehand, so each is checked and counted once here. A value
// remembers which parameters and loop indexes it came from: where none of those
// decides a qubit, a count or a branch, one check covers every call or turn.
package build

import (
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/circuits/qasm/internal/syntax"
	"github.com/Qtui/qtui/scenarios/source"
)

// Limits. Each lies far above real use, and keeps reading within seconds and about a gigabyte.
const (
	// MaxBytes bounds a file together with all that it includes.
	MaxBytes = 64 << 20
	// maxWidth bounds the qubits, and the classical bits.
	maxWidth = 1 << 14
	// maxWork bounds the statements that are checked, counting each turn and call
	// that needs a check of its own.
	maxWork = 1 << 22
)

// Assertion is the text of an assertion comment, and its line.
type Assertion struct {
	That string
	Line int
}

// Program is a file that has been read. After [Read] only its memos change.
type Program struct {
	Circuit    circuits.Circuit
	Version    int
	Assertions []Assertion
	// Files lists the files included.
	Files []string

	main     *source.File
	inputs   map[string]float64
	globals  map[string]*symbol
	routines map[string]*routine
	// physical is set once a qubit such as $3 has been used.
	physical bool

	// nodes holds the top level, and firstMeasure the index of the first that may measure, or −1.
	nodes        []circuits.Node
	gates        int64
	firstMeasure int
	work, bytes  int
	including    []string

	// mu guards the routines' memos, since blocks are built on any goroutine.
	mu sync.Mutex
}

// Read builds a file's circuit, given the values of its inputs.
func Read(file source.File, inputs map[string]float64) (*Program, error) {
	p := &Program{
		main: &file, inputs: maps.Clone(inputs), globals: map[string]*symbol{}, routines: map[string]*routine{},
		firstMeasure: -1, including: []string{canonical(file.Name)},
	}
	err := syntax.Catch(func() {
		p.read(&source.File{Name: "the standard gates", Text: compositeGates}, 3)
		for _, r := range p.routines {
			r.standard = true
		}
		p.read(&file, 0)
	})
	switch {
	case err != nil:
		return nil, err
	case len(p.inputs) > 0:
		return nil, file.Errorf(-1, "the file has no input called %q", slices.Min(slices.Collect(maps.Keys(p.inputs))))
	case p.Circuit.Qubits() == 0:
		return nil, file.Errorf(-1, "the file declares no qubits")
	}
	p.Circuit.Root = circuits.Sequence(circuits.Info{Name: "main", About: "is the top level of the file"}, p.withoutClosingMeasurements()...)
	p.nodes = nil
	return p, nil
}

func (p *Program) read(file *source.File, version int) {
	if p.bytes += len(file.Text); p.bytes > MaxBytes+len(compositeGates) {
		syntax.Place{File: file, Offset: -1}.Fail("with its includes the program is over the limit of %d MiB", MaxBytes>>20)
	}
	parser := syntax.NewParser(file, version)
	if file == p.main {
		p.Version = guessVersion(file)
		parser.Version = p.Version
	}
	for s := parser.Next(); s != nil; s = parser.Next() {
		p.top(s)
	}
}

// guessVersion takes the version line if there is one. Without it, a file is of
// version 3 if it includes that version's gates or declares qubits that version's way.
func guessVersion(file *source.File) (version int) {
	version = 2
	_ = syntax.Catch(func() { // the real reading reports the error
		parser := syntax.NewParser(file, 3)
		for s := parser.Next(); s != nil && s.Kind != syntax.Call; s = parser.Next() {
			isQubit := s.Kind == syntax.Declare && !strings.HasPrefix(file.Text[s.Offset+1:], "reg")
			if isQubit || s.Kind == syntax.Include && s.Name == "stdgates.inc" || s.Kind == syntax.Version && !strings.HasPrefix(s.Name, "2") {
				version = 3
			}
			if version == 3 || s.Kind == syntax.Version {
				return
			}
		}
	})
	return version
}

func (p *Program) top(s *syntax.Statement) {
	switch s.Kind {
	case syntax.Version:
		if major, _, _ := strings.Cut(s.Name, "."); major != "2" && major != "3" {
			s.Fail("qtui reads OpenQASM 2 and 3, and this file is of version %.20s", s.Name)
		}
	case syntax.Include:
		p.include(s)
	case syntax.Gate, syntax.Def:
		p.define(s)
	default:
		if _, measures := p.link([]*syntax.Statement{s}, ""); measures && p.firstMeasure < 0 {
			p.firstMeasure = len(p.nodes)
		}
		b := &builder{Program: p, checking: true, global: true}
		for _, n := range b.statement(s) {
			if p.gates += n.Gates(); p.gates >= circuits.MaxGates {
				s.Fail("the circuit has more than %.1e gates here, which is the most that can be counted", float64(circuits.MaxGates))
			}
			p.nodes = append(p.nodes, n)
		}
	}
}

// include reads a file beside the one that names it. The standard gates are
// always known, so their files need not exist.
func (p *Program) include(s *syntax.Statement) {
	if s.Name == "qelib1.inc" || s.Name == "stdgates.inc" {
		return
	}
	path := s.Name
	if !filepath.IsAbs(path) {
		path = filepath.Join(filepath.Dir(s.File.Name), path)
	}
	switch info, err := os.Stat(path); {
	case err != nil:
		s.Fail("there is no file %q to include%s", path, source.Suggest(s.Name, []string{"qelib1.inc", "stdgates.inc"}))
	case !info.Mode().IsRegular():
		s.Fail("%q is not an ordinary file", path)
	case slices.Contains(p.including, canonical(path)):
		s.Fail("%s includes itself by this line, which is a cycle", s.Name)
	case len(p.including) > syntax.MaxNesting || len(p.Files) >= 10_000:
		s.Fail("includes may nest %d deep, and number 10000", syntax.MaxNesting)
	}
	file, err := source.Read(path, MaxBytes)
	if err != nil {
		s.Fail("%v", err)
	}
	p.Files, p.including = append(p.Files, path), append(p.including, canonical(path))
	p.read(&file, p.Version)
	p.including = p.including[:len(p.including)-1]
}

func canonical(path string) string {
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	if absolute, err := filepath.Abs(path); err == nil {
		return absolute
	}
	return path
}

// line returns a place's line if it is in the main file, and otherwise 0.
func (p *Program) line(place syntax.Place) int {
	if place.File != p.main {
		return 0
	}
	return place.Line
}

// addRegister declares qubits or bits, and returns their numbers.
func (p *Program) addRegister(v syntax.Variable, name string, size int) []int {
	registers := &p.Circuit.Registers
	first := p.Circuit.Qubits()
	if v.Type == "bit" {
		registers, first = &p.Circuit.Classical, p.Circuit.Bits()
	} else if p.physical {
		v.Fail("a file that uses physical qubits such as $0 cannot also declare qubits")
	}
	if size < 1 || size > maxWidth-first {
		v.Fail("a register has at least one %s, and a file at most %d", v.Type, maxWidth)
	}
	register := circuits.Register{Name: name, Span: circuits.Span{First: first, Size: size}}
	*registers = append(*registers, register)
	return register.Qubits()
}
