"""NMF and topics against scikit-learn, on planted factors and on a real corpus."""

import gzip

import numpy as np
import pytest
from sklearn.decomposition import NMF
from sklearn.feature_extraction.text import TfidfTransformer
from sklearn.metrics import normalized_mutual_info_score

import graphulo_client as graphulo
from graphulo_client._plan.optimizer import cost
from tests.support.dense import dense

pytestmark = pytest.mark.filterwarnings("ignore::sklearn.exceptions.ConvergenceWarning")


def planted(seed, density, shape=(60, 45), k=4, noise=0.05):
    rng = np.random.default_rng(seed)
    w, h = (
        rng.random(size) * (rng.random(size) < density) for size in ((shape[0], k), (k, shape[1]))
    )
    return w @ h + noise * rng.random(shape)


def their_error(a, k):
    return NMF(k, init="nndsvd", max_iter=300, random_state=0).fit(a).reconstruction_err_


def checked_factors(found, a, k):
    w, h = dense(found.W, (len(a), k)), dense(found.H, (k, a.shape[1]))
    assert min(w.min(), h.min()) >= 0
    assert found.errors[-1] == pytest.approx(np.linalg.norm(a - w @ h), rel=1e-6, abs=1e-4)
    return w, h


@pytest.mark.parametrize(("seed", "density"), [(0, 0.3), (1, 0.6), (2, 1)])
def test_planted_factors(db, seed, density):
    a = planted(seed, density)
    found = graphulo.nmf(db.from_scipy(a), 4)
    checked_factors(found, a, 4)
    assert found.errors[-1] <= 1.01 * their_error(a, 4)
    assert np.all(np.diff(found.errors) <= 1e-9)


def test_a_seed_gives_the_same_factors_whatever_the_splits(db, stock, table_name, monkeypatch):
    a = planted(3, 0.4)
    cells = [(str(i), "", str(j), repr(float(value))) for (i, j), value in np.ndenumerate(a)]

    def factors(splits, seed):
        stock.create_table(table := table_name(), splits)
        stock.write(table, cells)
        found = graphulo.nmf(db[table], 6, max_iter=5, seed=seed)
        return np.hstack([each.ravel() for each in checked_factors(found, a, 6)])

    first = factors([], 1)
    assert factors([], 2) != pytest.approx(first, abs=1e-6)
    monkeypatch.setattr(cost, "ENTRIES_PER_TASK", 10)
    monkeypatch.setattr(cost, "ENTRIES_PER_MULTIPLY_TASK", 10)
    assert factors(["17", "2", "33", "4", "51"], 1) == pytest.approx(first, abs=1e-9)


@pytest.mark.parametrize("solver", ["direct", "newton_schulz"])
def test_the_papers_method_is_clamped_least_squares(db, solver):
    a = planted(4, 0.5)
    found = graphulo.nmf(
        db.from_scipy(a), 4, method="als", init="random", solver=solver, max_iter=3
    )
    h = dense(db.from_scipy(np.ones((45, 4))).random(0), (45, 4)).T
    for _ in range(3):
        w = np.linalg.lstsq(h.T, a.T, rcond=None)[0].T.clip(0)
        h = np.linalg.lstsq(w, a, rcond=None)[0].clip(0)
    our_w, our_h = checked_factors(found, a, 4)
    assert our_w @ our_h == pytest.approx(w @ h, abs=1e-5)
    assert len(found.errors) == 3


def test_factors_can_be_kept_sparse(db):
    a = planted(5, 0.6)
    w, h = checked_factors(graphulo.nmf(db.from_scipy(a), 4, top_k=2, max_iter=4), a, 4)
    assert (w > 0).sum(axis=1).max() == (h > 0).sum(axis=0).max() == 2


@pytest.mark.parametrize("init", ["nndsvd", "random"])
@pytest.mark.parametrize(
    "how", [{}, {"method": "als"}, {"method": "als", "solver": "newton_schulz"}]
)
def test_more_topics_than_the_rank(db, how, init):
    a = np.outer([1, 2, 3, 4], [1.0, 1, 2])
    found = graphulo.nmf(db.from_scipy(a), 3, init=init, max_iter=2, **how)
    checked_factors(found, a, 3)
    if not how:
        assert found.errors[-1] < 1e-4


@pytest.mark.parametrize(
    ("value", "options", "message"),
    [
        (-2, {}, "not negative, and row 'a', column 'x' holds -2"),
        (1, {"method": "mu"}, "method must be 'anls' or 'als'"),
        (1, {"solver": "newton_schulz"}, "Only method='als'"),
        (1, {"tol": -1}, "tol must be"),
        (1, {"max_iter": 0}, "max_iter must be"),
        (1, {"top_k": 0}, "top_k must be"),
        (1, {"seed": "x"}, "seed must be"),
    ],
)
def test_bad_arguments(db, value, options, message):
    with pytest.raises(graphulo.InvalidArgumentError, match=message):
        graphulo.nmf(db.from_triples(["a"], ["x"], value), 1, **options)


def test_tfidf(db):
    counts = np.random.default_rng(7).poisson(0.4, (30, 20))
    counts[:, 0] += 1
    for min_df in (1, 9):
        kept = (counts > 0).sum(axis=0) >= min_df
        found = dense(graphulo.tfidf(db.from_scipy(counts), min_df=min_df), counts.shape)
        assert found == pytest.approx(TfidfTransformer().fit_transform(counts * kept).toarray())


def test_too_little_text_for_topics(db):
    with pytest.raises(graphulo.InvalidArgumentError, match="Lower k or min_df"):
        graphulo.topics(db.from_triples(["a", "b"], ["x", "y"]), 2)


@pytest.fixture(scope="module")
def corpus(shared_data):
    return shared_data / "text" / "tatoeba-20-languages.tsv.gz"


@pytest.mark.ci
def test_topics_come_out_as_languages(db, corpus, table_name):
    with gzip.open(corpus, "rt", encoding="utf-8", newline="\n") as file:
        languages = dict(line.split("\t")[:2] for line in list(file)[1:])
    A = db.load_text(corpus, table_name(), id_column="id", text_column="text")
    assert A.shape[0] == len(languages) == 20_000
    found = graphulo.topics(A, 20)
    assigned = found.assignments.to_dict()
    topics = [assigned.get(document, -1) for document in languages]
    assert normalized_mutual_info_score(list(languages.values()), topics) >= 0.65
    english = np.bincount([assigned[d] for d in assigned if languages[d] == "eng"]).argmax()
    assert {"the", "you"} <= set(found.terms[english])

    a, rows, columns = graphulo.tfidf(A, min_df=2).to_scipy()
    w, h = np.zeros((len(rows), 20)), np.zeros((20, len(columns)))
    at_row, at_column = ({label: at for at, label in enumerate(each)} for each in (rows, columns))
    for (row, topic), value in found.W.to_dict().items():
        w[at_row[row], int(topic)] = value
    for (topic, column), value in found.H.to_dict().items():
        h[int(topic), at_column[column]] = value
    total = a.data @ a.data
    explained = 2 * np.sum(a @ h.T * w) - np.sum((w.T @ w) * (h @ h.T))
    # The error is 97% of the norm, so 1% of it would let almost any factors pass.
    assert explained >= 0.99 * (total - their_error(a, 20) ** 2)
