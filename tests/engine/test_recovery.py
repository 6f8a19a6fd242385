"""Recovery from lineage, with cells deleted as a dead tablet server loses them.

tests/faults/test_recovery.py kills real servers.
"""

import gc
import random

import networkx as nx
import pytest

import graphulo_client as graphulo
from graphulo_client._plan.execution import tasks
from graphulo_client._plan.storage import lineage

GRAPH = nx.relabel_nodes(nx.gnm_random_graph(40, 220, seed=1), str)
CELLS = [(a, "", b, 1) for a, b in GRAPH.to_directed().edges]


@pytest.fixture(scope="module")
def own(instance):
    with graphulo.connect() as db:
        yield db


@pytest.fixture(scope="module")
def table(stock, table_name):
    stock.create_table(name := table_name(), ["2", "3"])
    stock.write(name, CELLS)
    return name


def lose(db, is_lost=lambda: True):
    """Deletes the last block of the runs in use."""
    work = db._engine.work
    for origin, name, _ in work.lineage.all():
        if is_lost():
            work.write(origin.partition, name, {b"%010d" % (origin.blocks - 1): None})


def test_a_small_upload_is_sent_again(own):
    A = own.from_triples(["a", "b"], ["b", "a"], [2, 3])
    lose(own)
    assert A.reduce_scalar() == 5
    lose(own)
    assert A.to_dict() == {("a", "b"): 2, ("b", "a"): 3}


def test_a_large_upload_that_is_lost_is_an_error_and_not_a_smaller_answer(own, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(lineage, "_BYTES_TO_CHECKPOINT", 0)
        A = own.from_triples(["a", "b"], ["b", "a"])
    lose(own)
    for use in (A.to_dict, A.reduce_scalar):
        with pytest.raises(graphulo.ServerError, match=r"cannot be recomputed.*large upload"):
            use()


def test_a_loop_is_replayed_through_results_that_were_freed(own, table, caplog):
    A = own[table]
    for _ in range(5):
        A = (A * 2).compute()
    lose(own)
    assert A.to_dict() == {(row, column): 32 for row, _, column, _ in CELLS}
    assert "Steps to repeat" in caplog.text


@pytest.mark.parametrize("seed", range(4))
def test_losses_at_any_step_change_no_answer(own, table, monkeypatch, seed):
    chance, run = random.Random(seed), tasks.run

    def run_after_a_loss(work, step):
        if step.may_restore and chance.random() < 0.3:
            lose(own, lambda: chance.random() < 0.7)
        return run(work, step)

    monkeypatch.setattr(tasks, "run", run_after_a_loss)
    truss = graphulo.k_truss(own[table], 4).compute()
    distances = graphulo.bellman_ford(own[table], "0").compute()
    lose(own)
    assert set(truss.to_dict()) == set(nx.k_truss(GRAPH, 4).to_directed().edges)
    assert distances.to_dict() == nx.shortest_path_length(GRAPH, "0")


def test_a_table_that_has_changed_is_not_mixed_with_its_first_read(own, stock, table_name):
    stock.create_table(name := table_name())
    stock.write(name, [("a", "", "b", 1)])
    doubled = (own[name] * 2).compute()
    stock.write(name, [("a", "", "b", 7)])
    lose(own)
    with pytest.raises(graphulo.ServerError, match=f"'{name}' has changed since it was first read"):
        doubled.to_dict()
    assert (own[name] * 2).to_dict() == {("a", "b"): 14}


def test_checkpoints_bound_the_steps_that_are_remembered(own, table, monkeypatch):
    monkeypatch.setattr(lineage, "_STEPS_TO_CHECKPOINT", 4)
    A = own[table]
    for _ in range(12):
        A = (A + 1).compute()
    gc.collect()
    (origin, *_), *_ = own._engine.work.lineage.among(
        run.name for run in own._engine.results[A._node].runs
    )
    depth = 0
    while origin.recipe:
        origin, depth = origin.recipe.inputs[0], depth + 1
    assert 1 <= depth <= 4
    assert A.reduce_scalar() == 13 * len(CELLS)


def test_a_checkpoint_keeps_the_recipe_of_what_was_lost_before_it(own, table, monkeypatch):
    A = (own[table] * 3).compute()
    lose(own)
    with monkeypatch.context() as patch:
        patch.setattr(lineage, "_STEPS_TO_CHECKPOINT", 0)
        assert own[table].reduce_scalar() == len(CELLS)
    assert set(A.to_dict().values()) == {3}
