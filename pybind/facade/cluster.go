package facade

// The operations in this file run jobs on a cluster. Go keeps nothing between them: Python
// holds the cluster's description and its tables as JSON, and passes them back each time.

import (
	"graphspine/cluster/algorithms/solve"
	"graphspine/cluster/runtime/coordinator"
	"graphspine/cluster/runtime/files"
	"graphspine/gopkg/graph"
)

// clusterParams names the workers to run a job on.
type clusterParams struct {
	Cluster coordinator.Cluster
}

// clusterReport is the report of every job on a cluster. Python reads it even after a failure,
// to learn which workers were lost.
type clusterReport struct {
	Lost    map[string]string // why each lost worker was lost, by address
	Retries int               // how many times this job had to start again

	// Each operation says which of these it fills in.
	Replies  []coordinator.Reply
	Table    coordinator.EdgeTable
	Rows     int
	Samples  []coordinator.Sample
	Findings []coordinator.Findings
}

// newClusterReport returns the report of a job that has ended, with only its losses filled in.
func newClusterReport(c *coordinator.Cluster) clusterReport {
	return clusterReport{Lost: c.Lost, Retries: c.Retries}
}

// greetWorkers checks which workers answer, and reports their Replies. It takes no batch, and
// emits nothing.
func greetWorkers(j *job, p clusterParams) (clusterReport, error) {
	replies, err := p.Cluster.Hello(j.task)
	report := newClusterReport(&p.Cluster)
	report.Replies = replies
	return report, err
}

// listParams names files of edges on the workers.
type listParams struct {
	clusterParams
	Path  string                // a file, a folder or a glob
	Table coordinator.EdgeTable // only its Format counts
}

// listTable finds files on the workers, and reports them as a Table. It takes no batch, and
// emits nothing.
func listTable(j *job, p listParams) (clusterReport, error) {
	table, err := p.Cluster.List(j.task, p.Path, p.Table.Format)
	report := newClusterReport(&p.Cluster)
	report.Table = table
	return report, err
}

// tableParams names a table, as listTable or pruneTable reported it.
type tableParams struct {
	clusterParams
	Table coordinator.EdgeTable
}

// sampleTable reports the Samples of the files of a table's pieces. It takes no batch, and emits
// nothing.
func sampleTable(j *job, p tableParams) (clusterReport, error) {
	samples, err := p.Cluster.Sample(j.task, p.Table)
	report := newClusterReport(&p.Cluster)
	report.Samples = samples
	return report, err
}

// surveyTable reads a table of CSV for the first time, and reports the finished Table and the
// Findings. It takes no batch, and emits nothing.
func surveyTable(j *job, p tableParams) (clusterReport, error) {
	table, findings, err := p.Cluster.Survey(j.task, p.Table)
	report := newClusterReport(&p.Cluster)
	report.Table, report.Findings = table, findings
	return report, err
}

// pruneTableParams says which edges of a table to keep.
type pruneTableParams struct {
	tableParams
	Problem solve.Problem
}

// pruneTable prunes a table, and reports the pruned Table and the workers' Replies. It takes no
// batch, and emits nothing.
func pruneTable(j *job, p pruneTableParams) (clusterReport, error) {
	table, replies, err := p.Cluster.Prune(j.task, p.Table, p.Problem)
	report := newClusterReport(&p.Cluster)
	report.Table, report.Replies = table, replies
	return report, err
}

// pruneGraphParams says which edges of a graph to keep, and which workers are to find them.
type pruneGraphParams struct {
	clusterParams
	Problem solve.Problem
}

// pruneGraphOnCluster has the workers prune a graph that Python holds, and reports their
// Replies. It takes a graph, and emits two batches:
//
//  1. (row), the kept edges.
//  2. (row), the branches; it is empty unless the algorithm was GraphRay.
func pruneGraphOnCluster(j *job, g *graph.Edges, p pruneGraphParams) (clusterReport, error) {
	pruned, err := p.Cluster.PruneGraph(j.task, g, p.Problem)
	report := newClusterReport(&p.Cluster)
	if err != nil {
		return report, err
	}
	report.Replies = pruned.Replies
	j.emitRows(pruned.Kept)
	j.emitRows(pruned.Branches)
	return report, nil
}

// countTable reports the number of a table's Rows. It takes no batch, and emits nothing.
func countTable(_ *job, p tableParams) (clusterReport, error) {
	rows, err := p.Table.Count()
	report := newClusterReport(&p.Cluster)
	report.Rows = rows
	return report, err
}

// collectParams names a table whose rows are wanted.
type collectParams struct {
	tableParams
	Roles bool // whether to add the column "role"
}

// collectTable brings a table's rows here. It takes no batch. It emits (file), with a Parquet
// file for each piece of the table.
func collectTable(j *job, p collectParams) (clusterReport, error) {
	encoded, err := p.Cluster.Collect(j.task, p.Table, p.Roles)
	if err == nil {
		j.emit(binaryColumn("file", encoded))
	}
	return newClusterReport(&p.Cluster), err
}

// writeParams says where on the workers to write a table.
type writeParams struct {
	tableParams
	Path  string // a folder that is empty or absent
	Roles bool   // whether to add the column "role"
}

// writeTable has the workers write a table's rows as Parquet files. It takes no batch, and
// emits nothing.
func writeTable(j *job, p writeParams) (clusterReport, error) {
	err := p.Cluster.Write(j.task, p.Table, p.Path, p.Roles)
	return newClusterReport(&p.Cluster), err
}

// keptRowsParams holds the kept rows of one piece of a pruned table.
type keptRowsParams struct {
	Kept []byte // as in files.Piece
}

// listKeptRows decodes a piece's set of kept rows, without calling any worker. It takes no
// batch. It emits (row).
func listKeptRows(j *job, p keptRowsParams) (noReport, error) {
	j.emitRows(files.DecodeRows(p.Kept))
	return noReport{}, nil
}
