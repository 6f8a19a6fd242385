"""How the 3-truss, from table to table, answers to more cores and to more work."""

import os
import sys
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from pathlib import Path

import pyarrow as pa
import pyarrow.compute as pc
from scipy import sparse

import graphulo_client as graphulo
from benchmarks import heap, in_memory, lone_client, machine
from benchmarks.bench import Bench, open_bench
from benchmarks.checks import Checksum, checksum
from benchmarks.matrices import Labelled
from benchmarks.results import Result
from benchmarks.timing import Stopwatch

_GROWTH = 10
_WARM_UPS = 5
"""A new server on one core shares it with the JIT, which would flatter the second core."""


def cores(bench: Bench) -> Iterator[Result]:
    """Each side is an instance of its own, whose JVMs know how many cores they have."""
    if not hasattr(os, "sched_setaffinity") or machine.cores() < 2:
        print("Leaving out cores, which needs Linux and two of them", file=sys.stderr)
        return
    usable = sorted(os.sched_getaffinity(0))
    for graph in bench.inputs([16]).graphs():
        matrix = graph.directed.undirected()
        watch = Stopwatch(_WARM_UPS * bench.options.warm_up_seconds, bench.options.repeats)
        expected = _truss_checksum(matrix)
        with ExitStack() as stack:
            sides = {}
            for side, allowed in {"one core": usable[:1], "two cores": usable[:2]}.items():
                with _pinned(allowed):
                    own = stack.enter_context(open_bench(bench.options, may_share=False))
                sides[side] = allowed, own, stack.enter_context(own.input_table(matrix))
            for is_last in watch:
                for side, (allowed, own, table) in sides.items():
                    with _pinned(allowed):
                        _time_truss(own, watch, side, table, expected if is_last else None)
        facts = {"entries in": matrix.csr.nnz}
        yield Result("cores", graph.name, facts, watch.seconds, [("one core", "two cores")])


def tenfold(bench: Bench) -> Iterator[Result]:
    """Disjoint copies of a graph are exactly that many times the work."""
    for graph in bench.inputs([15]).graphs():
        once, watch = graph.directed.undirected(), bench.stopwatch()
        facts: dict[str, float] = {"entries in, once": once.csr.nnz}
        with ExitStack() as stack:
            sides = {
                side: (stack.enter_context(bench.input_table(matrix)), _truss_checksum(matrix))
                for side, matrix in {"once": once, "tenfold": _copies(once, _GROWTH)}.items()
            }
            for _ in watch:
                for side, (table, _) in sides.items():
                    _time_truss(bench, watch, side, table, None)
            for side, (table, expected) in sides.items():
                checked = bench.output_table(f"3-truss, {side}", expected)
                with checked as output, heap.watching(bench.instance.home) as live:
                    outcome = lone_client.run_alone(lone_client.three_truss, Path(), table, output)
                facts[f"client's peak MiB, {side}"] = outcome.peak_mebibytes
                facts[f"server's peak live MiB, {side}"] = max(live)
        facts["server's heap limit MiB"] = bench.instance.tserver_megabytes
        yield Result("tenfold", graph.name, facts, watch.seconds, [("tenfold", "once")])


def _time_truss(
    bench: Bench, watch: Stopwatch, side: str, table: str, expected: Checksum | None
) -> None:
    with bench.output_table(f"3-truss, {side}", expected) as output, watch.timing(side):
        graphulo.k_truss(bench.db[table], 3).save(output)


def _truss_checksum(matrix: Labelled) -> Checksum:
    truss = in_memory.three_truss(in_memory.to_graphblas(matrix))
    return checksum(in_memory.to_labelled(truss, matrix))


def _copies(matrix: Labelled, count: int) -> Labelled:
    """Each copy's labels start with its digit."""
    labels = [pc.binary_join_element_wise(str(digit), matrix.labels, "") for digit in range(count)]
    blocks = sparse.block_diag([matrix.csr] * count, format="csr")
    return Labelled(pa.concat_arrays(labels), sparse.csr_array(blocks))


@contextmanager
def _pinned(allowed: Sequence[int]) -> Iterator[None]:
    """This thread, and for good the processes that it starts."""
    before = os.sched_getaffinity(0)
    os.sched_setaffinity(0, allowed)
    try:
        yield
    finally:
        os.sched_setaffinity(0, before)
