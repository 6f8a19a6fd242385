"""What stands in for the dicts inside a NetworkX graph: its nodes and its adjacency."""

from collections.abc import ItemsView, Iterator, Mapping, ValuesView
from typing import Any, NoReturn

import networkx as nx

from graphulo_client._networkx.wrapped.reader import Reader, Row, Side, label_of


def refuse_change(*_: object, **__: object) -> NoReturn:
    raise nx.NetworkXError(
        "Frozen graph can't be modified: this one is in the database. G.to_networkx() fetches a "
        "copy that can be. To stay in the database, derive a new graph from G.matrix."
    )


class Attributes(dict[str, Any]):
    """Read-only, since a change would be lost without a word. Its copies are ordinary dicts."""

    __setitem__ = __delitem__ = __ior__ = refuse_change
    clear = pop = popitem = setdefault = update = refuse_change

    def __reduce__(self) -> tuple[Any, ...]:
        return dict, (dict(self),)


class _ByNode(Mapping[str, Any]):
    def __init__(self, reader: Reader) -> None:
        self._reader = reader

    def __iter__(self) -> Iterator[str]:
        return iter(self._reader.labels())

    def __len__(self) -> int:
        return self._reader.vertices.nnz

    def __contains__(self, node: object) -> bool:
        return (label := label_of(node)) is not None and self._reader.has(label)

    def __repr__(self) -> str:
        return repr(dict(self.items()))

    def label(self, node: object) -> str:
        hash(node)  # NetworkX's callers expect a dict's TypeError for a list.
        if (label := label_of(node)) is None or not self._reader.has(label):
            raise KeyError(node)
        return label


class Nodes(_ByNode):
    def __getitem__(self, node: object) -> Attributes:
        self.label(node)
        return Attributes()


class Adjacency(_ByNode):
    """Each node's neighbours on one side."""

    def __init__(self, reader: Reader, side: Side) -> None:
        super().__init__(reader)
        self._side = side

    def __getitem__(self, node: object) -> "Neighbours":
        return Neighbours(self._reader, self._side, self.label(node))

    def items(self) -> ItemsView[str, Any]:
        return _StreamedItems(self)

    def values(self) -> ValuesView[Any]:
        return _StreamedValues(self)

    def stream(self) -> Iterator[tuple[str, "Neighbours"]]:
        for label, row in self._side.stream(self):
            yield label, Neighbours(self._reader, self._side, label, row)


class _StreamedItems(ItemsView[str, Any]):
    _mapping: Adjacency

    def __iter__(self) -> Iterator[tuple[str, Any]]:
        return self._mapping.stream()


class _StreamedValues(ValuesView[Any]):
    _mapping: Adjacency

    def __iter__(self) -> Iterator[Any]:
        return (neighbours for _, neighbours in self._mapping.stream())


class Neighbours(Mapping[str, Attributes]):
    """One node's. They are fetched only to be listed, not to be counted or looked up."""

    def __init__(self, reader: Reader, side: Side, label: str, row: Row | None = None) -> None:
        self._reader = reader
        self._side = side
        self._label = label
        self._row = row

    def __iter__(self) -> Iterator[str]:
        if self._row is None:
            self._row = self._side.rows[self._label]
            self._reader.expect_neighbours(self._label, list(self._row))
        return iter(self._row)

    def __len__(self) -> int:
        return self._side.sum(self._label) if self._row is None else len(self._row)

    def __getitem__(self, node: object) -> Attributes:
        hash(node)
        if self._row is not None and node in self._row:
            return Attributes(weight=self._row[node])
        if (label := label_of(node)) is not None:
            row = self._row
            weight = self._side.weight(self._label, label) if row is None else row.get(label)
            if weight is not None:
                return Attributes(weight=weight)
        raise KeyError(node)

    def __repr__(self) -> str:
        return repr(self.copy())

    def copy(self) -> dict[str, Attributes]:
        return dict(self.items())
