package points

import (
	"math/rand/v2"
	"slices"

	"pgregory.net/rapid"
)

func drawRandom(t *rapid.T) *rand.Rand {
	return rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
}

func drawSize(t *rapid.T) int {
	return rapid.SampledFrom([]int{70, 200, 17, 130, 3, 2, 1, 0}).Draw(t, "points")
}

// drawSource returns rows full of ties, near-ties and copies.
func drawSource(t *rapid.T) Source {
	switch rapid.SampledFrom([]Metric{Euclidean, Cosine, Haversine, "hamming", "jaccard"}).Draw(t, "metric") {
	case Euclidean:
		return drawVectors(t, Euclidean, 1e-158, 1e-163, 1e-135, 1e100)
	case Cosine:
		return drawVectors(t, Cosine)
	case Haversine:
		return drawPlaces(t)
	case "hamming":
		p := drawProfiles(t, rapid.SampledFrom([]float64{0, 0.3}).Draw(t, "gaps"))
		for row := range len(p.Codes) / p.Columns {
			p.Codes[row]++ // so that every two have a column in common
		}
		return p
	}
	return drawSubsets(t)
}

// drawVectors returns points that may lie in groups which are far apart, or differ much in width.
func drawVectors(t *rapid.T, metric Metric, moreUnits ...float64) Set {
	random := drawRandom(t)
	set := Set{Metric: metric}
	set.Dimensions = rapid.SampledFrom([]int{2, 3, 1, 7, 40, 270}).Draw(t, "dimensions")
	levels := rapid.SampledFrom([]int{5, 1000, 2, 1}).Draw(t, "levels")
	noise := rapid.SampledFrom([]float64{0, 1, 1e-15, 1e-7}).Draw(t, "noise")
	offset := rapid.SampledFrom([]float64{0, 30, 1e4, 1e9, 1e14, 1e25}).Draw(t, "offset")
	groups := rapid.IntRange(1, 4).Draw(t, "groups")
	unit := rapid.SampledFrom(append([]float64{1, 0.1, 1e-30, 1e25}, moreUnits...)).Draw(t, "unit")
	widths := []float64{1, 1, rapid.SampledFrom([]float64{1, 3, 1e-6, 1e12}).Draw(t, "width")}
	for range drawSize(t) {
		shift, width := offset*float64(random.IntN(groups)), widths[random.IntN(len(widths))]
		for range set.Dimensions {
			value := float64(random.IntN(levels)-levels/2) + 0.5 + noise*random.NormFloat64()
			set.Values = append(set.Values, (value*width+shift)*unit)
		}
	}
	return set
}

// drawPlaces returns points of a grid, which may lie at a pole or across the date line.
func drawPlaces(t *rapid.T) Set {
	random, set := drawRandom(t), Set{Dimensions: 2, Metric: Haversine}
	step := rapid.SampledFrom([]float64{30, 1, 0.1, 1e-7, 1e-13}).Draw(t, "step")
	latitude := rapid.SampledFrom([]float64{0, 51.5, -90}).Draw(t, "latitude")
	longitude := rapid.SampledFrom([]float64{0, 13.4, 180}).Draw(t, "longitude")
	for range drawSize(t) {
		set.Values = append(set.Values,
			min(max(latitude+step*float64(random.IntN(13)-6), -90), 90),
			longitude+step*float64(random.IntN(13)-6)-360*float64(random.IntN(2))*min(longitude/180, 1))
	}
	return set
}

// drawProfiles returns rows that each descend from an earlier one.
func drawProfiles(t *rapid.T, gaps float64) Profiles[uint32] {
	random, n := drawRandom(t), drawSize(t)
	p := Profiles[uint32]{Columns: rapid.SampledFrom([]int{3, 7, 1, 65, 600}).Draw(t, "columns")}
	changes := rapid.SampledFrom([]float64{0.3, 0.01, 1}).Draw(t, "changes")
	parents := make([]int, n)
	for row := range parents {
		parents[row] = random.IntN(row + 1)
	}
	for range p.Columns {
		column, categories := make([]uint32, n), []uint32{1, 2, 3, 9, 500}[random.IntN(5)]
		for row, parent := range parents {
			if column[row] = column[parent]; parent == row || random.Float64() < changes {
				column[row] = 1 + 3*random.Uint32N(categories)
			}
		}
		for row := range column {
			if random.Float64() < gaps {
				column[row] = 0
			}
		}
		p.Codes = append(p.Codes, column...)
	}
	return p
}

func drawSubsets(t *rapid.T) Subsets {
	random, s := drawRandom(t), Subsets{Starts: []int64{0}}
	columns := rapid.SampledFrom([]uint32{4, 30, 700}).Draw(t, "columns")
	apart := rapid.SampledFrom([]uint32{1, 1000}).Draw(t, "apart")
	most := rapid.SampledFrom([]int{3, 12, 90}).Draw(t, "most")
	for range drawSize(t) {
		var members []uint32
		for range 1 + random.IntN(most) {
			members = append(members, apart*random.Uint32N(columns))
		}
		slices.Sort(members)
		s.Members = append(s.Members, slices.Compact(members)...)
		s.Starts = append(s.Starts, int64(len(s.Members)))
	}
	return s
}

func randomSet(points, dimensions int, value func(*rand.Rand) float64) Set {
	random := rand.New(rand.NewPCG(1, 0))
	set := Set{Dimensions: dimensions, Values: make([]float64, points*dimensions), Metric: Euclidean}
	for i := range set.Values {
		set.Values[i] = value(random)
	}
	return set
}

// inGroups moves each point to one of some random centres, which are spread so far.
func inGroups(set Set, groups int, spread float64) Set {
	random := rand.New(rand.NewPCG(2, 0))
	centres := make([]float64, groups*set.Dimensions)
	for i := range centres {
		centres[i] = spread * random.NormFloat64()
	}
	for i := range set.Values {
		set.Values[i] += centres[i%len(centres)]
	}
	return set
}
