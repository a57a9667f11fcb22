// Qtui is a terminal step-through debugger for quantum circuits.
package main

import (
	"os"

	"github.com/Qtui/qtui/tui/cli"
)

func main() { os.Exit(cli.Run(os.Args[1:], os.Stdout, os.Stderr)) }
