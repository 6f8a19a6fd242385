"""The layouts of other systems' tables, for `db.table(name, layout=...)`."""

from graphulo_client._layouts.datawave import datawave
from graphulo_client._layouts.gaffer import gaffer
from graphulo_client._layouts.rya import rya

__all__ = ["datawave", "gaffer", "rya"]
