"""Seeded mixes of writes, appends, flushes and compactions, against a dict that does the same."""

import operator
import random
from collections import Counter
from dataclasses import dataclass, field

import pytest

import graphulo_client as graphulo
from tests.support.tables import LEXICODER, combiner, decode, encode, versions

ROWS, COLUMNS, FAMILIES = "abmyz", ("p", "q q"), ("", "f")
FOLDS = {"Summing": operator.add, "Min": min, "Max": max}
ENCODINGS = ("STRING", "VARLEN", "FIXEDLEN", f"class:{LEXICODER}")


@dataclass
class Kind:
    properties: dict = field(default_factory=dict)
    fold: object = None
    encoding: str = "STRING"
    combined: object = lambda family, column: True
    options: dict = field(default_factory=dict)
    is_refused: bool = False

    def rule(self, family, column):
        """How a write meets the old value, and how it is spelled."""
        if self.fold and self.combined(family, column):
            return self.fold, self.encoding
        return (None if self.options.get("defaults", True) else operator.add), "STRING"


def combining(name, encoding, **more):
    kind = f"BigDecimalCombiner$BigDecimal{name}" if encoding == "DECIMAL" else name
    properties = combiner(f"{kind}Combiner", encoding, more.pop("columns", None))
    return Kind(properties | more.pop("properties", {}), FOLDS[name], encoding, **more)


LOGICAL = {"logical_time": True}
EVERYDAY = {
    "plain": Kind(),
    "three versions": Kind(versions(3)),
    "logical time": Kind(options=LOGICAL),
    "one family": combining("Summing", "VARLEN", columns="f", combined=lambda f, _: f == "f"),
}
KINDS = EVERYDAY | {
    **{
        f"{name} {encoding.rpartition('.')[2]}": combining(name, encoding)
        for name in FOLDS
        for encoding in (*ENCODINGS, "DECIMAL")
    },
    "one column": combining(
        "Max", "FIXEDLEN", columns="f:q%20q,g", combined=lambda *place: place == ("f", "q q")
    ),
    "no iterators": Kind(options={"defaults": False}),
    "a sum and three versions": combining("Summing", "STRING", properties=versions(3)),
    "a sum on logical time": combining("Summing", "FIXEDLEN", options=LOGICAL),
    "three versions on logical time": Kind(versions(3), options=LOGICAL),
    "arrays": Kind(combiner("SummingArrayCombiner"), operator.add, is_refused=True),
}
IN_CI = [name for name in KINDS if name not in EVERYDAY][::3]


def suite_of(name, seed):
    if seed == 0 and name in EVERYDAY:
        return []
    return pytest.mark.ci if seed == 0 and name in IN_CI else pytest.mark.long


CASES = [
    pytest.param(name, seed, marks=suite_of(name, seed)) for name in KINDS for seed in range(3)
]


@pytest.mark.parametrize(("name", "seed"), CASES)
def test_the_table_equals_the_model(db, stock, table_with, name, seed):
    kind, draw, model = KINDS[name], random.Random(f"{name} {seed}"), {}
    table = table_with(kind.properties, splits=["m"], **kind.options)

    def some_cells():
        family, places = draw.choice(FAMILIES), [(r, c) for r in ROWS for c in COLUMNS]
        return {(r, family, c): draw.randint(-60, 300) for r, c in draw.sample(places, 6)}

    def apply(cells, default):
        for place, value in cells.items():
            fold = kind.rule(*place[1:])[0] or default
            model[place] = fold(model[place], value) if place in model else value

    def write():
        cells = some_cells()
        stock.write(table, [(*at, encode(kind.rule(*at[1:])[1], v)) for at, v in cells.items()])
        apply(cells, lambda _, new: new)

    def append():
        cells = some_cells()
        rows, families, columns = zip(*cells, strict=True)
        more = db.from_triples(rows, columns, list(cells.values()))
        if kind.is_refused:
            with pytest.raises(graphulo.InvalidArgumentError, match="Nothing was written"):
                more.save(table, append=True, family=families[0])
        else:
            more.save(table, append=True, family=families[0])
            apply(cells, operator.add)

    def flush():
        stock.flush(table)

    def compact_some():
        stock.compact_some(table, draw.choice(["F", "I", "CF", "AI"]))

    def compact():
        stock.compact(table)

    actions = [write] * 5 + [append] * 4 + [flush] * 3 + [compact_some]
    for action in [*draw.sample(actions, len(actions)), compact_some, write, append, compact]:
        action()
        assert scanned(stock, table, kind) == model, f"after {action.__name__}"
    for family in {family for _, family, _ in model}:
        own = {(row, column): v for (row, f, column), v in model.items() if f == family}
        assert db.table(table, family=family).to_dict() == own


def scanned(stock, table, kind):
    found = Counter()
    for cell in stock.scan(table):
        fold, encoding = kind.rule(cell.family, cell.qualifier)
        # Versions come newest first, and only where nothing merges them do they all count.
        if cell[:3] not in found or (fold and not kind.fold):
            found[cell[:3]] += decode(encoding, cell.value)
    return dict(found)
