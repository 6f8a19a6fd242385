"""A cache with read-ahead, so that a loop over nodes does not make a request for each."""

from collections.abc import Callable, Mapping, Sequence
from typing import Generic, TypeVar

T = TypeVar("T")

_MOST_ENTRIES = 500_000
_LARGEST_BATCH = 1000


class Order:
    """Labels in the order in which the caller was given them, and so is likely to ask for them."""

    def __init__(self, labels: Sequence[str]) -> None:
        self.labels = labels
        self.places = {label: place for place, label in enumerate(labels)}


class ReadAhead(Generic[T]):
    """Fetches one label at first, and twice as many each time that the caller goes on in order."""

    def __init__(
        self,
        fetch: Callable[[Sequence[str]], Mapping[str, T]],
        orders: Mapping[str, Order],
        size_of: Callable[[T], int] = lambda _: 0,
    ) -> None:
        """`fetch` gives a value for every label that it is asked for."""
        self._fetch = fetch
        self._orders = orders
        self._size_of = size_of
        self._kept: dict[str, T] = {}
        self._entries = 0
        self._streaks: dict[str, tuple[str, int]] = {}

    def peek(self, label: str) -> T | None:
        return self._kept.get(label)

    def __getitem__(self, label: str) -> T:
        if (value := self.peek(label)) is not None:
            return value
        found = self._fetch(self._batch(label))
        entries = sum(1 + self._size_of(each) for each in found.values())
        if self._entries + entries > _MOST_ENTRIES:
            self._kept, self._entries, self._streaks = {}, 0, {}
        self._kept.update(found)
        self._entries += entries
        return found[label]

    def _batch(self, label: str) -> list[str]:
        batch = {label}
        for name, order in list(self._orders.items()):
            if (place := order.places.get(label)) is None:
                continue
            # The caller goes on in order if it has already been given the label before this one.
            last, size = self._streaks.get(name, ("", 0))
            goes_on = last in order.places and place > 0 and order.labels[place - 1] in self._kept
            size = min(2 * size, _LARGEST_BATCH) if goes_on and size else 1
            self._streaks[name] = label, size
            batch.update(order.labels[place : place + size])
        return list(batch.difference(self._kept) | {label})
