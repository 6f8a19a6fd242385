"""The kernels for tall, thin matrices against NumPy and SciPy, in many blocks and tasks."""

import numpy as np
import pytest
from scipy import optimize, stats

import graphulo_client as graphulo
from tests.support.dense import dense, sparse_normal
from tests.support.settings import scaled_down


@pytest.fixture(scope="module", autouse=True)
def small_blocks(stock):
    """With room for a Gram matrix from every task."""
    with scaled_down(stock, "256K"):
        yield


def places(array):
    return {(str(row), str(column)) for row, column in np.argwhere(array)}


def assert_product(found, left, right):
    assert found.to_dict().keys() == places((left != 0) @ (right != 0))
    assert dense(found, (len(left), right.shape[1])) == pytest.approx(left @ right)


@pytest.mark.parametrize("density", [0.3, 1])
@pytest.mark.parametrize("width", [1, 5, 11])
def test_products_and_gram_matrices(db, width, density):
    rng = np.random.default_rng(width)
    a = sparse_normal(rng, (30, 25), 0.25)
    x, y = sparse_normal(rng, (25, width), density), sparse_normal(rng, (25, 3), 1)
    x[3], y[-1], a[0] = 0, 0, np.eye(25)[3]
    A, X, Y = ((db.from_scipy(each) * 1).compute() for each in (a, x, y))
    assert_product(A @ X, a, x)
    assert_product(A.pattern() @ X, (a != 0) * 1, x)
    assert_product(X.gram(), x.T, x)
    assert_product(X.gram(Y), x.T, y)
    assert_product(X.pattern().gram(X), (x.T != 0) * 1, x)
    assert dense((X * 3).compute() - X * X, x.shape) == pytest.approx(3 * x - x * x)


@pytest.mark.parametrize("seed", range(6))
def test_least_squares_are_as_good_as_scipys(db, seed):
    rng = np.random.default_rng(seed)
    basis = rng.normal(size=(15, 12)) + seed % 3
    if seed >= 3:
        basis[:, 1], basis[:, 2], basis[:, 3] = basis[:, 0], basis[:, 4] + basis[:, 5], 0
    basis *= 10.0 ** rng.integers(-6, 6, 12)
    targets = rng.normal(size=(40, 15)) + 1
    F = db.from_scipy(basis)
    found = (db.from_scipy(targets) @ F).nnls(F.gram())
    assert found.reduce_scalar("min") > 0
    errors = np.linalg.norm(dense(found, (40, 12)) @ basis.T - targets, axis=1)
    unit = basis / np.linalg.norm(basis, axis=0).clip(1e-99)
    assert errors == pytest.approx([optimize.nnls(unit, each)[1] for each in targets], rel=1e-8)


@pytest.mark.parametrize("samples", [10, 25, 40])
def test_least_squares_with_many_unknowns_that_are_much_alike(db, samples):
    rng = np.random.default_rng(samples)
    basis, targets = rng.random((samples, 30)), rng.random((60, samples))
    F = db.from_scipy(basis)
    found = dense((db.from_scipy(targets) @ F).nnls(F.gram()), (60, 30))
    errors = np.linalg.norm(found @ basis.T - targets, axis=1)
    assert errors == pytest.approx([optimize.nnls(basis, each)[1] for each in targets], abs=1e-8)


def test_random_values_follow_from_the_seed_and_the_labels(db):
    A = db.from_scipy(np.ones((40, 40)))
    values = dense(A.random(1), (40, 40))
    assert stats.kstest(values.ravel(), "uniform").pvalue > 0.01
    others = [values.T, dense(A.random(2), (40, 40)), np.roll(values, 1, 0), np.roll(values, 1, 1)]
    assert np.all(abs(np.corrcoef([each.ravel() for each in (values, *others)])[0, 1:]) < 0.15)
    assert A["7", "12"].random(1).to_dict() == {("7", "12"): values[7, 12]}


def test_text_is_refused(db):
    words, numbers = db.from_triples(["a"], ["a"], "one"), db.from_triples(["a"], ["a"], 1.0)
    for wrong in (words.gram(), numbers.gram(words), words.nnls(numbers), words @ numbers):
        with pytest.raises(graphulo.NotANumberError):
            wrong.compute()


def test_labels_as_values_and_back(db):
    a = np.random.default_rng(1).integers(1, 4, (40, 150))
    a = a * (a.cumsum(axis=0) % 5 == 0)
    order = sorted(range(150), key=str)
    best = {str(i): str(max(order, key=row.__getitem__)) for i, row in enumerate(a) if row.any()}
    found = db.from_scipy(a).argmax_rowwise()
    assert found.to_dict() == best
    assert found.one_hot().to_dict() == dict.fromkeys(best.items(), 1)
    numbers = db.from_triples(["a", "b", "c"], ["x"] * 3, [10, -2, 10]).reduce_rowwise()
    assert list(numbers.one_hot().to_dict()) == [("a", "10"), ("b", "-2"), ("c", "10")]


@pytest.mark.parametrize("size", [60, 700, 3000])
def test_a_chain_of_products_with_a_kept_matrix(db, size, monkeypatch):
    """The larger ones do not fit in one task together, and then not even alone."""
    monkeypatch.setattr("graphulo_client._plan.upload.writing._BLOCK_BYTES", 1000)
    steps = np.arange(size)
    A = db.from_triples(steps, (7 * steps + 1) % size, 2.0).compute()
    x = db.from_triples(steps, ["x"] * size, steps).reduce_rowwise()
    found = (x @ A @ A @ A).to_dict()
    totals = np.bincount((343 * steps + 57) % size, 8.0 * steps)
    assert found == {str(n): totals[n] for n in np.unique((343 * steps + 57) % size)}
