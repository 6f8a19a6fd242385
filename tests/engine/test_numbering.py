"""The client sorts labels as Accumulo does, whether or not they are short enough for a word."""

import pyarrow as pa
from hypothesis import given, settings, strategies as st

from graphulo_client._plan.upload.numbering import number_labels, packed
from graphulo_client._triples import POOL


def parts(longest):
    labels = st.lists(st.sampled_from(b"\0\0\1a\xff"), max_size=longest).map(bytes)
    return st.lists(st.lists(labels, max_size=20), max_size=3)


@settings(derandomize=True, database=None, deadline=None)
@given(parts(7) | parts(9))
def test_labels_are_numbered_in_byte_order(parts):
    sliced = [pa.array([b"before", *part], pa.binary())[1:] for part in parts]
    labels, numbers = number_labels(sliced)
    given = [label for part in parts for label in part]
    assert labels.to_pylist() == sorted(set(given))
    assert labels.take(numbers).to_pylist() == given


def test_many_short_labels_of_which_some_share_a_slot():
    given = [b"%d" % (number**3 % 50_021) for number in range(60_000)]
    labels, numbers = number_labels([pa.array(given)])
    assert labels.to_pylist() == sorted(set(given))
    assert labels.take(numbers).to_pylist() == given


def test_a_late_slice_of_a_long_array_costs_no_more_than_an_early_one():
    labels = pa.repeat(pa.scalar(b"label"), 2_000_000)

    def bytes_allocated(offset):
        before = POOL.total_bytes_allocated()
        packed(labels.slice(offset, 1000))
        return POOL.total_bytes_allocated() - before

    assert 0 < bytes_allocated(1_999_000) <= 2 * bytes_allocated(0)
