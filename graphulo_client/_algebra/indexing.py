"""Which labels an index picks."""

from collections.abc import Iterable
from dataclasses import dataclass

from graphulo_client._labels import to_bytes
from graphulo_client._plan.wire import LabelRange, after
from graphulo_client.errors import InvalidArgumentError

EVERYTHING = [LabelRange()]


@dataclass(frozen=True)
class Labels:
    """Some labels, for use as an index."""

    _ranges: tuple[LabelRange, ...]


def prefix(text: str) -> Labels:
    """An index for the labels that start with this text, as in `A[prefix("user|"), :]`."""
    return Labels((LabelRange.starting_with(to_bytes(text)),))


def d4m_range(text: str) -> Labels:
    """An index from a D4M range string, whose last character is its separator.

    `"a,b,"` is a list, `"a,:,b,"` includes both ends, `":,b,"` and `"a,:,"` are open at one end,
    and `":,"` is everything. They can be mixed.
    """
    if not isinstance(text, str) or len(text) < 2:
        raise InvalidArgumentError(
            f"{text!r} is no D4M range string. End it with its separator, as in 'a,:,b,'."
        )
    items = text[:-1].split(text[-1])
    ranges = []
    for i, item in enumerate(items):
        before, following = items[i - 1] if i else None, items[i + 1] if items[i + 1 :] else None
        if item != ":":
            ranges += ranges_of(item)
        elif ":" in (before, following):
            raise InvalidArgumentError(f"The range string {text!r} has two colons in a row.")
        else:
            ranges += ranges_of(slice(before, following))
    return Labels(tuple(ranges))


def ranges_of(index: object) -> list[LabelRange]:
    """Ascending and disjoint."""
    joined: list[LabelRange] = []
    for part in sorted(_parts(index), key=lambda part: part.start or b""):
        start = part.start or b""
        if part.stop is not None and part.stop <= start:
            continue
        if not joined or (joined[-1].stop is not None and joined[-1].stop < start):
            joined.append(LabelRange(start or None, part.stop))
        elif part.stop is None or part.stop not in joined[-1]:
            joined[-1] = joined[-1]._replace(stop=joined[-1].stop and part.stop)
    return joined


def listed_labels(index: object) -> list[bytes] | None:
    """The labels, if the index names each of them."""
    parts = _parts(index)
    if all(start is not None and stop == after(start) for start, stop in parts):
        return sorted({start or b"" for start, _ in parts})
    return None


def _parts(index: object) -> list[LabelRange]:
    if isinstance(index, Labels):
        return list(index._ranges)
    if isinstance(index, slice):
        if index.step is not None:
            raise InvalidArgumentError("Labels have no distance, so a slice of them takes no step.")
        start, last = (None if end is None else to_bytes(end) for end in (index.start, index.stop))
        return [LabelRange(start, None if last is None else after(last))]
    if isinstance(index, Iterable) and not isinstance(index, str | bytes):
        return [part for each in index for part in _parts(each)]
    label = to_bytes(index)
    return [LabelRange(label, after(label))]
