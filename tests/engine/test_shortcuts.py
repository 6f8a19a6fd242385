"""Steps that a matrix turns out not to need are skipped, and no others."""

import random

import pytest

from graphulo_client._plan.execution import tasks
from graphulo_client._plan.optimizer import cost
from tests.support.graphs import matrix_of

LABELS = ["a", "a\0", "b", "12345678", "123456789", "12345678x", "a long label 1", "a long label 2"]


@pytest.fixture
def steps_run(monkeypatch):
    stacks, run = [], tasks.run

    def noting(work, given):
        if (stack := [iterator for iterator, _ in given.stack]) != ["FreeIterator"]:
            stacks.append(stack)
        return run(work, given)

    monkeypatch.setattr(tasks, "run", noting)
    return stacks


def symmetric(seed):
    pick = random.Random(seed)
    pairs = [(u, v) for u in LABELS for v in LABELS if u <= v and pick.random() < 0.6]
    return {ends: n for pair in pairs for n in [pick.randint(1, 3)] for ends in (pair, pair[::-1])}


def transposed(entries):
    return {(column, row): value for (row, column), value in entries.items()}


def in_the_servers(db, entries):
    """Only what a tablet server has written has a fingerprint."""
    return (matrix_of(db, entries) * 1).compute()


@pytest.mark.usefixtures("tiny_blocks")
def test_a_symmetric_table_is_its_own_transpose(db, table_of, steps_run):
    entries = symmetric(0)
    A = db[table_of({place: str(n) for place, n in entries.items()}, ["123456789", "a"])].compute()
    steps_run.clear()
    both_ways = A.ewise_add(A.T, "max").compute()
    assert steps_run == []
    assert both_ways.to_dict() == entries
    assert (A + A.T).to_dict() == {place: 2 * value for place, value in entries.items()}
    assert A.reduce_columnwise().to_dict() == A.reduce_rowwise().to_dict()


@pytest.mark.usefixtures("tiny_blocks")
@pytest.mark.parametrize("seed", range(3))
def test_one_entry_out_of_place_is_noticed(db, seed):
    entries = symmetric(seed)
    (u, v), (x, y) = random.Random(seed).sample([(u, v) for u, v in entries if u < v], 2)
    flaws = [
        {place: value for place, value in entries.items() if place != (u, v)},
        {**entries, (u, v): entries[u, v] + 1},
        # Each row's sum is its column's.
        {**entries, ("p", "q"): 1, ("q", "r"): 1, ("r", "p"): 1},
        {**entries, (u, v): 7, (v, u): 8, (x, y): 8, (y, x): 7},
        {**entries, ("12345678p", "z"): 1, ("z", "12345678q"): 1},
        {**entries, ("p\0", "z"): 1, ("z", "p"): 1},
    ]
    for flawed in flaws:
        assert in_the_servers(db, flawed).T.to_dict() == transposed(flawed)


def test_text_is_never_taken_for_symmetric(db):
    entries = {("a", "b"): "x", ("b", "a"): "y"}
    assert matrix_of(db, entries).select("offdiag").compute().T.to_dict() == transposed(entries)


def test_only_ones_are_their_own_pattern(db, steps_run):
    ones = in_the_servers(db, {("a", "b"): 1, ("c", "b"): 1})
    steps_run.clear()
    assert ones.pattern().nnz == 2
    assert steps_run == []
    assert (ones * 1.0).compute().pattern().dtype == "int64"
    twice = db.from_triples(["a", "a"], ["b", "b"])
    assert twice.pattern().to_dict() == {("a", "b"): 1}


def test_a_result_is_split_where_its_table_is(db, stock, table_of, table_name):
    splits = [f"{number}" for number in range(1, db._engine.work.task_partitions)]
    table = table_of({(f"{number}", "x"): "2" for number in range(10)}, splits)
    doubled, few = table_name(), table_name()
    (db[table] * 2).save(doubled)
    (db[table][["3"], :] * 2).save(few)
    assert db[doubled].to_dict() == {(f"{number}", "x"): 4 for number in range(10)}
    listed = stock.client.tableOperations().listSplits
    assert [str(each) for each in listed(doubled)] == splits
    assert len(listed(few)) == 0


def test_no_task_copies_far_more_than_it_multiplies():
    billion = 10**9
    assert cost.tasks_worth_a_copy(products=1000 * billion, copied_entries=billion) == 4000
    assert cost.tasks_worth_a_copy(products=10 * billion, copied_entries=billion) == 40
    assert cost.tasks_worth_a_copy(products=1000, copied_entries=billion) == 16
