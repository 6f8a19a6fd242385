"""The examples that Java's tests run too, so that the wire format cannot drift on either side."""

import json
from pathlib import Path

import pytest

import graphulo_client as graphulo
from graphulo_client._functions import operators
from graphulo_client._plan import wire
from graphulo_client._plan.execution import tasks
from graphulo_client._plan.nodes import Node
from graphulo_client._plan.operations.entries import FillText, RemoveStamps, TopRows
from graphulo_client._plan.operations.products import TrussNumbers
from graphulo_client._plan.operations.reductions import ReduceAll

RESOURCES = Path(__file__).resolve().parents[2] / "iterators-java/server/src/test/resources"
EXAMPLES = json.loads((RESOURCES / "plans.json").read_text())
OPERATOR_CASES = [
    line.split()
    for line in (RESOURCES / "operators.txt").read_text().splitlines()
    if line[0] != "#"
]

# For the operations that no public method leaves as its result.
HELPERS = {
    "counted": lambda product: product._with(Node(product._node.operation.counted())),
    "filled": lambda A: A._with(Node(FillText(A._node, b"x"))),
    "total": lambda A: A._with(Node(ReduceAll(A._node, "plus"))),
    "top": lambda v, count: v._with(Node(TopRows(v._node, count))),
    "unstamped": lambda A, number: A._with(
        Node(RemoveStamps(Node(FillText(A._node, bytes(17) + (2**63 + number).to_bytes(8, "big")))))
    ),
    "truss_numbers": lambda S: S._with(Node(TrussNumbers(S._node))),
}


@pytest.fixture
def matrices(db):
    found = {}
    for name, entries in EXAMPLES["matrices"].items():
        rows, columns, values = zip(*(entry.split(" ") for entry in entries), strict=True)
        matrix = db.from_triples(rows, columns, list(map(int, values)))
        found[name] = matrix if name.isupper() else matrix.reduce_rowwise().compute()
    return found


def example_of(python, matrices, monkeypatch):
    """The one step that the expression takes, with names in place of operands, and its result."""
    stacks, run = [], tasks.run
    monkeypatch.setattr(tasks, "run", lambda *given: stacks.append(given[1].stack) or run(*given))
    result = eval(python, matrices | HELPERS)
    value_type, blocks = result._engine.blocks(result._node)
    arrays = [[each.to_pylist() for each in block.triples(value_type)] for block in blocks]
    entries = [entry for triples in arrays for entry in zip(*triples, strict=True)]
    (stack,) = stacks
    text = wire.to_json([{"iterator": name, "settings": each} for name, each in stack[:-1]])
    for name, matrix in matrices.items():
        text = text.replace(wire.to_json(matrix._engine.results[matrix._node].spec()), f'"${name}"')
    source, *stages = json.loads(text)
    return {
        "python": python,
        "source": source["settings"]["stored"].removeprefix("$"),
        "stack": stages,
        "result": [
            " ".join(each.decode() if isinstance(each, bytes) else str(each) for each in entry)
            for entry in entries
        ],
    }


@pytest.mark.parametrize("example", EXAMPLES["plans"], ids=lambda example: example["python"])
def test_the_plan_and_its_result(example, matrices, monkeypatch):
    assert example_of(example["python"], matrices, monkeypatch) == example


def number(text):
    return int(text) if text.lstrip("-").isdigit() else float(text)


@pytest.mark.parametrize(("name", "left", "right", "expected"), OPERATOR_CASES)
def test_an_operator_in_the_servers_and_in_the_clients_fold(db, name, left, right, expected):
    operands = number(left), number(right)
    x, y = (db.from_triples(["a"], ["b"], [each]) for each in operands)
    ways = [lambda: x.ewise_mult(y, name).to_dict()["a", "b"]]
    if monoid := operators.monoid._members.get(name):
        kind = float if float in map(type, operands) else int
        ways.append(lambda: monoid._fold(list(map(kind, operands))))
    for way in ways:
        if expected == "overflow":
            with pytest.raises(graphulo.IntegerOverflowError):
                way()
        else:
            assert repr(way()) == repr(number(expected))
