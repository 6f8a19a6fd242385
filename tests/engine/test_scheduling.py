"""How many tasks run at once, and on which servers."""

import pytest

import graphulo_client as graphulo
from graphulo_client._plan.execution import steps, tasks
from graphulo_client._plan.optimizer import cost
from graphulo_client._plan.optimizer.planner import plan
from graphulo_client._plan.optimizer.rewriting import Rewriter
from graphulo_client._plan.storage import placement
from graphulo_client._plan.wire import LabelRange


def test_concurrency_recovers_after_a_busy_spell(monkeypatch):
    sizes = []

    def scan(attempts, partitions, _iterators):
        """The first twelve scans are turned away, and then the servers take 200 tasks each time."""
        sizes.append(len(partitions))
        taken = partitions[:200] if len(sizes) > 12 else []
        attempts._reports |= dict.fromkeys(taken)
        return len(taken)

    monkeypatch.setattr(tasks._Attempts, "_scan", scan)
    monkeypatch.setattr(tasks._Attempts, "_iterators", lambda _: [])
    monkeypatch.setattr(tasks, "_FIRST_PAUSE_SECONDS", 0)
    step = tasks.Tasks("Testing", [], dict.fromkeys(range(400), LabelRange()), [])
    assert len(tasks._Attempts(None, step).run()) == 400
    assert sizes[11:] == [1, 1, 2, 4, 8, 16, 32, 64, 128, 145]


@pytest.mark.parametrize(("product", "servers_used"), [(True, 4), (False, 16)])
def test_a_multiply_fills_one_server_before_the_next(instance, monkeypatch, product, servers_used):
    servers = [partition % 100 for partition in range(800)]
    with graphulo.connect() as db:
        A = db.from_triples(range(1600), range(1600)).compute()
        monkeypatch.setattr(db._engine.work, "stores", placement.pair_up(servers))
        monkeypatch.setattr(cost, "ENTRIES_PER_MULTIPLY_TASK", 200)
        monkeypatch.setattr(cost, "ENTRIES_PER_TASK", 200)
        (step,) = plan((A @ A if product else A + A)._node, "work", Rewriter(db._engine.results))
        places = steps.ReadyStep(db._engine.work, db._engine._bound(step))._task_rows()
    assert len(places) == 16
    assert len({servers[place] for place in places}) == servers_used
