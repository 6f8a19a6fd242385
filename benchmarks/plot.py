"""Draws the Graph500 times in reports of `scripts/benchmark --json`: PICTURE REPORT..."""

import json
import sys
from pathlib import Path

from matplotlib.figure import Figure

_WORKS = ("multiply", "Jaccard", "3-truss", "triangles")
_STYLES = {"round trip": "s-C1", "floor": "x:C7", "ours": "o-C0"}


def draw(picture: str, *reports: str) -> None:
    results = [each for path in reports for each in json.loads(Path(path).read_text())["results"]]
    figure = Figure(figsize=(10, 3), layout="constrained")
    for work, axes in zip(_WORKS, figure.subplots(1, len(_WORKS), sharey=True), strict=True):
        times = {
            int(each["input"].removeprefix("scale ")): each["medians"]
            for each in results
            if each["work"] == work and each["input"].startswith("scale ")
        }
        scales = sorted(times)
        for side, style in _STYLES.items():
            axes.semilogy(scales, [times[scale][side] for scale in scales], style, label=side)
        axes.set(title=work, xlabel="scale", xticks=scales)
        axes.yaxis.set_major_formatter("{x:g}")
    figure.axes[0].set_ylabel("seconds")
    figure.axes[-1].legend(frameon=False)
    figure.savefig(picture, dpi=100)


if __name__ == "__main__":
    draw(*sys.argv[1:])
