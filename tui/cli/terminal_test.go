//go:build unix

package cli

import (
	"bytes"
	"os"
	"os/exec"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/creack/pty"
)

// TestMain lets the test binary stand in for qtui, with its imports and their order.
func TestMain(m *testing.M) {
	if args, ok := os.LookupEnv("QTUI_TEST_ARGS"); ok {
		os.Exit(Run(strings.Fields(args), os.Stdout, os.Stderr))
	}
	os.Exit(m.Run())
}

// onSilentTerminal runs qtui on a terminal that answers no question. Once ready
// has been written it calls act, and it returns all the output.
func onSilentTerminal(t *testing.T, args, ready string, act func(keys *os.File, process *os.Process)) string {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), os.Args[0])
	cmd.Env = []string{"QTUI_TEST_ARGS=" + args, "TERM=xterm-256color", "LANG=C.UTF-8", "XDG_STATE_HOME=" + t.TempDir()}
	terminal, err := pty.StartWithSize(cmd, &pty.Winsize{Cols: 80, Rows: 24})
	if err != nil {
		t.Skip("no pseudo-terminal:", err)
	}
	watchdog := time.AfterFunc(time.Minute, func() { _ = cmd.Process.Kill() })
	var output []byte
	for chunk := make([]byte, 4096); ; {
		n, err := terminal.Read(chunk)
		output = append(output, chunk[:n]...)
		if err != nil {
			break
		}
		if act != nil && bytes.Contains(output, []byte(ready)) {
			act(terminal, cmd.Process)
			act = nil
		}
	}
	_, _ = cmd.Wait(), terminal.Close() // a signal makes Wait fail, as intended
	if !watchdog.Stop() {
		t.Fatalf("qtui %s did not end:\n%q", args, output)
	}
	return string(output)
}

func TestTheTerminalIsAskedNothingAndIsRestored(t *testing.T) {
	for name, leave := range map[string]func(*os.File, *os.Process){
		"q":       func(keys *os.File, _ *os.Process) { _, _ = keys.WriteString("q") },
		"ctrl+c":  func(keys *os.File, _ *os.Process) { _, _ = keys.WriteString("\x03") },
		"SIGTERM": func(_ *os.File, process *os.Process) { _ = process.Signal(syscall.SIGTERM) },
	} {
		output := onSilentTerminal(t, "bandit_h2", "Marginals", leave)
		if strings.Contains(output, "\x1b]11;?") {
			t.Errorf("%s: the terminal was asked for its background, which stalls the start", name)
		}
		_, after, _ := strings.Cut(output, "Marginals")
		if !strings.Contains(after, "\x1b[?1049l") || !strings.Contains(after, "\x1b[?25h") {
			t.Errorf("%s: the screen or the cursor was not restored: %q", name, after)
		}
	}
}
