"""NetworkX's views of edges and degrees, with their counting moved to the servers.

They have the names of the classes that they extend, since a view prints its class's name.
"""

from collections.abc import Iterator
from typing import Any

from networkx.classes import reportviews

from graphulo_client._algebra.vector import Vector
from graphulo_client._networkx.wrapped.reader import Reader, Side


class _CountedEdgeData:
    _viewer: Any
    _nbunch: Any

    def __len__(self) -> int:
        return len(self._viewer) if self._nbunch is None else int(super().__len__())  # type: ignore[misc]


class EdgeDataView(_CountedEdgeData, reportviews.EdgeDataView):  # type: ignore[misc]
    pass


class OutEdgeDataView(_CountedEdgeData, reportviews.OutEdgeDataView):  # type: ignore[misc]
    pass


class InEdgeDataView(_CountedEdgeData, reportviews.InEdgeDataView):  # type: ignore[misc]
    pass


class _CountedArcs:
    _graph: Any

    def __len__(self) -> int:
        return int(self._graph._entries)


class OutEdgeView(_CountedArcs, reportviews.OutEdgeView):  # type: ignore[misc]
    dataview = OutEdgeDataView


class InEdgeView(_CountedArcs, reportviews.InEdgeView):  # type: ignore[misc]
    dataview = InEdgeDataView


class EdgeView(reportviews.EdgeView):  # type: ignore[misc]
    dataview = EdgeDataView

    def __len__(self) -> int:
        return int(self._graph.number_of_edges())

    def __contains__(self, edge: Any) -> bool:
        return len(ends := edge[:2]) == 2 and bool(self._graph.has_edge(*ends))


class _SummedDegrees:
    _graph: Any
    _nodes: Any
    _weight: Any
    _counts_loops_again = False

    def _sides(self, reader: Reader) -> list[Side]:
        raise NotImplementedError

    @property
    def _is_weighted(self) -> bool:
        """In NetworkX, an attribute that an edge lacks counts 1."""
        return bool(self._weight == "weight")

    def __getitem__(self, node: Any) -> Any:
        reader, label = self._graph._reader, self._graph._node.label(node)
        degree = sum(side.sum(label, weighted=self._is_weighted) for side in self._sides(reader))
        if self._counts_loops_again:
            degree += reader.loop(label, weighted=self._is_weighted)
        return degree

    def __iter__(self) -> Iterator[tuple[str, Any]]:
        labels = self._nodes if isinstance(self._nodes, list) else None
        degrees = {} if labels == [] else self._vector(labels).to_dict()
        return ((label, degrees.get(label, 0)) for label in self._nodes)

    def _vector(self, labels: list[str] | None) -> Vector:
        reader: Reader = self._graph._reader
        parts = [side.sums(labels, weighted=self._is_weighted) for side in self._sides(reader)]
        if self._counts_loops_again:
            loops = (reader.matrix if labels is None else reader.matrix[labels, :]).diag()
            parts.append(loops if self._is_weighted else loops.pattern())
        return sum(parts[1:], parts[0])


class DegreeView(_SummedDegrees, reportviews.DegreeView):  # type: ignore[misc]
    _counts_loops_again = True

    def _sides(self, reader: Reader) -> list[Side]:
        return [reader.outward]


class DiDegreeView(_SummedDegrees, reportviews.DiDegreeView):  # type: ignore[misc]
    def _sides(self, reader: Reader) -> list[Side]:
        return [reader.outward, reader.inward]


class OutDegreeView(_SummedDegrees, reportviews.OutDegreeView):  # type: ignore[misc]
    def _sides(self, reader: Reader) -> list[Side]:
        return [reader.outward]


class InDegreeView(_SummedDegrees, reportviews.InDegreeView):  # type: ignore[misc]
    def _sides(self, reader: Reader) -> list[Side]:
        return [reader.inward]
