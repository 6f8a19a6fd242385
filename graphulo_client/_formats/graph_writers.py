"""A graph with vertex attributes to the bytes of GraphML, GEXF and Gephi's two CSV tables."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import IO, NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from graphulo_client._formats import arrays, escapes
from graphulo_client._triples import Triples
from graphulo_client._warning import warn


class Vertices(NamedTuple):
    labels: pa.Array
    attributes: Sequence[pa.Array]
    """One array for each attribute, with a null where a vertex has no value."""


class Graph(NamedTuple):
    """Types are "int64", "float64" or "text". An undirected edge is listed once."""

    is_directed: bool
    value_type: str
    attribute_types: Mapping[str, str]
    vertices: Iterable[Vertices]
    edges: Iterable[Triples]

    @property
    def direction(self) -> str:
        return "directed" if self.is_directed else "undirected"

    @property
    def label_attribute(self) -> int | None:
        """The position of the attribute that Gephi shows in place of the vertex's own label."""
        names = [name.lower() for name in self.attribute_types]
        return names.index("label") if "label" in names else None


_DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n'
_XML_TYPES = {"int64": "long", "float64": "double", "text": "string"}
# A parser would turn a tab or a line feed in an XML attribute into a space.
_XML_ESCAPES = {"&": "amp", "<": "lt", ">": "gt", '"': "quot", "\t": "#9", "\n": "#10"}
_NOT_IN_XML = r".*\xef\xbf[\xbe\xbf].*"
_TRIMMED_BY_GEPHI = r"[ \t\n].*|.*[ \t\n]|b'.*'"


def write_graphml(graph: Graph, file: IO[bytes]) -> None:
    # NetworKit ignores a weight of any type but double.
    key, kind = ("value", "string") if graph.value_type == "text" else ("weight", "double")
    _write(
        file,
        _DECLARATION,
        '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">\n',
        *(
            f'<key id="d{number}" for="node" attr.name="{name}" attr.type="{its_type}"/>\n'
            for number, (name, its_type) in enumerate(_declared(graph))
        ),
        f'<key id="{key}" for="edge" attr.name="{key}" attr.type="{kind}"/>\n',
        f'<graph edgedefault="{graph.direction}">\n',
    )
    for labels, attributes in graph.vertices:
        data = (
            _joined(f'<data key="d{number}">', _xml_values(values), "</data>")
            for number, values in enumerate(attributes)
        )
        _write_lines(file, '<node id="', _xml(labels), '">', *data, "</node>\n")
    for edges in graph.edges:
        value = f'><data key="{key}">', _xml_values(edges.values), "</data></edge>\n"
        _write_lines(file, "<edge ", _xml_ends(edges), *value)
    _write(file, "</graph>\n</graphml>\n")


def write_gexf(graph: Graph, file: IO[bytes]) -> None:
    _write(
        file,
        _DECLARATION,
        '<gexf xmlns="http://www.gexf.net/1.2draft" version="1.2">\n',
        f'<graph mode="static" defaultedgetype="{graph.direction}">\n',
    )
    shown = graph.label_attribute
    declared = {number: each for number, each in enumerate(_declared(graph)) if number != shown}
    _declare_in_gexf(file, "node", declared)
    value = ' weight="', '"/>\n'
    if graph.value_type == "text":
        _declare_in_gexf(file, "edge", {0: ("value", "string")})
        value = '><attvalues><attvalue for="0" value="', '"/></attvalues></edge>\n'
    _write(file, "<nodes>\n")
    for labels, attributes in graph.vertices:
        ids, texts = _xml(labels), [_xml_values(values) for values in attributes]
        names = ids if shown is None else pc.coalesce(texts[shown], ids)
        data = [_joined(f'<attvalue for="{at}" value="', texts[at], '"/>') for at in declared]
        inside = ["<attvalues>", *data, "</attvalues>"] if data else []
        _write_lines(file, '<node id="', ids, '" label="', names, '">', *inside, "</node>\n")
    _write(file, "</nodes>\n<edges>\n")
    done = 0
    for edges in graph.edges:
        ids = pa.array(np.arange(done, done := done + len(edges.rows))).cast(pa.string())
        rest = _xml_ends(edges), value[0], _xml_values(edges.values), value[1]
        _write_lines(file, '<edge id="', ids, '" ', *rest)
    _write(file, "</edges>\n</graph>\n</gexf>\n")


def write_gephi_tables(graph: Graph, edge_file: IO[bytes], node_file: IO[bytes] | None) -> None:
    fields = _GephiFields()
    _write(
        edge_file, "Source,Target,Type,", "Label\n" if graph.value_type == "text" else "Weight\n"
    )
    for edges in graph.edges:
        ends = fields.of(edges.rows), ",", fields.of(edges.columns)
        kind = f",{graph.direction.title()},"
        _write_lines(edge_file, *ends, kind, fields.of_values(edges.values), "\n")
    if node_file:
        shown = graph.label_attribute
        others = [at for at in range(len(graph.attribute_types)) if at != shown]
        header = fields.of(_names(graph)).to_pylist()
        _write(node_file, ",".join(["Id", "Label", *(header[at] for at in others)]), "\n")
        for labels, attributes in graph.vertices:
            ids, texts = fields.of(labels), [fields.of_values(values) for values in attributes]
            names = ids if shown is None else pc.coalesce(texts[shown], ids)
            rest = (_joined(",", texts[at].fill_null("")) for at in others)
            _write_lines(node_file, ids, ",", names, *rest, "\n")
    if fields.respelled:
        original, written = fields.respelled
        warn(
            f"Some texts were respelled, so that neither Gephi nor a spreadsheet misreads the CSV: "
            f"{original!r} is written as {written}. Export to .gexf to keep them as they are."
        )


class _GephiFields:
    """Gephi trims each field, even between quotes, and takes a backslash for an escape."""

    def __init__(self) -> None:
        self.respelled: tuple[str, str] | None = None

    def of(self, labels: pa.Array) -> pa.Array:
        texts = pc.replace_substring(escapes.to_text(labels, also=_TRIMMED_BY_GEPHI), "\\", "\\\\")
        texts = escapes.guard_formulas(texts)
        changed = arrays.first(arrays.to_mask(pc.not_equal(texts.cast(pa.binary()), labels)))
        if changed is not None and not self.respelled:
            original = labels[changed].as_py().decode(errors="surrogateescape")
            self.respelled = original, texts[changed].as_py()
        return arrays.quoted(texts, r'#.*|.*[,;|"\t\n].*')

    def of_values(self, values: pa.Array) -> pa.Array:
        return _spelled_values(values, self.of)


def _declare_in_gexf(file: IO[bytes], owner: str, declared: Mapping[int, tuple[str, str]]) -> None:
    if declared:
        lines = (
            f'<attribute id="{number}" title="{name}" type="{kind}"/>\n'
            for number, (name, kind) in declared.items()
        )
        _write(file, f'<attributes class="{owner}">\n', *lines, "</attributes>\n")


def _names(graph: Graph) -> pa.Array:
    names = [name.encode(errors="surrogateescape") for name in graph.attribute_types]
    return pa.array(names, pa.binary())


def _declared(graph: Graph) -> list[tuple[str, str]]:
    """Each attribute's name and type, as XML spells them."""
    types = (_XML_TYPES[each] for each in graph.attribute_types.values())
    return list(zip(_xml(_names(graph)).to_pylist(), types, strict=True))


def _xml(labels: pa.Array) -> pa.Array:
    texts = escapes.to_text(labels, also=_NOT_IN_XML)
    content = arrays.concatenated(texts)
    for character, entity in _XML_ESCAPES.items():
        if character.encode() in content:
            texts = pc.replace_substring(texts, character, f"&{entity};")
    return texts


def _xml_ends(edges: Triples) -> pa.Array:
    return _joined('source="', _xml(edges.rows), '" target="', _xml(edges.columns), '"')


def _xml_values(values: pa.Array) -> pa.Array:
    return _spelled_values(values, _xml)


def _spelled_values(values: pa.Array, spell_text: Callable[[pa.Array], pa.Array]) -> pa.Array:
    """Nulls stay null. Unlike a label, a value may be empty."""
    if values.type == pa.binary():
        is_empty = pc.equal(values, b"")
        return pc.if_else(
            is_empty, "", spell_text(pc.if_else(is_empty, None, values).fill_null(b"0"))
        )
    texts = values.cast(pa.string())
    if values.type == pa.float64():  # The spellings that Java reads, as well as Python and C.
        return pc.replace_substring(pc.replace_substring(texts, "inf", "Infinity"), "nan", "NaN")
    return texts


def _joined(*parts: pa.Array | str) -> pa.Array:
    """Null wherever a part is null."""
    return pc.binary_join_element_wise(*parts, "")


def _write_lines(file: IO[bytes], *parts: pa.Array | str) -> None:
    """Parts that are null are left out."""
    file.write(arrays.concatenated(pc.binary_join_element_wise(*parts, "", null_handling="skip")))


def _write(file: IO[bytes], *texts: str) -> None:
    file.write("".join(texts).encode())
