"""Floats divide as in NumPy, and texts that a function looks up can be compared."""

import itertools
import math
import operator
from contextlib import suppress
from functools import partial

import numpy as np
import pytest

import graphulo_client as graphulo

FLOATS = [1.0, 0.1, -0.1, 0.3, -1.0, 0.0, -0.0, 7.5, 1e-320, 1e308, math.inf, -math.inf, math.nan]
COMPARISONS = [operator.eq, operator.ne, operator.lt, operator.le, operator.gt, operator.ge]
EDGES = ["ab", "ba", "cd", "bc", "dz", "za"]


@pytest.mark.parametrize("ufunc", [np.floor_divide, np.remainder, np.power, np.logaddexp])
def test_floats_come_out_as_in_numpy(db, ufunc):
    left, right = np.array(list(itertools.product(FLOATS, repeat=2))).T
    places = [f"{number:03}" for number in range(len(left))]
    A, B = (db.from_triples(places, places, each) for each in (left, right))
    with np.errstate(all="ignore"):
        expected = ufunc(left, right)
    np.testing.assert_allclose(A.ewise_mult(B, ufunc).to_triples()[2], expected, rtol=1e-15)


def test_one_divided_by_a_tenth(db):
    assert db.from_triples(["a"], ["b"], 1.0).apply(lambda v: v // 0.1).reduce_scalar() == 9.0


def test_logaddexp_folds_floats_and_refuses_integers(db):
    A = db.from_triples(["a", "a", "b"], ["x", "y", "x"], [1000.0, 1000.0, 0.0])
    assert A.reduce_scalar("logaddexp") == pytest.approx(1000 + math.log(2))
    with pytest.raises(graphulo.InvalidArgumentError, match="takes floats"):
        A.pattern().reduce_rowwise("logaddexp").compute()


def test_the_edges_inside_components(db):
    groups = graphulo.connected_components(db.from_triples(["a", "c"], ["b", "d"]))
    A = db.from_triples(*zip(*EDGES, strict=True))
    inside = A.select(lambda w, u, v: groups[u] == groups[v])
    assert ["".join(edge) for edge in inside.to_dict()] == ["ab", "ba", "cd"]


@pytest.mark.parametrize("compare", COMPARISONS)
def test_looked_up_texts_compare_with_any_other_text(db, compare):
    one, other = dict(zip("abcd", "bbzé", strict=True)), dict(zip("abcz", "bdaé", strict=True))
    x, y = (
        db.from_triples(each, each, list(each.values())).reduce_rowwise("any")
        for each in (one, other)
    )
    A = db.from_triples(*zip(*EDGES, strict=True), "c")
    for function in [
        lambda x, y, w, u, v: compare(x[u], x[v]),
        lambda x, y, w, u, v: compare(x[u], y[v]),
        lambda x, y, w, u, v: compare(x[u], v),
        lambda x, y, w, u, v: compare(u, y[v]),
        lambda x, y, w, u, v: compare(x[u], "c"),
        lambda x, y, w, u, v: compare(w, y[v]),
    ]:
        expected = set()
        for u, v in EDGES:
            with suppress(KeyError):
                expected |= {(u, v)} if function(one, other, "c", u, v) else set()
        assert set(A.select(partial(function, x, y)).to_dict()) == expected


def test_text_is_still_no_number(db):
    texts = db.from_triples(["a"], ["x"], "one").reduce_rowwise("any")
    with pytest.raises(graphulo.NotANumberError):
        db.from_triples(["a"], ["a"]).select(lambda w, u, v: texts[u] == w).compute()
