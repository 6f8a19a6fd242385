"""Reading GML, with NetworkX's parser."""

import re
from collections.abc import Iterator
from typing import Any

from graphulo_client._formats.edges import Edges
from graphulo_client._formats.options import Settings
from graphulo_client._formats.parsing.attributes import Item, read_graph
from graphulo_client._formats.parsing.text import read_whole
from graphulo_client._formats.parsing.vertices import Vertices
from graphulo_client._formats.source import Source

MAX_GML_CHARACTERS = 32 << 20

# Strings and comments come first, so that nothing inside them is changed.
_TO_MEND = re.compile(
    r'"[^"]*"|#.*|(?P<graph>\bgraph\s*\[)|(?<=\s)(?P<digits>[-+]?\d+)(?=[eE][-+]?\d)'
    r"|(?<=\s)(?P<special>[-+]?Inf|NaN)\b"
)


def read_gml(source: Source, settings: Settings) -> Iterator[Edges]:
    graph = _parse(source, read_whole(source, settings.encoding, MAX_GML_CHARACTERS, "GML"))
    source.unit = "edge"
    vertices = Vertices(source, settings, ids_are_serial=True)
    for vertex, attributes in graph.nodes(data=True):
        vertices.declare(str(vertex), attributes)
    items = (
        Item(number, {**data, "source": str(u), "target": str(v)}, not graph.is_directed())
        for number, (u, v, data) in enumerate(graph.edges(data=True), 1)
    )
    return read_graph(source, items, settings, vertices)


def _parse(source: Source, text: str) -> Any:
    try:
        import networkx
    except ImportError:
        raise source.error(
            "reading GML needs NetworkX. Install it with: pip install networkx"
        ) from None
    try:
        return networkx.parse_gml(_TO_MEND.sub(_mended, text), label=None)
    # The parser trusts the shape of what it has read, so bad input raises errors of many kinds.
    except Exception as error:
        raise source.error(
            f"the GML is malformed or cut short ({str(error)[:200]}). Correct it, or download or "
            "copy it again."
        ) from error


def _mended(match: re.Match[str]) -> str:
    """NetworkX would refuse a repeated edge and igraph's Inf, and would read 1e-05 as 1."""
    if match["graph"]:
        return f"{match[0]} multigraph 1 "
    if match["digits"]:
        return f"{match[0]}.0"
    if match["special"]:
        return match[0].upper()
    return match[0].replace("\n", " ")
