"""What a workload reports, as Markdown and as JSON."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import groupby
from statistics import median
from typing import Any


@dataclass(frozen=True)
class Result:
    work: str
    input: str
    facts: Mapping[str, float] = field(default_factory=dict)
    seconds: Mapping[str, list[float]] = field(default_factory=dict)
    ratios: Sequence[tuple[str, str]] = ()
    """Pairs of names in `seconds` or `facts`: a numerator and a denominator."""

    def medians(self) -> dict[str, float]:
        return {name: median(samples) for name, samples in self.seconds.items()}

    def quotients(self) -> dict[str, float]:
        figures = {**self.facts, **self.medians()}
        return {
            f"{above} / {below}": figures[above] / figures[below] for above, below in self.ratios
        }

    def to_json(self) -> dict[str, Any]:
        return {**vars(self), "medians": self.medians(), "ratios": self.quotients()}

    def cells(self) -> dict[str, str]:
        return {
            "work": self.work,
            "input": self.input,
            **{name: _number(fact) for name, fact in self.facts.items()},
            **{name: _duration(seconds) for name, seconds in self.medians().items()},
            **{name: f"{ratio:#.3g}".rstrip(".") for name, ratio in self.quotients().items()},
        }


def markdown(setting: Mapping[str, str], results: Iterable[Result]) -> str:
    """Neighbouring results that have the same columns share a table."""
    parts = ["\n".join(f"- {name}: {text}" for name, text in setting.items())]
    for columns, rows in groupby((result.cells() for result in results), key=list):
        rule = ["---", "---", *["--:"] * (len(columns) - 2)]
        lines = [columns, rule, *(list(row.values()) for row in rows)]
        parts.append("\n".join(f"| {' | '.join(line)} |" for line in lines))
    return "\n\n".join(parts)


def _number(fact: float) -> str:
    return f"{fact:,}" if isinstance(fact, int) else f"{fact:,.6f}".rstrip("0").rstrip(".")


def _duration(seconds: float) -> str:
    return f"{seconds:.2f} s" if seconds >= 0.1 else f"{1000 * seconds:.1f} ms"
