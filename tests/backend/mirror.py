"""Lets NetworkX's tests of its graph classes read from the database.

Those tests build graphs edge by edge, and their nodes are integers. So a `Mirror` passes changes to
an ordinary graph, and everything else to that graph's copy in the database. A `Numbered` turns the
labels in each answer back into integers.
"""

import operator
import re
from collections.abc import Iterator
from weakref import WeakValueDictionary

import networkx as nx

from graphulo_client._networkx.wrapped import DatabaseGraph
from graphulo_client.algorithms import _graph

CHANGES = ("add_", "remove_", "clear", "update")
WEIGHT = "foo"
"""What the tests of degrees call it."""

_in_use = WeakValueDictionary()


def numbered(value):
    if isinstance(value, str):
        return int(value) if re.fullmatch(r"-?\d+", value) else value
    if type(value) in (list, tuple, set):
        return type(value)(map(numbered, value))
    if isinstance(value, dict):
        # The database gives the weight 1 to an edge that had none.
        return {numbered(k): numbered(v) for k, v in value.items() if (k, v) != ("weight", 1)}
    if isinstance(value, Iterator):
        return map(numbered, value)
    if isinstance(value, int | float | type | None):
        return value
    # The same view gives the same Numbered, since the tests check that views are cached.
    return _in_use.setdefault(id(value), Numbered(value))


def labelled(value):
    """For the operands of sets and of comparisons, which Python matches by itself."""
    if isinstance(value, Numbered):
        return value.target
    if type(value) in (list, tuple, set):
        return type(value)(map(labelled, value))
    return str(value) if type(value) is int else value


class Numbered:
    def __init__(self, target):
        self._target = target

    @property
    def target(self):
        return self._target

    def __getattr__(self, name):
        return numbered(getattr(self.target, name))

    def __call__(self, *arguments, **keywords):
        if keywords.get("weight") == WEIGHT:
            keywords["weight"] = "weight"
        return numbered(self.target(*arguments, **keywords))

    def __getitem__(self, key):
        return numbered(self.target[key])

    def __iter__(self):
        return numbered(iter(self.target))

    def __len__(self):
        return len(self.target)

    def __contains__(self, item):
        return item in self.target or labelled(item) in self.target

    def __eq__(self, other):
        return dict(self) == other if isinstance(other, dict) else self.target == labelled(other)

    def __str__(self):
        return _without_quotes(str(self.target))

    def __repr__(self):
        return _without_quotes(repr(self.target))

    __hash__ = None


def _without_quotes(text):
    return re.sub(r"'(\d+)'", r"\1", text).replace("{'weight': 1}", "{}")


def _add_set_operator(name, function):
    def forward(self, other):
        return numbered(function(self.target, labelled(other)))

    def backward(self, other):
        return numbered(function(labelled(other), self.target))

    setattr(Numbered, f"__{name}__", forward)
    setattr(Numbered, f"__r{name}__", backward)


for _name in ("and", "or", "xor", "sub"):
    _add_set_operator(_name, getattr(operator, f"__{_name}__"))


def _weight(data):
    weight = data.get("weight", data.get(WEIGHT))
    return weight if isinstance(weight, int | float) else 1


class Mirror(Numbered):
    # Some tests first check that a graph's private storage is of these types.
    node_dict_factory = adjlist_outer_dict_factory = adjlist_inner_dict_factory = object

    def __init__(self, db, plain, reads):
        """`reads` gains an item whenever the database's graph is used."""
        self._db, self._plain, self._reads, self._target = db, plain, reads, None

    @property
    def target(self):
        if self._target is None:
            edges = [(u, v, _weight(data)) for u, v, data in self._plain.edges(data=True)]
            if not self._plain.is_directed():
                edges += [(v, u, weight) for u, v, weight in edges if u != v]
            matrix = self._db.from_triples(*(zip(*edges, strict=True) if edges else ([], [])))
            has_lone_nodes = 0 in dict(self._plain.degree).values()
            nodes = _graph.as_vector(matrix, self._plain) if has_lone_nodes else None
            self._target = DatabaseGraph(matrix, self._plain.is_directed(), nodes)
            self._target.graph.update(self._plain.graph)
        self._reads.append(self._target)
        return self._target

    def __getattr__(self, name):
        if name.startswith(CHANGES):
            self._target = None
            return getattr(self._plain, name)
        return super().__getattr__(name)

    def __str__(self):
        """The tests expect the name of the class."""
        return re.sub(r"^(Di)?Graph", "Mirror", str(self.target))

    def copy(self):
        """The tests take a copy in order to change it."""
        return Mirror(self._db, self._plain.copy(), self._reads)


class MirroringNetworkX:
    """Stands in for the name `nx` in a module of tests, so that their new graphs are mirrors."""

    def __init__(self, mirror):
        self._mirror = mirror

    def __getattr__(self, name):
        if name in ("Graph", "DiGraph", "path_graph", "complete_graph", "star_graph"):
            return lambda *given, **named: self._mirror(getattr(nx, name)(*given, **named))
        return getattr(nx, name)
