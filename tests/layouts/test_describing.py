"""`db.describe`, `graphulo info`, and trying labels on the embedded instance."""

import json

import graphulo_client as graphulo
from tests.support.tables import combiner, encode


def test_it_shows_what_a_table_holds_with_no_control_character(db, table_of, run):
    cells = [
        ("a\0b", "pays", "", encode("FIXEDLEN", 5), "", 1_767_225_600_000),
        ("b\0c", "x\x1b[2J", "", b"\xff", "", 7),
    ]
    table = table_of(cells, combiner(encoding="FIXEDLEN", columns="pays"))
    described = db.describe(table)
    assert (described.sampled, described.is_whole, described.earliest) == (2, True, 7)
    assert described.families == {"pays": 1, "x\\x1b[2J": 1}
    assert described.encodings["pays"].startswith("FIXEDLEN")
    assert described.iterators == [
        "combine (SummingCombiner, FIXEDLEN, pays)",
        "vers (VersioningIterator)",
    ]
    assert [(each["row"], each["value"][:4]) for each in described.samples] == [
        ("a\\x00b", "\\x00"),
        ("b\\x00c", "\\xff"),
    ]
    assert eval(described.call, {"db": db, "graphulo": graphulo}).to_dict() == {("a", "b"): 5}
    text = run("info", table, "--describe")
    assert "2026-01-01 00:00:00 UTC" in text
    assert text.replace("\n", "").isprintable()
    assert text.partition("\n")[2] in run("info", table)
    assert json.loads(run("info", table, "--describe", "--json")) == described.to_dict()


def test_the_sample_is_bounded(db, table_name):
    db.from_triples(range(30_000), range(30_000)).save(table := table_name())
    described = db.describe(table)
    assert (described.is_whole, described.call) == (False, f"db[{table!r}]")
    assert 1000 <= described.sampled <= 8000
    assert "in its first cells" in repr(db.table(table, combine="max"))


def test_a_snapshot_and_an_empty_table(db, table_of, table_name):
    db.from_triples(["a"], ["b"]).snapshot(name := table_name())
    assert db.describe(name).kind == "snapshot"
    assert db.describe(table_of([])).families == {}


def test_grant_and_revoke(table_of, run, stock):
    table = table_of([("a", "", "b", "1", "red&blue"), ("a", "", "c", "1", "")])

    def seen():
        with graphulo.connect() as db:
            return db[table].nnz

    try:
        run("local", "grant", "red")
        assert "blue, green, red" in run.finish("local", "grant", "blue,green").stderr
        assert seen() == 2
        run("local", "revoke", "red")
        assert seen() == 1
        assert run.finish("local", "grant", "a&b").returncode == 2
    finally:
        stock.set_authorizations("root", [])
