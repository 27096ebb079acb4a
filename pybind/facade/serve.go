package facade

import (
	"encoding/json"

	"graphspine/cluster/runtime/worker"
)

// Serve runs a cluster's worker in this process until it is stopped, and returns its exit
// status. The arguments are those of its command line, as a JSON list of strings.
func Serve(arguments string) int {
	const usageError = 2
	var args []string
	if json.Unmarshal([]byte(arguments), &args) != nil {
		return usageError
	}
	return worker.Main(args)
}
