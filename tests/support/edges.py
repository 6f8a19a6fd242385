"""What a layout should make of some edges."""

from contextlib import contextmanager

import networkx as nx
import pytest

import graphulo_client as graphulo
from graphulo_client._plan.execution import tasks


def summed(edges):
    entries = {}
    for u, v, weight in edges:
        entries[u, v] = entries.get((u, v), 0) + weight
    return entries


def assert_like_networkx(open_matrix, entries):
    """Each use opens the table anew, so that every way of reading it is tried."""
    G = nx.DiGraph(list(entries))
    assert open_matrix().to_dict() == entries
    assert open_matrix().nnz == len(entries)
    assert graphulo.pagerank(open_matrix(), weight=None, tol=1e-10).to_dict() == pytest.approx(
        nx.pagerank(G, tol=1e-12, max_iter=1000), abs=1e-6
    )
    for vertex in sorted(G)[:: len(G) // 4 + 1]:
        hops = nx.single_source_shortest_path_length(G, vertex, 2)
        assert graphulo.bfs(open_matrix(), vertex, 2).to_dict() == hops
    for vertex in G:
        own = {edge: weight for edge, weight in entries.items() if edge[0] == vertex}
        assert open_matrix()[[vertex], :].to_dict() == own


@contextmanager
def cells_looked_at():
    """A count for each task that applies a layout."""
    counts, run = [], tasks.run

    def noting(work, given):
        reports = run(work, given)
        tallies = (each.get("provenance", {}).get("tally") for each in reports)
        counts.extend(each["cells"] for each in tallies if each)
        return reports

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(tasks, "run", noting)
        yield counts
