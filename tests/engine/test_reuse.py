"""What the optimiser keeps unasked, what it frees, and how it changes its mind in a loop."""

import gc
from concurrent.futures import ThreadPoolExecutor

import pytest

import graphulo_client as graphulo
from graphulo_client._plan.execution.steps import ReadyStep
from graphulo_client._plan.nodes import Node
from graphulo_client._plan.operations.labels import TransposeMatrix
from graphulo_client._plan.optimizer import cost
from tests.support.graphs import matrix_of

ENTRIES = {("a", "b"): 2, ("b", "c"): 3, ("c", "a"): 5, ("a", "c"): 7}


def activities(work):
    with graphulo.profile() as steps:
        work()
    return [step.activity for step in steps]


def has_result(array):
    return array._engine.results.get(array._node) is not None


@pytest.fixture
def A(db):
    return matrix_of(db, ENTRIES)


def test_what_is_wanted_a_second_time_is_kept(A):
    degree = A.reduce_rowwise()
    assert (degree.reduce_scalar("max"), has_result(degree)) == (9, False)
    assert (degree.reduce_scalar("min"), has_result(degree)) == (3, True)


def test_neither_a_cheap_map_nor_a_product_that_was_streamed_is_kept(A):
    for expression, total in ((A * 2, 34), (A @ A, 101)):
        assert [expression.reduce_scalar() for _ in range(3)] == [total] * 3
        assert not has_result(expression)


def test_a_product_in_which_rows_are_looked_up_is_kept(A):
    square = A @ A
    assert [square[row, :].reduce_scalar() for row in "abc"] == [41, 15, 45]
    assert has_result(square)


def test_a_loop_keeps_its_last_result_and_the_lineage_of_all():
    with graphulo.connect() as db:
        x = matrix_of(db, ENTRIES)
        first = x._node
        for _ in range(20):
            x = (x + 1).compute()
        assert x.reduce_scalar() == 17 + 20 * 4
        assert list(db._engine.results._stored) == [x._node]
        node, rounds = x._node, 0
        while node is not first:
            (node,), rounds = node.operation.inputs, rounds + 1
        assert rounds == 20


def test_a_result_that_is_dropped_is_computed_again_from_its_lineage(db, A):
    doubled = (A * 2).compute()
    del db._engine.results._stored[doubled._node]
    assert doubled.to_dict() == {place: 2 * value for place, value in ENTRIES.items()}


def test_an_input_that_goes_while_a_plan_runs_is_computed_again(db, A, monkeypatch):
    doubled, results = (A * 2).compute(), db._engine.results
    monkeypatch.setattr(results, "free_dead", lambda: lost.pop()() if lost else None)
    lost = [lambda: results._stored.pop(doubled._node)]
    assert (doubled.T + 1).reduce_scalar() == 38
    assert lost == []


def test_an_expression_keeps_the_inputs_that_python_has_dropped(db):
    def weights(scale):
        vector = db.from_triples(["a", "b", "c"], [""] * 3, scale).reduce_rowwise()
        assert vector.select(">", 0).nnz == 3
        return vector

    lazy = matrix_of(db, ENTRIES).apply(
        lambda v, row, column: weights(10)[row] + weights(1)[column]
    )
    gc.collect()
    (matrix_of(db, ENTRIES) * 2).compute()
    assert lazy.to_dict() == dict.fromkeys(ENTRIES, 11)


def test_threads_do_not_free_each_others_results(db):
    def loop(number):
        x = db.from_triples(["a"], ["a"], [number])
        for _ in range(15):
            x = (x + x.T * 0 + db.from_triples(["a"], ["a"], [1])).compute()
        return x.reduce_scalar()

    with ThreadPoolExecutor(4) as threads:
        assert list(threads.map(loop, range(4))) == [15, 16, 17, 18]


def test_a_very_long_lineage_is_freed_without_recursion(A):
    x = A
    for _ in range(100_000):
        x = x._with(Node(TransposeMatrix(x._node)))
    del x
    assert A.nnz == 4


@pytest.mark.parametrize(
    "semiring", ["plus_times", "min_plus", "plus_first", "max_second", "plus_minus"]
)
def test_push_and_pull_agree_with_the_product_in_memory(A, monkeypatch, semiring):
    x = A.reduce_rowwise().compute()
    masks = [None, x[["a"]].compute().S, ~x[["a"]].compute().S]
    expected = [(x * 1).vxm(A, semiring, mask).to_dict() for mask in masks]
    monkeypatch.setattr(cost, "MOST_ENTRIES_IN_ONE_TASK", 0)
    held = [x * 1 for _ in range(6)]
    found = [
        each.vxm(A, semiring, mask).to_dict() for each, mask in zip(held, masks * 2, strict=True)
    ]
    assert found == expected * 2


def test_a_loop_of_ones_own_has_its_matrix_indexed_once(db, monkeypatch):
    monkeypatch.setattr(cost, "ENTRIES_TO_INDEX", 9)

    def steps_of_a_walk(length):
        ring = db.from_triples(range(length), [*range(1, length), 0])
        x = [ring[0, :].reduce_rowwise()]
        steps = activities(lambda: [x.append((x[-1] @ ring).compute()) for _ in range(5)])
        assert x[-1].to_dict() == {"5": 1}
        return steps.count("Indexing the matrix"), sum("by ids" in each for each in steps)

    assert steps_of_a_walk(8) == (0, 0)
    assert steps_of_a_walk(9) == (2, 4)  # A step for the labels, and one for the tiles.


def test_a_large_matrix_is_transposed_once_for_dense_vectors_and_never_for_sparse(db, monkeypatch):
    monkeypatch.setattr(cost, "MOST_ENTRIES_IN_ONE_TASK", 0)
    monkeypatch.setattr(cost, "MOST_VERTICES_INDEXED", 0)
    path = db.from_triples(range(9), range(1, 10))
    transposes = lambda work: activities(work).count("Computing the transpose")  # noqa: E731
    assert transposes(lambda: graphulo.bfs(path, 0)) == 0
    assert transposes(lambda: graphulo.pagerank(path, iterations=6)) == 1


@pytest.mark.parametrize(("depth_limit", "reads"), [(None, 12), (30, 31)])
def test_only_a_search_to_the_end_stops_seeking(db, table_name, depth_limit, reads):
    table = db.from_triples(range(30), range(1, 31)).save(table_name()).table
    found = {}
    steps = activities(lambda: found.update(graphulo.bfs(db[table], 0, depth_limit).to_dict()))
    assert found == {str(hops): hops for hops in range(31)}
    assert steps.count(f"Reading table '{table}'") == reads


def test_compute_merges_many_overlapping_runs_a_few_at_a_time(db, monkeypatch):
    monkeypatch.setattr("graphulo_client._plan.upload.grouping._RUN_BYTES", 40)
    A = db.from_triples(["a"] * 40, ["b"] * 40)
    assert len(db._engine.results[A._node].layers) > cost.MOST_LAYERS
    layers, store = [], ReadyStep.store
    monkeypatch.setattr(
        ReadyStep, "store", lambda step: layers.append(len(step.inputs[0].layers)) or store(step)
    )
    assert A.compute().to_dict() == {("a", "b"): 40}
    assert max(layers) == cost.MOST_LAYERS
