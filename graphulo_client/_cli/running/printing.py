"""Prints each kind of result, on a terminal with the names of its columns and a summary."""

from collections.abc import Iterator
from itertools import chain, islice
from typing import Any

import graphulo_client as graphulo
from graphulo_client._cli.terminal import output
from graphulo_client._cli.terminal.captions import Captions, counted

_LINES_ON_A_SCREEN = 24
_HEADINGS = {"out": "out-degree", "in": "in-degree"}
_GROUPS = {"community": ("community", "communities"), "component": ("component", "components")}


def print_answer(answer: Any, captions: Captions, *, as_json: bool) -> None:
    """For a result that is neither a Matrix nor a Vector."""
    if not (captions.are_shown and isinstance(answer, Iterator)):
        captions.heading()
        output.print_answer(answer, as_json=as_json)
        is_list = isinstance(answer, list)
        captions.summary(*([f"{_vertices(len(answer))}."] if is_list else []))
        return
    found = 0

    def counting() -> Iterator[Any]:
        nonlocal found
        for each in answer:
            found += 1
            yield each

    lists = counting()
    first = list(islice(lists, 1))  # The progress bar lasts until there is something to show.
    captions.heading()
    output.print_answer(chain(first, lists), as_json=as_json)
    captions.summary(f"{counted(found, 'result')}.")


def print_entries(
    result: "graphulo.Matrix | graphulo.Vector", captions: Captions, *, as_json: bool
) -> None:
    sentences = _described(result) if captions.are_shown else []
    captions.heading(*_columns(result))
    output.print_entries(result, as_json=as_json)
    captions.summary(*sentences)


def print_largest(
    result: "graphulo.Matrix | graphulo.Vector",
    largest: list[tuple[Any, ...]],
    captions: Captions,
    *,
    as_json: bool,
) -> None:
    sentences = [f"The top {len(largest):,} of {_size(result)}."] if captions.are_shown else []
    captions.heading(*_columns(result))
    output.print_ranked(largest, as_json=as_json, are_pairs=isinstance(result, graphulo.Vector))
    captions.summary(*sentences)


def _columns(result: "graphulo.Matrix | graphulo.Vector") -> tuple[str, ...]:
    if isinstance(result, graphulo.Vector):
        return "vertex", _HEADINGS.get(result.name, result.name)
    return "row", "column", "value"


def _described(result: "graphulo.Matrix | graphulo.Vector") -> list[str]:
    """The servers work these figures out, so the client holds no more than it does in a pipe."""
    facts, hint = _size(result), "--out TABLE saves them."
    if isinstance(result, graphulo.Vector) and result.name in _GROUPS and result.nnz:
        sizes = result.one_hot().reduce_columnwise()
        facts += f" in {counted(sizes.nnz, *_GROUPS[result.name])}"
        if sizes.nnz > 1:
            facts += f", of which the largest has {sizes.reduce_scalar('max'):,}"
    elif result.nnz > 1 and result.dtype != "text":
        least, most = (_short(result.reduce_scalar(each)) for each in ("min", "max"))
        if least != most:
            facts += f", with values from {least} to {most}"
            hint = f"--top N shows the largest, and {hint}"
    return [f"{facts}.", *([hint] if result.nnz > _LINES_ON_A_SCREEN else [])]


def _size(result: "graphulo.Matrix | graphulo.Vector") -> str:
    is_vector = isinstance(result, graphulo.Vector)
    return _vertices(result.nnz) if is_vector else output.count_entries(result.nnz)


def _vertices(count: int) -> str:
    return counted(count, "vertex", "vertices")


def _short(number: float) -> str:
    return f"{number:,}" if isinstance(number, int) else f"{number:.4g}"
