// Package backbone finds the Pathfinder networks that need a search for detours, such as
// the metric backbone, of a graph whose edges are spread over a team. A detour is a path
// between the ends of an edge that is shorter than the edge, and so has it dropped.
//
// [Replicated] serves every problem, but needs a copy of the graph on each worker.
// [Partitioned] works within a budget of memory, but only on undirected graphs at q = n−1
// or q = 2.
package backbone
