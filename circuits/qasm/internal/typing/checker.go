// Package typing resolves the names in a syntax tree, and fills in its types and effects.
//
// It refuses what is wrong whatever the program's measurements give. Where a file
// breaks the specification and yet has a plain meaning, it only warns.
package typing

import (
	"maps"
	"slices"

	"github.com/Qtui/qtui/circuits/qasm/internal/syntax"
	"github.com/Qtui/qtui/circuits/qasm/internal/value"
	"github.com/Qtui/qtui/scenarios/source"
)

// Signature is what a call of a gate must give. It may leave out the last Optional angles.
type Signature struct{ Angles, Optional, Qubits int }

// Host is what a checker needs of the evaluator.
type Host interface {
	// Beforehand evaluates an expression whose variables all have an initial value.
	Beforehand(e *syntax.Expr) value.Value
	// Try builds a gate whose arguments and operands are constant, to see whether it fails.
	Try(call *syntax.Statement)
	// Select counts what a constant index, range or set takes from one dimension, of some size, of what e indexes.
	Select(e, index *syntax.Expr, size int) int
	// Native describes a built-in gate, and NativeNames lists them.
	Native(name string) (Signature, bool)
	NativeNames() []string
	// Physical notes the use of a physical qubit.
	Physical(e *syntax.Expr)
	// Assertion notes an assertion that is the same wherever it is reached.
	Assertion(s *syntax.Statement)
	Warn(place syntax.Place, format string, args ...any)
}

// Checker checks the top-level statements of one program, in order. Its methods fail by [syntax.Place.Fail].
type Checker struct {
	Host
	Version int
	// Thorough has constant expressions and calls evaluated too, since a run may not reach them.
	Thorough bool
	// Variables lists the classical variables of every scope.
	Variables []*syntax.Variable
	Routines  map[string]*syntax.Routine
	// Standard marks the routines that a file may define again.
	Standard map[*syntax.Routine]bool

	surroundings
	// order numbers the routines as they are defined, and postponed has the defs whose check waits for a later name.
	order     map[*syntax.Routine]int
	postponed map[*syntax.Routine]*syntax.Expr
	// resuming counts the postponed checks under way.
	resuming int
	// excuses is how many more invalid statements may be let pass. A fault that none may have sets it to 0.
	excuses int
	// mentions lists the assertions' first use of each variable that is no register.
	mentions  []mention
	mentioned map[*syntax.Variable]bool
	// elements counts those of all arrays.
	elements int
	timed    bool
}

// surroundings says where in the program a checker is.
type surroundings struct {
	scopes []map[string]*syntax.Variable
	// within is the routine being checked, and lastCode the last statement of its body that is no assertion.
	within   *syntax.Routine
	lastCode *syntax.Statement
	// effects are those of the statement being checked, and depth is how deeply it nests.
	effects syntax.Effects
	depth   int
	// These count the loops around it, the constant conditions that may rule it out, and the arguments that nothing reads.
	loops, guards, unread int
	// testing is set in the condition of an if or a while.
	testing bool
}

// New returns a checker that knows no names yet.
func New(host Host) *Checker {
	return &Checker{
		Host: host, Version: 3, Routines: map[string]*syntax.Routine{}, Standard: map[*syntax.Routine]bool{},
		surroundings: surroundings{scopes: []map[string]*syntax.Variable{{}}}, mentioned: map[*syntax.Variable]bool{},
		order: map[*syntax.Routine]int{}, postponed: map[*syntax.Routine]*syntax.Expr{}, excuses: maxExcuses,
	}
}

func (c *Checker) isGlobal() bool { return len(c.scopes) == 1 }

// checksConstants reports whether the code at hand is to have its constant expressions evaluated.
func (c *Checker) checksConstants() bool { return c.Thorough && c.guards == 0 }

func (c *Checker) enter() { c.scopes = append(c.scopes, map[string]*syntax.Variable{}) }
func (c *Checker) leave() { c.scopes = c.scopes[:len(c.scopes)-1] }

func (c *Checker) declare(v *syntax.Variable) {
	scope, routine := c.scopes[len(c.scopes)-1], c.Routines[v.Name]
	_, isConstant := value.Constants[v.Name]
	v.Global = c.isGlobal()
	switch {
	case scope[v.Name] != nil && v.Global:
		v.Fail("%s is already declared", v.Name)
	case scope[v.Name] != nil:
		c.Warn(v.Place, "%s is already declared in this scope; the new one hides the old", v.Name)
	case v.Global && c.Version == 3 && (isConstant || routine != nil && !c.Standard[routine]):
		c.Warn(v.Place, "%s already names a constant, a gate or a def, which OpenQASM does not allow", v.Name)
	}
	scope[v.Name] = v
	c.Variables = append(c.Variables, v)
}

func (c *Checker) find(name string) *syntax.Variable {
	for _, scope := range slices.Backward(c.scopes) {
		if v := scope[name]; v != nil {
			return v
		}
	}
	return nil
}

func (c *Checker) name(e *syntax.Expr, what string) {
	v := c.find(e.Text)
	if v == nil {
		c.builtIn(e, what)
		return
	}
	e.Variable, e.Type = v, v.Type
	e.Const = v.Const && v.Initial != nil || v.Global && v.Type.IsQuantum() && !v.ReadOnly
	e.Bits = v.Type.IsBits() && !e.Const
	v.Used = v.Used || c.unread == 0
	if e.Bits {
		c.effects |= syntax.UsesBits
	}
	switch {
	case c.within == nil || !v.Global:
	case v.Type.IsQuantum():
		e.Fail("%s cannot use the global qubits %s; pass them to it", c.within.Name, v.Name)
	case e.Bits && c.within.Kind == syntax.Gate:
		e.Fail("a gate cannot read classical bits; use a def")
	case !e.Const:
		c.effects |= syntax.UsesGlobals
		c.Warn(e.Place, "OpenQASM does not let %s see %s, which is global and not const; pass it as an argument", c.within.Name, v.Name)
	}
}

func (c *Checker) builtIn(e *syntax.Expr, what string) {
	constant, ok := value.Constants[e.Text]
	if !ok {
		var names []string
		for _, scope := range c.scopes {
			names = append(names, slices.Sorted(maps.Keys(scope))...)
		}
		e.Fail("the %s %.60s is not declared%s", what, e.Text, source.Suggest(e.Text, names))
	}
	e.Form, e.Value, e.Type, e.Const, e.Plain = syntax.Literal, &constant, constant.Type, true, true
}

// known reports whether an expression has a value before the run: a constant's, or that of variables that nothing has changed.
func known(e *syntax.Expr) bool {
	switch {
	case e == nil || e.Const:
		return true
	case e.Form == syntax.Name:
		return e.Variable.Initial != nil && !e.Variable.Assigned
	case e.Routine != nil || e.Form == syntax.Measure || e.Type.Width == value.Unknown && e.Form == syntax.Cast:
		return false
	}
	return !slices.ContainsFunc(e.Parts, func(part *syntax.Expr) bool { return !known(part) })
}

// size checks a width or a dimension, and returns it or [value.Unknown].
func (c *Checker) size(e *syntax.Expr) int64 {
	c.integer(e)
	if !e.Const {
		c.Warn(e.Place, "a size must be const in OpenQASM, and this is not")
	}
	if !known(e) {
		return value.Unknown
	}
	size := c.Beforehand(e)
	if !(size.Float() >= 0 && size.Float() < 1<<53) || size.Float() != float64(int64(size.Float())) {
		e.Fail("a size is a whole number from 0 up, and this is %v", size)
	}
	folded := value.Integer(int64(size.Float()))
	e.Form, e.Value, e.Parts, e.Const = syntax.Literal, &folded, nil, true
	return folded.Int.Int64()
}

// complete fills in the width and the rank of a type.
func (c *Checker) complete(v *syntax.Variable) {
	if v.Size != nil {
		width := c.size(v.Size)
		switch {
		case width > value.MaxWidth:
			v.Size.Fail("this is too wide: a variable has at most %d bits or qubits, and a file at most %d", value.MaxWidth, value.MaxWidth)
		case width == 0 && !v.Type.IsBits() && !v.Type.IsQuantum():
			v.Size.Fail("a width is at least 1")
		}
		v.Type.Width = int32(width)
	}
	if v.Type.Rank == 0 {
		return
	}
	rank := int64(len(v.Dimensions))
	if v.Rank != nil {
		rank = c.size(v.Rank)
	}
	if rank < 1 || rank > 7 {
		v.Fail("an array has from 1 to 7 dimensions")
	}
	v.Type.Rank = uint8(rank)
	elements := int64(1)
	for _, dimension := range v.Dimensions {
		size := c.size(dimension)
		if size == value.Unknown {
			dimension.Fail("the size of an array must be const")
		}
		if size > value.MaxElements || elements*size > value.MaxElements {
			dimension.Fail("an array may have %d elements", value.MaxElements)
		}
		elements *= max(size, 1)
	}
}

func (c *Checker) noteTiming(place syntax.Place) {
	if !c.timed {
		c.timed = true
		c.Warn(place, "timing has no effect on an ideal state, so delay, box, stretch, duration and nop are ignored")
	}
}
