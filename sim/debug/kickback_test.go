package debug

import (
	"fmt"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/Qtui/qtui/circuits"
	"github.com/Qtui/qtui/circuits/qmdp"
	"github.com/Qtui/qtui/mdp/testdata/mdptest"
	"github.com/Qtui/qtui/sim"
)

const angleTolerance = 1e-7

func requireAngle(t *testing.T, what string, got, want float64) {
	t.Helper()
	if !(math.Abs(math.Remainder(got-want, 2*math.Pi)) <= angleTolerance) {
		t.Fatalf("%s is %v, want %v", what, got, math.Remainder(want, 2*math.Pi))
	}
}

// evaluation is the QPE of a random MDP, and the α that dynamic programming gives it.
type evaluation struct {
	*testing.T
	session *Session
	alpha   float64
}

func (e evaluation) at(position int64) *Snapshot {
	check(e, e.session.Goto(e.Context(), position))
	return e.session.Snapshot(Request{Values: 1, Plane: true})
}

func onRandomEvaluations(t *testing.T, test func(e evaluation, parts circuits.Children)) {
	random := rand.New(rand.NewPCG(15, 1))
	for trial := 0; trial < 12; {
		m := mdptest.Random(random, 1+random.IntN(3), 1+random.IntN(2), 1+random.IntN(2))
		program, err := qmdp.Compile(m, qmdp.Settings{PhaseQubits: 3 + random.IntN(5), FourierAdder: trial%4 == 3})
		check(t, err)
		policy := mdptest.Policy(random, m)
		c, scaled := program.EvaluationCircuit(policy), program.Scale(m.Value(policy))
		if c.Qubits() > 17 || program.Rounding > 0 || scaled < 1e-3 || scaled > 1-1e-3 {
			continue
		}
		trial++
		for _, engine := range []sim.Engine{sim.Dense, sim.Sparse, sim.Chain} {
			t.Run(fmt.Sprint(trial, engine), func(t *testing.T) {
				session := open(t, c, sim.Options{Engine: engine, NoShortcuts: trial%3 == 0 && c.Gates() < 3000})
				test(evaluation{t, session, math.Asin(math.Sqrt(scaled))}, c.Root.Children())
			})
		}
	}
}

// firstPower is the index of c-Q^1 among the parts of QPE, after A and the Hadamards.
const firstPower = 2

func TestEachDialTurnsByItsPowerOfTwoAlpha(t *testing.T) {
	onRandomEvaluations(t, func(e evaluation, parts circuits.Children) {
		if e.at(parts.Start(firstPower)-1).Kickback != nil {
			e.Error("there is kickback before the Hadamards are done")
		}
		for done := range int(parts.Len()) - firstPower {
			k := e.at(parts.Start(int64(firstPower + done))).Kickback
			requireAngle(e.T, "α", k.Alpha, e.alpha)
			for branch, sign := range []float64{1, -1} {
				for j, dial := range k.Dials[branch] {
					want := 0.0
					if j < done {
						want = sign * math.Ldexp(e.alpha, j+1)
					}
					requireAngle(e.T, fmt.Sprintf("dial %d of %d after %d powers", j, branch, done), dial, want)
				}
				for i, amplitude := range k.Wave[branch] {
					x := (int(k.First) + i) % (1 << done)
					requireAngle(e.T, "the wave", cmplx.Phase(amplitude), sign*float64(2*x+1)*e.alpha)
				}
			}
			if len(k.Dials[1]) != k.Register.Size || len(k.Wave[1]) < 8 {
				e.Fatalf("there are %d dials, and %d values of the wave", len(k.Dials[1]), len(k.Wave[1]))
			}
		}
	})
}

func TestInsideAControlledTurnThePlaneShowsTwoReflections(t *testing.T) {
	onRandomEvaluations(t, func(e evaluation, parts circuits.Children) {
		q := parts.At(firstPower + 2).Children().At(0)
		start := parts.Start(firstPower+2) + q.Gates() // the second turn of c-Q^4
		within := func(part int64) *Snapshot { return e.at(start + q.Children().Start(part)) }
		requireAngle(e.T, "the state after one turn", within(0).Turn.Angle, 3*e.alpha)
		requireAngle(e.T, "the state after Z", within(1).Turn.Angle, -3*e.alpha)
		requireAngle(e.T, "the state before the minus sign", within(4).Turn.Angle, 5*e.alpha+math.Pi)
		undone := within(2)
		requireAngle(e.T, "an earlier dial", undone.Kickback.Dials[1][1], -4*e.alpha)
		if !math.IsNaN(undone.Turn.Angle) || !math.IsNaN(undone.Kickback.Dials[0][2]) || undone.Kickback.Turns != 1 {
			e.Errorf("after A† the angle is %v, and the dials are %v", undone.Turn.Angle, undone.Kickback.Dials)
		}
	})
}

func TestEachEigenvectorMakesOnePeak(t *testing.T) {
	onRandomEvaluations(t, func(e evaluation, parts circuits.Children) {
		k := e.at(parts.Start(parts.Len())).Kickback
		for branch, sign := range []float64{1, -1} {
			wave := k.Wave[branch]
			largest := slices.MaxFunc(wave, func(a, b complex128) int { return int(1e12 * (cmplx.Abs(a) - cmplx.Abs(b))) })
			size := float64(len(wave))
			if miss := math.Remainder(float64(slices.Index(wave, largest))-sign*size*e.alpha/math.Pi, size); math.Abs(miss) > 0.5+1e-6 {
				e.Errorf("the peak of %d is off by %v", branch, miss)
			}
		}
	})
}

func TestADialIsReadFromTheStateAndNotFromAlpha(t *testing.T) {
	m := mdptest.Bandit(1, 0.3, 0.6)
	program, err := qmdp.Compile(m, qmdp.Settings{PhaseQubits: 3})
	check(t, err)
	c := program.EvaluationCircuit(mdptest.Policy(rand.New(rand.NewPCG(1, 1)), m))
	phase, _ := c.Register("phase")
	const twist = 0.25
	parts := c.Root.Children()
	stray := circuits.Leaf(circuits.Gate{Kind: circuits.P, Target: phase.First + 1, Angles: [4]float64{twist}})
	c.Root = circuits.Sequence(circuits.Info{}, parts.At(0), parts.At(1), stray, parts.At(firstPower))
	k := evaluation{T: t, session: open(t, c, sim.Options{})}.at(c.Gates()).Kickback
	requireAngle(t, "the dial of a qubit that a stray gate has turned", k.Dials[0][1], twist)
}
