"""Changes to the tablet server's settings that last for a test."""

import time
from contextlib import contextmanager

import pytest

from graphulo_client._plan.optimizer import cost

BUDGET = "general.custom.graphulo.memory.budget"
STAGING = "general.custom.graphulo.staging.dir"


@contextmanager
def server_property(stock, name, value):
    operations = stock.client.instanceOperations()
    before = operations.getSystemConfiguration().get(name)
    operations.setProperty(name, value)
    _wait_for(operations, name, value)
    try:
        yield
    finally:
        operations.removeProperty(name)
        _wait_for(operations, name, before)


@contextmanager
def scaled_down(stock, budget):
    """Give a few dozen entries what billions would get: many blocks, tasks and runs to merge."""
    with pytest.MonkeyPatch.context() as patch, server_property(stock, BUDGET, budget):
        patch.setattr(cost, "ENTRIES_PER_TASK", 10)
        patch.setattr(cost, "ENTRIES_PER_MULTIPLY_TASK", 10)
        yield


def _wait_for(operations, name, value):
    """The tablet server answers this call, and hears of a change a moment after it is made."""
    deadline = time.monotonic() + 30
    while operations.getSystemConfiguration().get(name) != value:
        assert time.monotonic() < deadline, f"the server never saw {name}={value}"
        time.sleep(0.02)
