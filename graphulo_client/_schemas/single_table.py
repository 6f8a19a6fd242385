"""The single-table layout: an undirected graph's edges and degrees, side by side."""

from graphulo_client._algebra.matrix import Matrix
from graphulo_client._schemas.checks import require_columns
from graphulo_client._schemas.degree_table import to_degree_table
from graphulo_client.algorithms._common import require_matrix, some_row
from graphulo_client.errors import InvalidArgumentError


def to_single_table(
    A: Matrix, *, separator: str = "|", edge: str = "edge", degree: str = "deg"
) -> Matrix:
    """Return the rows `u|v` and `v|u` with each edge's weight, and `v` with its number of edges.

    (u, v) and (v, u) are one edge, with the larger weight. A self loop counts once. The layout
    has no escapes, so no vertex may hold the separator.

    >>> to_single_table(db.from_triples(["a"], ["b"], 3)).to_dict()
    {('a', 'deg'): 1, ('a|b', 'edge'): 3, ('b', 'deg'): 1, ('b|a', 'edge'): 3}
    """
    require_matrix(A)
    _check_separator(separator)
    both_ways = A.ewise_add(A.T, "max")
    degrees = to_degree_table(both_ways, degree)
    edges = both_ways.relabel(lambda u, v: (u + separator + v, edge), "max")
    table = (degrees + edges).compute()  # Before the check, so that both see one reading of A.
    if (vertex := some_row(degrees.select(lambda _, v, __: v.contains(separator)))) is not None:
        raise InvalidArgumentError(
            f"The vertex {vertex!r} holds {separator!r}, so its edges could not be read back. "
            "Pass a separator that no vertex holds."
        )
    return table


def from_single_table(table: Matrix, *, separator: str = "|", edge: str = "edge") -> Matrix:
    """Return the adjacency matrix of a single table. `from_degree_table` gives its degrees.

    >>> from_single_table(db.from_triples(["a", "a|b"], ["deg", "edge"], [1, 3])).to_dict()
    {('a', 'b'): 3}
    """
    require_matrix(table)
    _check_separator(separator)
    edges = table[:, edge]
    require_columns(edges, table, repr(edge), "edge")
    rests = edges.pattern().relabel(lambda row, _: (row, row.partition(separator)[2]))
    unclear = rests.select(lambda _, row, rest: ~row.contains(separator) | rest.contains(separator))
    if (row := some_row(unclear)) is not None:
        raise InvalidArgumentError(
            f"The row {row!r} is not two vertices with one {separator!r} between them. "
            "Pass the table's separator, or leave such rows out with select."
        )
    return edges.relabel(lambda row, _: row.partition(separator)[::2], "max")


def _check_separator(separator: object) -> None:
    # A longer one could overlap the end of a vertex, as "::" does in "a:" + "::" + "b".
    if not isinstance(separator, str) or len(separator) != 1:
        raise InvalidArgumentError(f"separator must be one character, not {separator!r}.")
