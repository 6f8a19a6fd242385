"""What threads and processes may share. Each script runs in an interpreter with no JVM in it."""

import pickle
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

from tests.support.processes import wait_until

WORKERS = """
import os, sys
import graphulo_client as graphulo

with graphulo.connect() as db:
    A = db.from_triples(["a", "b"], ["b", "c"])
    cells = db._gateway.scan(db._gateway.workspace().table, [(None, None)])
    next(cells)
    if os.fork() == 0:
        for call in (db.tables, (A @ A).to_dict):
            try:
                call()
            except graphulo.ConnectionFailedError as error:
                print(error, flush=True)
        with graphulo.connect() as own:
            print(own.from_triples(["x"], ["y"]).T.to_dict(), flush=True)
        sys.exit()  # Leaves the parent's `with`, and collects its scan.
    assert os.wait()[1] == 0
    print(len(list(cells)) > 0, (A @ A).to_dict())
"""

ORPHAN = """
import os, sys
import graphulo_client as graphulo

db = graphulo.connect()
print(db._gateway.workspace().table, flush=True)
if os.fork() == 0:
    sys.stdin.read()
os._exit(0)
"""


def test_a_forked_worker_needs_its_own_connection_and_cannot_harm_its_parents(instance):
    ended = subprocess.run(
        [sys.executable, "-c", WORKERS], capture_output=True, text=True, check=True
    )
    *refusals, own, parents = ended.stdout.splitlines()
    assert ["connect() in each process" in each for each in refusals] == [True, True]
    assert (own, parents) == ("{('y', 'x'): 1}", "True {('a', 'c'): 1}")


def test_a_forked_worker_does_not_keep_a_dead_parents_session_open(stock):
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    with subprocess.Popen([sys.executable, "-c", ORPHAN], **pipes) as parent:
        work_table = parent.stdout.readline().strip()
        assert work_table.startswith("_graphulo_work")
        wait_until(lambda: work_table not in stock.list_tables())


def test_pickling_says_what_to_do(db):
    with pytest.raises(TypeError, match=r"another process.*connect\(\)"):
        pickle.dumps(db)


def test_threads_share_a_connection_and_its_matrices(db):
    A = db.from_triples(range(50), range(1, 51))
    square = A @ A
    with ThreadPoolExecutor(4) as threads:
        totals = list(threads.map(lambda n: (square * n + square.T).reduce_scalar(), range(12)))
    assert totals == [49 * (n + 1) for n in range(12)]
