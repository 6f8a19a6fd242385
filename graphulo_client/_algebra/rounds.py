"""The public kernels that take many rounds: by ids in the servers, or else a step at a time."""

from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING, Any, NamedTuple

from graphulo_client._algebra import by_ids
from graphulo_client._algebra.by_ids import Kernel, note
from graphulo_client._functions.operators import Semiring
from graphulo_client._plan.operations.graphs import FixedPoint, MostFrequent, Peel
from graphulo_client._plan.optimizer import cost
from graphulo_client.errors import ConvergenceError, InvalidArgumentError

if TYPE_CHECKING:
    from graphulo_client._algebra.matrix import Matrix
    from graphulo_client._algebra.vector import Vector

_ALL_ROUNDS = 2**62
_GROWTH = 4


class Settled(NamedTuple):
    values: "Vector"
    may_have_strangers: bool
    """Whether a label of the start may be no vertex of the matrix."""


class _Problem(NamedTuple):
    matrix: "Matrix"
    semiring: Semiring
    limit: int | None
    watch: Callable[["Vector", int], None] | None


def _refuse_endless(values: "Vector", rounds: int) -> None:
    if rounds > values.nnz:
        raise ConvergenceError(
            f"The values were still changing after {rounds:,} rounds, which is more than there are "
            "vertices, so a cycle improves them each time round. Remove it, or change the semiring."
        )


def fixed_point(
    start: "Vector",
    A: "Matrix",
    semiring: Semiring,
    *,
    limit: int | None = None,
    watch: Callable[["Vector", int], None] | None = _refuse_endless,
) -> Settled:
    """No vertex whose value is `limit`, or worse, is gone on from.

    Now and then `watch` gets the values and the rounds so far, and may raise. None says that the
    rounds are sure to end.
    """
    if semiring.add.name not in ("min", "max"):
        raise InvalidArgumentError(
            f"A fixed point keeps the min or the max, and {semiring.name} does neither. Use a "
            "semiring such as min_plus, or write a loop over vxm."
        )
    matrix = A if semiring.multiply._uses_operands[1] else A.pattern()
    problem = _Problem(matrix, semiring, limit, watch)
    return _settle_by_ids(start, problem) or Settled(_settle_by_blocks(start, problem), True)


@by_ids.or_none
def _settle_by_ids(start: "Vector", problem: _Problem) -> Settled:
    kernel, add = Kernel.on(problem.matrix, FixedPoint), problem.semiring.add.name
    fields = {
        "add": add,
        "function": problem.semiring.multiply._traced(),
        "with_values": kernel.with_values,
        "limit": problem.limit,
    }
    values = frontier = start
    done = strangers = 0
    for rounds in _lengths_of_passes(problem, is_spread=kernel.is_spread):
        known = values._node if kernel.is_spread else None
        frontier = kernel.run(frontier, rounds=rounds, known=known, **fields)
        strangers += note(frontier, "strangers")
        values = values.ewise_add(frontier, add) if known or strangers else frontier
        if not (frontier.nnz if kernel.is_spread else note(frontier, "unsettled")):
            break
        done += 1 if kernel.is_spread else rounds
        _look(problem, values, done)
    return Settled(values.named(start.name), bool(strangers))


def _lengths_of_passes(problem: _Problem, *, is_spread: bool) -> Iterator[int]:
    rounds = cost.FIRST_ROUNDS if problem.watch else _ALL_ROUNDS
    while True:
        yield rounds
        rounds = rounds if is_spread else min(_ALL_ROUNDS, rounds * _GROWTH)


def _look(problem: _Problem, values: "Vector", done: int) -> None:
    """After a power of two of rounds, or after any pass of many."""
    is_due = done.bit_count() == 1 or done % cost.FIRST_ROUNDS == 0
    if problem.watch and done >= cost.FIRST_ROUNDS and is_due:
        problem.watch(values, done)


def _settle_by_blocks(start: "Vector", problem: _Problem) -> "Vector":
    add = problem.semiring.add.name
    better = "<" if add == "min" else ">"
    values = frontier = start
    done = 0
    while True:
        if problem.limit is not None:
            frontier = frontier.select(better, problem.limit)

        def improves(offer: Any, vertex: Any, values: "Vector" = values) -> Any:
            known = values.get(vertex, 0)
            wins = offer < known if add == "min" else offer > known
            replaces_nan = (known != known) & (offer == offer)
            return wins | replaces_nan | ~vertex._is_in(values._node)

        frontier = frontier.vxm(problem.matrix, problem.semiring).select(improves)
        has_changed = frontier.nnz
        values = values.ewise_add(frontier, add)
        if not has_changed:
            return values
        done += 1
        _look(problem, values, done)


def peel(A: "Matrix", *, directed: bool) -> "Vector":
    edges = A.pattern()
    levels = _peel_by_ids(edges, directed)
    return (_peel_by_blocks(edges, directed) if levels is None else levels).named("level")


@by_ids.or_none
def _peel_by_ids(edges: "Matrix", directed: bool) -> "Vector":
    kernel = Kernel.on(edges, Peel, both_ways=True)
    levels = lowered = kernel.run(directed=directed)
    while kernel.is_spread and lowered.nnz:
        lowered = kernel.run(levels, directed=directed)
        levels = levels.ewise_add(lowered, "min")
    return levels


def _peel_by_blocks(pattern: "Matrix", directed: bool) -> "Vector":
    levels = by_ids.vertices(pattern) * 0
    edges = pattern.select("offdiag")
    edges = (edges if directed else edges.ewise_add(edges.T, "max")).compute()
    degree = edges.reduce_columnwise() + levels
    k = 0
    while degree.nnz:
        k = max(k, degree.reduce_scalar("min"))
        peeled = degree.select("<=", k).pattern()
        levels = (peeled * k + levels).compute()
        lost = peeled.vxm(edges, "plus_pair")
        degree = degree.select(">", k).apply(lambda d, v, lost=lost: d - lost.get(v, 0))
    return levels


def most_frequent(A: "Matrix", labels: "Vector") -> "Vector":
    edges, choices = A.pattern(), labels.one_hot()
    winners = _most_frequent_by_ids(edges, choices)
    return ((edges @ choices).argmax_rowwise() if winners is None else winners).named(labels.name)


@by_ids.or_none
def _most_frequent_by_ids(edges: "Matrix", choices: "Matrix") -> "Vector":
    return Kernel.on(edges, MostFrequent).run(choices=choices._node)
