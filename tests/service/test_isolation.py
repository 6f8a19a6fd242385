"""What one user's work gives away to another, and what iterator options can be made to do."""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import pytest

import graphulo_client as graphulo
from graphulo_client import algorithms
from graphulo_client._gateway.client import IteratorSetting
from graphulo_client._plan import wire
from tests.support.graphs import both_ways, clustered_graph, matrix_of
from tests.support.stock import accumulo_class

EVERYTHING = [(None, None)]
OPEN = both_ways(clustered_graph(2))
# A hidden vertex that is next to every other, and hidden weight on edges that are open too.
HIDDEN = {edge: 7 for u, _ in OPEN for edge in ((u, "covert"), ("covert", u))} | dict.fromkeys(
    list(OPEN)[::5], 1000
)

# An algorithm that needs nothing but a graph does not have to be listed.
ALGORITHMS = {
    "degrees": lambda A: graphulo.degrees(A, weighted=True).to_dict(),
    "jaccard": lambda A: graphulo.jaccard(A).to_dict(),
    "k_truss": lambda A: graphulo.k_truss(A, 4).to_dict(),
    "k_truss_incidence": lambda A: (
        graphulo.k_truss_incidence(graphulo.to_incidence(A.select("triu").pattern()), 4).nnz
    ),
    "triangle_count": graphulo.triangle_count,
    "truss_decomposition": lambda A: graphulo.truss_decomposition(A).to_dict(),
}


def answer(name, *arguments, part=None, **options):
    def run(A):
        result = getattr(graphulo, name)(A, *arguments, **options)
        result = result if part is None else result[part]
        if isinstance(result, graphulo.Matrix | graphulo.Vector):
            return {
                k: v if isinstance(v, str) else round(v, 6) for k, v in result.to_dict().items()
            }
        return sorted(result) if isinstance(result, Iterator) else result

    return run


def path_length(search):
    return lambda A: len(search(A.pattern(), "17", "44"))


ALGORITHMS |= {
    **{name: answer(name, 0) for name in ("bellman_ford", "bfs", "bfs_tree", "dfs")},
    **{name: answer(name, 2, part=0) for name in ("nmf", "pca", "svd")},
    **{name: answer(name, 3) for name in ("fast_rp", "random_walks", "simple_cycles")},
    "all_shortest_paths": answer("all_shortest_paths", 17, 44),
    "all_simple_paths": answer("all_simple_paths", 17, 44, 3),
    "shortest_simple_paths": path_length(
        lambda *given: next(graphulo.shortest_simple_paths(*given))
    ),
    "ego_graph": answer("ego_graph", 0),
    "astar_path": path_length(graphulo.astar_path),
    "emerging_communities": lambda A: graphulo.emerging_communities(A["0", :], A).to_dict(),
    "hits": answer("hits", tol=1e-3, part=0),
    "inverse": lambda A: answer("inverse")(A + A.reduce_rowwise().diag() * 2),
    "is_isomorphic": lambda A: graphulo.is_isomorphic(A, matrix_of(A.database, OPEN)),
    "katz_centrality": answer("katz_centrality", 0.01),
    "modularity": lambda A: graphulo.modularity(A, graphulo.degrees(A)),
    "neighbor_matching": answer("neighbor_matching", tol=0.1),
    "nominate_vertices": answer("nominate_vertices", 0),
    "shortest_path": path_length(graphulo.shortest_path),
    "topics": answer("topics", 2, part=2),
}


@pytest.fixture(scope="module")
def logins(new_login):
    return new_login(["secret"]), new_login()


@pytest.fixture(scope="module")
def cleared(logins):
    with graphulo.connect(**logins[0]) as db:
        yield db


@pytest.fixture(scope="module")
def uncleared(logins):
    with graphulo.connect(**logins[1]) as db:
        yield db


@pytest.fixture(scope="module")
def table(stock, table_name, logins):
    """Both users may only read it, and have no system permission but CREATE_TABLE."""
    stock.create_table(name := table_name(), ["2"])
    for label, cells in (("", OPEN), ("secret", HIDDEN)):
        stock.write(name, [(u, "", v, value, label) for (u, v), value in cells.items()])
    for login in logins:
        stock.grant(login["user"], name, "READ")
    return name


@contextmanager
def recorded(db):
    """Yields the list of the iterator stacks that are sent, each with its ranges."""
    steps, scan = [], db._gateway.scan

    def record(table, ranges, **options):
        if any("task" in each.options for each in options.get("iterators", ())):
            steps.append((ranges, options["iterators"]))
        return scan(table, ranges, **options)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(db._gateway, "scan", record)
        yield steps


def reports(db, table, ranges, iterators):
    return [json.loads(cell.value) for cell in db._gateway.scan(table, ranges, iterators=iterators)]


def intermediates(reader, owner):
    cells = reader._gateway.scan(owner._gateway.workspace().table, EVERYTHING)
    return b"".join(cell.value for cell in cells)


@pytest.mark.parametrize("name", algorithms.__all__)
def test_a_reader_gets_the_answer_for_the_cells_they_see(name, cleared, uncleared, table):
    run = ALGORITHMS.get(name, answer(name))
    with_secrets = run(cleared[table])
    assert run(uncleared[table]) == run(matrix_of(uncleared, OPEN)) != with_secrets


def test_counts_intermediates_and_results_keep_the_secret(
    cleared, uncleared, table, logins, stock, table_name
):
    seen, all_of_it = uncleared[table], cleared[table]
    assert (seen.nnz, seen.reduce_scalar(), seen["covert", :].nnz) == (len(OPEN), len(OPEN), 0)
    assert (seen @ seen).nnz < (all_of_it @ all_of_it).nnz
    assert b"covert" in intermediates(cleared, cleared)
    assert b"covert" not in intermediates(uncleared, uncleared)

    graphulo.degrees(all_of_it).save(result := table_name())
    stock.grant(logins[1]["user"], result, "READ")
    assert uncleared[result].nnz == 0 < cleared[result].nnz


def test_the_right_to_read_a_whole_namespace_opens_no_intermediate(
    cleared, table, new_login, stock
):
    assert cleared[table].nnz > len(OPEN)
    login = new_login()
    read = accumulo_class("security.NamespacePermission").READ
    stock.security.grantNamespacePermission(login["user"], "", read)
    with graphulo.connect(**login) as auditor:
        assert intermediates(auditor, cleared) == b""


def test_replayed_options_give_a_second_user_nothing(cleared, uncleared, table, table_name):
    with recorded(cleared) as steps:
        A = cleared[table]
        (A @ A).save(table_name())
        A.reduce_scalar()
    theirs, own = (db._gateway.workspace().table for db in (cleared, uncleared))
    assert "runs" in reports(cleared, theirs, *steps[0])[0]
    assert len(steps) >= 3
    for ranges, iterators in steps:
        with pytest.raises(graphulo.AccessDeniedError):
            reports(uncleared, theirs, ranges, iterators)
        for place in (own, table):
            found = reports(uncleared, place, ranges if place == own else EVERYTHING, iterators)
            assert found
            assert all(
                each["failure"] and not each["runs"] and "scalar" not in each for each in found
            )
            assert "covert" not in str(found)


def test_options_get_nothing_written_outside_the_staging_directory(
    uncleared, table, table_name, tmp_path, stock
):
    with recorded(uncleared) as steps:
        uncleared.from_triples(["a"], ["b"]).save(saved := table_name())
    ranges, (*stack, writer) = steps[-1]
    own = uncleared._gateway.workspace().table
    staging = Path(uncleared._gateway.survey().staging.removeprefix("file:"))

    def publish(**changes):
        settings = json.loads(writer.options["settings"])
        settings["to"] |= {"table": saved} | changes
        changed = writer._replace(options={"settings": json.dumps(settings)})
        (report,) = reports(uncleared, own, ranges, [*stack, changed])
        return report

    (run,) = publish(name="plain")["runs"]
    assert len(list(staging.glob(f"*/plain/{run['name']}"))) == 1
    for name in ("../../escaped", "..", str(tmp_path), f"file://{tmp_path}", "a/../../../escaped"):
        assert "not a name for a staged file" in publish(name=name)["message"]
    assert list(tmp_path.iterdir()) == list(staging.parent.glob("escaped")) == []

    before = stock.scan(table)
    assert "PERMISSION_DENIED" in publish(table=table, takesFiles=False)["message"]
    assert stock.scan(table) == before

    probe = IteratorSetting(100, "p", f"{wire.ITERATOR_PACKAGE}.ProbeIterator", {"write": "true"})
    (answer,) = reports(uncleared, table, [(b"1", b"10")], [probe])
    assert ("problem" in answer, list(staging.glob("*/probe"))) == (True, [])
