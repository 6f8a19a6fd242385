"""--json, on the commands other than `run`."""

import json

import pytest


@pytest.fixture
def as_json(graphulo):
    return lambda *arguments: json.loads(graphulo(*arguments, "--json"))


def test_tables_from_load_to_export(as_json, table_name, tmp_path):
    name, square, path = table_name(), table_name(), tmp_path / "edges.txt"
    path.write_text("a b 2\nb c 3\n")
    assert as_json("load", path, name) == {"table": name, "entries": 2}
    assert as_json("load", path, name, "--append") == {"table": name}
    assert as_json("multiply", name, name, "--out", square) == {"table": square, "entries": 1}
    assert {name, square} <= set(as_json("tables"))
    assert as_json("export", square) == [["a", "c", 24]]
    file = tmp_path / 'the "square".csv'
    assert as_json("export", square, file) == {"file": str(file), "entries": 1}


def test_the_instances_status(as_json, instance):
    status = as_json("local", "status")
    assert (status["state"], status["gateway"]) == ("running", f"127.0.0.1:{instance.port}")
    assert status["processes"]["tserver"] != status["processes"]["manager"]


def test_the_doctors_findings(graphulo, monkeypatch):
    monkeypatch.setenv("GRAPHULO_URL", "./absent.properties")
    result = graphulo.finish("doctor", "--json")
    (finding,) = json.loads(result.stdout)
    assert (result.returncode, finding["verdict"]) == (1, "FAILED")
    assert finding["subject"] == "connection"
    assert "absent.properties" in finding["text"]
