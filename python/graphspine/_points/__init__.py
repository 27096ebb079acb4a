"""What `Points` is made of: a caller's rows, turned into those that Go takes under each metric."""
