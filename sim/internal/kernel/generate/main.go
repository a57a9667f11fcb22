// Generate writes the kernels of package kernel. It is a module of its own, so that avo is no dependency of qtui.
package main

import (
	"flag"
	"log"

	"github.com/mmcloughlin/avo/build"
)

var plainFile = flag.String("plain", "", "the file for the kernels in plain Go")

func main() {
	build.ConstraintExpr("!purego")
	stateKernels()
	blockKernels(&avx{width: avx2})
	blockKernels(&avx{width: avx512})
	build.Generate()

	var plain plainGo
	blockKernels(&plain)
	if err := plain.write(*plainFile); err != nil {
		log.Fatal(err)
	}
}
