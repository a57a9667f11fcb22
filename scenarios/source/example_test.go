package source_test

import (
	"fmt"
	"strings"

	"github.com/Qtui/qtui/scenarios/source"
)

func Example() {
	file, err := source.Decode("bandit.toml", []byte("[mdp]\r\nhorizn = 2\r\n"))
	if err != nil {
		fmt.Println(err)
		return
	}
	hint := source.Suggest("horizn", []string{"horizon", "discount"})
	fmt.Println(file.Errorf(strings.Index(file.Text, "horizn"), "unknown key %q%s", "horizn", hint))
	// Output:
	// bandit.toml:2:1: unknown key "horizn"; did you mean "horizon"?
	//   horizn = 2
	//   ^
}
