"""DataWave's edge table and Rya's statements, written here from their published formats."""

import hashlib
import json
import random
import uuid

import pytest

import graphulo_client as graphulo
from graphulo_client.layouts import datawave, rya
from tests.support.edges import assert_like_networkx, cells_looked_at, summed
from tests.support.tables import encode

NAMES = ["ann", "an", "ann b", 'q"\\', "tab\t", "nul\0", "é", "😀", "a/b-c", "10", "\\u0041"]


def java_literal(text):
    return json.dumps(text)[1:-1]


def message(count):
    varint = b""
    while count >= 0x80:
        varint, count = varint + bytes([count & 0x7F | 0x80]), count >> 7
    return b"\x08" + varint + bytes([count]) + b"\x20\x05\x3a\x0820260101"


def events():
    rng = random.Random(1)
    for number in range(60):
        day = rng.randrange(1, 28)
        activity = rng.choice([day, day, day + 1, None])
        yield (
            rng.choice(NAMES),
            rng.choice(NAMES),
            rng.choice(["EMAIL", "CALL"]),
            day,
            activity,
            rng.randrange(1, 400),
            number,
        )


@pytest.fixture(scope="module")
def edge_table(table_of):
    cells = [
        (java_literal(each), "STATS/ACTIVITY/EMAIL/TO", "20260101/a/b/c/B", b"\x12\x01\x07")
        for each in NAMES
    ]
    for source, sink, kind, day, activity, count, number in events():
        row, family = f"{java_literal(source)}\0{java_literal(sink)}", f"{kind}/TO-FROM"
        if (
            activity is None
        ):  # The older keys, one with a last attribute that looks like a date type.
            columns = [
                (family, f"202601{day:02}/x-y/{number}/C"),
                (f"{family}/x-{number}", f"202601{day:02}"),
            ]
            value = message(count) if number % 3 else encode("VARLEN", count)
            cells.append((row, *columns[number % 2], value))
        else:
            dates = {"B": day} if day == activity else {"A": day, "C": activity}
            cells += [
                (row, family, f"202601{on:02}/x-y/{number}//{code}", message(count))
                for code, on in dates.items()
            ]
    return table_of(cells, tablets=6)


def test_datawave_counts_each_event_once(db, edge_table):
    entries = summed((u, v, count) for u, v, _, _, _, count, _ in events())
    assert_like_networkx(lambda: db.table(edge_table, layout=datawave()), entries)
    described = db.describe(edge_table)
    assert eval(described.call, {"db": db, "graphulo": graphulo}).to_dict() == entries
    sliced = db.table(edge_table, layout=datawave())["an":"ann b", :].to_dict()
    assert sliced == {edge: count for edge, count in entries.items() if "an" <= edge[0] <= "ann b"}


@pytest.mark.parametrize("dates", ["event", "activity"])
def test_datawaves_types_and_days(db, edge_table, dates):
    layout = datawave("EMAIL", relations="TO-FROM", dates=dates)
    found = db.table(edge_table, layout=layout, since="2026-01-05", until="2026-01-20")
    assert found.to_dict() == summed(
        (u, v, count)
        for u, v, kind, day, activity, count, _ in events()
        if kind == "EMAIL" and 5 <= (day if dates == "event" else activity or 0) < 20
    )


def statements():
    rng, people = (
        random.Random(2),
        [f"http://x/{each}" for each in ("a", "ab", "a/b", "é", "1", "10", "z")],
    )
    return sorted(
        {
            (
                rng.choice(people),
                f"http://p/{rng.choice(['knows', 'knowsOf', 'owes'])}",
                rng.choice(people),
            )
            for _ in range(50)
        }
    )


@pytest.fixture
def rya_table(table_of, stock):
    made = []

    def create(order, is_hashed):
        objects = [(*each, "\1\2") for each in statements()]
        objects += [
            ("http://x/a", "http://p/knows", "http://x/z", "\1\3"),
            ("http://x/a", "http://p/age", "4\0", "\1http://t\1\x08"),
        ]
        cells = []
        for s, p, o, suffix in objects:
            fields = {"spo": [s, p, o], "po": [p, o, s], "osp": [o, s, p]}[order]
            prefix = [hashlib.md5(fields[0].encode()).hexdigest()] if is_hashed else []
            cells.append(("\0".join(prefix + fields) + suffix, "", "", ""))
        made.append(table_of(cells, name=f"rya{uuid.uuid4().hex[:8]}_{order}"))
        return made[-1]

    yield create
    for table in made:
        stock.drop(table)


@pytest.mark.parametrize(
    ("order", "is_hashed"),
    [("spo", False), ("spo", True), ("po", False), ("po", True), ("osp", False)],
)
def test_each_of_ryas_tables_gives_the_graph(db, rya_table, order, is_hashed):
    table = rya_table(order, is_hashed)
    knows = summed((s, o, 1) for s, p, o in statements() if p == "http://p/knows")
    assert_like_networkx(lambda: db.table(table, layout=rya("http://p/knows")), knows)
    everything = eval(db.describe(table).call, {"db": db, "graphulo": graphulo})
    assert everything.to_dict() == summed((s, o, 1) for s, _, o in statements())
    with cells_looked_at() as counts:
        db.table(table, layout=rya("http://p/knows")).compute()
    assert sum(counts) == (len(knows) + 1 if order == "po" else len(statements()) + 2)
