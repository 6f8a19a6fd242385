"""Applies the rules to an expression, and again when a step brings a size that one waited for."""

from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

from graphulo_client._plan.nodes import Node, Operation, Same
from graphulo_client._plan.optimizer.rules import RULES
from graphulo_client._plan.optimizer.rules.rule import Rule
from graphulo_client._plan.results import History, Results
from graphulo_client._plan.storage.stored import Stored


class Wait(NamedTuple):
    """A rule that could not yet tell whether it applies to a node's operation."""

    node: Node
    rule: Rule


class Rewriter:
    """Nodes do not change. This notes the operation by which each is to be computed."""

    def __init__(self, results: Results, *, may_index: bool = True) -> None:
        self.results = results
        self.may_index = may_index
        self.waits: dict[Node, dict[Wait, Operation]] = {}
        """By the node that is awaited."""
        self._operations: dict[Node, Operation] = {}
        self._settled: set[Node] = set()
        self._asked: list[Node] = []

    def operation(self, node: Node) -> Operation:
        return self._operations.get(node, node.operation)

    def rewrite(self, root: Node) -> None:
        self._settled.clear()
        self._settle(root)

    def reconsider(self, computed: Iterable[Node]) -> bool:
        """Whether a rule that waited for one of these applies now."""
        applied = False
        for awaited in computed:
            for (node, rule), operation in self.waits.pop(awaited, {}).items():
                applied |= self.results.get(node) is None and self._apply(rule, node, operation)
        return applied

    def inputs_first(self, root: Node, skip: Callable[[Node], bool]) -> Iterator[Node]:
        """The nodes still to compute. Loops build chains too deep to recurse on."""
        seen: set[Node] = set()
        stack = [(root, False)]
        while stack:
            node, has_inputs = stack.pop()
            if has_inputs:
                yield node
            elif not (node in seen or skip(node) or self.results.get(node)):
                seen.add(node)
                inputs = reversed(self.operation(node).inputs)
                stack += [(node, True), *((each, False) for each in inputs)]

    def _settle(self, root: Node) -> None:
        for node in self.inputs_first(root, self._settled.__contains__):
            self._settled.add(node)
            while self._apply_first_rule(node):
                for each in self.operation(node).inputs:
                    self._settle(each)

    def _apply_first_rule(self, node: Node) -> bool:
        operation = self.operation(node)
        rules = (rule for rule in RULES if isinstance(operation, rule.applies_to))
        return any(self._apply(rule, node, operation) for rule in rules)

    def _apply(self, rule: Rule, node: Node, operation: Operation) -> bool:
        self._asked = []
        if (rewritten := rule.rewrite(operation, self)) is not None:
            self._operations[node] = rewritten
            return True
        for awaited in self._asked:
            self.waits.setdefault(awaited, {})[Wait(node, rule)] = operation
        return False

    # What the rules may ask.

    def stored(self, node: Node) -> Stored | None:
        aliases = self._aliases(node)
        if (stored := self.results.get(aliases[-1])) is None:
            self._asked += aliases
        return stored

    def pending(self, node: Node) -> Operation | None:
        node = self._aliases(node)[-1]
        return None if self.results.get(node) else self.operation(node)

    def history(self, node: Node) -> History:
        return self.results.history(self._aliases(node)[-1])

    def is_indexed(self, stored: Stored) -> bool:
        return stored.index is not None or stored in self.results.indexes

    def _aliases(self, node: Node) -> list[Node]:
        aliases = [node]
        while not self.results.get(node) and isinstance(same := self.operation(node), Same):
            aliases.append(node := same.source)
        return aliases
