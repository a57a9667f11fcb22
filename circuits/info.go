package circuits

// Info is what a node says about itself.
type Info struct {
	// Name is for typing, such as "Phi" or "S2". Family is a second name that
	// several operators share, such as "S".
	Name, Family string
	// Label is for showing, such as "Φ". It defaults to Name.
	Label string
	// Brief is a few words on what the block does, and About a sentence.
	// Undo takes the place of both where the block is inverted.
	Brief, About, Undo string
	// Equation is the block's equation in the paper, or 0.
	Equation int
	// Line is the line of the source file that the node comes from, or 0.
	Line int
	// Offset is that of the node's [Place].
	Offset int
	// Writes is the registers that the block fills, where they held 0 before it.
	Writes Span

	// Kind is what code goes by, where a block gets special treatment.
	Kind BlockKind
	// Step is the number of a [StepBlock], counted from 1.
	Step int
}

// Place is where a node's statement starts in a program's text. The zero value is nowhere.
type Place struct {
	// Line is that of the main file, and 0 in a file that it includes.
	Line int32
	// Offset counts bytes from 1, through the main file and then each included one.
	Offset int32
}

// At returns the info of a block that comes from a place.
func (info Info) At(place Place) Info {
	info.Line, info.Offset = int(place.Line), int(place.Offset)
	return info
}

// BlockKind says what part a block plays. Most play none.
type BlockKind uint8

// The kinds of block.
const (
	PlainBlock BlockKind = iota

	// AssertionBlock marks the place of an assertion, whose expression is its About.
	// A block that is named "assert" and has no kind is given this one.
	AssertionBlock
	// ForBlock is a loop of a source file, and TurnBlock one turn of it.
	ForBlock
	TurnBlock
	// ElseBlock is the conditional block that runs where the one before it does not.
	ElseBlock

	// StartBlock draws an MDP's first state.
	StartBlock
	// StepBlock is S, which holds a PolicyBlock, Π, and an EnvironmentBlock, E.
	StepBlock
	PolicyBlock
	EnvironmentBlock
	// ReturnBlock is G, PhiBlock is Φ, and EvaluationBlock is QPE.
	ReturnBlock
	PhiBlock
	EvaluationBlock

	// BroadcastBlock is one statement of a source file that acts across whole registers.
	BroadcastBlock
	// PowerBlock is a controlled power of phase estimation. Its last control is its phase qubit.
	PowerBlock
)

// stored returns the info as a definition holds it.
func (info Info) stored() *Info {
	if info.Kind == PlainBlock && info.Name == "assert" {
		info.Kind = AssertionBlock
	}
	return &info
}
