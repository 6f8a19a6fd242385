"""Rules that make a multiply form fewer products."""

from dataclasses import replace

from graphulo_client._functions.operators import FunctionSpec
from graphulo_client._functions.tracing import COLUMN, ROW
from graphulo_client._plan import build
from graphulo_client._plan.nodes import Node, Operation
from graphulo_client._plan.operations.entries import (
    Pattern,
    SelectAtLeast,
    SelectOneWay,
    SelectTriangle,
)
from graphulo_client._plan.operations.products import MatrixProduct
from graphulo_client._plan.operations.reductions import ReduceRows
from graphulo_client._plan.optimizer import cost
from graphulo_client._plan.optimizer.rules.rule import Facts, rule


@rule(SelectTriangle)
def multiply_only_the_triangle(half: SelectTriangle, facts: Facts) -> Operation | None:
    product = facts.pending(half.source)
    if isinstance(product, MatrixProduct) and product.triangle == "whole" and not product.at_least:
        return replace(product, triangle=half.part)
    return None


@rule(Pattern)
def stop_counting_at_the_threshold(pattern: Pattern, facts: Facts) -> Operation | None:
    """Where only the pattern of a masked count's large entries is wanted, as in a truss."""
    large = facts.pending(pattern.source)
    if not (isinstance(large, SelectAtLeast) and 0 < large.least < 2**31):
        return None
    count = facts.pending(large.source)
    if not (isinstance(count, MatrixProduct) and count.within and not count.at_least):
        return None
    is_count = count.add == "plus" and count.function == FunctionSpec("pair")
    return replace(count, at_least=large.least) if is_count else None


@rule(SelectOneWay, "points each edge at its end of higher degree if {} is large")
def orient_by_degree(one_way: SelectOneWay, facts: Facts) -> Operation | None:
    """That leaves no row longer than the square root of the entries."""
    edges = facts.stored(one_way.source)
    if edges is None or edges.entries < cost.ENTRIES_TO_ORDER_BY_DEGREE:
        return None
    degree = Node(ReduceRows(build.pattern(one_way.source), "plus"))
    rise = COLUMN._look_up(degree, 0) - ROW._look_up(degree, 0)
    return build.select(one_way.source, 2 * rise + (ROW < COLUMN) > 0).operation
