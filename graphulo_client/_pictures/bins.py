"""Sorts labels or values into bins in the servers, and counts what each bin holds."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from graphulo_client._algebra.vector import Vector

_STARTS_PER_FUNCTION = 60
"""Each takes up to three of a traced function's operations."""


def by_label(vector: Vector, starts: Sequence[str]) -> Vector:
    """For each label, how many of the starts it has reached."""
    numbers = vector.pattern() * 0
    for first in range(0, len(starts), _STARTS_PER_FUNCTION):
        numbers = numbers.apply(_adding(starts[first : first + _STARTS_PER_FUNCTION]))
    return numbers


def _adding(starts: Sequence[str]) -> Callable[[Any, Any], Any]:
    return lambda number, label: sum((label >= start for start in starts), number)


def sizes(numbers: Vector, count: int) -> NDArray[Any]:
    """How many entries have each of the values from 0 to count - 1."""
    found = np.zeros(count, np.int64)
    for number, size in numbers.one_hot().reduce_columnwise().to_dict().items():
        found[int(number)] = size
    return found
