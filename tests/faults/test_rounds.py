"""Each fault, in the middle of a job that replaces a table. Run with -s to see the outcomes."""

import re
from contextlib import closing, nullcontext, suppress

import pytest

from tests.faults.graph import split_before
from tests.faults.job import STEPS
from tests.faults.round import GRAPH, RESULT, SOURCE, Round
from tests.support.processes import wait_until
from tests.support.settings import BUDGET, STAGING, server_property
from tests.support.stock import accumulo_class

pytestmark = pytest.mark.long

ROUNDS = {f"seed{seed:02}": (seed, False) for seed in range(20)}
ROUNDS |= {f"batchwriter{seed}": (seed, True) for seed in range(20, 23)}
DURING_WORK = (*STEPS, "importing")
ANY_TIME = (*DURING_WORK, "swapping", "opening")


@pytest.fixture(scope="module")
def tables(cluster):
    """The budget makes blocks so small that a task is caught with part of its output written."""
    GRAPH.save(cluster, SOURCE, tablets=5)
    cluster.stock.create_table(RESULT)
    cluster.stock.write(RESULT, [("old", "", "cell", 1)])
    with server_property(cluster.stock, BUDGET, "2M"):
        yield


# What CI runs of each fault.
SLICE = ("seed01",)


@pytest.fixture(
    params=[pytest.param(name, marks=[pytest.mark.ci] * (name in SLICE)) for name in ROUNDS]
)
def play(cluster, watch, gate, tables, tmp_path, request):
    seed, by_writer = ROUNDS[request.param]
    # With no staging directory, tasks write straight into the hidden table.
    absent = tmp_path / "absent"
    unstaged = server_property(cluster.stock, STAGING, f"file://{absent}/staging")
    play = Round(cluster, watch, gate, seed, by_writer)
    with unstaged if by_writer else nullcontext(), closing(play):
        yield play
    assert not absent.exists()


def test_a_tablet_server_is_killed(cluster, gate, play):
    with play.caught(ANY_TIME):
        at_work = [server for server in cluster.tablet_servers if server.name in gate.holders()]
        victim = play.random.choice(at_work or cluster.tablet_servers)
        victim.kill()
    victim.launch()
    play.expect_answer()
    victim.wait_until_ready()
    play.note("exact")
    play.client.disconnect()
    play.expect_no_leftovers()


@pytest.fixture
def own_source(cluster, play):
    play.source = "to_split"
    cluster.stock.clone(SOURCE, play.source)
    yield
    cluster.stock.drop(play.source)


@pytest.mark.usefixtures("own_source")
def test_tablets_are_split(cluster, watch, gate, play):
    with play.caught(DURING_WORK, flushed=True):
        for table in watch.hidden_tables("new"):
            # An import may end, and the table be renamed, at any time.
            with suppress(accumulo_class("client.TableNotFoundException")):
                cluster.stock.add_splits(table, play.random.sample(GRAPH.rows, 3))
        if play.moment == "reading":
            cluster.stock.add_splits(play.source, [split_before(play.held_row)])
        else:
            # This closes each tablet under its task, although the tablet has only one row.
            (work,) = watch.hidden_tables("work")
            cluster.stock.add_splits(work, [f"{number - 1:05}~" for number in range(8)])
    _finish_exactly(watch, gate, play)


def test_tablets_are_moved(cluster, watch, gate, play):
    # A move takes longer than an import, so it cannot be aimed at one.
    with play.caught(STEPS, flushed=True):
        in_use = watch.hidden_tables() if play.by_writer else watch.hidden_tables("work")
        before = {table: watch.places(table) for table in (SOURCE, *in_use)}
        (cluster.home.run / "move").touch()
        wait_until(lambda: all(watch.places(name).isdisjoint(old) for name, old in before.items()))
    _finish_exactly(watch, gate, play)


def _finish_exactly(watch, gate, play):
    if play.moment in STEPS:
        # Once Accumulo has started the held work again, both attempts go on side by side.
        wait_until(lambda: len(gate.holders()) > 1 or play.client.has_ended())
        landed = f"{len(gate.holders())} attempts at once"
    else:
        landed = "before the rename" if watch.hidden_tables("new") else "after the rename"
    play.expect_answer()
    play.note(f"exact, {landed}")
    play.client.disconnect()
    play.expect_no_leftovers()


def test_the_gateway_is_killed(cluster, watch, play):
    with play.caught(ANY_TIME):
        cluster.gateway.kill()
    error = play.error()
    play.client.disconnect()
    cluster.gateway.start()
    assert watch.hidden_tables("work")
    half_swapped = RESULT not in cluster.stock.list_tables()
    with cluster.connect() as db:
        assert RESULT in db
        play.expect_no_leftovers()
    survivor = play.survivor()
    play.note(f"{survivor} table{', between the renames' * half_swapped}, {error}")
    if error:
        assert re.match(r"ConnectionFailedError: .*gateway.*\. Check ", error)
    else:
        assert survivor == "new"


def test_the_client_is_killed(watch, play):
    with play.caught(ANY_TIME):
        play.client.kill()
    # The held task goes on only after the clean-up, and must still leave nothing behind.
    wait_until(lambda: not watch.hidden_tables())
    play.expect_no_leftovers()
    play.note(f"{play.survivor()} table")
