"""Bytes moved and work per server in one multiply, against the cost model's, on real clusters."""

from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any
from unittest import mock

import numpy as np

from benchmarks.bench import Bench
from benchmarks.checks import require_equal
from benchmarks.graphs import Graph
from benchmarks.results import Result
from graphulo_client._deploy import jars
from graphulo_client._plan.execution import tasks
from tests.support.cluster import Cluster

_SERVERS = (1, 2, 4)
_MEBIBYTE = 2**20


def servers(bench: Bench) -> Iterator[Result]:
    for graph in bench.inputs([15]).graphs():
        for count in _SERVERS:
            with (
                bench.directory() as directory,
                Cluster(directory, [[jars.SERVER]] * count, tserver_megabytes=512) as cluster,
            ):
                yield _measure(cluster, count, graph)


def _measure(cluster: Cluster, count: int, graph: Graph) -> Result:
    matrix = graph.directed.undirected()
    cells, labels = matrix.csr.tocoo(), np.array(matrix.labels)
    products = int(np.square(np.diff(matrix.csr.indptr), dtype=np.int64).sum())
    with cluster.connect() as db:
        db.from_triples(labels[cells.row], labels[cells.col]).save("edges")
        with _usages() as reading:
            A = db["edges"].compute()
        with _usages() as multiplying:
            require_equal(f"multiply on {count} servers", (A @ A).reduce_scalar(), products)
    operand = sum(each["bytesWritten"] for each in reading)
    work: Counter[str] = Counter()
    for each in multiplying:
        work[each["server"]] += each["products"]
    facts = {
        "servers": count,
        "servers that worked": len(work),
        "operand MiB": operand / _MEBIBYTE,
        "MiB moved": sum(each["bytesRead"] for each in multiplying) / _MEBIBYTE,
        "MiB by the model": (count - 1) * operand / _MEBIBYTE,
        "products on the busiest": max(work.values()),
        "products by the model": products // count,
    }
    ratios = [("products on the busiest", "products by the model")]
    return Result("servers", graph.name, facts, ratios=ratios)


@contextmanager
def _usages() -> Iterator[list[dict[str, Any]]]:
    """What each task meanwhile reports of itself."""
    usages: list[dict[str, Any]] = []
    run = tasks.run

    def noting(*arguments: Any) -> list[tasks.Report]:
        reports = run(*arguments)
        usages.extend(each["usage"] for each in reports if "usage" in each)
        return reports

    with mock.patch.object(tasks, "run", noting):
        yield usages
