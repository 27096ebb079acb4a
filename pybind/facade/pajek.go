package facade

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"graphspine/gopkg/graph"
	"graphspine/gopkg/pajek"
	"graphspine/gopkg/task"
)

type pajekRequest struct {
	ValuesOnly bool
	MaxNodes   int
	Network    any // a position or a name
	Relations  []any
}

type pajekReport struct {
	*pajek.Project
	Chosen   int
	Nodes    int
	Directed bool
	Lengths  []int // of the vectors
}

func (j *job) emitParameters(list []pajek.Parameter) {
	rows, quoted := task.Make[uint32](len(list)), task.Make[uint8](len(list))
	for i, p := range list {
		rows[i], quoted[i] = p.Row, uint8(graph.Bit(p.Quoted))
	}
	j.emit(integers("row", rows), flags("quoted", quoted),
		texts("key", len(list), func(i int) string { return list[i].Key }),
		texts("value", len(list), func(i int) string { return list[i].Value }))
}

// pick finds the choice, a number or a name, among named things.
func pick(kind string, choice any, names map[int]string) (found []int, err error) {
	var listed []string
	for _, number := range slices.Sorted(maps.Keys(names)) {
		name := names[number]
		if choice == any(float64(number)) || choice == any(name) || name == "" && choice == any(strconv.Itoa(number)) {
			found = append(found, number)
		}
		listed = append(listed, strconv.Itoa(number)+" "+strconv.Quote(name))
	}
	if found == nil {
		return nil, graph.Errorf("there is no %s %#v; the file has: [%s]", kind, choice, strings.Join(listed, ", "))
	}
	return found, nil
}

// readPajek emits the vectors, then the chosen network's links, their parameters,
// its vertices and their parameters.
func readPajek(j *job, p pajekRequest) (any, error) {
	project, err := pajek.Parse(j.task, j.inputText(), p.ValuesOnly, p.MaxNodes)
	if err != nil {
		return nil, err
	}
	report := pajekReport{Project: project}
	var values []float64
	for _, vector := range project.Vectors {
		values, report.Lengths = append(values, vector.Values...), append(report.Lengths, len(vector.Values))
	}
	j.emit(floats("value", values))
	if len(project.Networks) == 0 {
		return report, nil
	}
	names := map[int]string{}
	for i, network := range project.Networks {
		names[i] = network.Name
	}
	chosen, err := pick("network", p.Network, names)
	if err != nil {
		return nil, err
	}
	network := project.Networks[chosen[0]]
	var relations []int
	for _, choice := range p.Relations {
		found, err := pick("relation", choice, network.Relations)
		if err != nil {
			return nil, err
		}
		relations = append(relations, found...)
	}
	links, v := network.Links(j.task, relations), &network.Vertices
	if network.Relations == nil {
		j.emitEdges(&links.Edges)
	} else {
		j.emitEdges(&links.Edges, integers("relation", links.Relation))
	}
	j.emitParameters(links.Parameters)
	j.emit(integers("row", v.Rows), texts("label", len(v.Labels), func(i int) string { return v.Labels[i] }),
		floats("x", v.Coordinates[0]), floats("y", v.Coordinates[1]), floats("z", v.Coordinates[2]))
	j.emitParameters(v.Parameters)
	report.Chosen, report.Nodes, report.Directed = chosen[0], links.Nodes, links.Directed
	return report, nil
}

func init() { register("read", readPajek) }
