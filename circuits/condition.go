package circuits

// Condition is a test of the classical bits.
type Condition struct {
	// Text is the test in the syntax of OpenQASM 3, such as "c == 2".
	Text string
	// Holds is given the value of each classical bit.
	Holds func(bits []bool) bool
	// Reads lists the bits that it looks at.
	Reads []int
	// Lead is how many positions before the block the test is made. An else
	// branch leads by the size of its if branch, which may change the bits.
	Lead int64
}

// Conditional returns a sequence that runs only if the condition holds. Its
// gates count as positions whether or not they run.
func Conditional(info Info, condition Condition, children ...Node) Node {
	n := Sequence(info, children...)
	n.def.condition = &condition
	return n
}

// Condition returns the test of a node made by [Conditional], or nil.
func (n Node) Condition() *Condition { return n.def.condition }
