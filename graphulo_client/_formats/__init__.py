"""Graph files, read and written as streams of `Triples`."""

from graphulo_client._formats.options import Events, ReadOptions
from graphulo_client._formats.reading import read_entries
from graphulo_client._formats.writing import write_entries

__all__ = ["Events", "ReadOptions", "read_entries", "write_entries"]
