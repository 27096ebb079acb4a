package facade

import "graphspine/gopkg/markup"

// xmlParams places a block of text within an XML document.
type xmlParams struct {
	Handle int64 // the parser is stored under it between the blocks of one document
	Last   bool  // whether the document ends with this block
}

// namesReport lists the names in a document so far. The column name holds indices into it.
type namesReport []string

// parseXML parses the next block of an XML document. It takes one uint8 column of UTF-8 text.
// It emits (name, parent, line, quoted, text), with a row for each new element and attribute;
// see markup.Tree.
func parseXML(j *job, p xmlParams) (namesReport, error) {
	parser, _ := handles.LoadOrStore(p.Handle, markup.NewXML())
	tree, err := parser.(*markup.XML).Feed(j.task, j.inputText(), p.Last)
	if err != nil {
		return nil, err
	}
	emitTree(j, tree)
	return tree.Names, nil
}

// parseGML parses a whole GML document. It takes one uint8 column of UTF-8 text. It emits
// (name, parent, line, quoted, text), with a row for each key; see markup.Tree.
func parseGML(j *job, _ noParams) (namesReport, error) {
	tree, err := markup.ParseGML(j.task, j.inputText())
	if err != nil {
		return nil, err
	}
	emitTree(j, tree)
	return tree.Names, nil
}

func emitTree(j *job, tree *markup.Tree) {
	j.emit(
		int32Column("name", tree.Name),
		int32Column("parent", tree.Parent),
		int32Column("line", tree.Line),
		uint8Column("quoted", tree.Quoted),
		packedStringColumn("text", tree.Offsets, tree.Text),
	)
}
