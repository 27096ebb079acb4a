package facade

import "graphspine/gopkg/markup"

type xmlBlock struct {
	Handle int64 // holds the parser between the blocks of one document
	Last   bool
}

// emitTree emits a tree's rows. The report is the names that they refer to.
func (j *job) emitTree(tree *markup.Tree, err error) (any, error) {
	if err != nil {
		return nil, err
	}
	j.emit(integers("name", tree.Name), integers("parent", tree.Parent), integers("line", tree.Line),
		flags("quoted", tree.Quoted), packedTexts("text", tree.Offsets, tree.Text))
	return tree.Names, nil
}

func init() {
	register("xml", func(j *job, p xmlBlock) (any, error) {
		parser, _ := held.LoadOrStore(p.Handle, markup.NewXML())
		return j.emitTree(parser.(*markup.XML).Feed(j.task, j.inputText(), p.Last))
	})
	register("gml", func(j *job, _ struct{}) (any, error) {
		return j.emitTree(markup.ParseGML(j.task, j.inputText()))
	})
}
