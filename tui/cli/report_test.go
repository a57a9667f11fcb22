package cli

import (
	"strings"
	"testing"
)

func TestAListMayEndEarlyWhenItIsPrinted(t *testing.T) {
	var text report
	interrupted := false
	text.rows(func(yield func([]string) bool) {
		if !interrupted {
			yield([]string{"a"})
		}
		interrupted = true
	})
	text.row("register", "value")
	var out strings.Builder
	if err := text.print(&out); err != nil || out.String() != "register  value\n" {
		t.Errorf("%q, %v", out.String(), err)
	}
}
