"""Reading and writing files.

The way in and out:

- `reading` and `writing` hold the functions that the rest of the package calls.
- `registry` lists the formats, `recognition` chooses one for a file, and `foreign` knows content
  that is recognised only to be refused.
- `source` unpacks and decodes a file within the limits in `options`. `paths` creates a file.

The formats are the folders `tables`, `pajek`, `markup`, `columnar`, `ucinet` and `vosviewer`, and
the modules `dimacs`, `dot`, `gdf`, `lists`, `market` and `prx`. Their readers share `cells`,
`numbers`, `attributes`, `parsed_graph` and `two_mode`; their writers share `text` and `losses`.

To add a format:

1. Write a module with a reader, `(Source) -> Network`, or a writer, `(Network, binary file)`, or
   both. `gdf` is a short reader, and `dot` a short writer.
2. If its files start in a way of their own, put a pattern for that beside the reader.
3. Add a `Format` to `registry.FORMATS`.
"""

from .options import ReadOptions
from .paths import STANDARD_STREAM, creating
from .reading import read_file, read_for, read_with_inferences
from .writing import find_writer, table_writer, write_file

__all__ = [
    "STANDARD_STREAM",
    "ReadOptions",
    "creating",
    "find_writer",
    "read_file",
    "read_for",
    "read_with_inferences",
    "table_writer",
    "write_file",
]
