"""`graphulo run`: a command for each algorithm."""
