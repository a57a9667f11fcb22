package debug

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/circuits/qmdp"
	"github.com/Qtui/qtui/mdp/testdata/mdptest"
	"github.com/Qtui/qtui/sim"
)

// gatesInEffect counts, for each position and register, the gates that have set it less those that have undone one.
func gatesInEffect(c *circuits.Circuit) [][]int {
	counts := [][]int{make([]int, len(c.Registers))}
	for position := range c.Gates() {
		path, now := c.Path(position), slices.Clone(counts[position])
		leaf := path[len(path)-1]
		if gate := leaf.Gate(); gate.Kind == circuits.X || gate.Kind == circuits.Ry {
			i := slices.IndexFunc(c.Registers, func(r circuits.Register) bool { return r.Contains(gate.Target) })
			now[i] += map[bool]int{false: 1, true: -1}[leaf.Inverted()]
		}
		counts = append(counts, now)
	}
	return counts
}

func TestARegisterIsUnwrittenJustWhereNoGateOnItIsInEffect(t *testing.T) {
	random := rand.New(rand.NewPCG(15, 2))
	for range 12 {
		m := mdptest.Random(random, 1+random.IntN(3), 1+random.IntN(2), 1+random.IntN(2))
		program, err := qmdp.Compile(m, qmdp.Settings{PhaseQubits: 3})
		check(t, err)
		c := program.EvaluationStepCircuit(mdptest.Policy(random, m))
		session, counts := open(t, c, sim.Options{}), gatesInEffect(c)
		for _, position := range random.Perm(len(counts))[:min(len(counts), 150)] {
			check(t, session.Goto(t.Context(), int64(position)))
			s := session.Snapshot(Request{Amplitudes: 16, Values: 4})
			for i, marginal := range s.Marginals {
				inEffect, all, content := counts[position][i], counts[c.Gates()][i], marginal.Content(sim.Bits{0})
				if content == Unwritten && inEffect > 0 || content != Unwritten && inEffect == 0 && all > 0 {
					t.Fatalf("at %d, %s has content %d with %d of %d gates in effect", position, marginal.Register.Name, content, inEffect, all)
				}
				for _, a := range s.Amplitudes {
					inRow := marginal.ContentIn(a.Basis)
					if a.Basis.Field(marginal.Register.Span) != 0 && inRow != Written {
						t.Fatalf("at %d, a value of %s is hidden", position, marginal.Register.Name)
					} else if a.Basis.Field(marginal.Register.Span) == 0 && content != Either && inRow != content {
						t.Fatalf("at %d, a row and the marginal of %s disagree", position, marginal.Register.Name)
					}
				}
			}
		}
	}
}

func TestAControlledQUndoesNothingWhereItsControlIsZero(t *testing.T) {
	onRandomEvaluations(t, func(e evaluation, parts circuits.Children) {
		q := parts.At(firstPower).Children().At(0)
		const reflection = 2
		check(e, e.session.Goto(e.Context(), parts.Start(firstPower)+q.Children().Start(reflection)))
		s := e.session.Snapshot(Request{Amplitudes: 64, Values: 1})
		for _, a := range s.Amplitudes {
			for _, marginal := range s.Marginals {
				r := marginal.Register
				isUndone := a.Basis.Meets(q.Controls()) && r.Size > 0 && r.Role != circuits.PhaseRole && a.Basis.Field(r.Span) == 0
				if got := marginal.ContentIn(a.Basis); (got == Unwritten) != isUndone {
					e.Fatalf("%s has content %d in %v", r.Name, got, a.Basis)
				}
			}
		}
	})
}

func TestASearchWritesEveryRegister(t *testing.T) {
	random := rand.New(rand.NewPCG(15, 3))
	m := mdptest.Random(random, 2, 2, 2)
	program, err := qmdp.Compile(m, qmdp.Settings{PhaseQubits: 3})
	check(t, err)
	policies := m.ListedPolicies(mdptest.Policy(random, m), mdptest.Policy(random, m))
	c, err := program.WithMedian(3, 3).ImprovementCircuit(policies, program.Low, 2)
	check(t, err)
	q := c.Root.Children().At(1).Children().At(0)
	reflection := c.Entry + q.Gates() + q.Children().Start(2)
	for position, want := range map[int64]Content{c.Entry: Written, reflection: Unwritten, c.Gates(): Written} {
		for i, w := range writingsAt(c, c.Path(position), position) {
			if got := (Marginal{writing: w}).Content(nil); got != want && c.Registers[i].Size > 0 {
				t.Errorf("at %d, %s has content %d, want %d", position, c.Registers[i].Name, got, want)
			}
		}
	}
}
