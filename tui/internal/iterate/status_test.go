package iterate

import (
	"testing"

	"github.com/Qtui/qtui/algo"
	"github.com/Qtui/qtui/tui/internal/document"
)

func TestNothingIsMarkedOnlyWhereRotationsFindNothing(t *testing.T) {
	d, err := document.OpenWith("robot", document.Options{Settings: []string{"iteration.estimates=15"}})
	if err != nil {
		t.Fatal(err)
	}
	search, err := algo.NewSearch(t.Context(), d.Program, d.SearchProblem(), algo.Options{Method: algo.ClosedForm})
	if err != nil {
		t.Fatal(err)
	}
	for x := range 1<<(search.PhaseQubits-1) + 1 {
		now := moment{recording: &recording{search: search}, split: split{Split: algo.Split{Angle: search.Angle(x)}}}
		now.Before.X = x
		if chance := search.Marked(x, 1000); now.nothingMarked() != (chance == 0) {
			t.Errorf("above x = %d, 1,000 rotations give a chance of %g, and nothingMarked is %v", x, chance, now.nothingMarked())
		}
	}
}
