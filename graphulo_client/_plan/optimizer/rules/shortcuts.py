"""Rules that drop work which a matrix, once it is computed, turns out not to need."""

from dataclasses import replace

from graphulo_client._plan.nodes import Operation, Same
from graphulo_client._plan.operations.choices import Merged
from graphulo_client._plan.operations.elementwise import ElementWise, Intersection, Union
from graphulo_client._plan.operations.entries import (
    MapEntries,
    Pattern,
)
from graphulo_client._plan.operations.labels import TransposeMatrix
from graphulo_client._plan.operations.reductions import ReduceColumns, ReduceRows
from graphulo_client._plan.optimizer.rules.rule import Facts, rule

_IDEMPOTENT = ("any", "first", "second", "max", "min")


@rule(Pattern, "skips the pattern if {} holds only ones")
def ones_are_their_own_pattern(pattern: Pattern, facts: Facts) -> Operation | None:
    source = facts.stored(pattern.source)
    return Same(pattern.source) if source and source.is_pattern else None


@rule(TransposeMatrix, "skips the transpose if {} is symmetric")
def symmetric_is_its_own_transpose(transpose: TransposeMatrix, facts: Facts) -> Operation | None:
    source = facts.stored(transpose.source)
    return Same(transpose.source) if source and source.is_symmetric else None


@rule(ReduceColumns, "folds the rows instead if {} is symmetric")
def symmetric_columns_are_rows(fold: ReduceColumns, facts: Facts) -> Operation | None:
    pending = facts.pending(fold.source)
    source = facts.stored(pending.source if isinstance(pending, Pattern) else fold.source)
    return ReduceRows(fold.source, fold.monoid) if source and source.is_symmetric else None


@rule(ElementWise, "skips combining a matrix with itself if {} turns out to be both operands")
def idempotent_with_itself(both: ElementWise, facts: Facts) -> Operation | None:
    is_plain = isinstance(both, Intersection) or (isinstance(both, Union) and not both.map_right)
    if not is_plain or both.function.name not in _IDEMPOTENT:
        return None
    left = facts.stored(both.source)
    return Same(both.source) if left and left is facts.stored(both.right) else None


@rule(Merged, "is skipped if the runs of {} do not overlap")
def one_layer_is_merged(merged: Merged, facts: Facts) -> Operation | None:
    source = facts.stored(merged.source)
    return Same(merged.source) if source and len(source.layers) <= 1 else None


@rule(Union)
def map_the_right_operand_in_passing(union: Union, facts: Facts) -> Operation | None:
    """`x + y * 2` is one step, since y * 2 need not be stored."""
    right = facts.pending(union.right)
    if union.map_right or not (isinstance(right, MapEntries) and right.is_cheap):
        return None
    if facts.pending(right.source) is not None:
        return None
    return replace(union, right=right.source, map_right=right.expression)
