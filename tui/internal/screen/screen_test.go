package screen

import (
	"slices"
	"testing"

	tea "github.com/charmbracelet/bubbletea"
)

func TestOneTableDrivesKeysAndHelp(t *testing.T) {
	record := func(places *[]int, which int) tea.Cmd {
		*places = append(*places, which)
		return nil
	}
	actions := Actions[*[]int]{{Key: NewKey("up pgup space", "", ""), Do: record}}
	var places []int
	for _, pressed := range []tea.KeyType{tea.KeySpace, tea.KeyDown, tea.KeyUp, tea.KeyPgUp} {
		if _, used := actions.Handle(&places, tea.KeyMsg{Type: pressed}); used == (pressed == tea.KeyDown) {
			t.Errorf("%v was used: %v", pressed, used)
		}
	}
	if label := actions.Keys()[0].Help().Key; !slices.Equal(places, []int{2, 0, 1}) || label != "↑ pgup space" {
		t.Errorf("the places are %v, and the label %q", places, label)
	}
}
