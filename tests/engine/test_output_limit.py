"""Hubs show in the estimate, a product that is too large is refused, and dead blocks go away."""

import re
from contextlib import suppress
from itertools import chain

import numpy as np
import pytest

import graphulo_client as graphulo
from graphulo_client._algebra import inputs
from graphulo_client._gateway.client import IteratorSetting
from graphulo_client._plan.optimizer import cost
from graphulo_client._plan.storage import worktable
from graphulo_client._plan.tables.description import Room
from graphulo_client._progress import watching
from tests.support.processes import wait_until
from tests.support.settings import BUDGET, server_property

LEAVES = 200_000
ITERATORS = "org.apache.accumulo.core.iterators"


def star(db, leaves, hub="hub"):
    spokes = db.from_triples([hub] * leaves, np.arange(leaves))
    return spokes + spokes.T


def figure(text):
    return int(re.search(r"about ([\d,]+) entries", text)[1].replace(",", ""))


@pytest.mark.parametrize("hub", ["!first", "last"])
def test_the_estimate_sees_a_hub_wherever_it_sorts(db, table_name, hub):
    for S in (
        star(db, LEAVES, hub),
        star(db, LEAVES, hub).compute(),
        star(db, LEAVES, hub).save(table_name()),
    ):
        assert (S @ S).explain().split()[-1] == f"{LEAVES**2:,}"
        assert "not computed" in repr(S @ S)


def test_a_preview_does_not_run_the_product_of_a_small_star(db):
    S = star(db, 20_000).compute()
    assert "not computed" in repr(S @ S)


def test_jaccard_of_a_star_is_refused_with_the_ways_out(db, table_name):
    with (
        graphulo.profile() as ran,
        pytest.raises(graphulo.InvalidArgumentError, match=r"top_k.*mask.*output_limit") as refusal,
    ):
        graphulo.jaccard(star(db, LEAVES)).save(result := table_name())
    assert figure(str(refusal.value)) == pytest.approx(LEAVES**2, rel=0.1)
    assert max(step.entries for step in ran) <= 2 * LEAVES
    assert result not in db


@pytest.fixture(scope="module")
def limited(instance):
    with graphulo.connect(output_limit=100_000) as connection:
        yield connection


@pytest.mark.parametrize(
    "product",
    [
        lambda S: S @ S,
        lambda S: (S @ S).T,
        lambda S: S.mxm(S, mask=~S.S),
        lambda S: (S["hub", :] @ S @ S).T @ S["hub", :],
        lambda S: S["hub", :].kronecker(S[:, "hub"]),
        lambda S: S.pattern() @ S.database[S.table].compute(),
    ],
)
def test_each_kind_of_product_is_measured(limited, table_name, product):
    S = star(limited, 1000).save(table_name())
    with pytest.raises(graphulo.InvalidArgumentError, match="limit is 100,000") as refusal:
        product(S).compute()
    assert figure(str(refusal.value)) == pytest.approx(1000**2, rel=0.1)


def test_what_is_dropped_on_the_way_does_not_count(limited):
    S = star(limited, 1000).compute()
    assert graphulo.jaccard(S, top_k=3).nnz == 3000
    assert (S @ S).select(">", 1).nnz == 1
    assert S.mxm(S, mask=S).nnz == 0
    assert (S @ S).reduce_rowwise().nnz == 1001


def test_many_products_in_few_places_are_no_reason_to_refuse(limited):
    blocks, rows, columns = np.indices((10, 90, 90)).reshape(3, -1)
    cliques = limited.from_triples(blocks * 90 + rows, blocks * 90 + columns)
    assert (cliques @ cliques).nnz == 81_000


@pytest.mark.parametrize("limit", [100_000, 1000], ids=["sample within it", "sample past it"])
def test_a_product_in_panels_counts_whole(instance, stock, limit):
    with graphulo.connect(output_limit=limit) as db, server_property(stock, BUDGET, "1M"):
        A = db.from_scipy(np.ones((400, 400), int))
        with pytest.raises(graphulo.InvalidArgumentError, match=r"160,000 .*Raise the budget"):
            (A @ A).select("top_k", 1).compute()


def test_a_product_past_the_free_space_is_refused(db, monkeypatch):
    S = star(db, 5000).compute()
    monkeypatch.setattr(worktable.WorkTable, "room", lambda _: Room(1 << 20, 10**8))
    with pytest.raises(graphulo.ServerError, match=r"0\.20 GB.* 0\.10 GB to spare.*top_k"):
        (S @ S).compute()


@pytest.mark.parametrize(("text", "limit"), [("1e3", 1000), ("2,000", 2000), ("inf", np.inf)])
def test_the_limit_can_come_from_the_environment(instance, monkeypatch, text, limit):
    monkeypatch.setenv("GRAPHULO_OUTPUT_LIMIT", text)
    with graphulo.connect() as db:
        assert db._engine.work.output_limit == limit


@pytest.mark.parametrize("text", ["lots", "0", "nan"])
def test_a_limit_that_is_no_count_is_refused(monkeypatch, text):
    monkeypatch.setenv("GRAPHULO_OUTPUT_LIMIT", text)
    with pytest.raises(graphulo.InvalidArgumentError, match="GRAPHULO_OUTPUT_LIMIT"):
        graphulo.connect()


class WorkTableWatch:
    def __init__(self, db, stock, home):
        self._name = db._gateway.workspace().table
        self._files = home / "data/accumulo/tables" / stock.tables.tableIdMap().get(self._name)
        self._gateway = db._gateway

    def runs(self):
        keys_only = IteratorSetting(30, "keys", f"{ITERATORS}.SortedKeyIterator", {})
        cells = self._gateway.scan(self._name, [(None, None)], iterators=[keys_only])
        return {cell.family.decode() for cell in cells if cell.family.startswith(b"run-")}

    def disk_bytes(self):
        with suppress(FileNotFoundError):
            return sum(file.stat().st_size for file in self._files.rglob("*.rf"))
        return self.disk_bytes()


@pytest.mark.ci
def test_a_cancelled_step_gives_its_space_back(instance, stock, graphulo_home):
    with graphulo.connect() as db:
        watch, S = WorkTableWatch(db, stock, graphulo_home), star(db, 40_000).compute()
        before = watch.runs()

        def cancel_once_files_grow(*_):
            if watch.disk_bytes() > 100 << 20:
                raise KeyboardInterrupt

        with watching(cancel_once_files_grow), pytest.raises(KeyboardInterrupt):
            (S @ S * 0.5).compute()
        wait_until(lambda: watch.runs() == before)
        wait_until(lambda: watch.disk_bytes() < 20 << 20)
        assert S.reduce_scalar() == 80_000


def test_a_failed_step_and_a_failed_upload_leave_no_blocks(
    instance, stock, graphulo_home, monkeypatch
):
    def batches():
        yield from inputs.from_triples(["a"], ["b"], 1)
        yield from inputs.from_triples(["a"], ["b"], 0.5)
        yield from inputs.from_triples(["a"], ["b"], 1)
        wait_until(lambda: len(watch.runs()) > len(before))
        raise graphulo.FileFormatError("a bad line")

    monkeypatch.setattr(cost, "ENTRIES_PER_TASK", 10)
    with graphulo.connect() as db:
        A = db.from_triples(range(1000), range(1000), [1] * 999 + [2**62]).compute()
        watch = WorkTableWatch(db, stock, graphulo_home)
        before = watch.runs()
        with pytest.raises(graphulo.FileFormatError):
            db._upload(chain(inputs.from_triples(["a"], ["b"], 0.5), batches()))
        with pytest.raises(graphulo.IntegerOverflowError):
            (A * 2).compute()
        wait_until(lambda: watch.runs() == before)
