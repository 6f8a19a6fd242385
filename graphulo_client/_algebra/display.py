"""A preview as text and as HTML. Labels show as typed, and are never markup or terminal codes."""

from html import escape
from typing import Any

from rich.cells import cell_len

from graphulo_client._algebra.preview import Preview
from graphulo_client._labels import printable, to_text
from graphulo_client._notebook import NO_MATH

_WIDEST_LABEL = 40
_MORE = "…"


class Plan(str):
    """Text that a prompt or a notebook shows in lines, without quotes."""

    def __repr__(self) -> str:
        return str(self)


def as_text(title: str, preview: Preview) -> str:
    grid = _grid(preview)
    widths = [max(map(cell_len, column)) for column in zip(*grid, strict=True)]
    lines = [f"<graphulo {title}: {preview.facts}>"]
    for line in grid:
        gaps = [" " * (width - cell_len(cell)) for cell, width in zip(line, widths, strict=True)]
        values = (gap + cell for gap, cell in zip(gaps[1:], line[1:], strict=True))
        lines.append("  ".join([line[0] + gaps[0], *values]).rstrip())
    return "\n".join(lines)


def as_html(title: str, preview: Preview) -> str:
    lines = []
    for number, (label, *cells) in enumerate(_grid(preview)):
        tag = "th" if number == 0 and preview.columns is not None else "td"
        values = "".join(f"<{tag}>{escape(cell)}</{tag}>" for cell in cells)
        lines.append(f"<tr><th>{escape(label)}</th>{values}</tr>")
    table = f'<table style="white-space: pre">{"".join(lines)}</table>' if lines else ""
    heading = f"<p><b>{escape(title)}</b>: {escape(preview.facts)}</p>"
    return f'<div class="{NO_MATH}">{heading}{table}</div>'


def _grid(preview: Preview) -> list[list[str]]:
    if not preview.rows:
        return []
    columns = preview.columns or [b""]
    grid = [] if preview.columns is None else [["", *map(_cell, columns)]]
    for row in preview.rows:
        grid.append([_cell(row), *(_cell(preview.values.get((row, each))) for each in columns)])
    if preview.has_more_columns:
        grid = [[*line, "" if number else _MORE] for number, line in enumerate(grid)]
    if preview.has_more_rows:
        grid.append([_MORE] + [""] * (len(grid[0]) - 1))
    return grid


def _cell(value: Any) -> str:
    if isinstance(value, bytes):
        return printable(to_text(value), _WIDEST_LABEL)
    if isinstance(value, float):
        return repr(float(f"{value:.6g}"))
    return "·" if value is None else str(value)
