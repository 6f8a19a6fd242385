import csv
from collections import Counter

import pytest

import graphulo_client as graphulo
from graphulo_client._formats.readers import exploding
from graphulo_client._names import record_tables

PETS = 'name,kind,note\nrex,dog,"big, loud"\ntom,cat,\n'


@pytest.fixture
def load(db, tmp_path):
    def load(content, table, **options):
        (tmp_path / "records.csv").write_text(content)
        return db.load_records(tmp_path / "records.csv", table, **options)

    return load


def contents(stock, table):
    return [
        {(entry.row, entry.qualifier): entry.value for entry in stock.scan(name)}
        for name in record_tables(table)
    ]


def test_penguins(db, stock, table_name, shared_data, answers):
    name, path = table_name(), shared_data / "csv/penguins_raw.csv"
    expected = answers["records"]["files"]["csv/penguins_raw.csv"]
    pair = db.load_records(path, name)
    assert pair.shape == (expected["records"], expected["distinct_column_value_pairs"])
    assert pair.nnz == expected["nonempty_cells"]
    assert f"{name}T" in db[name, f"{name}T"][:, "Sex|NA"].explain()
    counts = graphulo.from_degree_table(db[f"{name}Deg"], "Degree")
    assert list(map(list, counts.top(3))) == expected["most_frequent"]

    lines = path.read_text().splitlines()
    records = enumerate(csv.DictReader(lines), 1)
    cells = [
        (str(i), f"{field}|{value}") for i, record in records for field, value in record.items()
    ]
    assert contents(stock, name) == [
        dict.fromkeys(cells, "1"),
        {(column, row): "1" for row, column in cells},
        {(column, "Degree"): str(n) for column, n in Counter(c for _, c in cells).items()},
        {(str(i), "Text"): line for i, line in enumerate(lines[1:], 1)},
    ]


def test_records_with_ids_and_gaps(db, table_name, shared_data):
    path = shared_data / "csv/air-routes-latest-nodes.csv"
    with path.open(encoding="utf-8", newline="") as file:
        expected = {
            (record["~id"], f"{field}|{value.strip()}"): 1
            for record in csv.DictReader(file)
            for field, value in record.items()
            if value and field != "~id"
        }
    T = db.load_records(path, table_name(), id_column="~id")
    assert T.to_dict() == expected
    assert T[:, "~label|airport"].nnz == 3504


@pytest.mark.long
def test_appending_numbers_on_and_keeps_the_tables_in_step(load, stock, table_name):
    name = table_name()
    load(PETS, name, columns="kind", append=True)
    pair = load("name,kind\nfido,dog\n", name, columns="kind", append=True)
    assert pair[:, "kind|dog"].to_dict() == {("1", "kind|dog"): 1, ("3", "kind|dog"): 1}
    assert contents(stock, name)[2:] == [
        {("kind|cat", "Degree"): "1", ("kind|dog", "Degree"): "2"},
        {
            ("1", "Text"): 'rex,dog,"big, loud"',
            ("2", "Text"): "tom,cat,",
            ("3", "Text"): "fido,dog",
        },
    ]


def test_a_refused_load_changes_nothing(load, stock, table_name, monkeypatch):
    name = table_name()
    load(PETS, name, id_column="name")
    before = contents(stock, name)
    with pytest.raises(graphulo.InvalidArgumentError, match="the id 'tom'"):
        load("name,kind\nfido,dog\ntom,cat\n", name, id_column="name", append=True)
    with pytest.raises(graphulo.FileFormatError, match="line 4"):
        load(PETS + "a,b,c,d\n", name, replace=True)
    monkeypatch.setattr(exploding, "_BATCH_CELLS", 1)
    with pytest.raises(graphulo.FileFormatError, match="line 4: the id 'rex' is that of line 2"):
        load(PETS + "rex,dog,\n", name, id_column=0, replace=True)
    assert contents(stock, name) == before
    load("kind,age\n", name, replace=True)
    assert contents(stock, name) == [{}] * 4


def test_all_four_names_are_checked_first(db, load, stock, table_name):
    name = table_name()
    stock.create_table(f"{name}Txt")
    with pytest.raises(graphulo.TableExistsError, match=f"{name}Txt"):
        load(PETS, name)
    with pytest.raises(graphulo.TableNotFoundError, match="new entries only"):
        load(PETS, name, append=True)
    assert [each for each in db.tables() if each.startswith(name)] == [f"{name}Txt"]
