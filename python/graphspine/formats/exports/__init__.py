"""Exports of bibliographic databases, which hold records of publications and not networks.

`kinds` tells an export by its start, and `reading` gives it to `science`, `tables`, `openalex`,
`bibtex` or `ris`. Each of those yields a `Record` for each publication. `scopus` splits the text in
which Scopus gives references, whatever the format.
"""
