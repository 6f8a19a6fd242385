"""The multiply alone: from an operand in memory to the sum of the product's entries."""

from collections.abc import Iterator
from typing import Any

import graphblas as gb

from benchmarks import in_memory
from benchmarks.bench import Bench
from benchmarks.checks import require_equal
from benchmarks.matrices import Labelled
from benchmarks.results import Result


def kernel(bench: Bench) -> Iterator[Result]:
    for graph in bench.inputs([15]).graphs():
        yield _compare(bench, "plus-times", graph.name, graph.directed, masked=False)
        yield _compare(bench, "masked count", graph.name, graph.directed.undirected(), masked=True)


def _compare(bench: Bench, work: str, name: str, matrix: Labelled, *, masked: bool) -> Result:
    with bench.input_table(matrix) as table:
        A = bench.db[table].compute()
    G = in_memory.to_graphblas(matrix).dup(int)
    count = gb.semiring.plus_pair[int]

    def total(product: Any) -> int:
        return int(product.reduce_scalar().get(0))

    if masked:
        sides = {
            "ours": lambda: A.mxm(A, "plus_pair", mask=A).reduce_scalar(),
            "by rows": lambda: total(G.mxm(G, count).new(mask=G.S)),
            "by dot products": lambda: total(G.mxm(G.T, count).new(mask=G.S)),
        }
    else:
        sides = {
            "ours": lambda: A.mxm(A, "plus_times").reduce_scalar(),
            "by rows": lambda: total(G.mxm(G).new()),
        }
    watch, expected = bench.stopwatch(), sides["by rows"]()
    for _ in watch:
        for side, run in sides.items():
            with watch.timing(side):
                found = run()
            require_equal(f"{work} of {name}, {side}", found, expected)
    seconds = {"ours": watch.seconds.pop("ours")}
    seconds["python-graphblas"] = min(watch.seconds.values(), key=sum)
    facts = {"entries in": matrix.csr.nnz}
    return Result(f"kernel, {work}", name, facts, seconds, [("ours", "python-graphblas")])
