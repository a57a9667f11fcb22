package document

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/circuits/qmdp"
	"github.com/Qtui/qtui/mdp"
	"github.com/Qtui/qtui/scenarios/source"
)

// Choice picks one of a document's circuits.
type Choice struct {
	// Name is that of one of [Kinds]. It defaults to "qpe".
	Name string
	// Threshold and Rotations shape q_qpi. They default to the initial policy's value, and 1.
	Threshold *float64
	Rotations *int64
}

// Kind is one of the circuits that a scenario has.
type Kind struct {
	Name, Help string
	build      func(*Document, Choice) (*circuits.Circuit, error)
}

func ofPolicy(build func(*qmdp.Program, mdp.Policy) *circuits.Circuit) func(*Document, Choice) (*circuits.Circuit, error) {
	return func(d *Document, _ Choice) (*circuits.Circuit, error) {
		return build(d.Program, d.Scenario.Problem.Policy), nil
	}
}

// Kinds lists a scenario's circuits, each building on the one before.
func Kinds() []Kind {
	return []Kind{
		{"step", "S₁: the agent acts once and the world answers", ofPolicy((*qmdp.Program).StepCircuit)},
		{"mdp", "M: every trajectory at once", ofPolicy((*qmdp.Program).MDPCircuit)},
		{"return", "G∘M: each trajectory's return", ofPolicy((*qmdp.Program).ReturnCircuit)},
		{"phi", "A = Φ∘G∘M: the value as a probability", ofPolicy((*qmdp.Program).PhiCircuit)},
		{"q_qpe", "A, then Q_QPE once: mark, undo, reflect, redo", ofPolicy((*qmdp.Program).EvaluationStepCircuit)},
		{"qpe", "the whole policy evaluation (Figure 1)", ofPolicy((*qmdp.Program).EvaluationCircuit)},
		{"a_qpi", "A_QPI: every policy of the set evaluated at once", (*Document).searchCircuit},
		{"q_qpi", "A_QPI, then Q_QPI: Grover search for a better policy", (*Document).improvementCircuit},
	}
}

func (d *Document) searchCircuit(Choice) (*circuits.Circuit, error) {
	return d.searchProgram().SearchCircuit(d.Scenario.Problem.Policies)
}

func (d *Document) improvementCircuit(choice Choice) (*circuits.Circuit, error) {
	p, rotations := d.Scenario.Problem, int64(1)
	if choice.Rotations != nil {
		rotations = *choice.Rotations
	}
	if choice.Threshold != nil {
		return d.searchProgram().ImprovementCircuit(p.Policies, *choice.Threshold, rotations)
	}
	return d.searchProgram().ImprovementCircuit(p.Policies, p.MDP.Value(p.Policies.Policy(nil, p.Initial)), rotations)
}

// Varied returns the document with another policy and number of phase qubits.
func (d *Document) Varied(policy mdp.Policy, phaseQubits int) *Document {
	scenario, other := *d.Scenario, *d
	scenario.Problem.Policy = policy
	other.Scenario, other.Program, other.Value = &scenario, d.Program.WithPhaseQubits(phaseQubits), scenario.Problem.MDP.Value(policy)
	scenario.Optimum, scenario.Exploration = nil, 0
	other.Warnings = other.warnings()
	return &other
}

// KindNames returns the names of [Kinds].
func KindNames() (names []string) {
	for _, kind := range Kinds() {
		names = append(names, kind.Name)
	}
	return names
}

// Kind returns the name of the circuit that a choice picks.
func (c Choice) Kind() string {
	if c.Name == "" {
		return "qpe"
	}
	return strings.ToLower(c.Name)
}

// Circuit builds the chosen circuit.
func (d *Document) Circuit(choice Choice) (*circuits.Circuit, error) {
	if d.QASM != nil && choice != (Choice{}) {
		return nil, errors.New("an OpenQASM file has just one circuit; --circuit, --threshold and --rotations are for scenarios")
	} else if d.QASM != nil {
		return d.QASM.Circuit, nil
	}
	names := KindNames()
	i := slices.Index(names, choice.Kind())
	if i < 0 {
		return nil, fmt.Errorf("there is no circuit %q: choose from %s%s",
			choice.Name, strings.Join(names, ", "), source.Suggest(choice.Name, names))
	}
	return Kinds()[i].build(d, choice)
}
