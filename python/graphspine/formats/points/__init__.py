"""Files with a point in each row: vectors and places, tables of alleles, and alignments."""
