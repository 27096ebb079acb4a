"""Tables in delimited text and in workbooks: edge lists, matrices and two-mode tables.

`reading` judges which of these a table is. `header` and `edges` read an edge list, `layouts`
and `matrix` a matrix, and `faults` says why a table is neither.
"""
