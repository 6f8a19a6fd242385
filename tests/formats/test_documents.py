"""Files of documents, as people save them, and their terms."""

from collections import Counter

import pytest

import graphulo_client as graphulo
from graphulo_client._formats.readers.documents import COUNTER, read_documents

CLEAN = {("a", "the"): 2, ("a", "cat"): 1, ("b", "le"): 1, ("b", "café"): 1}
NUMBERED = {({"a": "1", "b": "2"}[row], term): count for (row, term), count in CLEAN.items()}


@pytest.fixture
def counts(tmp_path):
    def counts(content, name="texts.csv", id_column=None, text_column=None, **options):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        found = Counter()
        for batch in read_documents(path, id_column, text_column, options):
            pairs = zip(batch.rows.to_pylist(), batch.columns.to_pylist(), strict=True)
            found.update((row.decode(), term.decode()) for row, term in pairs)
        return {place: count for place, count in found.items() if place[1] != COUNTER}

    return counts


@pytest.mark.parametrize(
    ("content", "name"),
    [
        ('id,text\na,"The cat, the"\nb,Le café\n', "t.csv"),
        ('\ufeffText;ID\r\n#The cat the;a\r\n\r\n;\r\n"Le\r\ncafé";b\r\n;c\r\n', "t.csv"),
        ("My texts\n\nid,year,body\na,1,The cat the\nb,2,Le café\n".encode("utf-16"), "t.csv"),
        ('id\ttext\na\t"The cat, the\nb\t"Le" café"\n', "t.txt"),
        ('"id"\t"text"\n"a"\t"The cat\nthe"\n"b"\t"Le ""café"""\n', "t.tsv"),
        ("id,text\na,The cat the\nid,text\nb,LE CAFE\u0301", "t.csv"),
    ],
)
def test_tables_with_ids(counts, content, name):
    assert counts(content, name) == CLEAN


@pytest.mark.parametrize(
    ("content", "name", "options"),
    [
        ('# The cat, the\n"Le café', "t.txt", {}),
        ("Text\nThe cat the\n\nLe café\n", "t.csv", {}),
        ("x,said\n1,The cat the\n1,Le café\n", "t.dat", {"text_column": "said"}),
        ("x|The cat the\ny|Le café\n", "t.csv", {"text_column": 1, "header": False}),
        ("The cat the\nLe café\n".encode("cp1252"), "t", {"encoding": "cp1252"}),
    ],
)
def test_numbered_documents(counts, content, name, options):
    assert counts(content, name, **options) == NUMBERED


@pytest.mark.parametrize(
    ("text", "terms"),
    [
        ("मैं हिंदी बोलता हूँ।", ["मैं", "हिंदी", "बोलता", "हूँ"]),
        ("ΟΔΟΣ, Straße! l'été—007", ["οδος", "straße", "l", "été", "007"]),
        ("我爱Python", ["我", "爱", "python"]),
        ("ﬁne ❤️ hy\xadphen =SUM(A1)", ["fine", "hyphen", "sum", "a1"]),
    ],
)
def test_terms(counts, text, terms):
    assert [term for _, term in counts(text, "t.txt")] == terms


def test_lines_are_numbered_across_chunks(counts, small_chunks):
    assert counts("word\n\n" * 50, "t.txt") == {(str(n), "word"): 1 for n in range(1, 100, 2)}


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("who,what\nann,hello\n", "cannot tell which column holds the text.*'who', 'what'"),
        ("id,text\na,one\nb,two, three\n", "line 3: expected 2 fields.*quote a text"),
        ("id,text\na,one\n,two\n", "line 3: field 1"),
        ("id,text\na," + "x" * 70_000, "line 2: a label has 70,000 bytes"),
    ],
    ids=["no text column", "bare comma", "no id", "long term"],
)
def test_refusals(counts, content, message):
    with pytest.raises(graphulo.FileFormatError, match=message):
        counts(content)


def test_loading(db, table_name, tmp_path):
    path, table = tmp_path / "texts.csv", table_name()
    path.write_text("id,text\na,The cat the\nb,Le café\nc,...\n", encoding="utf-8")
    assert db.load_text(path, table).to_dict() == CLEAN
    path.write_text("id,text\na,one\nb,two\na,three\n")
    with pytest.raises(graphulo.FileFormatError, match="2 documents have the id 'a'"):
        db.load_text(path, table, replace=True)
    assert db[table].to_dict() == CLEAN
