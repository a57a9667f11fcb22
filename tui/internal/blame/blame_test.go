package blame

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/Qtui/qtui/sim"
	"github.com/Qtui/qtui/sim/debug"
	"github.com/Qtui/qtui/tui/internal/document"
)

const courier = "../../../docs/courier.toml"

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// standing returns a document, and a session on one of its circuits where an operator first ends.
func standing(t *testing.T, name, circuit, after string, engine sim.Engine, settings ...string) (*document.Document, *debug.Session) {
	t.Helper()
	d, err := document.OpenWith(name, document.Options{Settings: settings})
	check(t, err)
	c, err := d.Circuit(document.Choice{Name: circuit})
	check(t, err)
	session, err := debug.New(c, sim.Options{Engine: engine})
	check(t, err)
	position, err := debug.Locate(t.Context(), c, after)
	check(t, err)
	check(t, session.Goto(t.Context(), position))
	return d, session
}

func TestTheCouriersBadRowComesFirst(t *testing.T) {
	d, session := standing(t, courier, "qpe", "M", sim.Auto)
	check(t, session.Given(`s1 == "full"`))
	before := session.Snapshot(debug.Request{})
	result, err := Find(t.Context(), d, session, d.Assertions()[0].That)
	check(t, err)
	want := []string{
		`The offending trajectories have s3 == "flat", with probability 0.051.`,
		"Mean uses up to step 3, in an offending trajectory and in the others:",
		"  offending  others  row",
		"  1          0       low, charge → flat, reward 0, p 0.1   " + courier + ":14",
		"  1          0.7239  full, deliver → low, reward 1, p 0.3  " + courier + ":10",
		"  offending  others  policy entry",
		"  1          0.4837  low, charge, p 1                      " + courier + ":19",
	}
	if got := result.Lines(); !slices.Equal(got, want) {
		t.Errorf("got\n%s", strings.Join(got, "\n"))
	}
	first, err := json.Marshal(result.Rows[0])
	check(t, err)
	if !strings.Contains(string(first), `"line":14,"state":"low","action":"charge","p":0.1,"offending_uses":`) {
		t.Errorf("the first row is %s", first)
	}
	if after := session.Snapshot(debug.Request{}); after.Position != before.Position || after.Chance != before.Chance {
		t.Errorf("the session has changed from %+v to %+v", before, after)
	}
}

// trajectory is one listed episode. Its rows and entries are empty once it has ended.
type trajectory struct {
	states, actions, rows, entries []string
	total, p                       float64
}

func listed(d *document.Document) (all []trajectory) {
	world, policy := d.Program.MDP(), d.Scenario.Problem.Policy
	var extend func(so trajectory, state int)
	extend = func(so trajectory, state int) {
		so.states = append(slices.Clip(so.states), world.States[state])
		if len(so.rows) == world.Horizon || so.p == 0 {
			all = append(all, so)
			return
		}
		for i, choice := range world.Choices[state] {
			for _, o := range choice.Outcomes {
				entry := world.States[state] + " " + world.Actions[choice.Action]
				row := fmt.Sprint(entry, " ", world.States[o.Next], " ", o.Reward)
				if world.IsTerminal(state) {
					entry, row = "", ""
				}
				extend(trajectory{
					states: so.states, actions: append(slices.Clip(so.actions), world.Actions[choice.Action]),
					rows: append(slices.Clip(so.rows), row), entries: append(slices.Clip(so.entries), entry),
					total: so.total + o.Reward, p: so.p * policy[state][i] * o.P,
				}, o.Next)
			}
		}
	}
	for state, p := range world.Start {
		extend(trajectory{p: p}, state)
	}
	return slices.DeleteFunc(all, func(tr trajectory) bool { return tr.p == 0 })
}

// meanUses returns the probability of some trajectories, and their mean uses of each of their first rows and entries.
func meanUses(all []trajectory, keep func(trajectory) bool, rows, entries int) (p float64, uses map[string]float64) {
	uses = map[string]float64{}
	for _, tr := range all {
		if keep(tr) {
			p += tr.p
			for _, name := range slices.Concat(tr.rows[:rows], tr.entries[:entries]) {
				uses[name] += tr.p
			}
		}
	}
	delete(uses, "")
	for name := range uses {
		uses[name] /= p
	}
	return p, uses
}

func TestUsesEqualThoseOfListedTrajectories(t *testing.T) {
	flat := func(tr trajectory) bool { return tr.states[3] == "flat" }
	cases := []struct {
		after, claim  string
		offends       func(trajectory) bool
		rows, entries int
	}{
		{"G", `P(s3 == "flat") == 0`, flat, 3, 3},
		{"M", `0.01 >= P(s3 == flat)`, flat, 3, 3},
		{"M", `!(P(s3 == "flat") > 0)`, flat, 3, 3},
		{"M", `near(P(s3 in ["full", "low"]), 1)`, flat, 3, 3},
		{"G", `E(G) > 0 && P(s2 == "full") >= 0.99`, func(tr trajectory) bool { return tr.states[2] != "full" }, 2, 2},
		{"S2", `P(s2 == "low" || s1 == "low") < 0.1`, func(tr trajectory) bool { return slices.Contains(tr.states[1:3], "low") }, 2, 2},
		{"S2/Pi", `P(a1 == "charge") == 0`, func(tr trajectory) bool { return tr.actions[1] == "charge" }, 1, 2},
		{"G", `E(G) >= 3`, func(tr trajectory) bool { return tr.total < 3 }, 3, 3},
		{"G", `E(G - 3) > -0.01`, func(tr trajectory) bool { return tr.total < 3 }, 3, 3},
		{"G", `E(G) < 2`, func(tr trajectory) bool { return tr.total >= 2 }, 3, 3},
		{"G", `E(G) == 1`, func(tr trajectory) bool { return tr.total > 1 }, 3, 3},
		{"G", `E(G) >= 4`, func(trajectory) bool { return true }, 3, 3},
	}
	for _, engine := range []sim.Engine{sim.Dense, sim.Sparse, sim.Chain} {
		for _, c := range cases {
			d, session := standing(t, courier, "return", c.after, engine, "exploration=0.2")
			bytes := session.Snapshot(debug.Request{}).Bytes
			result, err := Find(t.Context(), d, session, c.claim)
			if err != nil {
				t.Fatalf("%s, %s: %v", engine, c.claim, err)
			}
			p, offending := meanUses(listed(d), c.offends, c.rows, c.entries)
			_, others := meanUses(listed(d), func(tr trajectory) bool { return !c.offends(tr) }, c.rows, c.entries)
			got := map[string]Uses{}
			for _, r := range result.Rows {
				got[fmt.Sprint(r.State, " ", r.Action, " ", r.Next, " ", r.Reward)] = r.Uses
			}
			for _, e := range result.Policy {
				got[e.State+" "+e.Action] = e.Uses
			}
			again, err := session.Eval("P(" + result.Event + ")")
			if err != nil || !isNear(again.Number, p) || !isNear(result.Probability, p) || len(got) != len(offending) {
				t.Errorf("%s, %s: got %+v, want probability %v and %v: %v", engine, c.claim, result, p, offending, err)
			}
			for name, mean := range offending {
				if u := got[name]; !isNear(u.Offending, mean) || !isNear(u.Others, others[name]) || !isNear(u.Excess, mean-others[name]) {
					t.Errorf("%s, %s: %s has %+v, want %v and %v", engine, c.claim, name, u, mean, others[name])
				}
			}
			if now := session.Snapshot(debug.Request{}).Bytes; now != bytes {
				t.Errorf("%s: the session held %d bytes, and now %d", engine, bytes, now)
			}
		}
	}
}

func isNear(a, b float64) bool { return math.Abs(a-b) <= 1e-10 }

func TestEachFallInTheMazeTakesOneRowIntoAHole(t *testing.T) {
	d, session := standing(t, "maze_10x10", "mdp", "M", sim.Auto, "exploration=0.2")
	result, err := Find(t.Context(), d, session, "P(s50 in [47, 61, 94]) == 0")
	check(t, err)
	world := d.Program.MDP()
	chances := world.Start
	for range world.Horizon {
		chances = world.Advance(d.Scenario.Problem.Policy, chances).States
	}
	if want := chances[47] + chances[61] + chances[94]; !isNear(result.Probability, want) {
		t.Errorf("the probability is %v, want %v", result.Probability, want)
	}
	intoHoles := 0.0
	for _, row := range result.Rows {
		if slices.Contains([]string{"47", "61", "94"}, row.Next) {
			intoHoles += row.Excess
		}
	}
	first := result.Rows[0]
	if !isNear(intoHoles, 1) || first.Line != 0 || !strings.Contains(result.Lines()[3], "cell 56 (row 6, col 7), up") {
		t.Errorf("rows into holes have an excess of %v, and the first row is %+v", intoHoles, first)
	}
}

func TestARowOfACSVFileHasItsLine(t *testing.T) {
	path := filepath.Join(t.TempDir(), "table.csv")
	const text = "state,action,next,p,reward\r\na,go,a,0.5,1\r\n\r\nb,go,b,1,0\r\na,go,b,0.5,0\r\n"
	check(t, os.WriteFile(path, []byte(text), 0o600))
	d, session := standing(t, path, "mdp", "M", sim.Auto, "mdp.horizon=2", "policy.a=go")
	result, err := Find(t.Context(), d, session, `P(s1 == "b") == 0`)
	check(t, err)
	if row := result.Rows[0]; row.File != path || row.Line != 5 || result.Policy[0].Line != 0 {
		t.Errorf("got %+v", result)
	}
}

func TestWhatCannotBeBlamedIsSaid(t *testing.T) {
	const never = `P(s3 == "flat") == 0`
	for _, c := range []struct{ circuit, after, claim, cause string }{
		{"qpe", "M", `P(s3 == "flat") < 0.5`, "the claim holds"},
		{"qpe", "M", "entropy(s3) == 0", "must bound one probability"},
		{"qpe", "M", "E(Z(s3[0])) == 1", "must bound one probability"},
		{"qpe", "M", never + ` || P(s3 == "low") == 0`, "must bound one probability"},
		{"qpe", "M", "P(s9 == 0) == 0", "no register s9"},
		{"qpe", "M", "P(s3 == 3) < 0", "no trajectory has s3 == 3"},
		{"qpe", "S1", `P(s3 == "flat") == 1`, "s3 is not yet written"},
		{"qpe", "S1", "E(G) >= 2", "G is not yet written"},
		{"qpe", "Z", never, "inside Q"},
		{"a_qpi", "M", never, "every policy"},
	} {
		d, session := standing(t, courier, c.circuit, c.after, sim.Auto)
		if _, err := Find(t.Context(), d, session, c.claim); err == nil || !strings.Contains(err.Error(), c.cause) {
			t.Errorf("%s after %s: got %v, want %q", c.claim, c.after, err, c.cause)
		}
	}

	for after, want := range map[string]bool{"Phi": false, "Q": true} {
		d, session := standing(t, courier, "q_qpe", after, sim.Auto)
		result, err := Find(t.Context(), d, session, never)
		if err != nil || result.Amplified != want {
			t.Errorf("after %s: got %+v, %v", after, result, err)
		}
		ctx, cancel := context.WithCancel(t.Context())
		cancel()
		if _, err := Find(ctx, d, session, never); !errors.Is(err, context.Canceled) {
			t.Errorf("once cancelled: %v", err)
		}
	}
}
