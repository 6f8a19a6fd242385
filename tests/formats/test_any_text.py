"""Properties of the readers over text that no export of ours would produce."""

import csv
from unittest import mock

import pytest
from hypothesis import given, settings, strategies as st

from graphulo_client._formats.parsing import text
from graphulo_client.errors import GraphuloError

quick = settings(derandomize=True, database=None, deadline=None, max_examples=200)
labels = st.text('ab1é,;\t\n "#', max_size=4).map("<{}>".format)
PIECES = [*'a1,;|\t\n\n "#%/.-e\xa0\ufeff\r', "from", "to", "a,b\n", "1 2 3\n", "sep=", "NA"]


@quick
@given(
    rows=st.lists(st.tuples(labels, labels, st.integers(-9, 9)), max_size=8),
    delimiter=st.sampled_from(",;\t|"),
    quoting=st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL, csv.QUOTE_NONNUMERIC]),
    chunk=st.sampled_from([24, 4096]),
)
def test_reads_what_the_csv_module_writes(
    tmp_path_factory, entries, rows, delimiter, quoting, chunk
):
    path = tmp_path_factory.getbasetemp() / "written.csv"
    with path.open("w", newline="", encoding="utf-8") as file:
        writer = csv.writer(file, delimiter=delimiter, quoting=quoting)
        writer.writerows([("from", "to", "weight"), *rows])
    with mock.patch.object(text, "CHUNK_CHARACTERS", chunk):
        assert entries(path) == [(u.encode(), v.encode(), value) for u, v, value in rows]


@quick
@given(
    pieces=st.lists(st.sampled_from(PIECES), max_size=14),
    options=st.fixed_dictionaries(
        {},
        optional={
            "header": st.booleans(),
            "comments": st.booleans(),
            "delimiter": st.sampled_from(", \t#\\"),
            "missing_weights": st.sampled_from(["skip", "one"]),
            "format": st.just("adjacency"),
        },
    ),
)
@pytest.mark.filterwarnings("ignore:.*holds no data")
def test_any_text_is_read_or_clearly_refused(tmp_path_factory, entries, pieces, options):
    path = tmp_path_factory.getbasetemp() / "anything"
    path.write_bytes("".join(pieces).encode())
    try:
        found = entries(path, **options)
    except GraphuloError as error:
        assert str(error).startswith(str(path))  # noqa: PT017
    else:
        assert all(row and column for row, column, _ in found)
