"""Zip archives, and directories and patterns of parts."""

import gzip
import io
import zipfile

import pyarrow as pa
import pyarrow.parquet as pq
import pytest

from graphulo_client.errors import FileFormatError

EDGES = [(b"a", b"b", 2), (b"b", b"c", 3)]
HEADER = "src,dst,weight\n"


def parquet(u, v, weight):
    pq.write_table(pa.table({"src": [u], "dst": [v], "weight": [weight]}), sink := io.BytesIO())
    return sink.getvalue()


def zipped(files):
    with zipfile.ZipFile(sink := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return sink.getvalue()


@pytest.fixture
def directory(tmp_path):
    def directory(files):
        for name, content in files.items():
            (path := tmp_path / "graph" / name).parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(content.encode() if isinstance(content, str) else content)
        return tmp_path / "graph"

    return directory


@pytest.mark.parametrize(
    "parts",
    [
        {"part-0.csv": HEADER + "a,b,2\n", "part-1.csv": "", "part-2.csv": HEADER + "b,c,3"},
        {
            "part-0.csv": HEADER,
            "part-1.csv": HEADER + "a,b,2",
            "part-2.csv": "Weight,src,dst\n3,b,c",
        },
        {"part-2.csv": "a,b,2", "part-10.csv.gz": gzip.compress(b"b,c,3", mtime=0)},
        {"part-0.parquet": parquet("a", "b", 2), "part-1.parquet": parquet("b", "c", 3)},
        {"day=1/0.parquet": parquet("a", "b", 2), "day=2/0.parquet": parquet("b", "c", 3)},
        {
            "0.json": '{"src":"a","dst":"b","w":2}',
            "1.json": "",
            "2.json": '{"src":"b","dst":"c","w":3}',
        },
    ],
)
def test_a_directory_as_spark_writes_it(directory, entries, parts):
    path = directory(parts | {"_SUCCESS": "", ".part-0.crc": b"crc\0"})
    assert entries(path) == entries(path / "*") == EDGES


def test_a_pattern_chooses_files(directory, entries):
    path = directory({"e1.csv": "a,b,2", "e2.csv": "b,c,3", "nodes.csv": "a", "e[1].csv": "x,y,1"})
    assert entries(path / "e?.csv") == EDGES
    assert entries(path / "e[1].csv") == [(b"x", b"y", 1)]


def test_a_header_found_in_one_part_holds_for_the_others(directory, entries):
    path = directory({"1.csv": "person,friend\n1,2\n", "2.csv": "person,friend\n"})
    assert entries(path) == [(b"1", b"2", 1)]


@pytest.mark.parametrize(
    ("parts", "problem"),
    [
        ({"_SUCCESS": ""}, "no data file"),
        ({"e.csv": "a,b", "README.md": "Our graph"}, "several kinds"),
        ({"1.csv": "to,from\n1,2", "2.csv": "3,4"}, "2 columns and no header"),
        ({"edges.csv": "from,to\n1,2", "nodes.csv": "id,age\n1,30"}, "nodes.csv: this part has"),
        ({"1": "1 2", "2": "p sp 2 1\na 1 2 5"}, "dimacs format"),
        ({"1.csv": "from,to\n1,2", "2.csv": "from,to\n2.0,3.0"}, "--float-labels"),
        ({"1.csv": "1,2", "_delta_log/0.json": "{}"}, "Delta Lake"),
        ({"1.csv": "1,2", "_temporary/0": ""}, "not finished"),
        ({"weight=2/0.csv": "1,2"}, "partitioned by 'weight'"),
    ],
)
def test_parts_that_would_make_a_wrong_graph(directory, entries, parts, problem):
    with pytest.raises(FileFormatError, match=problem):
        entries(directory(parts))


@pytest.mark.parametrize(
    "files",
    [
        {"data/": "", "data/e.csv": "a,b,2", "__MACOSX/data/._e.csv": "x", "README.txt": "Read me"},
        {"e.csv.gz": gzip.compress(b"a,b,2", mtime=0)},
        {"e.parquet": parquet("a", "b", 2)},
        {"e.net": "*Vertices 2\n1 a\n2 b\n*Arcs\n1 2 2", "e.txt": "About the graph"},
    ],
)
def test_a_zip_of_one_file(read, files):
    assert read(zipped(files), "graph.zip") == [("a", "b", 2)]


def test_the_name_inside_a_zip_tells_the_format(read):
    assert len(read(zipped({"ring.graph": "3 3\n2 3\n1 3\n1 2\n"}), "g.zip")) == 6


def test_zips_that_are_refused(refusal):
    assert "'e.csv', 'n.csv'" in refusal(zipped({"e.csv": "a,b", "n.csv": "a"}))
    assert "save the sheet as CSV" in refusal(zipped({"[Content_Types].xml": "", "xl/a.xml": ""}))
    assert "no data file" in refusal(zipped({}))
    assert "g.zip/e.csv, line 2" in refusal(zipped({"e.csv": "a,b,1\nb,c,x"}), "g.zip")
    whole = zipped({"e.csv": "1,2\n" * 99})
    assert "cut short or damaged" in refusal(whole[:-30])
    assert "cut short or damaged" in refusal(whole[:38] + b"\xff" + whole[39:])
