// Command graphspine-worker is `graphspine worker` for hosts without Python.
package main

import (
	"os"

	"graphspine/cluster/runtime/worker"
)

func main() { os.Exit(worker.Main(os.Args[1:])) }
