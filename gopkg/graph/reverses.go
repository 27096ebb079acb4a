package graph

import (
	"math/bits"

	"graphspine/gopkg/task"
)

// UnequalReverse returns two rows that join the same nodes in opposite directions with different
// weights, if there are any. A pair of nodes is judged by its lightest edge each way, so that
// parallel edges listed in both directions do not count as a difference. Given more than sample
// edges, it looks at about that many, taking all or none of each pair's.
func (g *Edges) UnequalReverse(t *task.Task, sample int) (a, b int, found bool) {
	// The edges are dealt into buckets by pair, and each bucket fits in the cache. To need less
	// memory, a large graph takes several passes, each over a range of the pairs' hashes.
	const bucketEdges, passEdges, mostPasses = 1 << 15, 1 << 20, 3
	edges := min(sample, g.Len())
	if edges <= 0 {
		return 0, 0, false
	}
	passes := min(edges/passEdges+1, mostPasses)
	hashesPerPass := (uint64(edges)<<32)/uint64(g.Len())/uint64(passes) + 1
	task.Reserve("this graph", 16*float64(edges/passes))
	buckets := make(pairBuckets, t.Threads())
	for part := range buckets {
		buckets[part] = make([][]pairRow, 1<<bits.Len(uint(edges/passes/bucketEdges)))
		expected := edges / passes / len(buckets) / len(buckets[part])
		room := expected + expected/8
		all := task.Make[pairRow](room * len(buckets[part])) // in one piece, to get huge pages
		for i := range buckets[part] {
			buckets[part][i] = all[i*room:][:0:room]
		}
	}
	for pass := range uint64(passes) {
		buckets.fill(t, g, pass*hashesPerPass, hashesPerPass)
		if pair, ok := buckets.firstUnequal(t, g); ok {
			up, down := int(pair.lightest[0]), int(pair.lightest[1])
			return min(up, down), max(up, down), true
		}
	}
	return 0, 0, false
}

// Repeats returns the share of the edges that join the same nodes as an earlier one, and if there
// are any, the rows of one such and of the earlier. Loops do not count. Given more than sample
// edges, it looks at about that many, taking all or none of each pair's.
func (g *Edges) Repeats(t *task.Task, sample int) (share float64, example [2]int) {
	if g.Len() == 0 {
		return 0, example
	}
	buckets := make(pairBuckets, t.Threads())
	for part := range buckets {
		buckets[part] = make([][]pairRow, 1)
	}
	buckets.fill(t, g, 0, (uint64(min(sample, g.Len()))<<32)/uint64(g.Len())+1)

	first, repeats := map[[2]uint32]uint32{}, 0
	for _, own := range buckets {
		for _, e := range own[0][:min(len(own[0]), 4*sample)] {
			pair := [2]uint32{g.Source[e.row], g.Target[e.row]}
			if !g.Directed && pair[0] > pair[1] {
				pair[0], pair[1] = pair[1], pair[0]
			}
			if earlier, seen := first[pair]; seen {
				if repeats++; repeats == 1 {
					example = [2]int{int(earlier), int(e.row)}
				}
			} else if pair[0] != pair[1] {
				first[pair] = e.row
			}
		}
	}
	return float64(repeats) / float64(max(len(first)+repeats, 1)), example
}

// pairBuckets holds, for each part of a graph's rows and for each bucket, some edges in their
// order. All the edges of a pair of nodes are in the same bucket.
type pairBuckets [][][]pairRow

// pairRow is an edge's row, with 31 bits of its pair's key and then a bit for its direction.
type pairRow struct{ hash, row uint32 }

// pairKey is the same for both directions, and differs between pairs. Its high bits are well mixed.
func pairKey(source, target uint32) uint64 {
	key := uint64(min(source, target))<<32 | uint64(max(source, target))
	key *= 0x9e3779b97f4a7c15
	return (key ^ key>>32) * 0xd6e8feb86659fd93
}

// fill replaces the edges by those whose hashes are among the given number from first on.
func (buckets pairBuckets) fill(t *task.Task, g *Edges, first, hashes uint64) {
	for _, own := range buckets {
		for i := range own {
			own[i] = own[i][:0]
		}
	}
	t.Parts(g.Len(), len(buckets), func(part, lo, hi int) {
		own := buckets[part]
		var chosen [256]uint8
		for ; lo < hi; lo += len(chosen) {
			// The rows are listed first, since a branch for each would often be mispredicted.
			count, targets := uint64(0), g.Target[lo:min(lo+len(chosen), hi)]
			sources := g.Source[lo:][:len(targets)]
			for i, u := range sources {
				chosen[uint8(count)] = uint8(i)
				count += Bit(uint64((u^targets[i])*0x9e3779b1)-first < hashes)
			}
			for _, i := range chosen[:count] {
				source, target := sources[i], targets[i]
				key := pairKey(source, target)
				hash := uint32(key>>33<<1 | Bit(source > target))
				bucket := &own[key>>16&uint64(len(own)-1)]
				*bucket = append(*bucket, pairRow{hash, uint32(lo) + uint32(i)})
			}
		}
	})
}

// pairEntry is what is known of a pair of nodes. The zero value is an empty slot of a table.
type pairEntry struct {
	key      uint64   // which is not 0, since loops are left out
	first    int32    // the pair's first row
	lightest [2]int32 // the rows from the lesser node to the greater and back, or -1
}

// firstUnequal returns the earliest pair whose lightest edges differ by direction.
func (buckets pairBuckets) firstUnequal(t *task.Task, g *Edges) (earliest pairEntry, found bool) {
	scratch := make([]pairScratch, t.Threads())
	unequal := make([]pairEntry, len(buckets[0]))
	t.For(len(unequal), 1, func(worker, bucket, _ int) {
		own := &scratch[worker]
		unequal[bucket] = own.firstUnequal(g, own.mayHaveReverses(buckets, bucket))
	})
	for _, pair := range unequal {
		if pair.key != 0 && (!found || pair.first < earliest.first) {
			earliest, found = pair, true
		}
	}
	return earliest, found
}

// pairScratch is the memory that one thread uses for bucket after bucket.
type pairScratch struct {
	seen  []uint64 // a bit for each hash of a pair and each direction
	edges []pairRow
	table []pairEntry
}

// mayHaveReverses lists a bucket's edges that have a reverse, and a few that do not.
func (s *pairScratch) mayHaveReverses(buckets pairBuckets, bucket int) []pairRow {
	count := 0
	for _, own := range buckets {
		count += len(own[bucket])
	}
	hashBits := min(bits.Len(uint(count))+6, 32)
	seen := task.Grow(s.seen[:0], 1<<hashBits/64)
	clear(seen)
	mask := uint32(1<<hashBits - 1)
	for _, own := range buckets {
		for _, edge := range own[bucket] {
			bit := edge.hash & mask
			seen[bit/64] |= 1 << (bit % 64)
		}
	}
	edges := s.edges[:0]
	for _, own := range buckets {
		for _, edge := range own[bucket] {
			if reverse := edge.hash&mask ^ 1; seen[reverse/64]>>(reverse%64)&1 != 0 {
				edges = task.Append(edges, edge)
			}
		}
	}
	s.seen, s.edges = seen, edges
	return edges
}

// firstUnequal returns the earliest pair among some edges whose lightest edges differ by direction,
// or else the zero value.
func (s *pairScratch) firstUnequal(g *Edges, edges []pairRow) (earliest pairEntry) {
	tableBits := bits.Len(uint(2 * len(edges)))
	table := task.Grow(s.table[:0], 1<<tableBits)
	clear(table)
	s.table = table
	var bothWays []*pairEntry
	for _, edge := range edges {
		source, target := g.Source[edge.row], g.Target[edge.row]
		if source == target {
			continue
		}
		key, row := pairKey(source, target), int32(edge.row)
		i := key >> (64 - tableBits)
		for table[i].key != key && table[i].key != 0 {
			i = (i + 1) & uint64(len(table)-1)
		}
		pair, way := &table[i], edge.hash&1
		switch {
		case pair.key == 0:
			*pair = pairEntry{key, row, [2]int32{-1, -1}}
		case pair.lightest[way] < 0:
			bothWays = append(bothWays, pair)
		case !(g.Weight[row] < g.Weight[pair.lightest[way]]):
			continue
		}
		pair.lightest[way] = row
	}
	for _, pair := range bothWays {
		differ := !NearlyEqual(g.Weight[pair.lightest[0]], g.Weight[pair.lightest[1]], 1e-9)
		if differ && (earliest.key == 0 || pair.first < earliest.first) {
			earliest = *pair
		}
	}
	return earliest
}
