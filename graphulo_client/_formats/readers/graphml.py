"""Reading GraphML."""

import re
from collections.abc import Iterator

from graphulo_client._formats.edges import Edges
from graphulo_client._formats.options import Settings
from graphulo_client._formats.parsing.attributes import Item, read_graph
from graphulo_client._formats.parsing.markup import XmlGraph
from graphulo_client._formats.parsing.vertices import Vertices
from graphulo_client._formats.source import Source, excerpt

_IS_UNDIRECTED = {
    "directed": {"true": False, "1": False, "false": True, "0": True},
    "edgedefault": {"directed": False, "undirected": True},
}


def read_graphml(source: Source, settings: Settings) -> Iterator[Edges]:
    vertices = Vertices(source, settings, ids_are_serial=True)
    return read_graph(source, _GraphMl(source, vertices).items(settings), settings, vertices)


class _GraphMl(XmlGraph):
    def __init__(self, source: Source, vertices: Vertices) -> None:
        super().__init__(source, "graphml")
        self._vertices = vertices
        self._names: dict[str, str] = {}
        self._defaults: dict[str, dict[str, str]] = {"node": {}, "edge": {}}
        self._key: dict[str, str] = {}
        self._data_key = ""
        self._has_graph = False
        self._undirected = [False]
        self._elements: list[tuple[int, dict[str, str], dict[str, str]]] = []
        """The open nodes and edges: the line, the XML attributes and the data of each."""

    def opened(self, tag: str, attributes: dict[str, str]) -> None:
        if "data" in self.parents:
            return
        if tag == "data":
            self._data_key = attributes.get("key", "")
        elif tag in ("node", "edge"):
            self._elements.append((self.line, attributes, dict(self._defaults[tag])))
        elif tag == "key":
            self._key = attributes
            key = attributes.get("id", "")
            self._names[key] = attributes.get("attr.name", key)
            # NetworkX and our exports number their keys so, and their ids are the labels.
            self._vertices.ids_are_serial &= not re.fullmatch(r"d\d+", key)
        elif tag == "graph":
            if self._has_graph and self.parents[-1] == "graphml":
                raise self.error("the file holds a second graph. Save each in a file of its own.")
            self._has_graph = True
            self._undirected.append(self._is_undirected(attributes, "edgedefault"))
        elif tag == "hyperedge":
            raise self.error(
                "a hyperedge has no place in an adjacency matrix. Make it a vertex, with an edge "
                "to each of its members."
            )

    def closed(self, tag: str, text: str) -> None:
        if "data" in self.parents:
            return
        if tag == "data" and self.parents[-1] in ("node", "edge"):
            self._elements[-1][2][self._names.get(self._data_key, self._data_key)] = text
        elif tag == "edge":
            line, attributes, data = self._elements.pop()
            ends = {end: attributes.get(end, "") for end in ("source", "target")}
            undirected = self._is_undirected(attributes, "directed")
            self.found.append(Item(line, attributes | data | ends, undirected))
        elif tag == "node":
            _, attributes, data = self._elements.pop()
            vertex = attributes.get("id", "")
            # igraph numbers its vertices n0, n1 and so on, and keeps their names as data.
            self._vertices.ids_are_serial &= vertex == f"n{len(self._vertices)}"
            self._vertices.declare(vertex, data)
        elif tag == "default" and self.parents[-1] == "key":
            for kind, defaults in self._defaults.items():
                if self._key.get("for", "all") in (kind, "all"):
                    defaults[self._names[self._key.get("id", "")]] = text
        elif tag == "graph":
            self._undirected.pop()

    def _is_undirected(self, attributes: dict[str, str], name: str) -> bool:
        if name not in attributes:
            return self._undirected[-1]
        choices = _IS_UNDIRECTED[name]
        if (value := attributes[name].strip().lower()) not in choices:
            raise self.error(f"{name} is {excerpt(value)}. Make it one of {', '.join(choices)}.")
        return choices[value]
