"""The graph that `Matrix.as_networkx` returns."""

from collections.abc import Callable, Iterable, Iterator
from functools import cache, cached_property, partial
from typing import Any

import networkx as nx
from networkx.classes.coreviews import AdjacencyView

from graphulo_client._algebra.matrix import Matrix
from graphulo_client._algebra.vector import Vector
from graphulo_client._networkx.wrapped import declining, views
from graphulo_client._networkx.wrapped.mappings import Adjacency, Neighbours, Nodes, refuse_change
from graphulo_client._networkx.wrapped.reader import Reader, label_of
from graphulo_client.algorithms import _graph

Direction = bool | Callable[[], bool]
"""What the user said, or else a way to find out, which takes a pass and so waits until needed."""


class _DirectedOnly:
    """A DiGraph's attribute. It stays if the direction was not given, whatever the data may be."""

    def __init__(self, make: Callable[[Any], Any]) -> None:
        self._make = make

    def __set_name__(self, _: type, name: str) -> None:
        self._name = name

    def __get__(self, graph: "DatabaseGraph | None", _: type | None = None) -> Any:
        if graph is None:
            return self
        if graph._direction is False:
            raise AttributeError(
                f"An undirected graph has no {self._name!r}. Use G.to_directed().{self._name}."
            )
        return graph.__dict__.setdefault(self._name, self._make(graph))


class DatabaseGraph(nx.Graph):  # type: ignore[misc]
    """A frozen graph whose nodes are a matrix's labels, and whose `weight` is its values."""

    frozen = True
    add_node = add_nodes_from = remove_node = remove_nodes_from = refuse_change
    add_edge = add_edges_from = add_weighted_edges_from = refuse_change
    remove_edge = remove_edges_from = update = clear = clear_edges = refuse_change

    def __new__(cls, *arguments: object, **_: object) -> "DatabaseGraph":
        if not arguments:
            raise nx.NetworkXError(
                "This call builds a new graph like the one in the database, which is frozen. Use "
                "G.subgraph() or G.edge_subgraph(), or pass G.to_networkx(), which fetches it."
            )
        return object.__new__(cls)

    def __init__(
        self, matrix: Matrix, directed: Direction | None, nodes: Vector | None = None
    ) -> None:
        """A subgraph is given its nodes, since some of them may have no edge."""
        if directed is None:
            directed = cache(partial(_differs_from_its_transpose, matrix))
        self._direction = directed if callable(directed) else bool(directed)
        self.graph: dict[str, Any] = {}
        self._read_with(Reader(matrix, nodes))

    def _read_with(self, reader: Reader) -> None:
        self._reader = reader
        self._node = Nodes(reader)
        self._adj = self._succ = Adjacency(reader, reader.outward)
        self._pred = self._adj if self._direction is False else Adjacency(reader, reader.inward)

    @property
    def __networkx_backend__(self) -> str:
        return declining.backend_name()

    @property
    def matrix(self) -> Matrix:
        """The adjacency matrix, still in the database."""
        return self._reader.matrix

    def to_networkx(self) -> nx.Graph:
        """Fetch it all, as an ordinary graph."""
        graph = self.matrix.to_networkx(directed=self.is_directed())
        graph.add_nodes_from(() if self._reader.given_nodes is None else self)
        graph.graph.update(self.graph)
        return graph

    def is_directed(self) -> bool:
        return self._direction() if callable(self._direction) else self._direction

    def __iter__(self) -> Iterator[str]:
        return iter(self._node)

    def __repr__(self) -> str:
        table = self.matrix.table
        return f"<graphulo graph of {'a matrix' if table is None else f'table {table!r}'}>"

    def __str__(self) -> str:
        kind = "DiGraph" if self.is_directed() else "Graph"
        name = f" named {self.name!r}" if self.name else ""
        return f"{kind}{name} with {len(self)} nodes and {self.number_of_edges()} edges"

    def __reduce__(self) -> tuple[Any, ...]:
        raise TypeError(
            "A graph in the database cannot be pickled. Save it with G.matrix.save(TABLE), or "
            "pickle G.to_networkx()."
        )

    # Counts

    @cached_property
    def _entries(self) -> int:
        return int(self._reader.pattern.reduce_scalar())

    @cached_property
    def _pairs(self) -> int:
        return int(self._reader.pattern.select("triu").reduce_scalar())

    def number_of_edges(self, u: Any = None, v: Any = None) -> int:
        if u is not None:
            return int(v in self._adj[u])
        return self._entries if self.is_directed() else self._pairs

    def size(self, weight: Any = None) -> float:
        if weight != "weight":
            return self.number_of_edges() if weight is None else float(self.number_of_edges())
        edges = self.matrix if self.is_directed() else self.matrix.select("triu")
        return float(edges.reduce_scalar())

    # Single nodes and edges

    def get_edge_data(self, u: Any, v: Any, default: Any = None) -> Any:
        if (label := label_of(u)) is None:
            return default
        return Neighbours(self._reader, self._reader.outward, label).get(v, default)

    def has_edge(self, u: Any, v: Any) -> bool:
        return self.get_edge_data(u, v) is not None

    def _predecessors(self, n: Any) -> Iterator[str]:
        if n not in self:
            raise nx.NetworkXError(f"The node {n} is not in the digraph.")
        return iter(self._pred[n])

    def nbunch_iter(self, nbunch: Any = None) -> Iterator[str]:
        if nbunch is None:
            return iter(self)
        return iter([self._node.label(nbunch)]) if nbunch in self else self._among(nbunch)

    def _among(self, nbunch: Any) -> Iterator[str]:
        """Looks them all up in one request."""
        if not isinstance(nbunch, Iterable | Vector):
            raise nx.NetworkXError(f"Node {nbunch} is not in the graph.")
        labels = []
        for node in nbunch.to_dict() if isinstance(nbunch, Vector) else nbunch:
            try:
                hash(node)
            except TypeError as error:
                message = f"Node {node} in sequence nbunch is not a valid node."
                raise nx.NetworkXError(message) from error
            if (label := label_of(node)) is not None:
                labels.append(label)
        present = self._reader.present(labels)
        labels = [label for label in labels if label in present]
        self._reader.expect(labels)
        yield from labels

    # Views

    @cached_property
    def edges(self) -> Any:
        return (views.OutEdgeView if self.is_directed() else views.EdgeView)(self)

    @cached_property
    def degree(self) -> Any:
        return (views.DiDegreeView if self.is_directed() else views.DegreeView)(self)

    succ = _DirectedOnly(lambda G: G.adj)
    pred = _DirectedOnly(lambda G: AdjacencyView(G._pred))
    successors = _DirectedOnly(lambda G: G.neighbors)
    predecessors = _DirectedOnly(lambda G: G._predecessors)
    has_successor = _DirectedOnly(lambda G: G.has_edge)
    has_predecessor = _DirectedOnly(lambda G: lambda u, v: G.has_edge(v, u))
    out_edges = _DirectedOnly(views.OutEdgeView)
    in_edges = _DirectedOnly(views.InEdgeView)
    out_degree = _DirectedOnly(views.OutDegreeView)
    in_degree = _DirectedOnly(views.InDegreeView)
    reverse = _DirectedOnly(lambda G: G._reverse)

    # Other graphs, which stay in the database. As all are frozen, a view is as good as a copy.

    def _derived(
        self, matrix: Matrix, nodes: Vector | None = None, *, directed: bool | None = None
    ) -> "DatabaseGraph":
        graph = DatabaseGraph(matrix, self._direction if directed is None else directed, nodes)
        graph.graph.update(self.graph)
        return graph

    def copy(self, as_view: bool = False) -> "DatabaseGraph":
        return self._derived(self.matrix, self._reader.given_nodes)

    def __copy__(self) -> "DatabaseGraph":
        return self.copy()

    def __deepcopy__(self, _: object) -> "DatabaseGraph":
        return self.copy()

    def _reverse(self, copy: bool = True) -> "DatabaseGraph":
        graph = self.copy()
        graph._read_with(self._reader.reversed())
        return graph

    def to_directed(self, as_view: bool = False) -> "DatabaseGraph":
        return self._derived(self.matrix, self._reader.given_nodes, directed=True)

    def to_undirected(self, reciprocal: bool = False, as_view: bool = False) -> "DatabaseGraph":
        """Of two opposite edges, the later one's weight is kept, as in NetworkX."""
        A, nodes = self.matrix, self._reader.given_nodes
        if self._direction is not False:
            later, earlier = A.select("tril"), A.select("triu").T
            half = (later.ewise_mult if reciprocal else later.ewise_add)(earlier, "first")
            A = half.ewise_add(half.T, "first")
            nodes = self._reader.vertices if reciprocal else nodes
        return self._derived(A, nodes, directed=False)

    def subgraph(self, nodes: Any) -> "DatabaseGraph":
        """`nodes` may also be a Vector, whose labels then stay in the database."""
        if isinstance(nodes, Vector):
            kept = self._reader.vertices[nodes]
        else:
            kept = _graph.as_vector(self.matrix, self.nbunch_iter(nodes))
        return self._derived(self.matrix[kept, kept], kept)

    def edge_subgraph(self, edges: Iterable[Any]) -> "DatabaseGraph":
        ends = [(label_of(u), label_of(v)) for u, v in edges]
        nodes = _graph.as_vector(self.matrix, self._among([end for pair in ends for end in pair]))
        pairs = [(u, v) for u, v in ends if u is not None and v is not None]
        if not self.is_directed():
            pairs += [(v, u) for u, v in pairs]
        mask = self.matrix.database.from_triples([u for u, _ in pairs], [v for _, v in pairs])
        return self._derived(self.matrix[nodes, :].apply("identity", mask=mask), nodes)


def _differs_from_its_transpose(A: Matrix) -> bool:
    return _graph.is_directed(A.pattern() if A.dtype == "text" else A, None)
