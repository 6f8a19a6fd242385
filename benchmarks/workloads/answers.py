"""The real graphs from file to known answers, once each, and the memory that it takes."""

from collections.abc import Iterator

from benchmarks import graphs, lone_client
from benchmarks.bench import Bench
from benchmarks.checks import require_known
from benchmarks.results import Result

_EDGE_LISTS = [name for name in graphs.REAL_GRAPHS if name != "cal.cedge"]


def answers(bench: Bench) -> Iterator[Result]:
    for name in bench.inputs(names=_EDGE_LISTS).names:
        with bench.new_table() as table, bench.new_table() as jaccard_table:
            outcome = lone_client.run_alone(
                lone_client.answers, graphs.path_of(name), table, jaccard_table
            )
        require_known(name, outcome.figures, graphs.known_answers(name))
        facts = {**outcome.figures, **bench.memory_facts(outcome.peak_mebibytes)}
        yield Result("answers", name, facts, {"one run": [outcome.seconds]})
