package syntax

// Kind is a kind of statement.
type Kind uint8

// The statements, and the fields that each uses.
const (
	Version Kind = iota // Name
	Include             // Name
	Declare             // Variable, and Value if there is one
	Alias               // Name, Value
	Gate                // Name, Variables, Body; no Body if Opaque
	Def                 // Name, Variables, Body, and Variable for what it returns
	Call                // Modifiers, Name, Arguments, Operands; Into for a def's result
	Measure             // Value, and Into if the outcome is kept
	Reset               // Value
	Barrier             // Operands
	If                  // Value, Body, Else
	For                 // Name, Value, Body
	Return              // Body, with a Measure in it, or Value
	Assert              // Name, which is the expression
)

// Statement is one statement.
type Statement struct {
	Kind Kind
	Place
	Name                string
	Variable            Variable
	Variables           []Variable
	Value, Into         *Expr
	Modifiers           []*Expr
	Arguments, Operands []*Expr
	Body, Else          []*Statement
	Opaque              bool
	// Bound is for the builder, to keep what a name meant when the statement was first read.
	Bound any
}

// Variable is a declared name.
type Variable struct {
	Place
	// Type is "qubit", "bit", "int", "float" or "bool". Size is nil if none was given.
	Type, Name string
	Size       *Expr
	Input      bool
}

// Form is a kind of expression.
type Form uint8

// The forms, and what Text and Parts hold for each.
const (
	Number   Form = iota // the digits
	String               // the text
	Name                 // the name
	Operator             // the symbol; one or two operands
	Function             // the name of a function, cast or modifier; its arguments, and for a cast then its size
	Index                // nothing; what is indexed, and the index
	Range                // nothing; start, step and end, each of which may be nil
	Set                  // nothing; the members
)

// Expr is an expression or an operand.
type Expr struct {
	Form Form
	Place
	Text  string
	Parts []*Expr

	depth int
}
