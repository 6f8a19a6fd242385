"""A user whose only permission is to create tables in one namespace."""

import pytest

import graphulo_client as graphulo
from tests.support.answers import EDGES, assert_worked_example, mirrored
from tests.support.graphs import matrix_of
from tests.support.processes import wait_until
from tests.support.stock import accumulo_class

ENTRIES = mirrored(dict.fromkeys(EDGES, 1))


@pytest.fixture(scope="module")
def login(stock, new_login):
    stock.client.namespaceOperations().create("team")
    login = new_login(permissions=())
    create = accumulo_class("security.NamespacePermission").CREATE_TABLE
    stock.security.grantNamespacePermission(login["user"], "team", create)
    return login


def hidden(stock):
    return [name for name in stock.list_tables() if name.startswith("team._graphulo_")]


def test_everything_runs_there(stock, login):
    with graphulo.connect(**login, namespace="team") as db:
        assert_worked_example(matrix_of(db, ENTRIES).save("team.edges"))
        db["team.edges"].save("team.edges", append=True)
        db["team.edges"].snapshot("team.frozen")
        (db["team.frozen"] * 2).save("team.edges", replace=True)
        assert db["team.edges"].to_dict() == dict.fromkeys(ENTRIES, 4)
        assert graphulo.bfs(db["team.frozen"], 5).to_dict() == {
            "5": 0,
            "2": 1,
            "1": 2,
            "3": 2,
            "4": 3,
        }
        assert db._gateway.workspace().table in hidden(stock)
    assert hidden(stock) == []


def test_doctor_passes_there(login, doctor, shared_cluster, monkeypatch):
    monkeypatch.setenv("GRAPHULO_NAMESPACE", "team")
    url = shared_cluster.gateway.url.replace("//", "//{user}:{password}@".format(**login))
    status, findings = doctor(url)
    assert (status, ("ok", "trial") in findings) == (0, True)


def test_a_lapsed_work_table_is_swept_there_and_a_live_one_is_not(stock, login):
    with graphulo.connect(**login, namespace="team") as db:
        live = db._gateway.workspace().table
        owner = live.rpartition("_")[0]
        for session, lease in (("a11fe", 2**62), ("dead", 0)):
            db._gateway.create_table("team.left")
            stock.set_property("team.left", "table.custom.graphulo.lease", str(lease))
            stock.tables.rename("team.left", f"{owner}_{session}")
        with graphulo.connect(**login):
            wait_until(lambda: f"{owner}_dead" not in hidden(stock))
        assert sorted(hidden(stock)) == sorted([live, f"{owner}_a11fe"])
        stock.drop(f"{owner}_a11fe")


def test_the_errors_name_the_remedy(login):
    with (
        graphulo.connect(**login) as db,
        pytest.raises(graphulo.AccessDeniedError, match="GRAPHULO_NAMESPACE"),
    ):
        matrix_of(db, ENTRIES)
    with pytest.raises(graphulo.InvalidArgumentError, match="no namespace 'teem'"):
        graphulo.connect(**login, namespace="teem")
