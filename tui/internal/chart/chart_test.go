package chart

import (
	"math"
	"slices"
	"strings"
	"testing"
)

func TestTicksAreRoundAndWithinTheAxis(t *testing.T) {
	for axis, want := range map[Axis]string{
		{Low: 0, High: 1}:                   "0 0.2 0.4 0.6 0.8 1",
		{Low: -7, High: 13}:                 "-5 0 5 10",
		{Low: 0, High: 2, Whole: true}:      "0 1 2",
		{Low: 55, High: 2300, Log: true}:    "100 1000",
		{Low: 3, High: 3}:                   "",
		{Low: 0, High: math.Inf(1)}:         "",
		{Low: math.NaN(), High: math.NaN()}: "",
	} {
		var labels []string
		for _, tick := range axis.ticks(5) {
			labels = append(labels, Number(tick))
		}
		if got := strings.Join(labels, " "); got != want {
			t.Errorf("%+v has the ticks %q, want %q", axis, got, want)
		}
	}
}

func TestAHistogramBinsWhatIsInRange(t *testing.T) {
	h := NewHistogram(0, 2, 4)
	for _, value := range []float64{0, 0.49, 0.5, 1.9, 2, -0.1, 2.1, math.NaN()} {
		h.Add(value, 1)
	}
	if want := []float64{2, 1, 0, 2}; !slices.Equal(h.Bins, want) {
		t.Errorf("the bins are %v, want %v", h.Bins, want)
	}
}
