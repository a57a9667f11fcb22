package expression

import (
	"cmp"
	"fmt"
	"math"
	"math/cmplx"
	"slices"

	"github.com/expr-lang/expr/ast"

	"github.com/Qtui/qtui/sim"
)

// This file has the three assertions of MQT Debugger, as tests of the whole state.

const (
	// mostEntangled bounds the pairs, each of which takes a pass over the state.
	mostEntangled = 64
	// mostSimilar bounds the list of amplitudes.
	mostSimilar = 10

	// leastChance and mostImpurity are MQT Debugger's own tolerances.
	leastChance  = 1e-16
	mostImpurity = 1e-4
	// rounding is what a mutual information or a similarity may be off by.
	rounding = 1e-10
)

// qubitsIn returns the qubits of some registers, in the order given. They are not known where they wait for a program's variables.
func (c *compiler) qubitsIn(args []ast.Node) (qubits []int, known bool) {
	deferred := c.deferred
	for _, arg := range args {
		own, ok := c.qubitsOf(arg)
		switch {
		case ok || c.mayNameQubits(arg):
			qubits = append(qubits, own...)
		case c.isDeclared(arg):
			c.fail(arg, "%s is classical, and qubits are needed here", arg)
		default:
			c.unknown(arg)
		}
	}
	return qubits, c.world != nil || c.deferred == deferred
}

// standInTest takes the place of a test whose qubits are not yet known. It is never evaluated.
func standInTest() term { return test(func(*scope) bool { return false }) }

func distinct(qubits []int) []int { return slices.Compact(slices.Sorted(slices.Values(qubits))) }

// superposed holds if some qubits together can have two values, as they can just when one of them can.
func (c *compiler) superposed(args []ast.Node) term {
	qubits, _ := c.qubitsIn(args)
	qubits = distinct(qubits)
	c.weighed = append(c.weighed, qubits...)
	t := test(func(s *scope) bool {
		return slices.ContainsFunc(qubits, func(qubit int) bool {
			chances := s.chances(qubit)
			return min(chances[0], chances[1]) > leastChance
		})
	})
	t.explain = func(s *scope) (string, string) {
		var values []string
		for _, qubit := range qubits {
			values = append(values, fmt.Sprintf("%s = %.0f", c.circuit.QubitName(qubit), s.chances(qubit)[1]))
		}
		return "two or more possible values", "only " + list(values)
	}
	return t
}

// chances returns the probabilities that a qubit is 0 and 1. Neither is found from the other, which would lose a small one.
func (s *scope) chances(qubit int) (chances [2]float64) {
	if s.err == nil {
		s.err = s.State.Joint([]int{qubit}, func(value uint64, p float64) { chances[value] += p })
	}
	return chances
}

// entangled holds if each pair of some qubits has mutual information. So it holds of a GHZ state.
func (c *compiler) entangled(callee ast.Node, args []ast.Node) term {
	qubits, known := c.qubitsIn(args)
	if !known {
		return standInTest()
	}
	qubits = distinct(qubits)
	if len(qubits) < 2 || len(qubits) > mostEntangled {
		return c.fail(callee, "entangled takes 2 to %d different qubits, and is given %d", mostEntangled, len(qubits))
	}
	if err := c.state.CheckDensity(qubits[:2]); err != nil {
		return c.fail(callee, "%v", err)
	}
	for _, qubit := range qubits {
		c.cuts = append(c.cuts, []int{qubit})
	}
	t := test(func(s *scope) bool { return s.independentPair(qubits) == nil })
	t.explain = func(s *scope) (string, string) {
		const expected = "every pair entangled"
		pair := s.independentPair(qubits)
		if pair == nil {
			return expected, "false"
		}
		return expected, c.circuit.QubitName(pair[0]) + " and " + c.circuit.QubitName(pair[1]) + " are independent"
	}
	return t
}

// independentPair returns the first two qubits that have no mutual information, or nil.
func (s *scope) independentPair(qubits []int) []int {
	var alone []float64
	for i, second := range qubits {
		alone = append(alone, s.entropy([]int{second}))
		for j, first := range qubits[:i] {
			pair := []int{first, second}
			if alone[i]+alone[j]-s.entropy(pair) <= rounding || s.err != nil {
				return pair
			}
		}
	}
	return nil
}

// similar is similar([qubits], [re, im, …], least). The first qubit is the least significant.
func (c *compiler) similar(callee ast.Node, args []ast.Node) term {
	registers, hasRegisters := args[0].(*ast.ArrayNode)
	numbers, hasNumbers := args[1].(*ast.ArrayNode)
	if !hasRegisters || !hasNumbers {
		return c.fail(callee, "similar takes %s, as in similar([q[0]], [0.6, 0, 0, 0.8])", arguments["similar"])
	}
	qubits, known := c.qubitsIn(registers.Nodes)
	claim := stateClaim{node: callee, qubits: qubits, least: constant(1)}
	for _, number := range numbers.Nodes {
		claim.parts = append(claim.parts, c.term(number))
	}
	if len(args) == 3 {
		claim.least = c.term(args[2])
	}
	switch count := len(qubits); {
	case !known:
		return standInTest()
	case count == 0 || count > mostSimilar:
		return c.fail(callee, "similar takes 1 to %d qubits, and is given %d", mostSimilar, count)
	case len(distinct(qubits)) < count:
		return c.fail(callee, "similar is given the same qubit twice")
	case len(numbers.Nodes) != 2<<count:
		const form = "similar needs %d numbers here, a real and an imaginary part for each amplitude, and is given %d"
		return c.fail(callee, form, 2<<count, len(numbers.Nodes))
	}
	if err := c.state.CheckDensity(qubits); err != nil {
		return c.fail(callee, "%v", err)
	}
	c.traced = append(c.traced, qubits...)
	c.partial = true
	if 2*len(qubits) > c.circuit.Qubits() {
		claim.isMost = true
		for qubit := range c.circuit.Qubits() {
			if !slices.Contains(qubits, qubit) {
				claim.others = append(claim.others, qubit)
			}
		}
	}
	t := test(func(s *scope) bool { return claim.similarity(s) >= claim.least.eval(s)-rounding })
	t.explain = func(s *scope) (string, string) { return claim.explain(s, "at least") }
	t.explainTrue = func(s *scope) (string, string) { return claim.explain(s, "under") }
	t.gauge = gaugeOf(t, term{eval: claim.similarity}, claim.least)
	return t
}

// stateClaim says that some qubits are in a state of their own.
type stateClaim struct {
	node   ast.Node
	qubits []int
	parts  []term
	least  term
	// isMost says that the qubits outnumber the others, whose reduced state is then the one that can be had.
	isMost bool
	others []int
}

func (c stateClaim) target(s *scope) (amplitudes []complex128, length float64) {
	for pair := range slices.Chunk(c.parts, 2) {
		amplitude := complex(pair[0].eval(s), pair[1].eval(s))
		amplitudes = append(amplitudes, amplitude)
		length = math.Hypot(length, cmplx.Abs(amplitude))
	}
	return amplitudes, length
}

// similarity returns |⟨target|state⟩|. A target longer than 1 is normalised, or it could pass for any state.
// A shorter one is not, since MQT Debugger's own tests want 0.707 to fall short of 1/√2.
func (c stateClaim) similarity(s *scope) float64 {
	density, err := s.State.Density(c.qubits)
	if err != nil {
		s.err = cmp.Or(s.err, err)
		return 0
	}
	if purity := density.Purity(); purity < 1-mostImpurity {
		return s.noValue(c.node, fmt.Sprintf("its qubits are entangled with others (purity %.4g), and have no state of their own", purity))
	}
	target, length := c.target(s)
	if math.IsInf(length, 0) {
		return s.noValue(c.node, "its amplitudes are too large")
	}
	for i := range target {
		target[i] /= complex(max(length, 1), 0)
	}
	if c.isMost {
		return math.Sqrt(c.fidelityByAmplitudes(s.State, target))
	}
	var fidelity float64
	for i, entry := range density {
		fidelity += real(cmplx.Conj(target[i/len(target)]) * entry * target[i%len(target)])
	}
	return math.Sqrt(max(fidelity, 0))
}

// fidelityByAmplitudes returns ⟨target|ρ|target⟩ as a sum over the values of the other qubits. One word holds them all.
func (c stateClaim) fidelityByAmplitudes(state sim.State, target []complex128) (fidelity float64) {
	for rest := range 1 << len(c.others) {
		var overlap complex128
		for value, amplitude := range target {
			if amplitude != 0 {
				overlap += cmplx.Conj(amplitude) * state.Amplitude(sim.Bits{spread(value, c.qubits) | spread(rest, c.others)})
			}
		}
		fidelity += real(overlap * cmplx.Conj(overlap))
	}
	return fidelity
}

// spread returns the basis state in which some qubits have a value, and the others are 0.
func spread(value int, qubits []int) (basis uint64) {
	for bit, qubit := range qubits {
		basis |= uint64(value>>bit&1) << qubit
	}
	return basis
}

func (c stateClaim) explain(s *scope, bound string) (expected, actual string) {
	actual = fmt.Sprintf("%.10g", c.similarity(s))
	if _, length := c.target(s); length < 1-rounding {
		actual += fmt.Sprintf("; the given state's length is only %.10g", length)
	}
	return fmt.Sprintf("a similarity %s %v", bound, Value{Number: c.least.eval(s)}), actual
}
