"""`graphulo doctor`, on a stock cluster. test_installation.py has servers without the jar."""

import pytest

from tests.support.settings import BUDGET, server_property
from tests.support.tables import combiner

SUBJECTS = ("connection", "permissions", "versions", "jar", "memory", "staging", "trial")


@pytest.fixture
def url_of(instance):
    return lambda user, password: f"thrift://{user}:{password}@{instance.host}:{instance.port}"


def test_a_sound_cluster_passes_and_is_left_as_it_was(doctor, url_of, new_login, stock):
    status, findings = doctor(url_of(**new_login(["red"])))
    assert (status, list(findings)) == (0, [("ok", subject) for subject in SUBJECTS])
    assert "Authorizations: red." in findings["ok", "permissions"]
    assert "Accumulo 2.1.4" in findings["ok", "versions"]
    assert "768 MiB - 346 for caches - 253 for in-memory maps - 109" in findings["ok", "memory"]
    assert "The budget is 60 MiB" in findings["ok", "memory"]
    assert not [table for table in stock.list_tables() if "doctor" in table]


def test_it_says_how_tables_are_read_and_warns_of_a_budget_too_large(doctor, stock, table_name):
    counts, arrays = table_name(), table_name()
    stock.create_table(counts, properties=combiner(encoding="VARLEN", columns="count"))
    stock.create_table(arrays, properties=combiner("SummingArrayCombiner"))
    with server_property(stock, BUDGET, "300M"):
        status, findings = doctor(None, counts, arrays)
    assert status == 0
    assert "on the columns count, whose values are read as VARLEN" in findings["ok", "settings"]
    assert "Appends are refused" in findings["warning", "settings"]
    assert f"Lower {BUDGET}" in findings["warning", "memory"]


def test_each_missing_permission_is_named(doctor, url_of, new_login, stock, table_name):
    login = new_login(permissions=[])
    closed, labelled = table_name(), table_name()
    for table in (closed, labelled):
        stock.create_table(table)
    stock.write(labelled, [("a", "", "b", "1", "red")])
    stock.grant(login["user"], labelled, "READ")
    status, findings = doctor(url_of(**login), closed, labelled)
    assert status == 1
    assert f"grant Table.READ -t {closed}" in findings["FAILED", "permissions"]
    assert "System.CREATE_TABLE" in findings["FAILED", "permissions"]
    assert f"Sees no cell of '{labelled}'" in findings["warning", "permissions"]


def test_a_refused_login_ends_the_checks(doctor, url_of):
    status, findings = doctor(url_of("nobody", "a-secret"))
    assert (status, list(findings)) == (1, [("FAILED", "connection")])
    assert "a-secret" not in str(findings)
