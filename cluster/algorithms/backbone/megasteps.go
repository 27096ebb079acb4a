package backbone

import "graphspine/cluster/algorithms/team"

// firstBatchSize is how many queries the first megastep takes if detours may be of any
// length, so that the memory that their searches need cannot be known beforehand.
const firstBatchSize = 1024

// edgesWithDetours answers the queries, and returns the edges that have a detour of at most
// maxLinks links, which must be 2 or detour.Unlimited. It is collective. It overwrites the
// queries, and fills the given share of what is left of the progress bar.
//
// It works in megasteps. Each takes a batch of as many queries as the budget allows, and
// fetches the arcs of their ends. A search that then runs into absent arcs has them
// fetched, and runs again. If that overfills the cache, the cache is emptied and the batch
// is made smaller. A batch of one query always gets what it needs, whatever the budget.
func (p *partition) edgesWithDetours(
	queries []query, maxLinks int, progressShare float64,
) (edges []team.Origin) {
	tm := p.team
	tm.Task.Stage(progressShare, len(queries))
	batchSize := len(queries)
	if maxLinks > 2 {
		batchSize = firstBatchSize
	}
	cache := newArcCache()
	searches := p.newSearches(cache, maxLinks)

	active := 0 // The current batch is queries[:active].
	for team.Sum(tm, len(queries)) > 0 {
		tm.Stats.Rounds++
		overfull := cache.bytes() > p.budget && active > 1
		// A worker that has finished its batch waits for the others. If they started their
		// batches at different times, they would take turns at the heavy first fetch.
		allFinished := team.Sum(tm, active) == 0
		if overfull || allFinished {
			halfFull := cache.bytes() >= p.budget/2
			switch {
			case overfull:
				batchSize = max(1, active/4)
			case !halfFull:
				batchSize = min(4*batchSize, len(queries))
			}
			if halfFull {
				cache = newArcCache()
				searches = p.newSearches(cache, maxLinks)
			}
			active = p.startBatch(cache, queries[:min(batchSize, len(queries))])
		}

		p.fetch(cache)
		verdicts := searches.run(queries[:active])

		// The undecided queries move to the end of the batch, next to those still to come,
		// so that the decided ones can be cut off the front.
		decided := active
		for i := active - 1; i >= 0; i-- {
			switch verdicts[i] {
			case hasDetour:
				edges = append(edges, queries[i].origin)
			case undecided:
				decided--
				queries[decided] = queries[i]
			}
		}
		queries = queries[decided:]
		active -= decided
		tm.Task.Advance(decided)
	}
	return edges
}

// startBatch asks for the arcs of the ends of the first queries, and returns how many
// queries it took: at least one, if there is any. It stops at half the budget, to leave
// room for the nodes that those arcs lead to.
func (p *partition) startBatch(cache *arcCache, queries []query) (taken int) {
	for taken < len(queries) && (taken == 0 || cache.bytes() < p.budget/2) {
		q := &queries[taken]
		for end, node := range q.ends {
			cache.want(cache.number(node, q.degrees[end]))
		}
		taken++
	}
	return taken
}
