package scenarios

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/Qtui/qtui/scenarios/internal/document"
	"github.com/Qtui/qtui/scenarios/source"
)

// setFlag stands before a setting in a message.
const setFlag = "--set "

// dottedKeys are the keys that a setting may name, apart from names of states.
var dottedKeys = []string{
	"title", "policy", "exploration", "assert", "mdp", "qpe", "iteration",
	"mdp.horizon", "mdp.discount", "mdp.start", "mdp.terminal",
	"mdp.transitions", "mdp.table", "mdp.arrays", "mdp.gymnasium", "mdp.grid",
	"mdp.grid.map", "mdp.grid.slip", "mdp.grid.rewards", "mdp.grid.rewards.goal", "mdp.grid.rewards.hole", "mdp.grid.rewards.step",
	"qpe.epsilon", "qpe.delta", "qpe.phase_qubits", "qpe.bounds", "qpe.adder",
	"iteration.policies", "iteration.initial", "iteration.patience", "iteration.lambda", "iteration.search", "iteration.estimates",
}

// applySettings writes each KEY=VALUE over the file's entry, in order.
func applySettings(root *document.Value, settings []string) error {
	for _, text := range settings {
		if len(text) > maxFileBytes {
			return &source.Error{Name: "--set", Cause: "the setting is longer than a scenario file may be"}
		}
		setting, err := document.ParseSetting(settingName(text), text)
		if err != nil {
			return err
		}
		if err := applySetting(root, setting); err != nil {
			return err
		}
	}
	return nil
}

func settingName(text string) string {
	const shown = 60
	if runes := []rune(text); len(runes) > shown {
		text = string(runes[:shown]) + "…"
	}
	return setFlag + text
}

func applySetting(root *document.Value, setting document.Setting) error {
	fields := foldKeys(setting.Path)
	// A grid's keys may be written as the MDP's own.
	if len(setting.Path) > 1 && setting.Path[0] == "mdp" && slices.Contains(dottedKeys, "mdp.grid."+setting.Path[1]) {
		setting.Path = slices.Insert(setting.Path, 1, "grid")
		fields++
	}
	key := strings.Join(setting.Path[:fields], ".")
	if !slices.Contains(dottedKeys, key) {
		return setting.Errorf("unknown key %.60q%s", key, suggestKey(setting.Path[:fields]))
	}
	section := root.Entry(setting.Path[0])
	if strings.HasPrefix(key, "mdp.grid.") && section.Entry("grid") == nil {
		return setting.Errorf("only a grid has %q, and this MDP is no grid", setting.Path[2])
	}
	if setting.Value != nil {
		for _, rival := range rivalsOf(key) {
			section.Remove(section.Entry(rival))
		}
	}
	return setting.Apply(root, fields)
}

// foldKeys gives a path's keys their proper spelling, and counts them. What follows them
// names a state or an action, and is left as it is.
func foldKeys(path []string) (fields int) {
	for i := range path {
		path[i] = document.FieldKey(path[i])
		if key := strings.Join(path[:i+1], "."); key == "policy" || key == "mdp.start" {
			return i + 1
		}
	}
	return len(path)
}

// rivalsOf returns the keys of the same section that cannot stand beside a key.
func rivalsOf(key string) []string {
	switch key {
	case "qpe.epsilon", "qpe.delta":
		return []string{"phase_qubits"}
	case "qpe.phase_qubits":
		return []string{"epsilon", "delta"}
	case "mdp.transitions", "mdp.grid", "mdp.table", "mdp.arrays", "mdp.gymnasium":
		return []string{"transitions", "grid", "table", "arrays", "gymnasium"}
	}
	return nil
}

// suggestKey ends the message about an unknown key: with the key whose last part is
// nearest to its own, or else with the keys of the deepest table that the path does name.
func suggestKey(path []string) string {
	lastParts := make([]string, len(dottedKeys))
	for i, key := range dottedKeys {
		lastParts[i] = key[strings.LastIndexByte(key, '.')+1:]
	}
	hint := source.Suggest(path[len(path)-1], lastParts)
	for i, part := range lastParts {
		if strings.Contains(hint, strconv.Quote(part)) {
			return fmt.Sprintf("; did you mean %q?", dottedKeys[i])
		}
	}
	for depth := len(path) - 1; depth > 0; depth-- {
		table := strings.Join(path[:depth], ".")
		if keys := keysUnder(table + "."); keys != nil {
			return "; the keys of " + table + " are " + strings.Join(keys, ", ")
		}
	}
	return "; a key begins with one of " + strings.Join(keysUnder(""), ", ")
}

func keysUnder(prefix string) (keys []string) {
	for _, key := range dottedKeys {
		if rest, found := strings.CutPrefix(key, prefix); found && !strings.Contains(rest, ".") {
			keys = append(keys, rest)
		}
	}
	return keys
}

// blameSettings adds the settings to a fault that lies in the file, but only arises with them.
func blameSettings(err error, settings []string, loadsAlone func() bool) error {
	var fault *source.Error
	if len(settings) == 0 || !errors.As(err, &fault) || strings.HasPrefix(fault.Name+" ", setFlag) || !loadsAlone() {
		return err
	}
	names := make([]string, len(settings))
	for i, text := range settings {
		names[i] = settingName(text)
	}
	fault.Cause = "with " + strings.Join(names, " ") + ", " + fault.Cause
	return fault
}
