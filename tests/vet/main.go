// Vet runs the checks of `go vet` on packages that it reads from their source. `go vet` itself
// first compiles every dependency, which for another GOOS takes minutes.
package main

import (
	"golang.org/x/tools/go/analysis/multichecker"
	"golang.org/x/tools/go/analysis/suite/vet"
)

func main() { multichecker.Main(vet.Suite...) }
