package app

import (
	"strings"
	"testing"
)

const examples = "../../../scenarios/"

func TestOpenQASM(t *testing.T) {
	playScenes(t, []scene{
		{"into_a_gate", examples + "teleport.qasm", "", "n s", []string{"▶ 10   h a;", "main › bell"}},
		{"measured", examples + "teleport.qasm", "", "n n n n", []string{"message was", "probability 0.5", "c=0"}},
		{"line_break", examples + "grover.qasm", "", "up up up up b c c",
			[]string{"Breakpoint 1 at line 14, hit 2", "turn [2/3] › diffuse"}},
		{"assertion", examples + "adder_bug.qasm", "", "c", []string{"line 32 fails", "actual 0.625", "✗32"}},
		{"suspects", examples + "adder_bug.qasm", "", "c w", []string{"▶ line 29", "cx a[1], b[2];", "✓ value 1"}},
		{"suspect_visited", examples + "adder_bug.qasm", "", "c w enter", []string{"gate 12 of 19", "as it is", "as it should be"}},
		{"blame", "../../../docs/courier.toml", "", "c w", []string{"low, charge → flat", "line 14"}},
		{"length_unknown", examples + "retry.qasm", "", "right right", []string{"of 4+", "Variables", "tries"}},
		{"length_known", examples + "retry.qasm", "", "c", []string{"gate 8 of 8", "tries  2 *"}},
	})
}

func TestAMeasurementCanGoEitherWayAndBeUndone(t *testing.T) {
	d := drive(t, configFor(t, examples+"teleport.qasm", ""), sizes["160x48"])
	first, other := d.press("n n n right").view(), d.press("x").view()
	if strings.Contains(first, "message was 1") == strings.Contains(other, "message was 1") {
		t.Errorf("x did not change the outcome:\n%s", other)
	}
	requireText(t, d.press("c").view(), "✓23")
	requireText(t, d.press(typed(":goto 6")).view(), "4 non-zero")
	requireText(t, d.press("left").finalView(), "8 non-zero", "+0.4183", "−0.2739", "c=00")
}
