"""Table calls, as the stock client sees their work."""

import pytest

from graphulo_client.errors import InvalidArgumentError, TableExistsError, TableNotFoundError
from tests.gateway.server import eventually


def test_create_rename_and_delete(conn, stock, table, table_name):
    assert conn.table_exists(table)
    renamed = table_name()
    conn.rename_table(table, renamed)
    assert {table, renamed} & set(conn.list_tables()) == {renamed}
    eventually(lambda: {table, renamed} & set(stock.list_tables()) == {renamed})
    conn.delete_table(renamed)
    assert not conn.table_exists(renamed)
    eventually(lambda: renamed not in stock.list_tables())


def test_names_that_cannot_be_had(conn, table, new_table):
    with pytest.raises(TableExistsError, match="drop that one"):
        conn.create_table(table)
    with pytest.raises(TableExistsError, match=f"'{table}' already"):
        conn.rename_table(new_table(), table)
    with pytest.raises(InvalidArgumentError, match="another namespace"):
        conn.rename_table(table, "space.name")
    with pytest.raises(InvalidArgumentError, match="no namespace"):
        conn.create_table("nowhere.name")
    with pytest.raises(InvalidArgumentError, match="ASCII letters"):
        conn.create_table("two words")


@pytest.mark.parametrize(
    ("call", "arguments"),
    [
        ("delete_table", ()),
        ("rename_table", ("elsewhere",)),
        ("delete_rows", ("a", "b")),
        ("add_splits", (["m"],)),
        ("flush_table", ()),
        ("compact_table", ()),
        ("get_table_properties", ()),
        ("set_table_property", ("table.custom.a", "b")),
        ("remove_table_property", ("table.custom.a",)),
        ("remove_iterator", ("vers",)),
    ],
)
def test_a_missing_table_is_named(conn, call, arguments):
    with pytest.raises(TableNotFoundError, match="nowhere"):
        getattr(conn, call)("nowhere", *arguments)


def test_delete_rows_refuses_an_end_that_is_not_after_the_start(conn, stock, new_table):
    table = new_table([(row, "", "", "1") for row in "abcde"])
    for start, end in [("a", ""), ("b", "b"), ("c", "a")]:
        with pytest.raises(InvalidArgumentError, match="end"):
            conn.delete_rows(table, start, end)
    assert [entry.row for entry in stock.scan(table)] == list("abcde")


@pytest.mark.long
def test_delete_rows_keeps_the_start_and_takes_the_end(conn, stock, new_table):
    table = new_table([(row, "", "", "1") for row in "abcde"])
    conn.delete_rows(table, "a", "c")
    conn.delete_rows(table, "d", None)
    assert [entry.row for entry in stock.scan(table)] == ["a", "d"]


def test_splits(conn, stock, table):
    conn.add_splits(table, {"m", b"\xff"})
    assert conn.list_splits(table) == ["m", "\udcff"]
    assert [bytes(row.copyBytes()) for row in stock.tables.listSplits(table)] == [b"m", b"\xff"]
    with pytest.raises(InvalidArgumentError, match="empty row"):
        conn.add_splits(table, [""])


def test_properties(conn, stock, table):
    name = "table.file.max"
    default = conn.get_table_properties(table)[name]
    conn.set_table_property(table, name, 7)
    eventually(lambda: stock.properties(table).get(name) == "7")
    eventually(lambda: conn.get_table_properties(table)[name] == "7")
    conn.remove_table_property(table, name)
    eventually(lambda: conn.get_table_properties(table)[name] == default)
    with pytest.raises(InvalidArgumentError, match="spelling"):
        conn.set_table_property(table, "table.file.most", "7")
    with pytest.raises(InvalidArgumentError, match="'many'"):
        conn.set_table_property(table, name, "many")
