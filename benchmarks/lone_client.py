"""Jobs for a Python process that holds Graphulo and nothing else, so that its memory is its own."""

from __future__ import annotations

import json
import re
import resource
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

import graphulo_client as graphulo

Figures = dict[str, float]

QUERIES = {
    "SQL sum": "select count(*) as entries, sum(value) as total from A",
    "SQL group by": "select count(*) as groups, sum(total * total) as squares "
    'from (select sum(value) as total from A group by "row")',
}


class Outcome(NamedTuple):
    figures: Figures
    seconds: float
    peak_mebibytes: int


def run_alone(job: Callable[..., Figures], path: Path, *tables: str) -> Outcome:
    command = [sys.executable, "-m", __name__, job.__name__, str(path), *tables]
    return Outcome(*json.loads(subprocess.check_output(command, cwd=Path(__file__).parents[1])))


def load(db: graphulo.Database, path: str, table: str) -> Figures:
    return {"entries": db.load(path, table).nnz}


def nmf(db: graphulo.Database, _: str, table: str, k: str, *outputs: str) -> Figures:
    W, H, errors = graphulo.nmf(db[table], int(k))
    W.save(outputs[0])
    H.save(outputs[1])
    return {"error": errors[-1]}


def three_truss(db: graphulo.Database, _: str, table: str, output: str) -> Figures:
    return {"entries": graphulo.k_truss(db[table], 3).save(output).nnz}


def answers(db: graphulo.Database, path: str, table: str, jaccard_table: str) -> Figures:
    A = db.load(path, table, undirected=True, weighted=False)
    figures: Figures = {"triangles": graphulo.triangle_count(A)}
    for k in (3, 4, 5):
        figures[f"{k}-truss edges"] = graphulo.k_truss(A, k).select("triu").nnz
    graphulo.jaccard(A, upper=True).save(jaccard_table)
    # From the table, and not from what `save` remembers of it.
    figures["Jaccard pairs"] = db[jaccard_table].nnz
    figures["Jaccard sum"] = db[jaccard_table].reduce_scalar()
    return figures


def snapshot_and_search(
    db: graphulo.Database, path: str, table: str, name: str, source: str
) -> Figures:
    """The seconds of each. The answers are then written to files, which streams them."""
    start = time.perf_counter()
    db[table].snapshot(name)
    seconds = {"snapshot": time.perf_counter() - start}
    runs: dict[str, Callable[[graphulo.Matrix], graphulo.Vector]] = {
        "PageRank": graphulo.pagerank,
        "BFS": lambda S: graphulo.bfs(S, source),
        "components": graphulo.connected_components,
    }
    for work, run in runs.items():
        start = time.perf_counter()
        with graphulo.connect() as new:
            found = run(new[name])
            found.top(1)
            seconds[work] = time.perf_counter() - start
            found.export(Path(path) / f"{work}.csv")
    return seconds


def source_of(db: graphulo.Database, table: str, source: str) -> graphulo.Matrix:
    """A "result" has been computed in the servers, and a "table" has yet to be read."""
    return abs(db[table]).compute() if source == "result" else db[table]


def in_duckdb(A: graphulo.Matrix, query: str) -> Figures:
    import duckdb

    with duckdb.connect() as connection:
        found = connection.sql(QUERIES[query])
        return dict(zip(found.columns, found.fetchall()[0], strict=True))


def aggregate(db: graphulo.Database, _: str, table: str, source: str) -> Figures:
    A = source_of(db, table, source)
    return {name: value for query in QUERIES for name, value in in_duckdb(A, query).items()}


def _peak_mebibytes() -> int:
    if sys.platform == "darwin":
        return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss >> 20
    # On Linux, getrusage would start from the peak of the process that launched this one.
    (kibibytes,) = re.findall(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text())
    return int(kibibytes) >> 10


def _main(job: str, *arguments: str) -> None:
    start = time.perf_counter()
    with graphulo.connect() as db:
        figures = globals()[job](db, *arguments)
        print(json.dumps(Outcome(figures, time.perf_counter() - start, _peak_mebibytes())))


if __name__ == "__main__":
    _main(*sys.argv[1:])
