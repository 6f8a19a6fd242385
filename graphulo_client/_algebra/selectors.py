"""What the arguments of `apply` and `select` mean."""

from collections.abc import Callable
from numbers import Integral

from graphulo_client._functions import operators, tracing
from graphulo_client._functions.operators import COMPARISONS
from graphulo_client._functions.tracing import COLUMN, ROW, VALUE, Term
from graphulo_client._plan import build
from graphulo_client._plan.nodes import Node
from graphulo_client._plan.operations.entries import (
    TopPerRow,
    Triangle,
)
from graphulo_client.errors import InvalidArgumentError

_TRIANGLES: dict[tuple[str, int], Triangle] = {
    ("triu", 0): "upper",
    ("triu", 1): "strictly_upper",
    ("tril", 0): "lower",
    ("tril", -1): "strictly_lower",
}
_BY_VALUE = COMPARISONS | {f"value{name}": name for name in COMPARISONS.values()}


def apply(source: Node, op: object, left: object, right: object, *, is_vector: bool) -> Node:
    if left is not None and right is not None:
        raise InvalidArgumentError("apply takes a left or a right operand, not both.")
    if left is None and right is None:
        if callable(op):
            return build.apply(source, _trace(op, is_vector))
        function = operators.unary._find(op)
        if function.name == "one":
            return build.pattern(source)
        if function.name == "identity":
            return source
        return build.apply(source, tracing.as_term(function._term(VALUE)))
    operands = (VALUE, right) if left is None else (left, VALUE)
    return build.apply(source, operators.binary_operator(op)._term(*operands))


def select(source: Node, op: object, thunk: object, *, is_vector: bool) -> Node:
    if callable(op) and thunk is None:
        return build.select(source, _trace(op, is_vector))
    name = op.name if isinstance(op, operators.BinaryOp) else op
    if isinstance(name, str) and (name in _BY_VALUE or name in _BY_VALUE.values()):
        if thunk is None:
            raise InvalidArgumentError(f"select({name!r}) needs a value, as in select('>', 0).")
        comparison = _BY_VALUE.get(name, name)
        if comparison == "ge" and isinstance(thunk, Integral):
            return Node(build.at_least(source, int(thunk)))
        return build.select(source, VALUE._compare(comparison, thunk))
    if is_vector or name not in ("triu", "tril", "diag", "offdiag", "top_k"):
        positions = "" if is_vector else ", 'triu', 'tril', 'diag', 'offdiag', ('top_k', k)"
        raise InvalidArgumentError(
            f"There is no selection {op!r}. Use a comparison and a value, such as ('>=', 2)"
            f"{positions}, or a function alone."
        )
    return _by_position(source, str(name), thunk)


def _by_position(source: Node, name: str, thunk: object) -> Node:
    if name == "top_k":
        return Node(TopPerRow(source, count_of(thunk, "top_k")))
    offset = 0 if thunk is None else thunk
    if isinstance(offset, int) and (name, offset) in _TRIANGLES:
        return build.triangle(source, _TRIANGLES[name, offset])
    if offset != 0:
        raise InvalidArgumentError(
            f"Labels have an order but no distance, so select({name!r}, {thunk!r}) has no meaning. "
            "To leave out the diagonal, use ('triu', 1) or ('tril', -1)."
        )
    return build.select(source, ROW == COLUMN if name == "diag" else ROW != COLUMN)


def count_of(value: object, name: str) -> int:
    """No task could keep more than the largest that this returns."""
    if isinstance(value, bool) or not isinstance(value, Integral) or int(value) < 1:
        raise InvalidArgumentError(f"{name} must be a whole number of 1 or more, not {value!r}.")
    return min(int(value), 2**31 - 1)


def _trace(function: Callable[..., object], is_vector: bool) -> Term:
    return tracing.trace(function, [VALUE], [VALUE, ROW] if is_vector else [VALUE, ROW, COLUMN])
