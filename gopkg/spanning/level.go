package spanning

import (
	"graphspine/gopkg/internal/unionfind"
)

// level reports whether there are links, and all have one weight, as the lightest of
// counts and ratings often do.
func level(blocks [][]link) bool {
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

// flood is contract for the union of forests, on links that are level. None beats
// another, so all are kept, and only their components are to be found.
func (b *boruvka) flood(n int, blocks [][]link, wanted bool) (component []uint32, count int) {
	var sets unionfind.Sets
	if wanted {
		sets = unionfind.New(b.t, n)
	}
	b.t.For(len(blocks), 1, func(_, i, _ int) {
		for _, l := range blocks[i] {
			if b.kept[l.row] = true; wanted {
				sets.UnionAtomic(l.u, l.v)
			}
		}
	})
	return sets.Number(b.t)
}
