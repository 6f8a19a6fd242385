"""Reading GEXF, which is Gephi's format."""

from collections.abc import Iterator

from graphulo_client._formats.edges import Edges
from graphulo_client._formats.options import Settings
from graphulo_client._formats.parsing.attributes import Item, read_graph
from graphulo_client._formats.parsing.markup import XmlGraph
from graphulo_client._formats.parsing.vertices import Vertices
from graphulo_client._formats.source import Source, excerpt

_IS_UNDIRECTED = {"directed": False, "undirected": True, "mutual": True}


def read_gexf(source: Source, settings: Settings) -> Iterator[Edges]:
    vertices = Vertices(source, settings, ids_are_serial=False)
    return read_graph(source, _Gexf(source, vertices).items(settings), settings, vertices)


class _Gexf(XmlGraph):
    def __init__(self, source: Source, vertices: Vertices) -> None:
        super().__init__(source, "gexf")
        self._vertices = vertices
        self._undirected = True  # The format's own default
        self._has_graph = False
        self._titles: dict[tuple[str, str], str] = {}
        self._defaults: dict[tuple[str, str], str] = {}
        self._declared = ("node", "")
        """The class and the title of the attribute that was declared last."""
        self._elements: list[tuple[int, dict[str, str], dict[str, str]]] = []
        """The open nodes and edges: the line, the XML attributes and the values of each."""

    def opened(self, tag: str, attributes: dict[str, str]) -> None:
        if tag in ("node", "edge"):
            self._elements.append((self.line, attributes, {}))
        elif tag == "attvalue" and self._elements:
            kind = self.parents[-2]
            key = attributes.get("for", attributes.get("id", ""))
            title, value = self._titles.get((kind, key), key), attributes.get("value", "")
            values = self._elements[-1][2]
            # One that changes over time has no single value, and must not pass for a number.
            values[title] = value if values.get(title, value) == value else f"{value}, and others"
        elif tag == "attributes":
            self._declared = (attributes.get("class", "node"), "")
        elif tag == "attribute":
            kind, key = self._declared[0], attributes.get("id", "")
            self._titles[kind, key] = attributes.get("title", key)
            self._declared = (kind, self._titles[kind, key])
        elif tag == "graph":
            if self._has_graph:
                raise self.error("the file holds a second graph. Save each in a file of its own.")
            self._has_graph = True
            self._undirected = self._is_undirected(attributes.get("defaultedgetype"))

    def closed(self, tag: str, text: str) -> None:
        if tag == "default":
            self._defaults[self._declared] = text
        elif tag in ("node", "edge"):
            line, attributes, values = self._elements.pop()
            defaults = {key: each for (kind, key), each in self._defaults.items() if kind == tag}
            fields = defaults | attributes | values
            if tag == "node":
                self._vertices.declare(attributes.get("id", ""), fields)
            else:
                fields |= {end: attributes.get(end, "") for end in ("source", "target")}
                self.found.append(Item(line, fields, self._is_undirected(attributes.get("type"))))

    def _is_undirected(self, kind: str | None) -> bool:
        if kind is None:
            return self._undirected
        if kind.lower() not in _IS_UNDIRECTED:
            raise self.error(
                f"the edge type is {excerpt(kind)}. Make it one of {', '.join(_IS_UNDIRECTED)}."
            )
        return _IS_UNDIRECTED[kind.lower()]
