"""Tables in delimited text and in workbooks: edge lists, matrices and two-mode tables.

A table does not say which of these it is, so `reading` judges that from its shape. Where two
readings fit, the rule is to refuse the table or to warn, and to name the option that settles it.

- An edge list: `header` finds its columns, and `edges` reads it.
- A matrix: `layouts` finds its labels and values, `placement` holds what was found, `squares`
  tells a small one from an edge list, and `matrix` reads it. `matrix` also reads two-mode tables.
- `faults` and `significance` say why a table is none of these.
- `labels` has the tests of cells that all use.
- `nodes` reads a table of node attributes, and `vectors` one of points.
- `writing` writes edge lists and matrices.

The corner is the cell above the row labels of a matrix. A title is a row above the table that is
no part of it. A value is a cell that is a number or marks a missing one.
"""
