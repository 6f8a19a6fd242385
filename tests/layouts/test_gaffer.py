"""Tables whose keys, values and settings come from Gaffer's library, by gaffer/Cells.java."""

import json
from base64 import b64decode
from pathlib import Path
from typing import NamedTuple

import pytest

import graphulo_client as graphulo
from graphulo_client.layouts import gaffer
from tests.support.edges import assert_like_networkx, cells_looked_at, summed
from tests.support.tables import USER, iterator

FILES = Path(__file__).with_name("gaffer")
DAY = 86_400_000


class Graph(NamedTuple):
    table: str
    edges: list
    cells: list

    def entries(self, weight=None, keep=lambda group, properties: True, default=None):
        return summed(
            (
                *ends,
                default
                if (value := properties.get(weight, 1 if weight is None else None)) is None
                else value,
            )
            for group, u, v, is_directed, properties in self.edges
            for ends in ([(u, v)] if is_directed else {(u, v), (v, u)})
            if keep(group, properties)
        )


@pytest.fixture(scope="module")
def analyst(stock):
    stock.set_authorizations("root", ["red"])
    with graphulo.connect() as db:
        yield db
    stock.set_authorizations("root", [])


@pytest.fixture(scope="module")
def graphs(table_of):
    """A filter that passes everything holds the options, in place of Gaffer's own iterator."""

    def create(name):
        stored = json.loads((FILES / f"{name}.json").read_bytes())
        cells = [tuple(map(b64decode, cell)) for cell in stored["cells"]]
        settings = iterator("Aggregator", f"{USER}.RegExFilter", **stored["options"])
        return Graph(table_of(cells, settings, tablets=5, defaults=False), stored["edges"], cells)

    return {name: create(name) for name in ("byteEntity", "classic", "byteEntity-numbers")}


@pytest.fixture(params=["byteEntity", "classic"])
def graph(graphs, request):
    return graphs[request.param]


@pytest.mark.parametrize("name", ["byteEntity", "classic", "byteEntity-numbers"])
def test_it_gives_networkxs_answers(analyst, graphs, name):
    layout = gaffer(weight="count")
    assert_like_networkx(
        lambda: analyst.table(graphs[name].table, layout=layout), graphs[name].entries("count")
    )


@pytest.mark.parametrize("weight", [None, "small", "tries", "share", "answered", "day"])
def test_each_serialiser(analyst, graph, weight):
    found = analyst.table(graph.table, layout=gaffer("calls", weight=weight)).to_dict()
    assert found == graph.entries(weight, lambda group, _: group == "calls")


def test_a_property_that_some_edges_lack(analyst, graph):
    with pytest.raises(
        graphulo.InvalidArgumentError, match=r"with row .*\\x00.*default_weight=.*where="
    ):
        analyst.table(graph.table, layout=gaffer("pays", weight="amount")).compute()
    found = analyst.table(graph.table, layout=gaffer(weight="amount", default_weight=0.5))
    assert found.to_dict() == graph.entries("amount", default=0.5)


def test_a_window_of_a_property(analyst, graph):
    since, until = 20_010 * DAY, 20_050 * DAY
    found = analyst.table(graph.table, layout=gaffer(time="day"), since=since, until=until)
    assert found.to_dict() == graph.entries(
        keep=lambda _, properties: since <= properties["day"] < until
    )
    with pytest.raises(graphulo.InvalidArgumentError, match=r"gaffer\(time="):
        analyst.table(graph.table, layout=gaffer(), since=since).compute()


def test_a_result_carries_the_labels_of_its_edges(analyst, stock, graph, table_name):
    for groups, label in [("pays", "red"), ("calls", "")]:
        analyst.table(graph.table, layout=gaffer(groups)).save(name := table_name())
        assert {cell.visibility for cell in stock.scan(name)} == {label}
    with graphulo.connect(authorizations=[]) as other:
        found = other.table(graph.table, layout=gaffer()).to_dict()
    assert found == graph.entries(keep=lambda _, properties: not properties.get("visibility"))


def test_a_group_and_a_vertex_are_sought(analyst, graph):
    with cells_looked_at() as counts:
        analyst.table(graph.table, layout=gaffer("calls"))[["a\0"], :].compute()
    assert (
        sum(counts)
        == sum(cell[0].startswith(b"a\1\1\0") and cell[1] == b"calls" for cell in graph.cells)
        > 0
    )


def test_a_schema_can_be_given(analyst, graphs, table_of):
    graph, schema = graphs["classic"], FILES / "schema.json"
    table = table_of(graph.cells, defaults=False)
    with pytest.raises(graphulo.InvalidArgumentError, match=r"gaffer\(schema="):
        analyst.table(table, layout=gaffer())
    with pytest.raises(graphulo.InvalidArgumentError, match="key_package="):
        analyst.table(table, layout=gaffer(schema=schema)).compute()
    layout = gaffer(weight="count", schema=schema, key_package="classic")
    assert analyst.table(table, layout=layout).to_dict() == graph.entries("count")
    assert "schema=" in analyst.describe(table).call


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"groups": "person"}, "no edge group 'person'. It has .*pays"),
        ({"weight": "amount"}, "'calls' has no property 'amount'"),
        ({"groups": "pays", "weight": "object"}, "JavaSerialiser.*no Java objects"),
    ],
)
def test_what_the_schema_rules_out(analyst, graphs, options, message):
    with pytest.raises(graphulo.InvalidArgumentError, match=message):
        analyst.table(graphs["byteEntity"].table, layout=gaffer(**options))


def test_the_description_and_the_command(analyst, graph, run):
    described = analyst.describe(graph.table)
    assert (described.kind, described.visibilities) == ("gaffer", ["red"])
    assert eval(described.call, {"db": analyst, "graphulo": graphulo}).to_dict() == graph.entries()
    facts = json.loads(
        run("info", graph.table, "--layout", "gaffer:group=calls,weight=share", "--json")
    )
    assert (facts["entries"], facts["type"]) == (
        len(graph.entries(keep=lambda group, _: group == "calls")),
        "float64",
    )
