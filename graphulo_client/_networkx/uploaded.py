"""An ordinary NetworkX graph, sent to the database for one call."""

from collections.abc import Iterable, Iterator
from itertools import count
from typing import Any

import networkx as nx

from graphulo_client._algebra.matrix import Matrix
from graphulo_client._algebra.vector import Vector
from graphulo_client._database import Database
from graphulo_client._networkx.graph import Graph, Node


class UploadedGraph(Graph):
    """A node's label is its position, padded so that labels sort as the nodes are ordered."""

    def __init__(self, origin: nx.Graph, database: Database) -> None:
        self._origin = origin
        self._database = database
        self._nodes = list(origin)
        digits = len(str(len(origin)))
        self._labels = {node: f"{place:0{digits}}" for place, node in enumerate(origin)}

    def is_directed(self) -> bool:
        return bool(self._origin.is_directed())

    def __contains__(self, node: object) -> bool:
        return node in self._origin

    def __len__(self) -> int:
        return len(self._nodes)

    def __iter__(self) -> Iterator[Node]:
        return iter(self._nodes)

    def label(self, node: object) -> str | None:
        return self._labels[node] if node in self else None

    def node(self, label: str) -> Node:
        node: Node = self._nodes[int(label)]
        return node

    def weights(self, weight: Any) -> Matrix:
        return self._upload((u, v, sum(self._values(data, weight))) for u, v, data in self._pairs())

    def lengths(self, weight: Any) -> Matrix:
        if callable(weight):
            found = ((u, v, weight(u, v, data)) for u, v, data in self._pairs())
            return self._upload(each for each in found if each[2] is not None)
        return self._upload((u, v, min(self._values(data, weight))) for u, v, data in self._pairs())

    def node_subgraph(self, vertices: Vector) -> nx.Graph:
        return self._origin.subgraph(self.by_node(vertices)).copy()

    def edge_subgraph(self, edges: Matrix) -> nx.Graph:
        kept = [(self.node(u), self.node(v)) for u, v in edges.to_dict()]
        return self._origin.edge_subgraph(kept).copy()

    def spanning_subgraph(self, edges: Matrix, weight: Any) -> nx.Graph:
        graph = nx.create_empty_copy(self._origin)
        for u, v in (map(self.node, pair) for pair in edges.select("triu").to_dict()):
            data = self._origin[u][v]
            if graph.is_multigraph():
                _, _, key = min(zip(self._values(data, weight), count(), data))
                graph.add_edges_from([(u, v, key, data[key])])
            else:
                graph.add_edges_from([(u, v, data)])
        return graph

    def parallel_edges(self, one: Node, other: Node) -> int:
        return int(self._origin.number_of_edges(one, other))

    def _pairs(self) -> Iterator[tuple[Node, Node, Any]]:
        return ((u, v, data) for u, near in self._origin.adjacency() for v, data in near.items())

    def _values(self, data: Any, weight: Any) -> list[Any]:
        parallel = data.values() if self._origin.is_multigraph() else [data]
        return [1 if weight is None else each.get(weight, 1) for each in parallel]

    def _upload(self, edges: Iterable[tuple[Node, Node, Any]]) -> Matrix:
        entries = [(self._labels[u], self._labels[v], value) for u, v, value in edges]
        joined = {label for entry in entries for label in entry[:2]}
        entries += [(label, label, 0) for label in self._labels.values() if label not in joined]
        rows, columns, values = zip(*entries, strict=True) if entries else ((), (), ())
        return self._database.from_triples(rows, columns, values)
