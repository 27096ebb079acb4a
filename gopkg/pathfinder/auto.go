package pathfinder

import "graphspine/gopkg/detour"

func (p *Problem) choose() Method {
	if p.norm.Bottleneck() && p.MaxLinks == detour.Unlimited && !p.costs.Directed {
		return MST
	}
	return Sparse
}
