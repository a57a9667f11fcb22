package sheet

import (
	"strings"
	"testing"

	"github.com/Qtui/qtui/scenarios/source"
)

// number reads the first of some cells, which make one column of a TSV file.
func number(t *testing.T, cells ...string) (float64, error) {
	t.Helper()
	file := source.File{Text: "sep=\t\nx\n" + strings.Join(cells, "\n")}
	s, err := Read(file, 100, func(*Row) int { return 1 })
	if err != nil {
		t.Fatal(err)
	}
	return s.Notation(-1, 0).Number(s.Rows[0].Cell(0), "x")
}

func TestNumbersWithOneReading(t *testing.T) {
	for text, want := range map[string]float64{
		"1.5": 1.5, "1,5": 1.5, "0,125": 0.125, "1234,125": 1234.125, "+.5": 0.5, "−2": -2, "2,5E-01": 0.25,
		"1,234.5": 1234.5, "1.234,5": 1234.5, "1\u00a0234,5": 1234.5, "1'234": 1234, "1.234.567": 1234567,
		"-3/4": -0.75, "12,5 %": 0.125, "-$5": -5, "5 €": 5, "($5.50)": -5.5,
	} {
		if got, err := number(t, text); err != nil || got != want {
			t.Errorf("%s: got %v and %v, want %v", text, got, err, want)
		}
	}
}

func TestWhatIsNoNumber(t *testing.T) {
	for _, text := range []string{
		"1,23,4", "1.2.3", "1 2", "1 1/2", "1 100/300", "1/0", "0/0", "1e999", "inf", "0x10", "1_000", "--1", "-",
	} {
		if got, err := number(t, text); err == nil {
			t.Errorf("%s was read as %v", text, got)
		}
	}
}

func TestOtherNumbersSettleTheDecimalMark(t *testing.T) {
	for other, want := range map[string]float64{"0,5": 1.25, "0.5": 1250, "1,000,000": 1250} {
		if got, err := number(t, "1,250", other); err != nil || got != want {
			t.Errorf("beside %s: got %v and %v, want %v", other, got, err, want)
		}
	}
	for _, cells := range [][]string{{"1,250", "7"}, {"1,250", "2.500"}, {"1,250", "0.5", "0,5"}} {
		if got, err := number(t, cells...); err == nil || !strings.Contains(err.Error(), "ambiguous") {
			t.Errorf("%q: got %v and %v", cells, got, err)
		}
	}
}
