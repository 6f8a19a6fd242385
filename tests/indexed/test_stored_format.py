"""Snapshots as earlier releases wrote them, cell by cell. Never change a file in `formats`."""

import json
from base64 import b64decode
from pathlib import Path

import pytest

import graphulo_client as graphulo
from graphulo_client._gateway.client import Cell
from graphulo_client._plan.snapshots import header

FILES = sorted(Path(__file__).with_name("formats").glob("*.json"))


def test_there_is_an_example_of_the_current_format():
    assert any(file.name.startswith(f"{header.FORMAT}-") for file in FILES)


@pytest.mark.parametrize("file", FILES, ids=lambda file: file.stem)
def test_it_opens_whole(db, stock, table_name, file):
    stored, name = json.loads(file.read_text()), table_name()
    stock.create_table(name, [], {"table.custom.graphulo.snapshot": stored["stamp"]})
    cells = [
        Cell(row.encode(), b"", b"", b"", b64decode(value))
        for row, value in stored["cells"].items()
    ]
    db._gateway.write(name, cells)
    entries = {(row, column): value for row, column, value in stored["entries"]}
    assert db[name].to_dict() == entries
    assert db[name].T.to_dict() == {(v, u): value for (u, v), value in entries.items()}
    assert graphulo.core_number(db[name]).to_dict() == stored["cores"]
