"""What a graph is made of: rows, labels, node numbers, weights, matrices and column names."""
