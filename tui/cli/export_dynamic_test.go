package cli

import (
	"slices"
	"strings"
	"testing"

	"github.com/Qtui/qtui/circuits/qasm"
)

const dynamicHeader = "OPENQASM 3.0;\ninclude \"stdgates.inc\";\nqubit[3] q;\nbit[2] C;\nbit[1] d;\n"

// Every outcome here is certain, so the bits do not depend on the seed.
func TestExportRoundTripsDynamicCircuits(t *testing.T) {
	for _, test := range []struct {
		name, body string
		// refusal is why version 2 cannot express the body, if it cannot.
		refusal string
	}{
		{"met", "x q[1]; C[1] = measure q[1]; if (C == 2) { x q[0]; reset q[1]; x q[2]; } d[0] = measure q[2];", ""},
		{"unmet", "C[1] = measure q[1]; if (C == 2) { x q[0]; x q[2]; } C[0] = measure q[0];", ""},
		{"loop", "for int n in [0:2] { x q[0]; d[0] = measure q[0]; if (d == 1) x q[1]; }", ""},
		{"written last", "x q[0]; if (C == 0) { x q[1]; C[0] = measure q[0]; } x q[0];", ""},
		{"no bit", "x q[0]; measure q[0]; cx q[0], q[1]; x q[0];", ""},
		{"written first", "x q[0]; if (C == 0) { C[0] = measure q[0]; x q[1]; } x q[0];", "measures into it"},
		{"else", "x q[0]; if (C == 0) { C[0] = measure q[0]; } else { x q[1]; } x q[0];", "no else"},
		{"empty if", "if (C == 1) { } else { x q[1]; }", "OpenQASM 2 cannot"},
		{"else if", "if (C == 1) { x q[0]; } else if (d == 1) { x q[1]; } else { x q[2]; }", "no else"},
		{"one bit", "x q[0]; C[0] = measure q[0]; if (C[0]) x q[1];", "whole register"},
		{"nested", "if (C == 0) { if (d == 0) x q[1]; }", "inside conditions"},
	} {
		t.Run(test.name, func(t *testing.T) {
			c := reimported(t, dynamicHeader+test.body)
			want := runToEnd(t, c, 1)
			for _, format := range exportFormats {
				if format == qasm.QASM2 && test.refusal != "" {
					var text strings.Builder
					if err := qasm.Export(&text, c, format); err == nil || !strings.Contains(err.Error(), test.refusal) || text.Len() > 0 {
						t.Errorf("got %v and %d bytes, want only %q", err, text.Len(), test.refusal)
					}
					continue
				}
				text := exported(t, c, format)
				back := reimported(t, text)
				got := runToEnd(t, back, 1)
				sameState := slices.Equal(got.State().Ones(), want.State().Ones())
				if !sameState || !slices.Equal(got.Bits()[:c.Bits()], want.Bits()) || len(back.Readout) != len(c.Readout) {
					t.Errorf("got %v and %v, want %v and %v, from\n%s", got.State().Ones(), got.Bits(), want.State().Ones(), want.Bits(), text)
				}
			}
		})
	}
}

func TestExportKeepsAssertionsUnderNewNames(t *testing.T) {
	path := write(t, "in.qasm",
		"OPENQASM 2.0;\ninclude \"qelib1.inc\";\nqreg input[2];\nx input[1];\n// assert: near(P(input == 2), 1)\nx input[0];\n")
	for _, format := range exportFormats {
		_, text, stderr := run("export", path, "--format", string(format))
		if !strings.Contains(text, "x input_[1];\n// assert: near(P(input_ == 2), 1)\nx input_[0];") {
			t.Fatalf("the assertion is lost: %s%s", stderr, text)
		}
		if status, stdout, stderr := run("check", write(t, "out.qasm", text)); status != exitDone {
			t.Errorf("%s%s", stdout, stderr)
		}
	}
}
