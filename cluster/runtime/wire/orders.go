package wire

import (
	"graphspine/cluster/algorithms/solve"
	"graphspine/cluster/algorithms/team"
	"graphspine/cluster/runtime/files"
)

// Action is what an Order asks for.
type Action string

// The actions. Each answers with Data messages numbered by piece, as noted, then Done.
const (
	Hello   Action = "hello"
	List    Action = "list"
	Prune   Action = "prune" // for each piece, its kept rows and then its branches, as Roaring sets
	Count   Action = "count"
	Collect Action = "collect" // for each piece, an Arrow stream
	Write   Action = "write"
)

// Order is one worker's part in one attempt at a job.
type Order struct {
	Action  Action
	Job     string // the same in every attempt
	Attempt int
	Rank    int
	Peers   []string
	Format  files.Format
	Pieces  []files.Piece // without a path, a piece's three columns follow as Data
	Pattern string        // for List; the folder for Write
	Roles   bool          // add a column of roles in Collect and Write
	Problem solve.Problem
	Memory  int // the budget in bytes, if the caller sets one
}

// Outcome ends a call.
type Outcome struct {
	Error string `json:",omitempty"`
	// Fault is "input", "limit" or "peer" for those causes of the error.
	Fault string `json:",omitempty"`
	Peer  int    // the rank that was lost

	Pid       int
	Pieces    []files.Piece
	Rows      int
	Algorithm string
	Stats     team.Stats
	Peak      int // bytes of memory
}
