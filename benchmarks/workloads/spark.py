"""From a snapshot, beside Spark with GraphFrames on a graph that it has cached in memory.

Needs `pip install "pyspark==4.1.*" graphframes-py==0.12.3`. Maven fetches GraphFrames' jars.
"""

import importlib.util
import os
import subprocess
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any
from unittest import mock

import numpy as np
import pyarrow as pa
import pyarrow.parquet

import graphulo_client as graphulo
from benchmarks import jvm, machine, rivals
from benchmarks.bench import Bench
from benchmarks.checks import require_equal
from benchmarks.results import Result
from benchmarks.rivals import Case
from benchmarks.workloads.snapshots import snapshot_of, timed

_JARS = [f"io.graphframes:graphframes{part}-spark4_2.13:0.12.3" for part in ("", "-graphx")]
_ROUNDS = 20
"""GraphFrames' tolerance is for each vertex, so both sides take a fixed number of rounds."""


def spark(bench: Bench) -> Iterator[Result]:
    if not all(map(importlib.util.find_spec, ("pyspark", "graphframes"))):
        print(f"  Left out. {__doc__.splitlines()[-1]}", file=sys.stderr)
        return
    for graph in bench.inputs([18]).graphs():
        case = Case(graph.directed.undirected())
        with snapshot_of(bench, case) as name, _cached(bench, case) as frame:
            for work, (ours, theirs, alike) in _works(case, frame).items():
                watch = bench.stopwatch()
                for is_last in watch:
                    with watch.timing("Spark"):
                        found = theirs().cache()
                        found.orderBy(found["value"].desc()).first()
                    with timed(watch, "ours", name, ours) as (_, vector):
                        if is_last:
                            agree = alike(_values(case, found), case.by_position(vector))
                            require_equal(f"{work} of {graph.name}", bool(agree), True)
                    found.unpersist()
                facts = {"entries": case.matrix.csr.nnz}
                yield Result(work, graph.name, facts, watch.seconds, [("Spark", "ours")])


def _works(case: Case, frame: Any) -> dict[str, tuple[Callable[..., Any], ...]]:
    """GraphX is the quickest of the ways that GraphFrames has for each."""
    source, has = case.source, case.degrees > 0
    return {
        "PageRank": (
            lambda S: graphulo.pagerank(S, rivals.ALPHA, iterations=_ROUNDS),
            lambda: frame.pageRank(1 - rivals.ALPHA, maxIter=_ROUNDS).vertices.selectExpr(
                "id", "pagerank as value"
            ),
            lambda theirs, ours: np.allclose(theirs[has] / has.sum(), ours[has], 1e-6, 0),
        ),
        "components": (
            graphulo.connected_components,
            lambda: frame.connectedComponents(algorithm="graphx").selectExpr(
                "id", "component as value"
            ),
            np.array_equal,
        ),
        "BFS": (
            lambda S: graphulo.bfs(S, source),
            lambda: frame.shortestPaths([case.start], algorithm="graphx").selectExpr(
                "id", f"try_element_at(distances, {case.start}L) as value"
            ),
            np.array_equal,
        ),
    }


def _values(case: Case, found: Any) -> Any:
    ids, values = np.array(found.dropna().collect(), float).T
    array = np.full(len(case.degrees), np.inf)
    array[ids.astype(int)] = values
    return array


@contextmanager
def _cached(bench: Bench, case: Case) -> Iterator[Any]:
    from graphframes import GraphFrame
    from pyspark.sql import SparkSession

    settings = {"JAVA_HOME": str(jvm.jdk()), "SPARK_LOCAL_IP": "127.0.0.1"}
    with bench.directory() as directory, mock.patch.dict(os.environ, settings):
        cells, edge_file = case.matrix.csr.tocoo(), directory / "edges.parquet"
        ends = {"src": cells.row.astype(np.int64), "dst": cells.col.astype(np.int64)}
        pyarrow.parquet.write_table(pa.table(ends), edge_file)
        options = {
            "spark.jars": ",".join(map(str, _fetch_jars(directory))),
            "spark.driver.memory": "8g",
            "spark.driver.bindAddress": "127.0.0.1",
            "spark.local.dir": str(directory),
            "spark.sql.shuffle.partitions": machine.cores(),
            "spark.serializer": "org.apache.spark.serializer.KryoSerializer",
            "spark.ui.enabled": False,
            "spark.ui.showConsoleProgress": False,
            "spark.log.level": "ERROR",
        }
        builder = SparkSession.builder.master(f"local[{machine.cores()}]")
        with builder.config(map=options).getOrCreate() as session:
            edges = session.read.parquet(str(edge_file)).repartition(machine.cores(), "src").cache()
            vertices = edges.selectExpr("src as id").distinct().cache()
            vertices.count()
            yield GraphFrame(vertices, edges)


def _fetch_jars(directory: Path) -> list[Path]:
    for artifact in _JARS:
        copy = ["dependency:copy", f"-Dartifact={artifact}", f"-DoutputDirectory={directory}"]
        subprocess.run(["mvn", "--batch-mode", "--quiet", *copy], cwd=directory, check=True)
    return sorted(directory.glob("*.jar"))
