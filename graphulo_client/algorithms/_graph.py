"""A matrix seen as a graph: its vertices, its direction, its weights and its start vertices."""

import math
from collections.abc import Iterable, Mapping
from numbers import Real
from typing import Any

from graphulo_client._algebra import graph_kernels, whole_algorithms
from graphulo_client._algebra.matrix import Matrix
from graphulo_client._algebra.vector import Vector
from graphulo_client._labels import Label, spelling_hint, to_bytes, to_text
from graphulo_client.algorithms._common import require_matrix, some_entry, some_label
from graphulo_client.errors import InvalidArgumentError, LabelNotFoundError

Vertices = Label | Iterable[Label] | Vector
Weights = Mapping[Any, float] | Vector


def vertices(A: Matrix) -> Vector:
    """A 1 for every label that is a row or a column."""
    require_matrix(A)
    return graph_kernels.vertices(A)


def name_of(vertex: Label) -> str:
    return to_text(to_bytes(vertex))


def as_vector(A: Matrix | Vector, labels: Vertices) -> Vector:
    """A 1 for each of them."""
    if isinstance(labels, Vector):
        return labels.pattern()
    is_one = isinstance(labels, str | bytes) or not isinstance(labels, Iterable)
    listed = {name_of(each) for each in ([labels] if is_one else labels)}  # type: ignore
    return vector_of(A, dict.fromkeys(listed, 1))


def vector_of(A: Matrix | Vector, values: Weights) -> Vector:
    if isinstance(values, Vector):
        return values
    if not isinstance(values, Mapping):
        raise InvalidArgumentError(
            f"Give a dict or a Vector of the vertices' values, not {values!r}."
        )
    column = A.database.from_triples(list(values), [""] * len(values), list(values.values()))
    return column.reduce_rowwise("any")


def some_vertices(A: Matrix, labels: Vertices) -> Vector:
    wanted = as_vector(A, labels)
    if not wanted.nnz:
        raise InvalidArgumentError("No vertex is given. Name at least one.")
    return wanted


def start_vertices(A: Matrix, labels: Vertices) -> Vector:
    """Refuses one that the graph lacks. Only one with no edge out costs a pass over the table."""
    require_matrix(A)
    wanted = some_vertices(A, labels)
    if graph_kernels.is_indexed(A):
        require_vertices(wanted, vertices(A)[wanted])
        return wanted
    missing = without(wanted, A.pattern()[wanted, :].reduce_rowwise("any"))
    if missing.nnz:
        require_vertices(missing, A.pattern()[:, missing].reduce_columnwise("any"))
    return wanted


def require_vertices(wanted: Vector, present: Vector) -> None:
    if (label := some_label(without(wanted.pattern(), present))) is not None:
        raise LabelNotFoundError(f"The graph has no vertex {label!r}. {spelling_hint(label)}")


def without(vector: Vector, labels: Vector) -> Vector:
    return vector.apply("identity", mask=~labels.S)


def filled(vector: Vector, everyone: Vector) -> Vector:
    """With a 0 for those of everyone that it lacks."""
    return vector + everyone * 0


def is_directed(A: Matrix, directed: bool | None) -> bool:
    """Where the caller does not say, a matrix that equals its transpose is undirected."""
    if directed is not None:
        return directed
    if graph_kernels.is_known_symmetric(A):
        return False
    if graph_kernels.is_snapshot(A) and (same := whole_algorithms.is_symmetric(A)) is not None:
        return not same
    return bool((A - A.T).select("!=", 0).nnz or A.apply("one", mask=~A.T.S).nnz)


def require_direction(directed: object) -> None:
    if directed not in (None, True, False):
        raise InvalidArgumentError(f"directed must be True, False or None, not {directed!r}.")


def both_ways_unless(directed: bool | None, A: Matrix) -> Matrix:
    """With False, each entry is an edge both ways, of the larger value where there are two."""
    require_direction(directed)
    if directed is None or directed or graph_kernels.is_known_symmetric(A):
        return A
    return A.ewise_add(A.T, "max").compute()


def weights(A: Matrix, weight: object, *, least: float = 0, strictly: bool = False) -> Matrix:
    """The values, or with no `weight` the pattern, read once and checked."""
    require_matrix(A)
    if weight is None or weight is False:
        return A.pattern().compute()
    if not isinstance(weight, str | bool):
        raise InvalidArgumentError(
            f"weight must be 'weight', for the matrix's values, or None, not {weight!r}. To change "
            "the values, use .apply() first."
        )
    A = A.compute()
    lowest = graph_kernels.least_value(A)
    if lowest is not None and (lowest > least if strictly else lowest >= least):
        return A
    wrong = A.select(
        lambda v: ~((abs(v * 1.0) < math.inf) & (v > least if strictly else v >= least))
    )
    if offender := some_entry(wrong):
        wanted = "" if least < 0 else " and positive" if strictly else " and not negative"
        raise InvalidArgumentError(
            f"The edge from {offender[0]!r} to {offender[1]!r} has the weight {offender[2]}, and "
            f"weights must be finite{wanted}. Correct it, or pass weight=None to ignore weights."
        )
    return A


def named_by_first_member(membership: Matrix, name: str) -> Vector:
    """From a 1 in each vertex's row under its group, the first label in each vertex's group."""
    first = membership.T.select("top_k", 1)
    return (membership @ first).argmax_rowwise().named(name)


def require_number(value: object, name: str, low: float, high: float = math.inf) -> None:
    if isinstance(value, bool) or not (isinstance(value, Real) and low <= float(value) <= high):
        span = f"of {low} or more" if high == math.inf else f"from {low} to {high}"
        raise InvalidArgumentError(f"{name} must be a number {span}, not {value!r}.")
