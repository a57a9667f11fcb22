package app

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

// await waits for text that a save is to bring to the screen.
func (d typist) await(want string) {
	d.t.Helper()
	for deadline := time.Now().Add(time.Minute); !strings.Contains(d.view(), want); time.Sleep(10 * time.Millisecond) {
		if time.Now().After(deadline) {
			d.t.Fatalf("the frame lacks %q:\n%s", want, d.view())
		}
	}
	d.settle()
}

func TestAReloadKeepsTheQubitsAndThePolicyOfQPE(t *testing.T) {
	path, text := filepath.Join(t.TempDir(), "bandit.toml"), read(t, examples+"bandit_h2.toml")
	save(t, path, text)
	d := drive(t, configFor(t, path, ""), sizes["80x24"]).press("2 T T p p")
	requireText(t, d.view(), "policy 1  t = 9", "true 0.7000")
	save(t, path, strings.Replace(text, "horizon = 2", "horizon = 1", 1))
	d.await("true 0.3500")
	requireText(t, d.finalView(), "policy 1  t = 9")
}

func TestQPEFollowsTheFileWhereTheUserHasNotChosen(t *testing.T) {
	const form = "[mdp]\nhorizon = 1\ntransitions = [%s]\n[qpe]\nphase_qubits = %d\n"
	const first, second = `{action = "a", reward = 1, p = 0.5}, {action = "a", reward = 0, p = 0.5}`, `, {action = "b", reward = 0}`
	path := filepath.Join(t.TempDir(), "bandit.toml")
	save(t, path, fmt.Sprintf(form, first+second, 6))
	d := drive(t, configFor(t, path, ""), sizes["80x24"]).press("2 p p")
	requireText(t, d.view(), "policy 1  t = 6")
	save(t, path, fmt.Sprintf(form, first, 7))
	d.await("the scenario's policy  t = 7")
	d.finalView()
}

func TestEveryScreenSaysThatTheFileIsGone(t *testing.T) {
	path := filepath.Join(t.TempDir(), "source")
	save(t, path, read(t, examples+"robot.toml"))
	d := drive(t, configFor(t, path, ""), sizes["80x24"])
	if err := os.Remove(path); err != nil {
		t.Fatal(err)
	}
	d.await("last good version")
	for _, key := range []string{"right", "2", "5"} {
		requireText(t, d.press(key).view(), "qtui ✗ the file is gone")
	}
	save(t, path, "OPENQASM 2.0;\nqreg q[1];\nh q[0];\n") // a circuit has no fifth screen
	d.await("Reloaded")
	requireText(t, d.finalView(), "qtui source")
}

func TestASaveThatDebugCannotOpenStaysInTheHeader(t *testing.T) {
	path, text := filepath.Join(t.TempDir(), "source"), read(t, examples+"robot.toml")
	save(t, path, text)
	d := drive(t, configFor(t, path, "phi"), sizes["80x24"])
	save(t, path, "OPENQASM 2.0;\nqreg q[1];\nh q[0];\n") // it has no circuit phi
	d.await("Debug is out of date")
	requireText(t, d.press("right").view(), "Debug is out of date")
	save(t, path, text)
	d.await("Reloaded")
	if view := d.finalView(); strings.Contains(view, "out of date") {
		t.Error(view)
	}
}
