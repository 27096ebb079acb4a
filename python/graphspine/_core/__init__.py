"""The lowest layer: the bridge to Go, limits on size and memory, options and progress."""
