"""Products with a vector, by ids and by blocks, against python-graphblas."""

import graphblas as gb
from hypothesis import given, settings, strategies as st

from tests.support.forms import kernel_reports
from tests.support.graphs import matrix_of
from tests.support.oracle import Space, assert_same

LABELS = ["", "0", "10", "9", "a", "a\0", "ab", "long label 1", "long label 2", "é", "z"]
SEMIRINGS = [
    "plus_times",
    "min_plus",
    "max_min",
    "plus_pair",
    "min_first",
    "max_second",
    "plus_minus",
]

labels = st.sampled_from(LABELS)
numbers = st.integers(-9, 9)
vectors = st.dictionaries(labels, numbers, min_size=1)


@settings(max_examples=25, deadline=None, derandomize=True, database=None)
@given(
    entries=st.dictionaries(st.tuples(labels, labels), numbers, min_size=1, max_size=60),
    values=vectors,
    mask=st.none() | vectors,
    semiring=st.sampled_from(SEMIRINGS),
    flags=st.tuples(*[st.booleans()] * 5),
)
def test_a_product_with_a_vector(db, form, entries, values, mask, semiring, flags):
    matrix_first, complement, symmetric, real_matrix, real_vector = flags
    if symmetric:
        entries = {edge: w for (u, v), w in entries.items() for edge in [(u, v), (v, u)]}
    entries = {edge: w / 2 if real_matrix else w for edge, w in entries.items()}
    values = {label: x / 4 if real_vector else x for label, x in values.items()}
    space = Space(LABELS)

    def vector(given):
        return matrix_of(db, {(label, "x"): x for label, x in given.items()}).reduce_rowwise()

    def product(A, v, ring, within):
        within = None if within is None else ~within.S if complement else within.S
        if isinstance(A, gb.Matrix):
            return (A.mxv(v, ring) if matrix_first else v.vxm(A, ring)).new(mask=within)
        return A.mxv(v, ring, within) if matrix_first else v.vxm(A, ring, within)

    with kernel_reports() as steps:
        found = product(
            matrix_of(db, entries), vector(values), semiring, mask and vector(mask)
        ).to_dict()
    assert bool(steps) == (form != "blocks")
    expected = product(
        space.matrix(entries, float),
        space.vector(values, float),
        getattr(gb.semiring, semiring)[float],
        mask and space.vector(mask, float),
    )
    assert_same(found, space.entries(expected))
