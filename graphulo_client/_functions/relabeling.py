"""Traces a Python function that makes new labels from an entry's row and column."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from graphulo_client._functions.tracing import MAX_OPERATIONS, StandIn
from graphulo_client._labels import to_bytes
from graphulo_client.errors import GraphuloError, InvalidArgumentError

Operations = list[dict[str, object]]


@dataclass(frozen=True, eq=False)
class Text(StandIn):
    """A label in the making, with a few of the methods of `str`."""

    operation: dict[str, object]
    operands: Sequence["Text"] = ()

    def __add__(self, other: object) -> "Text":
        return Text({"name": "join"}, [self, _as_text(other)])

    def __radd__(self, other: object) -> "Text":
        return _as_text(other) + self

    def removeprefix(self, prefix: str) -> "Text":
        return Text({"name": "removeprefix", "text": to_bytes(prefix)}, [self])

    def replace(self, old: str, new: str) -> "Text":
        texts = {"text": _not_empty(old), "replacement": to_bytes(new)}
        return Text({"name": "replace", **texts}, [self])

    def partition(self, separator: str) -> tuple["Text", None, "Text"]:
        """As for `str`, except that the middle part is not available."""
        text = _not_empty(separator)
        before, after = (Text({"name": side, "text": text}, [self]) for side in ("before", "after"))
        return before, None, after


ROW, COLUMN = Text({"name": "row"}), Text({"name": "column"})


def trace(function: Callable[..., object]) -> tuple[Operations, Operations]:
    try:
        row, column = map(_as_text, _as_pair(function(ROW, COLUMN)))
    except GraphuloError:
        raise
    except (TypeError, AttributeError) as error:
        raise InvalidArgumentError(
            f"The function cannot be traced for the servers: {error}. Write it as "
            "lambda row, column: (new_row, new_column), with +, .removeprefix(), .replace() "
            "and .partition(); f-strings and conditions are not possible."
        ) from error
    return _flatten(row), _flatten(column)


def _as_pair(result: object) -> Sequence[object]:
    if not isinstance(result, tuple | list) or len(result) != 2:
        raise TypeError("it does not return a row and a column")
    return result


def _as_text(value: object) -> Text:
    return value if isinstance(value, Text) else Text({"name": "constant", "text": to_bytes(value)})


def _not_empty(text: str) -> bytes:
    if not (encoded := to_bytes(text)):
        raise InvalidArgumentError("The text to look for in a label is empty. Give some.")
    return encoded


def _flatten(root: Text) -> Operations:
    operations: Operations = []

    def add(text: Text, depth: int) -> int:
        if max(depth, len(operations) + 1) > MAX_OPERATIONS:
            raise InvalidArgumentError(
                f"A new label takes more than {MAX_OPERATIONS} operations, which is the limit. "
                "Split it over several calls."
            )
        operands = [add(each, depth + 1) for each in text.operands]
        operations.append({**text.operation, "operands": operands})
        return len(operations) - 1

    add(root, 1)
    return operations
