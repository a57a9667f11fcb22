package scenarios

import (
	"embed"
	"regexp"
)

//go:embed *.toml
var builtinFiles embed.FS

// builtinNames is in teaching order: each scenario builds on those before it.
var builtinNames = []string{
	"bandit_h2", "bandit_h1", "bandit_search_small", "bandit_search", "robot", "gridworld", "frozenlake", "maze_10x10",
}

var titleLine = regexp.MustCompile(`(?m)^title = "(.*)"`)

// Builtin is a scenario that ships with the program. Text is its TOML, with
// comments that explain the format.
type Builtin struct{ Name, Title, Text string }

// Builtins returns the built-in scenarios in the order in which to read them.
// It compiles none of them.
func Builtins() []Builtin {
	builtins := make([]Builtin, len(builtinNames))
	for i, name := range builtinNames {
		builtins[i], _ = findBuiltin(name)
	}
	return builtins
}

func findBuiltin(name string) (builtin Builtin, found bool) {
	text, err := builtinFiles.ReadFile(name + ".toml")
	if err != nil {
		return Builtin{}, false
	}
	builtin = Builtin{Name: name, Title: name, Text: string(text)}
	if match := titleLine.FindStringSubmatch(builtin.Text); match != nil {
		builtin.Title = match[1]
	}
	return builtin, true
}
