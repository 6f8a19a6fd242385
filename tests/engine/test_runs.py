"""An upload in many runs: how they are cut, and that they add up to the same table."""

import random
from collections import Counter

import numpy as np
import pyarrow as pa
import pytest

import graphulo_client as graphulo
from graphulo_client._plan.upload import grouping
from graphulo_client._plan.upload.sorting import sorted_block
from graphulo_client._triples import Triples

SHORT = ["", "\0", "\0\0", "1", "10", "1\0", "é", "1234", "1234567", "\x7f" * 7]


@pytest.mark.parametrize("runs", [2, 8, 20])
@pytest.mark.parametrize("labels", [SHORT, [*SHORT, "12345678", "123456789"]], ids=len)
def test_overlapping_runs_are_saved_as_their_sum(db, stock, table_name, labels, runs):
    choose = random.Random(runs).choice
    batches = [
        [(choose(labels), choose(labels), choose([-300, 0, 1, 2**40])) for _ in range(30)]
        for _ in range(runs)
    ]
    expected = Counter()
    for row, column, value in (entry for batch in batches for entry in batch):
        expected[row, column] += value
    upload(db, batches).save(table := table_name())
    found = {(cell.row, cell.qualifier): int(cell.value) for cell in stock.scan(table)}
    assert found == dict(expected)


@pytest.mark.parametrize(("runs", "moved"), [(8, []), (9, [2]), (15, [8]), (16, [2, 8])])
def test_no_more_runs_are_merged_ahead_than_must_be(db, runs, moved):
    A = upload(db, [[("a", str(run), 1), ("z", str(run), 1)] for run in range(runs)])
    with graphulo.profile() as steps:
        assert A.reduce_scalar() == 2 * runs
    assert [step.entries // 2 for step in steps if step.activity == "Merging"] == moved


def test_runs_of_mostly_new_labels_are_shorter(monkeypatch):
    monkeypatch.setattr(grouping, "_RUN_BYTES", 100_000)

    def lengths(rows, columns):
        cutter = grouping.Grouping()
        batch = Triples(binary(rows), binary(columns), pa.array(np.ones(len(rows), np.int64)))
        return [
            len(cutter.learn_from(sorted_block(group, "plus")).indices)
            for group in cutter.groups([batch])
        ]

    numbers = np.arange(20_000)
    all_new = lengths(10_000 + numbers, 10_000 + numbers)
    few_new = lengths(10_000 + numbers // 100, 10_000 + numbers % 100)
    assert sum(all_new) == sum(few_new) == len(numbers)
    assert max(all_new) == all_new[0] == few_new[0]
    assert max(few_new) > 3 * max(all_new)


def upload(db, batches):
    """A run for each batch."""
    arrays = [
        Triples(binary(rows), binary(columns), pa.array(values))
        for rows, columns, values in (zip(*batch, strict=True) for batch in batches)
    ]
    groups = grouping.Grouping.groups

    def one_by_one(self, given):
        return (group for batch in given for group in groups(self, [batch]))

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(grouping.Grouping, "groups", one_by_one)
        return db._upload(arrays, add_repeats=True)


def binary(labels):
    return pa.array([str(label).encode() for label in labels], pa.binary())
