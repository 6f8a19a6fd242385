"""Paths and cycles, which a server finds a page at a time, as the caller asks for them."""

from collections.abc import Iterator
from typing import Any

from graphulo_client._algebra import convert
from graphulo_client._algebra.by_ids import Kernel, note
from graphulo_client._algebra.matrix import Matrix
from graphulo_client._algebra.vector import Vector
from graphulo_client._labels import to_bytes
from graphulo_client._plan.operations import graphs
from graphulo_client._plan.optimizer import cost

Paths = Iterator[list[str]]

_NO_BOUND = 2**62


def simple_paths(edges: Matrix, start: str, targets: Vector, most_edges: int | None) -> Paths:
    kernel = Kernel.required(edges, graphs.SimplePaths, both_ways=True)
    return _resumed(kernel, most_edges, targets, "targets", start=to_bytes(start))


def simple_cycles(
    edges: Matrix, through: Vector | None, most_edges: int | None, *, directed: bool
) -> Paths:
    kernel = Kernel.required(edges, graphs.SimpleCycles, both_ways=True)
    return _resumed(kernel, most_edges, through, "through", directed=directed)


def _resumed(
    kernel: Kernel, most_edges: int | None, operand: Vector | None, role: str, **fields: Any
) -> Paths:
    """Each page goes on from the one before, so the servers keep nothing else between them."""
    fields[role] = None if operand is None else operand._node
    bound = _NO_BOUND if most_edges is None else min(int(most_edges), _NO_BOUND)
    page, capacity = None, cost.FIRST_PAGE_OF_PATHS
    while page is None or not note(page, "finished"):
        page = kernel.run(page, most_edges=bound, capacity=capacity, **fields)
        yield from _paths_on(page)
        capacity = min(cost.PAGE_GROWTH * capacity, cost.LARGEST_PAGE_OF_PATHS)


def paths_in_order(A: Matrix, start: str, end: str, distances_to_end: Vector) -> Paths:
    """The pages grow, so that finding the earlier paths again costs only a share of each."""
    kernel = Kernel.required(A, graphs.PathsInOrder)
    fields = {"start": to_bytes(start), "end": to_bytes(end), "with_values": kernel.with_values}

    def pages() -> Paths:
        page, skipped = None, 0
        while page is None or not note(page, "finished"):
            wanted = max(cost.FIRST_SHORTEST_PATHS, 3 * skipped)
            page = kernel.run(distances_to_end, skipped=skipped, wanted=wanted, **fields)
            yield from _paths_on(page)
            skipped += wanted

    return pages()


def _paths_on(page: Vector) -> Paths:
    path: list[str] = []
    for batch in page._batches():
        places, _, vertices = convert.to_lists([batch])
        for place, vertex in zip(places, vertices, strict=True):
            path.append(vertex)
            if place[-1] == ".":
                yield path
                path = []
