"""The nodes that each kernel adds to an expression. Vectors are matrices of one unnamed column."""

from collections.abc import Sequence
from dataclasses import replace
from functools import reduce
from typing import NamedTuple

from graphulo_client._functions import tracing
from graphulo_client._functions.operators import BinaryOp, Monoid, Semiring
from graphulo_client._functions.relabeling import Operations
from graphulo_client._functions.tracing import Program, Term
from graphulo_client._plan.nodes import Node, Stage
from graphulo_client._plan.wire import LabelRange


class Masking(NamedTuple):
    node: Node
    complement: bool = False


def multiply(left: Node, right: Node, semiring: Semiring, mask: Masking | None) -> Node:
    settings = {
        "operation": "multiply",
        "add": semiring.add.name,
        **semiring.multiply._settings(),
        "complement": bool(mask and mask.complement),
    }
    operands = {"right": right} | ({"mask": mask.node} if mask else {})
    summary = f"the {semiring.name} product"
    stage = Stage("TwoTableIterator", summary, left, settings, operands, combine=semiring.add.name)
    return Node(stage)


def element_wise(operation: str, left: Node, right: Node, operator: BinaryOp) -> Node:
    settings = {"operation": operation, **operator._settings()}
    summary = f"the {operation.replace('_', ' ')} with {operator.name}"
    return Node(Stage("TwoTableIterator", summary, left, settings, {"right": right}))


def kronecker(left: Node, right: Node, operator: BinaryOp, separator: bytes) -> Node:
    settings = {"operation": "kronecker", "separator": separator, **operator._settings()}
    summary = f"the Kronecker product with {operator.name}"
    return Node(Stage("TwoTableIterator", summary, left, settings, {"right": right}, shuffles=True))


def gram(left: Node, right: Node | None) -> Node:
    operands = {} if right is None else {"right": right}
    stage = Stage("TwoTableIterator", "a Gram matrix", left, {"operation": "gram"}, operands)
    return Node(replace(stage, shuffles=True, combine="plus"))


def nnls(source: Node, gram: Node) -> Node:
    settings = {"operation": "nnls"}
    return Node(Stage("TwoTableIterator", "least squares", source, settings, {"right": gram}))


def random(source: Node, seed: int) -> Node:
    settings = {"operation": "random", "seed": seed % 2**63}
    return Node(Stage("ApplyIterator", "random values", pattern(source), settings))


def masked(source: Node, mask: Masking | None) -> Node:
    if mask is None:
        return source
    settings = {"operation": "mask", "complement": mask.complement}
    summary = f"the entries {'outside' if mask.complement else 'under'} a mask"
    return Node(Stage("TwoTableIterator", summary, source, settings, {"right": mask.node}))


def pattern(source: Node) -> Node:
    if isinstance(source.state, Stage) and source.state.as_pattern:
        return Node(source.state.as_pattern)
    return Node(Stage("ApplyIterator", "the pattern", source, {"operation": "pattern"}))


def fill(source: Node, text: bytes) -> Node:
    return Node(Stage("ApplyIterator", "a text", source, {"operation": "text", "text": text}))


def diagonal(vector: Node) -> Node:
    return Node(Stage("ApplyIterator", "a diagonal", vector, {"operation": "diagonal"}))


def column(vector: Node, name: bytes) -> Node:
    return Node(Stage("ApplyIterator", "a column", vector, {"operation": "column", "text": name}))


def column_as_value(source: Node) -> Node:
    return Node(Stage("ApplyIterator", "each column's label", source, {"operation": "labels"}))


def one_hot(vector: Node) -> Node:
    return Node(Stage("ApplyIterator", "a column for each value", vector, {"operation": "one_hot"}))


def flip(source: Node) -> Node:
    """A vector as one row, or back, which keeps the order of the entries if one task does it."""
    settings = {"operation": "flip"}
    return Node(Stage("ApplyIterator", "a vector turned", source, settings, sequential=True))


def relabel(source: Node, row: Operations, column: Operations, monoid: Monoid) -> Node:
    settings = {"row": row, "column": column, "monoid": monoid.name}
    return Node(
        Stage("RelabelIterator", "new labels", source, settings, shuffles=True, combine=monoid.name)
    )


def apply(source: Node, term: Term) -> Node:
    return _evaluate("map", "a function of each entry", source, term)


def select(source: Node, term: Term) -> Node:
    return _evaluate("select", "a selection", source, tracing.truth(term))


def at_least(source: Node, least: int) -> Node:
    """Where only its pattern is wanted, a masked count can stop as soon as it has enough."""
    selected = select(source, least <= tracing.VALUE)
    count = source.state
    if not (isinstance(count, Stage) and "mask" in count.operands and 0 < least < 2**31):
        return selected
    wanted = {"add": "plus", "operator": "pair", "complement": False, "atLeast": None}
    if any(count.settings.get(name) != value for name, value in wanted.items()):
        return selected
    summary = f"{count.summary}, where it is {least} or more"
    settings = {**count.settings, "atLeast": least}
    unfused = [count, _stage(selected), _stage(pattern(selected))]
    quick = replace(count, summary=summary, settings=settings, unfused=unfused)
    return Node(replace(_stage(selected), as_pattern=quick))


def _stage(node: Node) -> Stage:
    assert isinstance(node.state, Stage)
    return node.state


def _evaluate(operation: str, summary: str, source: Node, term: Term) -> Node:
    program = Program.of(term)
    if program.required:
        source = select(source, reduce(Term.__and__, program.required))
    settings = {"operation": operation, "expression": program.instructions}
    return Node(Stage("ApplyIterator", summary, source, settings, vectors=program.vectors))


def extract(source: Node, rows: Sequence[LabelRange], columns: Sequence[LabelRange]) -> Node:
    stage = _stage(select(source, tracing.ROW._within(rows) & tracing.COLUMN._within(columns)))
    return Node(replace(stage, selection=(rows, columns)))


def in_rows_of(source: Node, vector: Node) -> Node:
    stage = _stage(select(source, tracing.ROW._is_in(vector)))
    return Node(replace(stage, rows_of=vector))


def triangle(source: Node, part: str) -> Node:
    """A product that is still to be computed forms only the wanted half."""
    stage = source.state
    if (
        isinstance(stage, Stage)
        and stage.is_multiply
        and not (stage.unfused or "triangle" in stage.settings)
    ):
        summary = f"{stage.summary}, {part.replace('_', ' ')} triangle"
        return Node(replace(stage, summary=summary, settings={**stage.settings, "triangle": part}))
    row, column = tracing.ROW, tracing.COLUMN
    terms = {
        "upper": row <= column,
        "strictly_upper": row < column,
        "lower": row >= column,
        "strictly_lower": row > column,
    }
    return select(source, terms[part])


def top_per_row(source: Node, count: int) -> Node:
    settings = {"operation": "top", "count": min(count, 2**31 - 1)}
    return Node(Stage("ApplyIterator", f"each row's top {count}", source, settings))


def top_rows(vector: Node, count: int) -> Node:
    """Each task's largest entries of a vector, among which are the largest of all."""
    settings = {"operation": "top_rows", "count": min(count, 2**31 - 1)}
    return Node(Stage("ApplyIterator", f"the top {count}", vector, settings))


def peel(supports: Node) -> Node:
    settings = {"operation": "peel"}
    return Node(Stage("ApplyIterator", "the truss numbers", supports, settings, sequential=True))


def transpose(source: Node) -> Node:
    return Node(Stage("TransposeIterator", "the transpose", source, {}, shuffles=True))


def fold(source: Node, axis: str, monoid: Monoid) -> Node:
    """The axis is "rows", "columns" or "all"."""
    summary = f"the {monoid.name} of {'all entries' if axis == 'all' else f'each of the {axis}'}"
    settings = {"axis": axis, "monoid": monoid.name}
    # The tasks' parts of a scalar go to the client, unless only the servers can fold them.
    shuffles = axis == "columns" or (axis == "all" and monoid._fold is None)
    return Node(
        Stage("ReduceIterator", summary, source, settings, shuffles=shuffles, combine=monoid.name)
    )
