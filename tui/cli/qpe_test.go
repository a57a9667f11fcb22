package cli

import (
	"testing"

	"github.com/Qtui/qtui/algo"
)

type qpeJSON struct {
	evaluationJSON
	PhaseProbabilities []float64 `json:"phase_probabilities"`
}

func TestQPEGivesFigure3(t *testing.T) {
	for _, method := range []algo.Method{algo.OnState, algo.ClosedForm} {
		q := runJSON[qpeJSON](t, "qpe", "bandit_h2", "--seed", "1", "--method", string(method))
		if q.Method != method || q.Seed != 1 || q.Bounds != [2]float64{0, 2} || q.N != 7 || q.T != 11 ||
			q.Qubits != 18 || q.QSamples != 4095 || len(q.PhaseProbabilities) != 2048 {
			t.Fatalf("%s: %+v", method, q)
		}
		near(t, "value", q.Value, 0.8)
		near(t, "estimate", q.Estimate, 0.798895365158)
		near(t, "ε", q.Epsilon, 0.024844889030)
		near(t, "outside ε", q.OutsideEpsilon, 0.021164180113)
		for x, want := range map[int]float64{445: 0.022662089260, 446: 0.313761432680, 447: 0.105943805126, 1602: 0.313761432680} {
			near(t, "P(phase)", q.PhaseProbabilities[x], want)
		}
	}
}

func TestQPESaysHowItWasComputed(t *testing.T) {
	requireText(t, "qpe bandit_h2 --seed 5", "method simulated state, dense engine", "seed 5", "18 qubits", "4,095 qsamples")
	requireText(t, "qpe bandit_h2 --engine dense --memory 1MiB", "method closed form")
	rounded := write(t, "rounded.toml", `[mdp]
horizon = 9
discount = 0.9371
transitions = [{ action = "a", reward = 0, p = 0.5 }, { action = "a", reward = 1, p = 0.5 }]
`)
	requireText(t, "qpe --method closed-form "+rounded, "returns are rounded by at most", "after rounding")
}
