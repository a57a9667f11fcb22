package cli

import (
	"os"
	"regexp"
	"strings"
	"testing"
)

func TestTheProgramsInTheManualPassTheirAssertions(t *testing.T) {
	page, err := os.ReadFile("../../docs/openqasm.md")
	if err != nil {
		t.Fatal(err)
	}
	programs := regexp.MustCompile("(?s)```qasm\n(.*?)```").FindAllStringSubmatch(string(page), -1)
	if len(programs) == 0 {
		t.Fatal("the page has no programs")
	}
	for _, program := range programs {
		status, report, stderr := run("check", write(t, "manual.qasm", program[1]))
		if status != 0 || strings.Count(report, "ok  ") != strings.Count(program[1], "assert") {
			t.Errorf("%s gives\n%s%s", program[1], report, stderr)
		}
	}
}
