"""Reading what NetworkX's write_edgelist writes by default: `1 2 {'weight': 3}`."""

import ast
import re
from collections.abc import Iterator
from functools import lru_cache

from graphulo_client._formats.edges import Edges
from graphulo_client._formats.options import Settings, spell
from graphulo_client._formats.parsing.attributes import Item, read_graph
from graphulo_client._formats.parsing.dialect import WHITESPACE, is_marked
from graphulo_client._formats.parsing.records import PLAIN_COMMENT, ambiguous_comment
from graphulo_client._formats.parsing.text import read_chunks
from graphulo_client._formats.source import Source, excerpt

_DATA = re.compile(r"([ \t,;|])(\{(?:['\"\d].*)?\})$")
_ONLY_A_WEIGHT = re.compile(r"\{'weight': ([-+.e\d]+)\}")


def read_networkx_edges(source: Source, settings: Settings) -> Iterator[Edges]:
    return read_graph(source, _items(source, settings), settings)


def _items(source: Source, settings: Settings) -> Iterator[Item]:
    delimiter = settings.delimiter
    for chunk in read_chunks(source, settings.encoding):
        for number, padded in chunk.lines():
            line = padded.strip()
            data = _DATA.search(line) if line.endswith("}") else None
            if settings.comments is not False and is_marked(line):
                if data and settings.comments is None and not re.fullmatch(PLAIN_COMMENT, line):
                    raise ambiguous_comment(source, line, number)
            elif line:
                ends = line[: data.start()] if data else line
                delimiter = delimiter or (data[1] if data else WHITESPACE)
                labels = ends.split(None if delimiter == WHITESPACE else delimiter)
                attributes = _attributes(data[2]) if data else {}
                if len(labels) != 2 or attributes is None:
                    raise source.error(
                        f"expected two labels and a dictionary, as NetworkX writes them, but found "
                        f"{excerpt(line)}. If labels hold spaces, write the file again with "
                        f"delimiter='\\t'. If it is another kind of edge list, pass "
                        f"{spell('format', 'edges')}.",
                        number,
                    )
                u, v = map(str.strip, labels)
                yield Item(number, {**attributes, "source": u, "target": v})


@lru_cache(maxsize=1024)
def _attributes(text: str) -> dict[str, object] | None:
    """The text is parsed, and never evaluated."""
    if simple := _ONLY_A_WEIGHT.fullmatch(text):
        return {"weight": simple[1]}
    try:
        tree = ast.parse(text, mode="eval").body
        if not isinstance(tree, ast.Dict):
            return None
        pairs = zip(tree.keys, tree.values, strict=True)
        return {str(_value(key)): _value(value) for key, value in pairs if key}
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        return None


def _value(node: ast.expr) -> object:
    if isinstance(node, ast.Call) and ast.unparse(node.func).startswith("np.") and node.args:
        node = node.args[0]  # NumPy's numbers print as np.float64(2.5).
    return node.value if isinstance(node, ast.Constant) else ast.unparse(node)
