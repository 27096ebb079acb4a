package spanning

import (
	"graphspine/gopkg/internal/unionfind"
)

// allTied reports whether there are links, and all have one weight. That is common in the first
// band of counts and ratings.
func allTied(blocks [][]link) bool {
	strength := uint64(0)
	for _, block := range blocks {
		for i := range block {
			if strength != 0 && block[i].strength != strength {
				return false
			}
			strength = block[i].strength
		}
	}
	return strength != 0
}

// contractTied does the work of contract when ties are kept and all the links tie. No link beats
// another, so all are kept, and only their components are left to find.
func (b *boruvka) contractTied(
	n int, blocks [][]link, needComponents bool,
) (component []uint32, count int) {
	var sets unionfind.Sets
	if needComponents {
		sets = unionfind.New(b.t, n)
	}
	b.t.For(len(blocks), 1, func(_, i, _ int) {
		for _, l := range blocks[i] {
			b.kept[l.row] = true
			if needComponents {
				sets.UnionAtomic(l.u, l.v)
			}
		}
	})
	return sets.Number(b.t)
}
