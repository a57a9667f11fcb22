package syntax

import "github.com/Qtui/qtui/circuits/qasm/internal/value"

// Kind is a kind of statement.
type Kind uint8

// The statements, and the fields that each uses.
const (
	Version  Kind = iota // Name
	Include              // Name
	Declare              // Variable, and Value if there is one
	Alias                // Variable, Value
	Define               // Routine
	Call                 // Modifiers, Name, Arguments, Operands; Routine if the file defines it, and Value for a duration
	Assign               // Into, Value; Name is the operator of a compound assignment
	Evaluate             // Value, whose result is dropped
	Reset                // Operands
	Idle                 // Name, Arguments, Operands: a barrier, a delay or a nop
	Block                // Body; a box has a Name, and its duration in Arguments
	If                   // Value, Body, Else
	For                  // Variable, Value, Body
	While                // Value, Body
	Switch               // Value, and a Case for each of Body
	Case                 // Arguments, of which the default has none; Body
	Break                // nothing
	Continue             // nothing
	End                  // nothing
	Return               // Value if there is one
	Assert               // Name, which is the expression
	Claim                // one of MQT Debugger's: Name, Operands, Value for a threshold, and Arguments or Body for a state
	Pragma               // Name, which is its text
	Unitary              // Braket's pragma: Value, which is the matrix, and Operands
	Ignored              // Name: a calibration
	Invalid              // Fault, which stops a program only if it comes here
)

// Statement is one statement. It spans from its place up to the offset End.
type Statement struct {
	Place
	End  int
	Kind Kind
	// Effects is filled in with the types.
	Effects Effects

	Name                string
	Variable            *Variable
	Routine             *Routine
	Value, Into         *Expr
	Modifiers           []*Expr
	Arguments, Operands []*Expr
	Body, Else          []*Statement
	Fault               error
}

// Effects is a set of what a statement may do beside applying gates, in its blocks and calls too.
type Effects uint16

// The effects.
const (
	// Computes marks what changes a variable or leaves a block early, so that the program has to be run.
	Computes Effects = 1 << iota
	Measures
	Resets
	Ends
	// UsesBits marks the use of bits that are not constant, and UsesGlobals that of a global variable in a routine.
	UsesBits
	UsesGlobals
	// WritesGlobals marks a routine that measures into global bits.
	WritesGlobals
	Asserts
	// Claims marks an assertion whose qubits differ from call to call.
	Claims
)

// RoutineKind says how a routine was declared.
type RoutineKind uint8

// The kinds of routine. Only a gate and a def have a body.
const (
	Gate RoutineKind = iota
	Def
	Opaque
	Extern
	Calibrated
)

// Routine is something that can be called.
type Routine struct {
	Place
	Kind       RoutineKind
	Name       string
	Parameters []*Variable
	// Result has the type that a def returns, or is nil.
	Result *Variable
	Body   []*Statement

	// These are filled in with the types. Depth is how deeply blocks and calls nest under it.
	Effects Effects
	Depth   int
}

// Variable is a declared name. Each use of it points here once the types are filled in.
type Variable struct {
	Place
	Name string
	// Type has its width once the types are filled in, unless only a run can tell it.
	Type value.Type
	// Size is nil if none was given. Dimensions is nil for an array that gives only their number, in Rank.
	Size, Rank *Expr
	Dimensions []*Expr

	Const, Input, Output, ReadOnly, Stretch bool
	// Global is set at the top level, Used if anything names it, and Assigned if anything so far changes it.
	Global, Used, Assigned bool
	// Register is set for the qubits and the global bits, of which First is the number of the first.
	Register bool
	First    int
	// Initial is the value that it is declared with, if that is known beforehand.
	Initial *value.Value
}

// Form is a kind of expression.
type Form uint8

// The forms, and what each holds.
const (
	Literal  Form = iota // Value
	Name                 // Text, Variable
	Physical             // Text, and its number in Value
	Operator             // Text, one or two Parts
	Function             // Text, Parts: a built-in function or a modifier, or with Routine a def
	Cast                 // Variable for the type, one of Parts
	Index                // Parts: what is indexed, and an index for each dimension
	Range                // Parts: start, step and end, each of which may be nil
	Set                  // Parts
	Measure              // one of Parts
)

// Context says what a number is computed for, which decides how integers divide.
type Context uint8

// The contexts.
const (
	Exact Context = iota
	// ForFloat is the value of a float, and ForAngle is an angle or a power.
	ForFloat
	ForAngle
)

// Expr is an expression or an operand. It spans the offsets from Start up to End,
// and its place is where an error about it points.
type Expr struct {
	Place
	Start, End int
	Form       Form
	depth      int16

	// These are filled in with the types. Const says that no run is needed for the value,
	// Plain that it is built only from literals, and Bits that it reads bits that are not constant.
	Context            Context
	Const, Plain, Bits bool
	// Truncated says that the value is stored in so few bits that its own wrapping around makes no difference.
	Truncated bool
	Type      value.Type
	Variable  *Variable
	Routine   *Routine

	Text  string
	Value *value.Value
	Parts []*Expr
}

// Source returns the expression as it was written.
func (e *Expr) Source() string { return e.File.Text[e.Start:e.End] }
