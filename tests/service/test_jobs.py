"""Jobs are seen and stopped from their user's other connections, and from nobody else's."""

import json
from concurrent.futures import ThreadPoolExecutor

import pytest

import graphulo_client as graphulo
from tests.support.processes import wait_until
from tests.support.settings import server_property

SHARE = "general.custom.graphulo.user.share"


def ring(db):
    return db.from_triples(range(500), [*range(1, 500), 0])


def one_endless_step(db, _):
    graphulo.leiden(ring(db), iterations=10**12)


def endless_short_steps(db, _):
    A = ring(db)
    while (A := A + 1).nnz:
        pass


def a_huge_table(db, table):
    star = db.from_triples(range(15_000), ["hub"] * 15_000)
    (star @ star.T).save(table)


def hidden_tables(stock, kind):
    return {name for name in stock.list_tables() if f"_graphulo_{kind}_" in name}


def tasks_of(stock, db):
    table = stock.tables.tableIdMap().get(db._gateway.workspace().table)
    (server,) = stock.client.instanceOperations().getTabletServers()
    # A session that has stopped stays listed, as idle, until the server forgets it.
    scans = [scan for scan in stock.active_scans(server) if scan.state.name() != "IDLE"]
    return [scan for scan in scans if scan.tableId == table and "graphulo0" in scan.ssio]


@pytest.mark.parametrize(
    "work",
    [one_endless_step, endless_short_steps, pytest.param(a_huge_table, marks=pytest.mark.not_ci)],
)
def test_a_job_is_cancelled_from_another_connection(db, stock, new_login, table_name, work):
    login, table = new_login(["secret"]), table_name()
    with (
        ThreadPoolExecutor(1) as thread,
        graphulo.connect(**login) as worker,
        graphulo.connect(**login, authorizations=[]) as watcher,
    ):
        assert watcher.jobs() == []
        running = thread.submit(work, worker, table)
        wait_until(lambda: running.done() or any(job.age > 2 for job in watcher.jobs()))
        if work is a_huge_table:
            wait_until(
                lambda: any(job.progress and table in job.activity for job in watcher.jobs())
            )
        jobs = []
        wait_until(lambda: jobs.extend(watcher.jobs()) or jobs)
        (job,) = jobs
        assert job.step > 1 or work is a_huge_table
        wait_until(lambda: tasks_of(stock, worker))
        assert job.id not in [each.id for each in db.jobs()]
        with pytest.raises(graphulo.InvalidArgumentError, match="You have no job"):
            db.cancel(job.id)

        watcher.cancel(job.id)
        with pytest.raises(graphulo.JobCancelledError, match=job.id):
            running.result(timeout=180)
        assert watcher.jobs() == []
        wait_until(lambda: not tasks_of(stock, worker))
        wait_until(lambda: not hidden_tables(stock, "new"))
        assert table not in worker
        assert ring(worker).T.nnz == 500


def test_the_commands_reach_a_job_on_another_gateway(
    command, properties, new_login, shared_cluster, monkeypatch
):
    login = new_login()
    address = "//{user}:{password}@".format(**login)
    monkeypatch.setenv("GRAPHULO_URL", shared_cluster.gateway.url.replace("//", address))
    with ThreadPoolExecutor(1) as thread, graphulo.connect(properties, **login) as worker:
        running = thread.submit(one_endless_step, worker, None)
        wait_until(lambda: "Computing the communities" in command("jobs"))
        (job,) = json.loads(command("jobs", "--json"))
        assert command("jobs").split("\t")[0] == job["id"]
        command("cancel", job["id"])
        with pytest.raises(graphulo.JobCancelledError):
            running.result(timeout=180)
        assert "You have no job" in command.failure("cancel", job["id"])


def test_a_user_at_their_share_waits_and_others_do_not(db, stock, new_login):
    login = new_login()
    with (
        server_property(stock, SHARE, "20%"),
        ThreadPoolExecutor(2) as threads,
        graphulo.connect(**login) as first,
        graphulo.connect(**login) as second,
    ):
        running = threads.submit(one_endless_step, first, None)
        wait_until(lambda: any("communities" in job.activity for job in second.jobs()))
        waiting = threads.submit(lambda: ring(second).T.nnz)
        wait_until(
            lambda: (
                waiting.done()
                or any(job.step > 5 and "transpose" in job.activity for job in first.jobs())
            )
        )
        assert ring(db).T.nnz == 500
        assert not waiting.done()
        second.cancel(next(job for job in second.jobs() if "communities" in job.activity))
        assert waiting.result(timeout=180) == 500
        assert isinstance(running.exception(), graphulo.JobCancelledError)


def test_a_share_also_limits_memory_and_is_checked(db, stock):
    """The graph's communities need 12 MB, which the whole budget has."""
    path = db.from_triples(range(100_000), range(1, 100_001)).compute()
    assert graphulo.leiden(path, iterations=1).nnz == 100_001
    with (
        server_property(stock, SHARE, "10%"),
        pytest.raises(graphulo.ServerError, match="needs more than"),
    ):
        graphulo.leiden(path, iterations=1)
    with (
        server_property(stock, SHARE, "half"),
        pytest.raises(graphulo.InvalidArgumentError, match="10% to 100%"),
    ):
        graphulo.leiden(path)
