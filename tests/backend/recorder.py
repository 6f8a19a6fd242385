"""A pytest plugin for NetworkX's own tests, which notes what the backend did in each."""

import json
import os
from pathlib import Path

import pytest

from graphulo_client._networkx import backend

_records = {}


@pytest.fixture(autouse=True)
def _watch_the_backend(request, monkeypatch):
    record = _record(request.node.nodeid)
    can_run, call = backend.can_run, backend._call

    def watched_can_run(name, args, kwargs):
        if (answer := can_run(name, args, kwargs)) is not True:
            record["declined"][name] = answer
        return answer

    def watched_call(name, /, *args, **kwargs):
        record["ran"][name] = record["ran"].get(name, 0) + 1
        try:
            return call(name, *args, **kwargs)
        except NotImplementedError as error:
            record["ran"][name] -= 1
            record["declined"][name] = str(error)
            raise

    monkeypatch.setattr(backend, "can_run", watched_can_run)
    monkeypatch.setattr(backend, "_call", watched_call)


def pytest_runtest_logreport(report):
    if not report.passed:
        _record(report.nodeid)["outcome"] = report.outcome


def pytest_sessionfinish():
    Path(os.environ["GRAPHULO_TEST_RECORD"]).write_text(json.dumps(_records))


def _record(test):
    return _records.setdefault(test, {"outcome": "passed", "ran": {}, "declined": {}})
