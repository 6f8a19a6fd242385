"""One frozen dataclass for each operation, with its traits, its size estimate and its wire form."""
