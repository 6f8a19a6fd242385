"""Results on stdout, as TSV or JSON."""

from __future__ import annotations

import json
import math
import sys
from collections.abc import Iterable, Iterator
from itertools import groupby, islice
from typing import TYPE_CHECKING, Any

import graphulo_client as graphulo
from graphulo_client._cli.terminal.exits import say
from graphulo_client._cli.terminal.progress import close_progress_bar

if TYPE_CHECKING:
    import pyarrow as pa

    from graphulo_client._triples import Triples


def print_line(text: object) -> None:
    close_progress_bar()
    print(text)


def print_facts(facts: dict[str, object], *, as_json: bool) -> None:
    if as_json:
        print_line(json.dumps(facts, ensure_ascii=False, default=str))
        return
    width = max(map(len, facts)) + 2
    for name, value in facts.items():
        print_line(f"{name + ':':{width}}{value}")


def print_answer(answer: Any, *, as_json: bool) -> None:
    """Print a number, a truth, a text, a list of labels, or such lists one to a line."""
    if isinstance(answer, bool) or (as_json and isinstance(answer, str)):
        print_line(json.dumps(answer))
    elif isinstance(answer, int | float):
        print_line(json.dumps(_finite(answer)) if as_json else str(answer).removesuffix(".0"))
    elif isinstance(answer, str):
        print_line(answer)
    elif as_json:
        _print_json_list(answer)
    elif isinstance(answer, list):
        print_rows([(label,) for label in answer])
    else:
        for batch in _batches(answer):
            for _, rows in groupby(map(tuple, batch), len):
                print_rows(list(rows))


def _print_json_list(items: Iterable[Any]) -> None:
    close_progress_bar()
    before = "["
    for batch in _batches(items):
        print(before + json.dumps(batch)[1:-1], end="")
        before = ", "
    print("[]" if before == "[" else "]")


def _batches(items: Iterable[Any]) -> Iterator[list[Any]]:
    """There may be more than would fit in memory. The first come singly, so they show at once."""
    rest, size = iter(items), 1
    while batch := list(islice(rest, size)):
        yield batch
        size = min(2 * size, 1024)


def print_entries(result: graphulo.Matrix | graphulo.Vector, *, as_json: bool) -> None:
    """Print a matrix as rows of row, column and value, and a vector as label and value."""
    from graphulo_client._formats.writers import delimited_lines
    from graphulo_client._formats.writing import print_bytes

    is_vector = isinstance(result, graphulo.Vector)
    batches = (
        (batch.rows, batch.values) if is_vector else tuple(batch)
        for batch in _clear_of_the_bar(result._batches())
    )
    for text in _json(batches, as_object=is_vector) if as_json else map(delimited_lines, batches):
        print_bytes(text)


def print_ranked(entries: list[tuple[Any, ...]], *, as_json: bool, are_pairs: bool) -> None:
    """Print entries as `print_entries` does, but in their own order."""
    if not as_json:
        print_rows([(*labels, str(value).removesuffix(".0")) for *labels, value in entries])
        return
    listed: list[Any] = [(*labels, _finite(value)) for *labels, value in entries]
    print_line(json.dumps(dict(listed) if are_pairs else listed))


def print_rows(rows: list[tuple[object, ...]]) -> None:
    """Print TSV, with the same escapes as entries have."""
    import pyarrow as pa

    from graphulo_client._formats.writers import delimited_lines
    from graphulo_client._formats.writing import print_bytes

    close_progress_bar()
    columns = (
        pa.array([str(each).encode(errors="surrogateescape") for each in column], pa.binary())
        for column in zip(*rows, strict=True)
    )
    if rows:
        print_bytes(delimited_lines(tuple(columns)))


def report_saved(table: str, entries: int, *, as_json: bool = False, kind: str = "table") -> None:
    if as_json:
        print_facts({"table": table, "entries": entries}, as_json=True)
    else:
        report(f"Saved {count_entries(entries)} in the {kind} {table}.")


def report(message: str) -> None:
    close_progress_bar()
    say(message)


def count_entries(count: int) -> str:
    return "1 entry" if count == 1 else f"{count:,} entries"


def _clear_of_the_bar(batches: Iterable[Triples]) -> Iterator[Triples]:
    """Keep the bar through the computation, and past it only if the entries go to a file."""
    for batch in batches:
        if sys.stdout.isatty() or not sys.stdout.seekable():
            close_progress_bar()
        if len(batch.rows):
            yield batch
    close_progress_bar()


def _json(batches: Iterable[tuple[pa.Array, ...]], *, as_object: bool) -> Iterator[bytes]:
    opening, closing = ("{", "}") if as_object else ("[", "]")
    before = opening
    for batch in batches:
        entries = list(zip(*map(_json_values, batch), strict=True))
        text = json.dumps(dict(entries) if as_object else entries, ensure_ascii=False)
        yield (before + text[1:-1]).encode()
        before = ",\n"
    yield f"{opening if before == opening else ''}{closing}\n".encode()


def _json_values(column: pa.Array) -> list[object]:
    import pyarrow as pa

    from graphulo_client._formats.escapes import to_text

    if column.type == pa.float64():
        return list(map(_finite, column.to_pylist()))
    return list((column if column.type == pa.int64() else to_text(column)).to_pylist())


def _finite(number: float) -> float | str:
    """JSON has no infinity or NaN, so they become strings that Python and JavaScript convert."""
    return number if math.isfinite(number) else json.dumps(number)
