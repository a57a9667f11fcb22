package cli

import (
	"errors"
	"io"
	"math"
	"slices"
	"strings"
	"testing"
)

func TestStreamedJSONIsSpelledAsWholeJSON(t *testing.T) {
	type heading struct {
		Name string `json:"name"`
	}
	type group struct {
		heading
		Rows [][]float64 `json:"rows"`
	}
	groups := []group{{heading{"<a>\x1b\"é"}, [][]float64{{1e-9, 1e21}, {}, {0.5}}}, {heading{""}, [][]float64{}}}
	var whole, streamed strings.Builder
	if err := printJSON(&whole, map[string]any{"groups": groups, "seed": 7}); err != nil {
		t.Fatal(err)
	}
	err := streamJSON(&streamed, func(j *jsonStream) {
		j.members(struct{}{})
		streamList(j, "groups", slices.Values(groups), func(g group) {
			j.object(func() {
				j.members(g.heading)
				streamList(j, "rows", slices.Values(g.Rows), func(row []float64) { j.value(row) })
			})
		})
		j.member("seed", 7)
	})
	if err != nil || streamed.String() != whole.String() {
		t.Errorf("streamed %s and %v, want %s", streamed.String(), err, whole.String())
	}
}

func TestStreamedJSONStopsAtAnError(t *testing.T) {
	endless := func(yield func(float64) bool) {
		for x := 0.0; yield(x); {
			x++
		}
	}
	reader, closed := io.Pipe()
	_ = reader.Close()
	err := streamJSON(closed, func(j *jsonStream) { streamList(j, "x", endless, func(x float64) { j.value(x) }) })
	if !errors.Is(err, io.ErrClosedPipe) {
		t.Errorf("a closed pipe gave %v", err)
	}

	var out strings.Builder
	err = streamJSON(&out, func(j *jsonStream) { j.member("x", math.NaN()) })
	if err == nil || strings.Contains(out.String(), "}") {
		t.Errorf("NaN gave %q and %v", out.String(), err)
	}
}
